package mount

import (
	"os/exec"
	"path/filepath"
	"sync/atomic"

	"github.com/hanwen/go-fuse/v2/fs"
)

// shedAfter is how many look-ups may pass before the kernel is asked to forget.
const shedAfter = 15_000

// shedder bounds the memory that a walk of the mount costs. Each name that the kernel remembers
// has a node here, and the kernel forgets by itself only when the whole machine is short of memory.
type shedder struct {
	root    *fs.Inode
	dir     string
	lookups atomic.Int64
	busy    atomic.Bool
}

func (s *shedder) count() {
	if s.lookups.Add(1) >= shedAfter && s.busy.CompareAndSwap(false, true) {
		s.lookups.Store(0)
		go s.shed() // the look-up holds a lock that the kernel needs for it
	}
}

// shed invalidates each folder at the top, which drops every name below it that is not in use.
func (s *shedder) shed() {
	defer s.busy.Store(false)
	for name := range s.root.Children() {
		_ = s.root.NotifyEntry(name) // it fails for a name that is forgotten already
		// Until the folder is looked up again, getcwd fails in it and it cannot be shed again. Another process
		// does that, because one that is killed while it waits for its own mount can never end.
		_ = exec.Command("ls", "-d", filepath.Join(s.dir, name)).Run()
	}
}
