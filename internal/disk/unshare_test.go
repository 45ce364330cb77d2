//go:build unix

package disk_test

import (
	"errors"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/test/testenv"
)

func TestWritesSpareOtherLinks(t *testing.T) {
	for want, write := range map[string]func(disk.Dir) error{
		"one two": func(d disk.Dir) error { return d.Append("log", 3, []byte(" two")) },
		"o":       func(d disk.Dir) error { return d.Truncate("log", 1) },
	} {
		d := disk.Dir(t.TempDir())
		testenv.WriteFile(t, d.Path("log"), []byte("one"))
		testenv.Check(t, os.Chmod(d.Path("log"), 0o662))
		owner := os.Geteuid()
		if owner == 0 {
			owner = 1234
			testenv.Check(t, os.Chown(d.Path("log"), owner, owner))
		}
		testenv.Check(t, d.Link("log", "backup"))
		testenv.Check(t, d.Link("log", ".log.unshared")) // what a crash left
		testenv.Check(t, write(d))

		got, backup := string(testenv.ReadFile(t, d.Path("log"))), string(testenv.ReadFile(t, d.Path("backup")))
		if got != want || backup != "one" {
			t.Errorf("the file has %q, want %q, and its other link %q", got, want, backup)
		}
		info, err := d.Stat("log")
		testenv.Check(t, err)
		uid, known := disk.Owner(d.Path("log"))
		if info.Mode() != 0o662 || known && uid != owner {
			t.Errorf("the copy has mode %v and owner %d", info.Mode(), uid)
		}
		if _, err := d.Stat(".log.unshared"); !disk.IsAbsent(err) {
			t.Errorf("the temporary file: %v", err)
		}

		testenv.Check(t, d.RemoveAll("log"))
		testenv.Check(t, os.Symlink("backup", d.Path("log")))
		if write(d) == nil || string(testenv.ReadFile(t, d.Path("backup"))) != "one" {
			t.Error("it wrote through a symbolic link")
		}
	}
}

func TestLinkedCopyHasItsOwnLock(t *testing.T) {
	d := disk.Dir(t.TempDir())
	testenv.WriteFile(t, d.Path("lock"), nil)
	testenv.Check(t, d.Link("lock", "copy"))
	unlock, err := d.Lock("lock")
	testenv.Check(t, err)
	defer unlock()
	unlockCopy, err := d.TryLock("copy")
	testenv.Check(t, err)
	unlockCopy()
	if _, err := d.TryLock("lock"); !errors.Is(err, disk.ErrLocked) {
		t.Errorf("a second holder got %v", err)
	}
}

func TestLockStaysExclusiveWhileItIsReplaced(t *testing.T) {
	d := disk.Dir(t.TempDir())
	var (
		group   sync.WaitGroup
		holders atomic.Int64
	)
	for range 4 {
		group.Go(func() {
			for range 10 {
				unlock, err := d.Lock("lock")
				if err != nil || holders.Add(1) != 1 {
					t.Errorf("two hold the lock, or: %v", err)
				}
				if err := errors.Join(d.RemoveAll("copy"), d.Link("lock", "copy"), d.Sync(".")); err != nil {
					t.Error(err)
				}
				holders.Add(-1)
				unlock()
			}
		})
	}
	group.Wait()
}
