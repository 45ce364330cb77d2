package store

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"hash"
	"io"
	"io/fs"
	"path"
	"slices"
	"sync"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// Staged is an object being built in a workspace. It is for one goroutine at a time.
type Staged struct {
	// Admission is filled in by the caller, except for Object, Store, Parts and Chunks.
	Admission Admission
	// ObjectSummary is set by Seal.
	ObjectSummary ObjectSummary

	workspace *Workspace
	fs        disk.FS
	top, dir  string   // top stands for the first tuple's folder, and dir is the object two levels below
	chunks    [][]byte // by part
	derived   *partWriter
	buffer    *bufio.Writer
	// partial is set when it has only the files that the object in place needs.
	partial bool
	// unsynced has the files and folders that are not yet durable.
	unsynced []string
}

// Stage begins an object.
func (w *Workspace) Stage() (*Staged, error) {
	st := w.newStaged()
	var err error
	if st.derived, err = st.create(derivedFile); err != nil {
		st.Discard()
		return nil, err
	}
	st.buffer = bufio.NewWriter(st.derived)
	return st, nil
}

func (w *Workspace) newStaged() *Staged {
	top := w.next()
	return &Staged{workspace: w, fs: w.store.fs, top: top, dir: top + "/tuple/object"}
}

// Derived returns the writer of the derived part.
func (st *Staged) Derived() io.Writer { return st.buffer }

// Discard removes whatever of the object is still in the workspace.
func (st *Staged) Discard() {
	if st.derived != nil {
		_ = st.derived.file.Close()
	}
	_ = st.fs.RemoveAll(st.top) // the workspace's own removal tries again
}

// partWriter writes a part while hashing it, whole and by chunk.
type partWriter struct {
	staged       *Staged
	number       int
	file         io.WriteCloser
	whole, chunk hash.Hash
	size         int64
	sums         []byte
}

func (st *Staged) create(name string) (*partWriter, error) {
	stored := path.Join(st.dir, contentDir, name)
	if err := st.fs.MkdirAll(path.Dir(stored)); err != nil {
		return nil, err
	}
	file, err := st.fs.Create(stored)
	if err != nil {
		return nil, err
	}
	st.Admission.Parts, st.chunks = append(st.Admission.Parts, Part{Path: name}), append(st.chunks, nil)
	return &partWriter{staged: st, number: len(st.chunks) - 1, file: file, whole: sha256.New(), chunk: sha256.New()}, nil
}

func (w *partWriter) Write(p []byte) (int, error) {
	head := p[:min(len(p), int(max(0, ChunkSize-w.size)))]
	w.hashFirstChunk(head)
	w.hashLaterChunks(p[len(head):])
	return w.file.Write(p)
}

// hashFirstChunk hashes once for both digests, since the first chunk's is that of the part so far.
func (w *partWriter) hashFirstChunk(p []byte) {
	w.whole.Write(p)
	w.size += int64(len(p))
	if len(p) > 0 && w.size == ChunkSize {
		w.sums = w.whole.Sum(w.sums)
	}
}

func (w *partWriter) hashLaterChunks(p []byte) {
	var wg sync.WaitGroup
	defer wg.Wait()
	if len(p) >= ChunkSize {
		wg.Go(func() { w.whole.Write(p) })
	} else {
		w.whole.Write(p)
	}
	rest := p
	if whole := len(p) / ChunkSize * ChunkSize; w.size%ChunkSize == 0 {
		for _, sum := range sumChunks(p[:whole]) {
			w.sums = append(w.sums, sum[:]...)
		}
		rest, w.size = p[whole:], w.size+int64(whole)
	}
	for len(rest) > 0 {
		n := min(len(rest), int(ChunkSize-w.size%ChunkSize))
		w.chunk.Write(rest[:n])
		if rest, w.size = rest[n:], w.size+int64(n); w.size%ChunkSize == 0 {
			w.sums = w.chunk.Sum(w.sums)
			w.chunk.Reset()
		}
	}
}

func (w *partWriter) Close() error {
	switch {
	case w.size%ChunkSize == 0:
	case w.size < ChunkSize:
		w.sums = w.whole.Sum(w.sums)
	default:
		w.sums = w.chunk.Sum(w.sums)
	}
	part := &w.staged.Admission.Parts[w.number]
	part.Size, part.SHA256, w.staged.chunks[w.number] = w.size, hex.EncodeToString(w.whole.Sum(nil)), w.sums
	return w.file.Close()
}

