package disk

import (
	"errors"
	"os/exec"
	"time"

	"github.com/moby/sys/mountinfo"
	"golang.org/x/sys/unix"
)

// MountType is the kind of FUSE filesystem that archivefs mounts.
const MountType = "archivefs"

// Mounts lists the mounts of that kind, dead ones too.
func Mounts() []*mountinfo.Info {
	mounts, _ := mountinfo.GetMounts(mountinfo.FSTypeFilter("fuse." + MountType))
	return mounts
}

// mountPatience is how long a mount has to answer a request that needs nothing of its store.
const mountPatience = 5 * time.Second

// IsDeadMount reports whether a folder is a FUSE mount whose server has gone, or no longer answers.
func IsDeadMount(dir string) bool {
	answer := make(chan error, 1)
	go func() {
		// The kernel always asks the server for this, and a live one says at once that there is none.
		_, err := unix.Getxattr(dir, "system."+MountType, nil)
		answer <- err
	}()
	select {
	case err := <-answer:
		return errors.Is(err, unix.ENOTCONN) || errors.Is(err, unix.ECONNABORTED)
	case <-time.After(mountPatience):
		return true
	}
}

// MountHelper returns the path of the program through which users other than root mount, or "" if there is none.
func MountHelper() string {
	for _, name := range []string{"fusermount3", "fusermount"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}
