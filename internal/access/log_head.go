package access

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"archivefs/internal/disk"
)

// headFile has the hash of the log's newest line, which is how a new file learns where a rotated one ended.
// The methods of a nil headFile do nothing: a log in a folder that cannot be written must still work.
type headFile struct{ file *os.File }

// headPathOf gives a hidden name, so that a pattern for the rotated files does not match it.
func headPathOf(log string) string {
	dir, name := filepath.Split(disk.Resolve(log))
	return filepath.Join(dir, "."+name+".head")
}

func (l *Log) lockHeadFile() (*headFile, error) {
	mode := fs.FileMode(0o600)
	if info, err := os.Stat(l.path); err == nil {
		mode = info.Mode().Perm() // for those who share the log
	}
	f, err := openLocked(l.headPath, noFollow, mode)
	if err != nil {
		return nil, err
	}
	return &headFile{f}, nil
}

// openLocked opens a file for writing, makes it if need be, and waits for its lock. The file has no other hard links.
func openLocked(name string, flags int, mode fs.FileMode) (*os.File, error) {
	return disk.LockUnshared(name, func() (*os.File, error) {
		f, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|flags, mode)
		if err != nil {
			return nil, err
		}
		if err := lockFile(f); err != nil {
			return nil, errors.Join(err, f.Close())
		}
		return f, nil
	})
}

func (h *headFile) readOr(fallback string) string {
	if h == nil {
		return fallback
	}
	hash := make([]byte, hashLength)
	_, err := h.file.ReadAt(hash, 0)
	if err != nil || !IsLogHash(string(hash)) {
		return fallback
	}
	return string(hash)
}

// write drops a failure, for the line itself is in the log. At worst the check shows a break at the next rotation.
func (h *headFile) write(hash string) {
	if h != nil {
		_, _ = h.file.WriteAt([]byte(hash+"\n"), 0)
	}
}

func (h *headFile) close() {
	if h != nil {
		_ = h.file.Close()
	}
}
