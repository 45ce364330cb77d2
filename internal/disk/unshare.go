package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"archivefs/internal/lang"
)

// unshare gives a name a file of its own if it has other hard links, as after `cp -al`, so that a write
// shows under no other name. A crash leaves the same bytes under the name. The caller must be the only writer.
func unshare(name string) error {
	info, err := os.Lstat(name)
	switch {
	case IsAbsent(err):
		return nil
	case err != nil:
		return err
	case info.Mode()&fs.ModeSymlink != 0:
		return lang.Errorf("%s is a symbolic link, and is not written through", name)
	case !isShared(info):
		return nil
	}
	if err := replaceWithCopy(name, info); err != nil {
		return lang.Errorf("%s has other hard links, and cannot be replaced by a copy: %w", name, err)
	}
	return nil
}

func isShared(info fs.FileInfo) bool { return info.Mode().IsRegular() && linkCount(info) > 1 }

func replaceWithCopy(name string, info fs.FileInfo) error {
	// The name is fixed, so that the next attempt clears away what a crash left.
	dir := filepath.Dir(name)
	temporary := filepath.Join(dir, "."+filepath.Base(name)+".unshared")
	if err := os.RemoveAll(temporary); err != nil {
		return err
	}
	err := copyDurably(name, temporary, info)
	if err == nil {
		err = os.Rename(temporary, name)
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(temporary))
	}
	return SyncPath(dir)
}

func copyDurably(from, to string, info fs.FileInfo) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	keepOwner(target, info)
	_ = target.Chmod(info.Mode().Perm()) // it undoes the umask, where the filesystem has modes
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Sync(), target.Close())
}

// maxLockAttempts is reached only if a file is replaced or linked again each time that it is locked.
const maxLockAttempts = 100

// LockedFile is an open file with an exclusive lock, which ends when it is closed.
type LockedFile interface {
	io.Closer
	Stat() (fs.FileInfo, error)
}

// LockUnshared calls lock, which opens and locks the file at a path, until it has the file that
// is at that path now and has no other hard links. One that has is replaced by a copy, under its lock.
func LockUnshared[F LockedFile](name string, lock func() (F, error)) (F, error) {
	var none F
	for range maxLockAttempts {
		file, err := lock()
		if err != nil {
			return none, err
		}
		usable, err := settle(name, file)
		if usable {
			return file, nil
		}
		if err := errors.Join(err, file.Close()); err != nil {
			return none, err
		}
	}
	return none, lang.Errorf("%s cannot be locked: it keeps being replaced", name)
}

// settle reports whether a locked file can be used. If it cannot, the file at its path should be tried next.
func settle(name string, file LockedFile) (usable bool, err error) {
	held, err := file.Stat()
	if err != nil {
		return false, err
	}
	current, err := os.Stat(name)
	switch {
	case IsAbsent(err):
		return false, nil
	case err != nil || !os.SameFile(held, current):
		return false, err
	case isShared(current):
		return false, unshare(Resolve(name))
	}
	return true, nil
}
