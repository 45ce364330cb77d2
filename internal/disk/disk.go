// Package disk is the few filesystem steps that a store is made of.
// They stand behind an interface so that tests can fail or lose each one in turn.
package disk

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"archivefs/internal/lang"
)

// ErrLocked is returned by TryLock when another holds the lock.
var ErrLocked = lang.Errorf("locked by another process")

// ErrChanged is wrapped by the error for a write that was refused because another writer came first.
var ErrChanged = lang.Errorf("another writer has changed it")

// ErrUnavailable is wrapped by an error that tells of the way to a store, and nothing of what is in it.
var ErrUnavailable = lang.Errorf("cannot be reached")

// FS is a folder. Names are slash-separated and relative to it.
// Nothing is durable before Sync: a file's bytes need its own, and a name needs its folder's.
type FS interface {
	// Path returns the name as the user would type it.
	Path(name string) string
	ReadAt(name string, p []byte, offset int64) (int, error)
	// ReadFresh is ReadAt from the medium itself, past the page cache.
	ReadFresh(name string, p []byte, offset int64) (int, error)
	// Stat does not follow a symbolic link.
	Stat(name string) (fs.FileInfo, error)
	ReadDir(name string) ([]fs.DirEntry, error)

	// Create makes a read-only file that does not exist yet.
	Create(name string) (io.WriteCloser, error)
	// Append adds to a writable file, and makes it if need be. It fails unless the file has the given size.
	// Append and Truncate first replace a file that has other hard links by a copy, and refuse a symbolic link.
	Append(name string, size int64, data []byte) error
	Truncate(name string, size int64) error
	MkdirAll(name string) error
	Rename(from, to string) error
	// MovesWhole reports whether Rename makes a folder appear at once, and not file by file.
	MovesWhole() bool
	// Link gives a file a second name.
	Link(from, to string) error
	RemoveAll(name string) error
	// Purge removes a file or folder for good, with every earlier version that the medium keeps.
	// One element of the name may be "*", which matches any. A name that is absent is no error.
	Purge(name string) error
	// Sync may serve many names with one flush of the disk.
	Sync(names ...string) error

	// Lock waits for an exclusive lock, which ends with unlock or with the process.
	Lock(name string) (unlock func(), err error)
	TryLock(name string) (unlock func(), err error)
}

// Dir is the FS of a folder on this machine.
type Dir string

// Path implements FS.
func (d Dir) Path(name string) string { return filepath.Join(string(d), filepath.FromSlash(name)) }

// ReadAt implements FS.
func (d Dir) ReadAt(name string, p []byte, offset int64) (int, error) {
	return readQuietly(d.Path(name), p, offset)
}

// ReadFresh implements FS.
func (d Dir) ReadFresh(name string, p []byte, offset int64) (int, error) {
	return readFresh(d.Path(name), p, offset)
}

// Stat implements FS.
func (d Dir) Stat(name string) (fs.FileInfo, error) { return os.Lstat(d.Path(name)) }

// ReadDir implements FS.
func (d Dir) ReadDir(name string) ([]fs.DirEntry, error) { return listQuietly(d.Path(name)) }

// Create implements FS.
func (d Dir) Create(name string) (io.WriteCloser, error) {
	f, err := os.OpenFile(d.Path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o444)
	if err != nil {
		return nil, err
	}
	return &eagerFile{file: f}, nil
}

// Append implements FS.
func (d Dir) Append(name string, size int64, data []byte) error {
	if err := unshare(d.Path(name)); err != nil {
		return err
	}
	f, err := os.OpenFile(d.Path(name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	if end, err := f.Seek(0, io.SeekEnd); err != nil || end != size {
		return errors.Join(cmp.Or(err, fmt.Errorf("%s: %w", d.Path(name), ErrChanged)), f.Close())
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Close())
}

// MovesWhole implements FS.
func (Dir) MovesWhole() bool { return true }

// Truncate implements FS.
func (d Dir) Truncate(name string, size int64) error {
	if err := unshare(d.Path(name)); err != nil {
		return err
	}
	return os.Truncate(d.Path(name), size)
}

// MkdirAll implements FS.
func (d Dir) MkdirAll(name string) error { return os.MkdirAll(d.Path(name), 0o777) }

// Rename implements FS.
func (d Dir) Rename(from, to string) error { return os.Rename(d.Path(from), d.Path(to)) }

// Link implements FS.
func (d Dir) Link(from, to string) error { return os.Link(d.Path(from), d.Path(to)) }

// RemoveAll implements FS. NFS and FUSE keep a placeholder for a deleted file until they
// learn that it is closed, which can be a moment after it was, so it waits a second for those to go.
func (d Dir) RemoveAll(name string) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := os.RemoveAll(d.Path(name))
		occupied := errors.Is(err, syscall.ENOTEMPTY) || errors.Is(err, syscall.EBUSY)
		if !occupied || pause > time.Second {
			return err
		}
		time.Sleep(pause)
	}
}

// newLock opens for writing, which NFS requires, and which fails early on read-only media.
func (d Dir) newLock(name string) *flock.Flock {
	return flock.New(d.Path(name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// Lock implements FS. A copy of the folder that was made with hard links does not go on sharing the lock.
func (d Dir) Lock(name string) (func(), error) {
	lock, err := LockUnshared(d.Path(name), func() (*flock.Flock, error) {
		lock := d.newLock(name)
		return lock, lock.Lock()
	})
	if err != nil {
		return func() {}, err
	}
	return func() { _ = lock.Unlock() }, nil
}

// TryLock implements FS.
func (d Dir) TryLock(name string) (func(), error) {
	lock := d.newLock(name)
	locked, err := lock.TryLock()
	if err == nil && !locked {
		err = ErrLocked
	}
	return func() { _ = lock.Unlock() }, err
}

// File reads the file at a path. It opens the file for each read, so a package of any number
// of files holds no descriptors, and a file that a repair has replaced is seen at once.
type File string

// ReadAt implements io.ReaderAt.
func (f File) ReadAt(p []byte, offset int64) (int, error) {
	// O_NONBLOCK keeps a FIFO in a file's place from hanging the open.
	file, err := os.OpenFile(string(f), os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(p, offset)
}

// IsAbsent reports whether err says that there is nothing under a name.
func IsAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// IsReadOnly reports whether err says that the medium, or this user, cannot write.
func IsReadOnly(err error) bool {
	return errors.Is(err, syscall.EROFS) || errors.Is(err, fs.ErrPermission)
}
