package disk

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// readFresh reads with O_DIRECT. Where the filesystem lacks that, it drops the file's cached pages first.
func readFresh(name string, p []byte, offset int64) (int, error) {
	n, err := readDirect(name, p, offset)
	if !errors.Is(err, unix.EINVAL) {
		return n, err
	}
	if f, err := os.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK, 0); err == nil {
		_ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) // advice only; the read reports real faults
		_ = f.Close()
	}
	return File(name).ReadAt(p, offset)
}

func readDirect(name string, p []byte, offset int64) (int, error) {
	const align = 4096
	f, err := os.OpenFile(name, os.O_RDONLY|unix.O_DIRECT|unix.O_NONBLOCK, 0)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	lead := int(offset % align)
	buf, err := unix.Mmap(-1, 0, (lead+len(p))/align*align+align, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return 0, err
	}
	defer func() { _ = unix.Munmap(buf) }()
	got, err := f.ReadAt(buf, offset-int64(lead))
	if n := copy(p, buf[min(lead, got):got]); n < len(p) {
		if err == nil {
			err = io.EOF
		}
		return n, err
	}
	return len(p), nil
}

// Free returns the bytes that this user may still write in a folder.
func Free(dir string) (int64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return int64(stat.Bavail) * int64(stat.Bsize), err //nolint:unconvert // the type differs between architectures
}

// startWriteback does not wait, and leaves any error for the sync to report.
func startWriteback(f *os.File, offset, length int64) {
	_ = unix.SyncFileRange(int(f.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
}

// syncTogether syncs the whole filesystem, and reports false if that would not vouch for the names:
// over FUSE or a network, syncfs may return before anything is safe.
func syncTogether(d Dir, names []string) (bool, error) {
	top, err := os.Open(d.Path(names[0]))
	if err != nil {
		return false, err
	}
	defer top.Close()
	var (
		kind unix.Statfs_t
		home unix.Stat_t
	)
	if unix.Fstatfs(int(top.Fd()), &kind) != nil || unix.Fstat(int(top.Fd()), &home) != nil || kind.Type != unix.EXT4_SUPER_MAGIC && kind.Type != unix.XFS_SUPER_MAGIC {
		return false, nil
	}
	if err := unix.Syncfs(int(top.Fd())); err != nil {
		return false, &os.PathError{Op: "syncfs", Path: top.Name(), Err: err}
	}
	// syncfs tells of a failed write only since Linux 5.8, and only to the first who asks. Each file remembers its own.
	for _, name := range names {
		if err := confirm(d.Path(name), home.Dev); err != nil {
			return false, err
		}
	}
	return true, nil
}

func confirm(name string, device uint64) error {
	fd, err := openQuietly(name, 0)
	if err != nil {
		return err
	}
	defer closeRead(fd)
	var stat unix.Stat_t
	if unix.Fstat(fd, &stat) != nil || stat.Dev != device {
		return SyncPath(name)
	} else if err := unix.SyncFileRange(fd, 0, 0, unix.SYNC_FILE_RANGE_WAIT_BEFORE); err != nil {
		return &os.PathError{Op: "sync", Path: name, Err: err}
	}
	return nil
}

// Owner returns the user that a path belongs to.
func Owner(name string) (uid int, known bool) {
	var stat unix.Stat_t
	err := unix.Stat(name, &stat)
	return int(stat.Uid), err == nil
}
