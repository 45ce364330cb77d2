package store

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"archivefs/internal/disk"
	"archivefs/internal/stream/parity"
)

const paritySuffix = ".par"

var (
	parityFolderPattern = regexp.MustCompile(`^parity/[0-9a-f]{2}$`)
	parityFilePattern   = regexp.MustCompile(`^parity/[0-9a-f]{2}/([0-9a-f]{64})\.par$`)
)

// The ways in which an object's parity needs making.
var (
	ErrNoParity      = errors.New("its parity is missing")
	ErrParityDamaged = errors.New("its parity is damaged")
	ErrParityDiffers = errors.New("its parity is of another size or another object")
)

// Parity is a store's setting.
type Parity struct {
	// Percent is the parity's size as a share of each object's. 0 turns it off.
	Percent int `json:"percent"`
}

// ParityFile returns the file with the parity of the object with a key, relative to the store.
func ParityFile(key string) string {
	name := path.Base(ObjectDir(key))
	return path.Join(parityDir, name[:tupleSize], name+paritySuffix)
}

// CanKeepParity reports whether the store is on a disk. Parity is read a sector at a time, which no bucket can serve.
func (s *Store) CanKeepParity() bool { return s.fs.MovesWhole() }

// HasParity reports whether there is a folder of parity. It needs no log, which may be what is damaged.
func (s *Store) HasParity() bool { return s.CanKeepParity() && s.exists(parityDir) }

// HasParityOf reports whether there is a parity file for the object with a key.
func (s *Store) HasParityOf(key string) bool { return s.CanKeepParity() && s.exists(ParityFile(key)) }

func (s *Store) exists(name string) bool {
	_, err := s.fs.Stat(name)
	return err == nil
}

func (s *Store) openParity(key string, h ObjectSummary) (*parity.Reader, error) {
	info, err := s.fs.Stat(ParityFile(key))
	if disk.IsAbsent(err) {
		return nil, ErrNoParity
	} else if err != nil {
		return nil, err
	}
	p, err := parity.Open(disk.Reader(s.fs, ParityFile(key)), info.Size())
	switch {
	case err != nil || !info.Mode().IsRegular():
		return nil, ErrParityDamaged
	case p.Of != h.Inventory || slices.ContainsFunc(p.Files, func(f parity.File) bool { return !fs.ValidPath(f.Path) }):
		return nil, ErrParityDiffers
	}
	return p, nil
}

// CheckParity reads an object's parity, and returns one of the errors above if it needs making. pace may be nil.
func (s *Store) CheckParity(key string, h ObjectSummary, percent int, pace Pace) error {
	p, err := s.openParity(key, h)
	if err != nil {
		return err
	}
	if p.Percent != percent {
		return ErrParityDiffers
	}
	if pace == nil {
		pace = func(int) error { return nil }
	}
	err = p.Verify(pace)
	if errors.Is(err, parity.ErrDamaged) {
		return ErrParityDamaged
	}
	return err
}

// StagedParity is an object's parity, which is yet to be put in place.
type StagedParity struct {
	Key  string
	Size int64
	name string
}

// StageParity makes an object's parity, from verified bytes alone. For a damaged object its error is a *Damage. pace may be nil.
func (w *Workspace) StageParity(key string, h ObjectSummary, percent int, pace Pace) (*StagedParity, error) {
	s := w.store
	index, err := s.parityIndex(key, h, percent, pace)
	if err != nil {
		return nil, err
	}
	files, closeAll := s.openCovered(key, index.Layout)
	defer closeAll()
	staged := &StagedParity{Key: key, Size: index.FileSize(), name: w.next()}
	out, err := s.fs.Create(staged.name)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(parity.Write(out, index, files), out.Close()); err != nil {
		return nil, errors.Join(err, s.fs.RemoveAll(staged.name))
	}
	return staged, nil
}