// copyFrom takes a chunk first, which is all that most files have, and then runs while there is a buffer for them.
func (w *partWriter) copyFrom(r io.Reader) error {
	small := chunkBuffers.Get().(*[ChunkSize]byte)
	defer chunkBuffers.Put(small)
	for buf := small[:]; ; {
		n, err := io.CopyBuffer(w, io.LimitReader(r, int64(len(buf))), buf)
		if err != nil || n < int64(len(buf)) {
			return err
		}
		if len(buf) == ChunkSize {
			if run := runBuffers.Borrow(); run != nil {
				defer runBuffers.Return(run)
				buf = run
			}
		}
	}
}

// Add copies r to a new part at part.Path. The result reads the copy, so what
// gets verified is what gets stored. It is valid until Seal.
func (st *Staged) Add(part Part, r io.Reader) (record.File, error) {
	w, err := st.create(part.Path)
	if err != nil {
		return record.File{}, err
	}
	st.Admission.Parts[w.number] = part
	err = w.copyFrom(r)
	file := record.File{Part: w.number, Size: w.size, Data: disk.Reader(st.fs, path.Join(st.dir, contentDir, part.Path))}
	return file, errors.Join(err, w.Close())
}

// Part returns the bytes of a part of an object that is sealed.
func (st *Staged) Part(part int) io.ReaderAt {
	return disk.Reader(st.fs, path.Join(st.dir, contentDir, st.Admission.Parts[part].Path))
}

// Seal completes the object. It may be called again after a change to Admission.
func (st *Staged) Seal() error {
	a := &st.Admission
	if derived := st.derived; derived != nil {
		st.derived = nil
		if err := errors.Join(st.buffer.Flush(), derived.Close()); err != nil {
			return err
		}
	}
	chunks := slices.Concat(st.chunks...)
	a.Object, a.Store, a.Chunks = a.Key(), st.workspace.store.ID, record.Sum(chunks)
	admission := indented(a)
	inventory := newInventory(a, record.Sum(admission))
	resealing := st.ObjectSummary.Inventory != ""
	st.ObjectSummary = a.ObjectSummary(record.Sum(inventory), record.Sum(admission))
	files := append(frame(st.ObjectSummary.Inventory, inventory),
		fixedFile{path.Join(contentDir, admissionFile), admission}, fixedFile{path.Join(contentDir, chunksFile), chunks})
	for _, f := range files {
		name := path.Join(st.dir, f.path)
		if resealing {
			if err := st.fs.RemoveAll(name); err != nil {
				return err
			}
		}
		if err := disk.WriteFile(st.fs, name, f.data); err != nil {
			return err
		}
	}
	return st.finish()
}

// nameFor returns what stands in the workspace for one of the folders on the way to the object in the store.
func (st *Staged) nameFor(folder string) string {
	return st.top + folder[len(objectsDir)+1+tupleSize:]
}

// finish puts the object under the same folders as it will have in the store.
// Install can then bring the folders along, and never leaves an empty one, which OCFL forbids.
func (st *Staged) finish() error {
	dir := st.nameFor(ObjectDir(st.Admission.Object))
	if dir != st.dir {
		if err := st.fs.Rename(st.dir, path.Join(path.Dir(st.dir), path.Base(dir))); err != nil {
			return err
		}
		if err := st.fs.Rename(path.Dir(st.dir), path.Dir(dir)); err != nil {
			return err
		}
		st.dir = dir
	}
	st.unsynced = []string{st.top}
	return disk.Walk(st.fs, st.top, func(name string, _ fs.DirEntry) error {
		st.unsynced = append(st.unsynced, name)
		return nil
	})
}

// Sync makes sealed objects durable together. Install does it for any that are not, but one at a time and under the lock.
func (w *Workspace) Sync(objects ...*Staged) error {
	var names []string
	for _, st := range objects {
		names = append(names, st.unsynced...)
	}
	if err := w.store.fs.Sync(names...); err != nil {
		return err
	}
	for _, st := range objects {
		st.unsynced = nil
	}
	return nil
}
