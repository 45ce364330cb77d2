package advice

import (
	"errors"
	"io/fs"
	"syscall"
)

// Remedies for the operating system's errors. In English its own words are left to stand alone.
var (
	checkPath       = remedy("Check the name and the folder.")
	checkAccess     = remedy("Check who owns it, and as which user this runs.")
	makeRoom        = remedy("Make room on the disk, and run this again.")
	checkWritable   = remedy("Write elsewhere, or mount the disk so that it can be written.")
	checkDisk       = remedy("The disk may be failing: look at the system's log, and run this again.")
	checkConnection = remedy("Check the address, and that the other side is running.")
)

func forSystemError(err error) Remedy {
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), errors.Is(err, syscall.EISDIR):
		return checkPath
	case errors.Is(err, fs.ErrPermission):
		return checkAccess
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return makeRoom
	case errors.Is(err, syscall.EROFS):
		return checkWritable
	case errors.Is(err, syscall.EIO):
		return checkDisk
	case errors.Is(err, syscall.ECONNREFUSED):
		return checkConnection
	}
	return Remedy{}
}