// parityIndex verifies an object, and notes each sector's checksum. Its other OCFL files follow from the inventory, and are left out.
func (s *Store) parityIndex(key string, h ObjectSummary, percent int, pace Pace) (*parity.Index, error) {
	admission, err := s.ReadAdmission(key, h)
	if err != nil {
		return nil, err
	}
	o, err := s.NewObject(h, admission)
	if err != nil {
		return nil, err
	}
	inventory, err := s.readVerified(path.Join(o.dir, inventoryFile), h.Inventory)
	if err != nil {
		return nil, err
	}
	sums, err := s.readVerified(path.Join(o.dir, contentDir, chunksFile), o.Chunks)
	if err != nil {
		return nil, err
	}
	var files []parity.File
	for _, p := range o.Parts {
		files = append(files, parity.File{Path: path.Join(contentDir, p.Path), Size: p.Size})
	}
	files = append(files,
		parity.File{Path: inventoryFile, Size: int64(len(inventory))},
		parity.File{Path: path.Join(contentDir, admissionFile), Size: int64(len(admission))},
		parity.File{Path: path.Join(contentDir, chunksFile), Size: int64(len(sums))})
	index := parity.NewIndex(parity.NewLayout(h.Inventory, files, percent))
	for i, data := range [][]byte{inventory, admission, sums} {
		index.Add(len(o.Parts)+i, 0, data)
	}
	return index, o.addParts(index, pace)
}

// addParts gives an index every part, as it is verified.
func (o *Object) addParts(index *parity.Index, pace Pace) error {
	r := &Reader{Object: o, pace: pace}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for part := range o.Parts {
		chunks := o.first[part+1] - o.first[part]
		for first := int64(0); first < chunks; first += runChunks {
			group.Go(func() error { return r.addRun(index, chunkID{part, first}, min(first+runChunks, chunks)) })
		}
	}
	return group.Wait()
}

func (r *Reader) addRun(index *parity.Index, id chunkID, end int64) error {
	if end-id.n >= minRun {
		if run := runBuffers.Borrow(); run != nil {
			defer runBuffers.Return(run)
			sound := r.readRun(id, run)
			index.Add(id.part, id.n*ChunkSize, run[:sound])
			id.n += int64(sound+ChunkSize-1) / ChunkSize
		}
	}
	buf := chunkBuffers.Get().(*[ChunkSize]byte)
	defer chunkBuffers.Put(buf)
	for ; id.n < end; id.n++ {
		data, err := r.read(id, buf)
		if err != nil {
			return err
		}
		index.Add(id.part, id.n*ChunkSize, data)
	}
	return nil
}

// openCovered returns a reader of each file of an object that a layout covers.
func (s *Store) openCovered(key string, l *parity.Layout) (files []io.ReaderAt, closeAll func()) {
	var held []io.Closer
	for _, f := range l.Files {
		name := path.Join(ObjectDir(key), f.Path)
		// A file with a share of each group is read a sector at a time.
		if l.Groups > 1 && f.Size > runChunks*ChunkSize {
			file := disk.Hold(s.fs, name)
			files, held = append(files, file), append(held, file)
		} else {
			files = append(files, disk.Reader(s.fs, name))
		}
	}
	return files, func() {
		for _, file := range held {
			_ = file.Close() // nothing was written
		}
	}
}

// SyncParity makes staged parity durable, all at once.
func (w *Workspace) SyncParity(staged []*StagedParity) error {
	var names []string
	for _, p := range staged {
		names = append(names, p.name)
	}
	return w.store.fs.Sync(names...)
}

// PlaceParity puts synced parity in place, over any that is there.
func (tx *Tx) PlaceParity(staged []*StagedParity) error {
	for _, p := range staged {
		name := ParityFile(p.Key)
		if err := tx.fs.MkdirAll(path.Dir(name)); err != nil {
			return err
		}
		tx.touched(name)
		if err := tx.fs.Rename(p.name, name); err != nil {
			return err
		}
	}
	return tx.sync()
}

// RemoveParity removes all of the store's.
func (tx *Tx) RemoveParity() error {
	if err := tx.fs.RemoveAll(parityDir); err != nil {
		return err
	}
	return tx.syncUp(parityDir)
}

// WalkParity calls object with the folder of each object that has a parity file, and stray with anything else that does not belong there.
func (s *Store) WalkParity(object func(dir, file string) error, stray func(name string) error) error {
	if !s.HasParity() {
		return nil
	}
	return disk.Walk(s.fs, parityDir, func(name string, entry fs.DirEntry) error {
		m := parityFilePattern.FindStringSubmatch(name)
		switch {
		case entry.IsDir() && (name == logCopyDir || parityFolderPattern.MatchString(name)):
			return nil
		case path.Dir(name) == logCopyDir && segmentPattern.MatchString(entry.Name()):
			return nil
		case m != nil && !entry.IsDir() && strings.HasPrefix(m[1], path.Base(path.Dir(name))):
			return object(path.Join(objectsDir, m[1][:tupleSize], m[1][tupleSize:2*tupleSize], m[1]), name)
		}
		if err := stray(name); err != nil {
			return err
		}
		return fs.SkipDir
	})
}
