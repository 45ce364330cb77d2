package disk

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path"
	"syscall"
)

// ReadFile returns a file's bytes from an offset to its end.
func ReadFile(fsys FS, name string, offset int64) ([]byte, error) {
	return readToEnd(fsys, name, offset, fsys.ReadAt)
}

// ReadFileFresh is ReadFile from the medium itself, past the page cache.
func ReadFileFresh(fsys FS, name string, offset int64) ([]byte, error) {
	return readToEnd(fsys, name, offset, fsys.ReadFresh)
}

func readToEnd(fsys FS, name string, offset int64, read func(string, []byte, int64) (int, error)) ([]byte, error) {
	info, err := fsys.Stat(name)
	if err != nil {
		return nil, err
	}
	data := make([]byte, max(0, info.Size()-offset))
	n, err := read(name, data, offset)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return data[:n], err
}

// WriteFile creates a file with the given bytes. It does not sync.
func WriteFile(fsys FS, name string, data []byte) error {
	return Copy(fsys, name, bytes.NewReader(data))
}

// Walk calls visit for everything below dir, in order of name, folders before what is in them.
// visit may return fs.SkipDir for a folder.
func Walk(fsys FS, dir string, visit func(name string, entry fs.DirEntry) error) error {
	entries, err := fsys.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		err := visit(name, entry)
		if err == nil && entry.IsDir() {
			err = Walk(fsys, name, visit)
		}
		if err != nil && !errors.Is(err, fs.SkipDir) {
			return err
		}
	}
	return nil
}

// ReadOnly returns fsys as if it were on read-only media. Every writer begins with one of the steps that it refuses.
func ReadOnly(fsys FS) FS { return readOnly{fsys} }

type readOnly struct{ FS }

func (readOnly) MkdirAll(string) error { return syscall.EROFS }

func (readOnly) Purge(string) error { return syscall.EROFS }

func (readOnly) Lock(string) (func(), error) { return nil, syscall.EROFS }

// Reader returns a file as an io.ReaderAt.
func Reader(fsys FS, name string) io.ReaderAt { return fileIn{fsys, name} }

type fileIn struct {
	fs   FS
	name string
}

func (f fileIn) ReadAt(p []byte, offset int64) (int, error) { return f.fs.ReadAt(f.name, p, offset) }

// Copy creates a file with what r holds. It does not sync.
func Copy(fsys FS, name string, r io.Reader) error {
	w, err := fsys.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, r)
	return errors.Join(err, w.Close())
}
