package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"sync"
	"syscall"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// ErrNoSource is wrapped by the error for a file of which no sound copy can be found or made.
var ErrNoSource = lang.Errorf("no source has a sound copy")

// UnreadError is joined to ErrNoSource when a copy could not be read, and so may well be sound.
type UnreadError struct{ Err error }

func (e *UnreadError) Error() string { return e.Err.Error() }

// Unwrap returns the error of the read.
func (e *UnreadError) Unwrap() error { return e.Err }

// unread returns a read's error as an UnreadError, or nil if it tells of damage or there is none.
func unread(err error) error {
	_, damaged := errors.AsType[*Damage](err)
	if err == nil || damaged || errors.Is(err, io.EOF) || disk.IsAbsent(err) || errors.Is(err, syscall.EISDIR) {
		return nil
	}
	return &UnreadError{err}
}

// assembly builds an object's files from whatever copies there are. It trusts
// none of them: every byte must match the digests that lead down from the holding.
type assembly struct {
	*Staged
	own *Store
	// copies has the store's own first.
	copies []*Store
	home   string
	pace   Pace
	built  []Expected
	// fromParity mends the object from its parity, the first time that it is called.
	fromParity func() (*patched, error)
}

// Rebuild stages a whole object from the sources, and from what the workspace's own store has of it.
// Each chunk may come from a different copy. pace may be nil.
func (w *Workspace) Rebuild(key string, h ObjectSummary, sources []*Store, pace Pace) (*Staged, error) {
	st, _, err := w.assemble(key, h, sources, pace, false)
	return st, err
}

// Mend is Rebuild for just the files that the object in place lacks, and names them relative to the store.
func (w *Workspace) Mend(key string, h ObjectSummary, sources []*Store, pace Pace) (*Staged, []string, error) {
	return w.assemble(key, h, sources, pace, w.store.Has(key))
}

func (w *Workspace) assemble(key string, h ObjectSummary, sources []*Store, pace Pace, partial bool) (*Staged, []string, error) {
	a := &assembly{Staged: w.newStaged(), own: w.store, copies: append([]*Store{w.store}, sources...), home: ObjectDir(key), pace: pace}
	a.ObjectSummary, a.partial = h, partial
	patch := w.next()
	a.fromParity = sync.OnceValues(func() (*patched, error) { return w.patchFromParity(key, h, patch) })
	err := a.build()
	if w.store.HasParityOf(key) {
		err = cmp.Or(err, w.store.fs.RemoveAll(patch))
	}
	if err == nil {
		err = a.finish()
	}
	if err == nil {
		err = w.Sync(a.Staged)
	}
	var names []string
	for _, f := range a.built {
		if names = append(names, path.Join(a.home, f.Path)); err == nil {
			// Read back from the medium: this may be about to replace the only other copy.
			if err = compareFile(path.Join(a.dir, f.Path), f.SHA256, nil, w.store.fs.ReadFresh); err != nil {
				err = lang.Errorf("the new copy of %s did not reach the disk whole: %v", f.Path, err)
			}
		}
	}
	if err != nil {
		a.Discard()
		return nil, nil, err
	}
	return a.Staged, names, nil
}

func (a *assembly) build() error {
	if err := a.fs.MkdirAll(a.dir); err != nil {
		return err
	}
	h := a.ObjectSummary
	admission, err := a.small(Expected{path.Join(contentDir, admissionFile), h.Admission}, nil)
	if err != nil {
		return err
	}
	o, err := a.own.NewObject(h, admission)
	if err != nil {
		return err
	}
	if a.Admission = *o.Admission; o.dir != a.home {
		return lang.Errorf("%w of %s: the admission is another object's", ErrNoSource, a.home)
	}
	sums, err := a.small(Expected{path.Join(contentDir, chunksFile), o.Chunks}, func() []byte { return a.recomputeSums(h, admission) })
	if err != nil {
		return err
	}
	if int64(len(sums)) != o.first[len(o.Parts)]*sha256.Size {
		return fmt.Errorf("%s does not fit %s", chunksFile, admissionFile)
	}
	for i, p := range o.Parts {
		if f := (Expected{path.Join(contentDir, p.Path), p.SHA256}); a.lacks(f) {
			if err := a.part(o, sums, i, f); err != nil {
				return err
			}
		}
	}
	inventory := newInventory(o.Admission, h.Admission)
	if record.Sum(inventory) != h.Inventory { // another release wrote it
		inventory, _ = a.find(h.Inventory, inventoryFile, path.Join(versionDir, inventoryFile))
	}
	digests := frameDigests(h.Inventory)
	for i, f := range frame(h.Inventory, inventory) {
		if _, err := a.small(digests[i], func() []byte { return f.data }); err != nil {
			return err
		}
	}
	return nil
}

