package access

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// noFollow keeps a link in the head file's place from leading a write elsewhere.
const noFollow = unix.O_NOFOLLOW

// lockFile waits for an exclusive lock, which ends when the file is closed.
func lockFile(f *os.File) error {
	for {
		err := unix.Flock(int(f.Fd()), unix.LOCK_EX)
		if !errors.Is(err, unix.EINTR) {
			return os.NewSyscallError("flock", err)
		}
	}
}
