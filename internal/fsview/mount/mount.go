// Package mount serves an fsview tree to the kernel through FUSE, read-only.
package mount

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
	"github.com/moby/sys/mountinfo"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/fsview"
	"archivefs/internal/lang"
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
	dir string
	// served is closed when the kernel has ended the connection.
	served chan struct{}
}

// ClearDead returns the real path of a mount point, and clears any mount that a killed archivefs left dead there.
func ClearDead(dir string) (string, error) {
	const maxLinks = 40 // as in Linux
	for range maxLinks {
		// A dead mount cannot be looked at, so only its parent is resolved.
		absolute, err := filepath.Abs(dir)
		if err != nil {
			return "", err
		}
		parent := disk.Resolve(filepath.Dir(absolute))
		dir = filepath.Join(parent, filepath.Base(absolute))
		target, err := os.Readlink(dir)
		if err != nil {
			return dir, clearDeadAt(dir)
		}
		dir = target
		if !filepath.IsAbs(target) {
			dir = filepath.Join(parent, target)
		}
	}
	return "", fmt.Errorf("%s: %w", dir, syscall.ELOOP)
}

func clearDeadAt(dir string) error {
	for isOurs(dir) && disk.IsDeadMount(dir) {
		if err := abort(dir); err != nil {
			return lang.Errorf("clearing the dead mount on %s: %w", dir, err)
		}
	}
	return nil
}

// abort is detach, and also fails the requests that wait on the mount, which frees a server that is stuck on its own.
func abort(dir string) error {
	err := syscall.Unmount(dir, syscall.MNT_FORCE|syscall.MNT_DETACH)
	if !errors.Is(err, syscall.EPERM) {
		return err
	}
	for _, m := range slices.Backward(disk.Mounts()) {
		if m.Mountpoint == dir {
			// The user who mounted it may write this, if the control filesystem is there.
			_ = os.WriteFile(fmt.Sprintf("/sys/fs/fuse/connections/%d/abort", m.Minor), []byte("1"), 0)
			break
		}
	}
	return detach(dir)
}

// CheckFree refuses a mount point, as ClearDead returned it, that is no folder or has a live mount.
func CheckFree(dir string) error {
	if isOurs(dir) {
		return advice.Wrap(lang.Errorf("archivefs is already mounted on %s", dir), advice.Unmount.With(record.ShellWord(dir)))
	}
	info, err := os.Stat(dir)
	if err != nil {
		return advice.Wrap(err, advice.MakeMountPoint.With(record.ShellWord(dir)))
	}
	if !info.IsDir() {
		return lang.Errorf("%s is not a folder", dir)
	}
	return nil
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

// New mounts a view on a free mount point. source is the name that df shows.
func New(view *fsview.View, source, dir string, opts Options) (*Mount, error) {
	return serve(&node{tree: &tree{view: view, Options: opts}, node: view.Root()}, source, dir)
}

func serve(top *node, source, dir string) (*Mount, error) {
	top.root, top.dir = top.EmbeddedInode(), dir
	top.owner = fuse.Owner{Uid: uint32(os.Getuid()), Gid: uint32(os.Getgid())}
	options := &fs.Options{
		MountOptions: fuse.MountOptions{
			FsName: source, Name: disk.MountType, Options: []string{"ro", "default_permissions"}, AllowOther: top.AllowOther, MaxWrite: mostRead(),
			Logger: libraryLog(log.Writer()),
			// Replies are in memory already, and a pipe would only copy them once more.
			DisableSplice: true,
			// A long listing has room for attributes only while its reader goes on to look the names up.
			ExtraCapabilities: fuse.CAP_READDIRPLUS_AUTO,
			// As root, mount(2) needs no helper program.
			DirectMount: true, DirectMountFlags: syscall.MS_RDONLY | syscall.MS_NOSUID | syscall.MS_NODEV,
		},
		EntryTimeout: new(cacheTime), AttrTimeout: new(cacheTime), RootStableAttr: &fs.StableAttr{Ino: top.node.Attr().Ino},
	}
	// fs.Mount would go on to open a file in the mount, for the sake of programs that use their own. A process that is
	// killed while it waits for its own mount can never end, so this one must never touch it.
	server, err := fuse.NewServer(fs.NewNodeFS(top, options), dir, &options.MountOptions)
	if err != nil {
		return nil, lang.Errorf("mounting on %s: %w", dir, err)
	}
	keepDeviceFromChildren()
	addProcessors()
	m := &Mount{dir: dir, served: make(chan struct{})}
	go func() {
		defer close(m.served)
		server.Serve()
	}()
	widenReadAhead(dir)
	return m, nil
}

// addProcessors makes up for the goroutines that wait for the kernel's next request, each of which keeps its processor.
// It must follow the making of the server, which has as many of them as there were processors then, and one more.
var addProcessors = sync.OnceFunc(func() {
	if os.Getenv("GOMAXPROCS") == "" {
		cores := runtime.GOMAXPROCS(0)
		runtime.GOMAXPROCS(cores + min(cores, 16) + 2)
	}
})

// keepDeviceFromChildren closes /dev/fuse on exec, which go-fuse forgets when it mounts as root.
// A child that had it would keep the connection after this process was killed, and readers would wait for ever.
func keepDeviceFromChildren() {
	links, _ := filepath.Glob("/proc/self/fd/*") // the pattern is sound
	for _, link := range links {
		target, _ := os.Readlink(link) // it may have been closed since
		descriptor, err := strconv.Atoi(filepath.Base(link))
		if err == nil && target == "/dev/fuse" {
			syscall.CloseOnExec(descriptor)
		}
	}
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
func (m *Mount) Wait() { <-m.served }

// Close unmounts, even when busy. Files still open get errors once the process ends.
func (m *Mount) Close() error {
	select {
	case <-m.served:
		return clearDeadAt(m.dir) // a live mount there is another process's
	default:
	}
	if !isOurs(m.dir) {
		return nil
	}
	return detach(m.dir)
}