// lacks reports whether a file is to be built. A bad sector is as good a reason as a wrong byte.
func (a *assembly) lacks(f Expected) bool {
	if !a.partial {
		return true
	}
	name := path.Join(a.home, f.Path)
	if info, err := a.fs.Stat(name); err == nil && !info.Mode().IsRegular() {
		return true
	}
	err := a.own.checkFile(name, f.SHA256, a.pace)
	_, damaged := errors.AsType[*Damage](err)
	return damaged || errors.Is(err, syscall.EIO)
}

// find returns the bytes with a digest from any copy, under any of the names, or else nil and any UnreadError.
func (a *assembly) find(digest string, names ...string) (found []byte, failure error) {
	for _, s := range a.copies {
		for _, name := range names {
			data, err := s.readVerified(path.Join(a.home, name), digest)
			if err == nil {
				return data, nil
			}
			failure = cmp.Or(unread(err), failure)
		}
	}
	mended, err := a.fromParity()
	if err != nil {
		return nil, failure
	}
	for _, name := range names {
		file := mended.file(name)
		data := make([]byte, file.Size())
		_, _ = file.ReadAt(data, 0) // the digest judges it
		if record.Sum(data) == digest {
			return data, nil
		}
	}
	return nil, failure
}

// small returns a small file's bytes, from a copy or else from remake, and stages them if they are lacking.
func (a *assembly) small(f Expected, remake func() []byte) ([]byte, error) {
	data, readErr := a.find(f.SHA256, f.Path)
	if data == nil && remake != nil {
		data = remake()
	}
	if record.Sum(data) != f.SHA256 {
		_, failure := a.fromParity()
		return nil, cmp.Or(failure, errors.Join(lang.Errorf("%w of %s", ErrNoSource, path.Join(a.home, f.Path)), readErr))
	}
	if !a.lacks(f) {
		return data, nil
	}
	return data, a.write(f, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (a *assembly) recomputeSums(h ObjectSummary, admission []byte) []byte {
	for _, s := range a.copies {
		if o, err := s.NewObject(h, admission); err == nil {
			if sums, ok := o.recomputeSums(); ok {
				return sums
			}
		}
	}
	return nil
}

func (a *assembly) write(f Expected, fill func(io.Writer) error) error {
	name := path.Join(a.dir, f.Path)
	if err := a.fs.MkdirAll(path.Dir(name)); err != nil {
		return err
	}
	w, err := a.fs.Create(name)
	if err != nil {
		return err
	}
	a.built = append(a.built, f)
	return errors.Join(fill(w), w.Close())
}

// part builds a part, taking each chunk from the first copy that has it right.
func (a *assembly) part(o *Object, sums []byte, part int, f Expected) error {
	var files []io.ReaderAt
	for _, s := range a.copies {
		files = append(files, disk.Reader(s.fs, s.fileLike(o, part)))
	}
	files = append(files, lazyParity{a, f.Path})
	buf := chunkBuffers.Get().(*[ChunkSize]byte)
	defer chunkBuffers.Put(buf)
	return a.write(f, func(w io.Writer) error {
		for n := range o.first[part+1] - o.first[part] {
			span := o.chunkSpan(part, n)
			data := buf[:span.Length]
			if a.pace != nil {
				if err := a.pace(len(data)); err != nil {
					return err
				}
			}
			var failure error
			if !slices.ContainsFunc(files, func(file io.ReaderAt) bool {
				got, err := file.ReadAt(data, span.Offset)
				failure = cmp.Or(unread(err), failure)
				return got == len(data) && o.chunkMatches(sums, part, n, data)
			}) {
				if _, err := a.fromParity(); err != nil {
					return err
				}
				return errors.Join(lang.Errorf("%w of %s between offset %d and %d", ErrNoSource, o.PartFile(part), span.Offset, span.End()), failure)
			}
			if _, err := w.Write(data); err != nil {
				return err
			}
		}
		return nil
	})
}

// fileLike returns the store's file for a part of o. A store that ingested the package by itself may have another name for it.
func (s *Store) fileLike(o *Object, part int) string {
	if _, err := s.fs.Stat(o.PartFile(part)); err != nil && s.Has(o.Object) {
		if other, _, err := s.Identify(o.dir); err == nil {
			if i := slices.IndexFunc(other.Parts, func(p Part) bool { return p.SHA256 == o.Parts[part].SHA256 }); i >= 0 {
				return other.PartFile(i)
			}
		}
	}
	return o.PartFile(part)
}
