package tests

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// needRootMounts also has the test end by aborting whatever is mounted on the site, which frees anything that waits for it.
func (s *site) needRootMounts() {
	s.t.Helper()
	if os.Getuid() != 0 || syscall.Access("/dev/fuse", syscall.O_RDWR) != nil {
		testenv.Lacks(s.t, "root and FUSE, to abort a mount")
	}
	s.t.Cleanup(func() { _ = syscall.Unmount(s.mnt, syscall.MNT_FORCE|syscall.MNT_DETACH) })
}

func TestAKillDuringStartUpEndsTheProcess(t *testing.T) {
	s := newSite(t)
	s.needRootMounts()
	for try := range 100 {
		cmd := s.command("archivefs", s.store, s.mnt)
		testenv.Check(t, cmd.Start())
		for start := time.Now(); !s.isMounted(); {
			if time.Since(start) > time.Minute {
				t.Fatalf("it did not mount (%v)", cmd.Process.Kill())
			}
		}
		for start := time.Now(); time.Since(start) < time.Duration(try%25)*20*time.Microsecond; {
			continue // a sleep is not fine enough
		}
		testenv.Check(t, cmd.Process.Kill())
		ended := make(chan struct{})
		go func() {
			defer close(ended)
			_ = cmd.Wait() // it was killed
		}()
		select {
		case <-ended:
		case <-time.After(20 * time.Second):
			t.Fatalf("kill %d left the process waiting", try+1)
		}
		testenv.Check(t, syscall.Unmount(s.mnt, syscall.MNT_DETACH))
	}
}

func TestAMountThatNeverAnswersIsClearedAtTheNextStart(t *testing.T) {
	s := newSite(t)
	s.needRootMounts()
	folder := s.ingest((&fixture.NEO2{}).Bytes())
	device, err := os.OpenFile("/dev/fuse", os.O_RDWR, 0)
	testenv.Check(t, err)
	defer device.Close()
	options := fmt.Sprintf("fd=%d,rootmode=40000,user_id=0,group_id=0", device.Fd())
	testenv.Check(t, syscall.Mount("stuck", s.mnt, "fuse.archivefs", 0, options))
	s.mount()
	testenv.ReadFile(t, folder+"/metadata.xml")
}

func TestAServerThatWasTakenForDeadLeavesTheNewMountAlone(t *testing.T) {
	s := newSite(t)
	s.needRootMounts()
	folder := s.ingest((&fixture.NEO2{}).Bytes())
	suspended := s.mount()
	testenv.Check(t, suspended.cmd.Process.Signal(syscall.SIGSTOP))
	defer func() { _ = suspended.cmd.Process.Signal(syscall.SIGCONT) }()
	s.index = t.TempDir() // the suspended process may hold the first
	s.mount()
	testenv.Check(t, suspended.cmd.Process.Signal(syscall.SIGCONT))
	testenv.Check(t, suspended.cmd.Wait())
	testenv.ReadFile(t, folder+"/metadata.xml")
}

func TestChildrenOfTheMountDoNotInheritItsConnection(t *testing.T) {
	d := newSite(t).mount()
	devices := 0
	for _, link := range glob(fmt.Sprintf("/proc/%d/fd/*", d.cmd.Process.Pid)) {
		target, _ := os.Readlink(link)
		if target != "/dev/fuse" {
			continue
		}
		devices++
		info := string(testenv.ReadFile(t, strings.Replace(link, "/fd/", "/fdinfo/", 1)))
		_, after, _ := strings.Cut(info, "flags:")
		flags, err := strconv.ParseUint(strings.Fields(after)[0], 8, 64)
		if err != nil || flags&syscall.O_CLOEXEC == 0 {
			t.Errorf("/dev/fuse stays open on exec:\n%s", info)
		}
	}
	if devices == 0 {
		t.Error("/dev/fuse is not open")
	}
}
