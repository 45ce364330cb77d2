package disk

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// openQuietly opens for reading without setting the time of access, or an audit would write every inode
// in the store. It gives a bare descriptor, since setting up an os.File costs more than reading a small file.
func openQuietly(name string, flags int) (int, error) {
	flags |= unix.O_RDONLY | unix.O_CLOEXEC | unix.O_NOATIME
	for {
		fd, err := unix.Open(name, flags, 0)
		switch {
		case err == nil:
			return fd, nil
		case errors.Is(err, unix.EPERM) && flags&unix.O_NOATIME != 0: // only the owner may ask for that
			flags &^= unix.O_NOATIME
		case !errors.Is(err, unix.EINTR):
			return 0, &os.PathError{Op: "open", Path: name, Err: err}
		}
	}
}

// closeRead has no error to report, for nothing was written.
func closeRead(fd int) { _ = unix.Close(fd) }

func readQuietly(name string, p []byte, offset int64) (done int, err error) {
	fd, err := openQuietly(name, unix.O_NONBLOCK) // or a FIFO in the file's place would hang it
	if err != nil {
		return 0, err
	}
	defer closeRead(fd)
	for done < len(p) {
		switch n, err := unix.Pread(fd, p[done:], offset+int64(done)); {
		case errors.Is(err, unix.EINTR):
		case err != nil:
			return done, &os.PathError{Op: "read", Path: name, Err: err}
		case n == 0:
			return done, io.EOF
		default:
			done += n
		}
	}
	return done, nil
}

func listQuietly(name string) ([]os.DirEntry, error) {
	fd, err := openQuietly(name, unix.O_DIRECTORY)
	if err != nil {
		return nil, err
	}
	dir := os.NewFile(uintptr(fd), name)
	defer dir.Close()
	entries, err := dir.ReadDir(-1)
	slices.SortFunc(entries, func(a, b os.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}

func openToHold(name string) (*os.File, error) {
	fd, err := openQuietly(name, unix.O_NONBLOCK)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), name), nil
}
