//go:build unix

package disk

import (
	"io/fs"
	"os"
	"syscall"
)

func linkCount(info fs.FileInfo) uint64 {
	return uint64(info.Sys().(*syscall.Stat_t).Nlink) //nolint:unconvert // the type differs between architectures
}

// keepOwner does what it may: only root gives a file away, and only a member gives it to a group.
func keepOwner(f *os.File, of fs.FileInfo) {
	stat := of.Sys().(*syscall.Stat_t)
	_ = f.Chown(-1, int(stat.Gid))
	_ = f.Chown(int(stat.Uid), -1)
}
