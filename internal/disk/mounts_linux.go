package disk

import (
	"errors"
	"os/exec"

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

// IsDeadMount reports whether a folder is a FUSE mount whose server has gone.
func IsDeadMount(dir string) bool {
	err := unix.Statfs(dir, new(unix.Statfs_t))
	return errors.Is(err, unix.ENOTCONN) || errors.Is(err, unix.ECONNABORTED)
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
