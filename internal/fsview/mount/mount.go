// Package mount serves an fsview tree to the kernel through FUSE, read-only.
package mount

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
	"github.com/moby/sys/mountinfo"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/fsview"
	"archivefs/internal/record"
)

const (
	// cacheTime is how long the kernel may keep names and attributes. It never keeps the absence of a name.
	cacheTime = time.Second
	// readSize is how far the kernel reads ahead by itself, and what programs are told to read at a time.
	readSize = 128 << 10
)

// Mount is a mounted view.
type Mount struct {
	server *fuse.Server
	dir    string
}

// Prepare readies a mount point and returns its real path. It clears a mount that a killed
// archivefs left dead there, and refuses one that is alive.
func Prepare(dir string) (string, error) {
	// A dead mount cannot be looked at, so only its parent is resolved at first.
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	dir = filepath.Join(disk.Resolve(filepath.Dir(dir)), filepath.Base(dir))
	if target, err := os.Readlink(dir); err == nil {
		if _, err := os.Stat(dir); errors.Is(err, syscall.ELOOP) {
			return "", err
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(dir), target)
		}
		return Prepare(target)
	}
	for isOurs(dir) {
		if !disk.IsDeadMount(dir) {
			return "", advice.Wrap(fmt.Errorf("archivefs is already mounted on %s", dir), advice.Unmount.With(record.ShellWord(dir)))
		}
		if err := detach(dir); err != nil {
			return "", fmt.Errorf("clearing the dead mount on %s: %w", dir, err)
		}
	}
	if info, err := os.Stat(dir); err != nil {
		return "", advice.Wrap(err, advice.MakeMountPoint.With(record.ShellWord(dir)))
	} else if !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder", dir)
	}
	return dir, nil
}

func isOurs(dir string) bool {
	return slices.ContainsFunc(disk.Mounts(), func(m *mountinfo.Info) bool { return m.Mountpoint == dir })
}

// detach unmounts at once, even when the mount is busy.
func detach(dir string) error {
	err := syscall.Unmount(dir, syscall.MNT_DETACH)
	if !errors.Is(err, syscall.EPERM) {
		return err
	}
	helper := disk.MountHelper()
	if helper == "" {
		return err
	}
	if out, err := exec.Command(helper, "-u", "-z", dir).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", filepath.Base(helper), err, out)
	}
	return nil
}

// Options say who may use a mount, and who is told of its use.
type Options struct {
	access.Policy
	// AccessLog, if set, gets a line for each opening of a stored file, which fails if that does, and for each refusal.
	AccessLog *access.Log
	// Warn is told why reads fail.
	Warn func(error)
}

// New mounts a view on a prepared folder. source is the name that df shows.
func New(view *fsview.View, source, dir string, opts Options) (*Mount, error) {
	root := view.Root()
	top := &node{tree: &tree{view: view, Options: opts}, node: root}
	top.root, top.dir = top.EmbeddedInode(), dir
	server, err := fs.Mount(dir, top, &fs.Options{
		MountOptions: fuse.MountOptions{
			FsName: source, Name: disk.MountType, Options: []string{"ro", "default_permissions"}, AllowOther: opts.AllowOther, MaxWrite: mostRead(),
			// Replies are in memory already, and a pipe would only copy them once more.
			DisableSplice: true,
			// Otherwise a mere listing would look up each package, and write each summary.html to learn its size.
			DisableReadDirPlus: true,
			// As root, mount(2) needs no helper program.
			DirectMount: true, DirectMountFlags: syscall.MS_RDONLY | syscall.MS_NOSUID | syscall.MS_NODEV,
		},
		EntryTimeout: new(cacheTime), AttrTimeout: new(cacheTime), RootStableAttr: &fs.StableAttr{Ino: root.Attr().Ino},
	})
	if err != nil {
		return nil, fmt.Errorf("mounting on %s: %w", dir, err)
	}
	widenReadAhead(dir)
	return &Mount{server, dir}, nil
}

// mostRead is how much the kernel may ask for at once. More is faster, but only if it reads that far ahead, which only root may set.
func mostRead() int {
	if os.Geteuid() == 0 {
		return 1 << 20
	}
	return readSize
}

// widenReadAhead sets the mount's read-ahead to mostRead. Where it may not, reads are a little slower.
func widenReadAhead(dir string) {
	for _, m := range disk.Mounts() {
		if m.Mountpoint == dir {
			_ = os.WriteFile(fmt.Sprintf("/sys/class/bdi/%d:%d/read_ahead_kb", m.Major, m.Minor), fmt.Append(nil, mostRead()>>10), 0)
		}
	}
}

// Wait returns when someone else has unmounted it.
func (m *Mount) Wait() { m.server.Wait() }

// Close unmounts, even when busy. Files still open get errors once the process ends.
func (m *Mount) Close() error {
	if !isOurs(m.dir) {
		return nil
	}
	return detach(m.dir)
}
