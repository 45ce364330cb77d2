package mount

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hanwen/go-fuse/v2/fuse"

	"archivefs/internal/fsview"
	"archivefs/internal/test/testenv"
)

const (
	fileSize = 4096
	// patience is only there to end a test that has failed.
	patience = 20 * time.Second
)

// outage holds up one kind of operation until it ends.
type outage struct {
	operation    string
	met, over    chan struct{}
	meet, end    func()
	open, unread atomic.Int32
	closedEarly  atomic.Bool
}

func newOutage(operation string) *outage {
	o := &outage{operation: operation, met: make(chan struct{}), over: make(chan struct{})}
	o.meet = sync.OnceFunc(func() { close(o.met) })
	o.end = sync.OnceFunc(func() { close(o.over) })
	return o
}

func (o *outage) wait(operation string) {
	if operation == o.operation {
		o.meet()
		<-o.over
	}
}

// slowDir has a slowDir named "dir" and a slowFile named "file".
type slowDir struct {
	*outage
	ino uint64
}

func (d slowDir) Attr() fsview.Attr {
	if d.ino > 1 {
		d.wait("attr")
	}
	return fsview.Attr{Ino: d.ino, Mode: fs.ModeDir | 0o555}
}

func (d slowDir) Lookup(name string) (fsview.Node, error) {
	d.wait("lookup")
	if name == "dir" {
		return slowDir{d.outage, 3}, nil
	}
	return slowFile{d.outage}, nil
}

func (d slowDir) List(after uint64) ([]fsview.Child, error) {
	d.wait("list")
	if after > 0 {
		return nil, nil
	}
	return []fsview.Child{{Name: "file", Position: 1, Ino: 2}}, nil
}

type slowFile struct{ *outage }

func (slowFile) Attr() fsview.Attr { return fsview.Attr{Ino: 2, Mode: 0o444, Size: fileSize} }

func (f slowFile) Xattrs() ([]fsview.Xattr, error) {
	f.wait("xattr")
	return []fsview.Xattr{{Name: "user.a", Value: "b"}}, nil
}

func (f slowFile) Open() (fsview.Handle, error) {
	f.open.Add(1)
	f.wait("open")
	return f, nil
}

func (f slowFile) ReadAt(p []byte, _ int64) (int, error) {
	f.unread.Add(1)
	defer f.unread.Add(-1)
	f.wait("read")
	return copy(p, bytes.Repeat([]byte("x"), len(p))), nil
}

func (f slowFile) Close() {
	if f.unread.Load() > 0 {
		f.closedEarly.Store(true)
	}
	f.open.Add(-1)
}

// reader is a program that waits for an outage.
type reader struct {
	*outage
	cmd    *exec.Cmd
	output bytes.Buffer
	exited chan struct{}
}

func startReader(t *testing.T, operation string, command []string) *reader {
	t.Helper()
	device, err := os.OpenFile("/dev/fuse", os.O_RDWR, 0)
	if err != nil {
		testenv.Lacks(t, "FUSE")
	}
	testenv.Check(t, device.Close())
	o := newOutage(operation)
	dir := t.TempDir()
	mounted, err := serve(&node{tree: &tree{Options: Options{Warn: func(err error) { t.Error(err) }}}, node: slowDir{o, 1}}, "test", dir)
	testenv.Check(t, err)
	t.Cleanup(func() {
		o.end()
		testenv.Check(t, mounted.Close())
		mounted.Wait()
	})
	r := &reader{outage: o, cmd: testenv.Command(t, command[0]), exited: make(chan struct{})}
	for _, arg := range command[1:] {
		r.cmd.Args = append(r.cmd.Args, strings.ReplaceAll(arg, "MOUNT", dir))
	}
	r.cmd.Stdout = &r.output
	testenv.Check(t, r.cmd.Start())
	go func() {
		defer close(r.exited)
		_ = r.cmd.Wait() // the tests look at its state
	}()
	waitFor(t, o.met, "the reader met the outage")
	return r
}

func waitFor(t *testing.T, event <-chan struct{}, what string) {
	t.Helper()
	select {
	case <-event:
	case <-time.After(patience):
		t.Fatalf("gave up waiting until %s", what)
	}
}

// directRead waits for its own request, and not for the kernel's reading ahead.
var directRead = []string{"dd", "if=MOUNT/file", "iflag=direct", "bs=4096", "status=none"}

func TestAReaderThatWaitsForTheStoreCanBeKilled(t *testing.T) {
	for operation, command := range map[string][]string{
		"lookup": {"stat", "MOUNT/file"}, "attr": {"stat", "MOUNT/dir"}, "list": {"ls", "MOUNT"},
		"xattr": {"getfattr", "-d", "MOUNT/file"}, "open": {"cat", "MOUNT/file"}, "read": directRead,
	} {
		for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
			t.Run(operation+" "+signal.String(), func(t *testing.T) {
				r := startReader(t, operation, command)
				// The kernel's one interrupt is spent on a signal that dd catches, and lives on after.
				if operation == "read" {
					testenv.Check(t, r.cmd.Process.Signal(syscall.SIGUSR1))
					time.Sleep(2 * signalPoll)
				}
				testenv.Check(t, r.cmd.Process.Signal(signal))
				waitFor(t, r.exited, "the reader ended")
				time.Sleep(signalPoll) // for the kernel to release its file
				r.end()
				for start := time.Now(); r.open.Load() > 0; time.Sleep(time.Millisecond) {
					if time.Since(start) > patience {
						t.Fatal("the file was never closed")
					}
				}
				if r.closedEarly.Load() {
					t.Error("the file was closed during a read")
				}
			})
		}
	}
}

func TestAHarmlessSignalDoesNotFailASlowRequest(t *testing.T) {
	// The shell catches the signal, and its test does not try again after EINTR.
	r := startReader(t, "lookup", []string{"bash", "-c", `trap : URG; test -f MOUNT/file && echo found`})
	for range 4 {
		testenv.Check(t, r.cmd.Process.Signal(syscall.SIGURG))
		time.Sleep(signalPoll)
	}
	r.end()
	waitFor(t, r.exited, "the reader ended")
	if r.output.String() != "found\n" {
		t.Errorf("the look-up failed: %v", r.cmd.ProcessState)
	}
}

func TestAnAbandonedReadLeavesTheRequestsBufferAlone(t *testing.T) {
	// The request is made in the name of a process that is told to end, and cannot while it is stopped.
	caller := testenv.Command(t, "sleep", "600")
	testenv.Check(t, caller.Start())
	defer func() { _, _ = caller.Process.Kill(), caller.Wait() }()
	testenv.Check(t, caller.Process.Signal(syscall.SIGSTOP))
	_, err := syscall.Wait4(caller.Process.Pid, nil, syscall.WUNTRACED, nil)
	testenv.Check(t, err)
	testenv.Check(t, caller.Process.Signal(syscall.SIGTERM))
	interrupt := make(chan struct{})
	close(interrupt)

	slow := slowFile{newOutage("read")}
	file := &openFile{node: &node{node: slow}, handle: slow}
	buffer := make([]byte, fileSize)
	defer time.AfterFunc(patience, slow.end).Stop()
	_, errno := file.Read(&fuse.Context{Caller: fuse.Caller{Pid: uint32(caller.Process.Pid)}, Cancel: interrupt}, buffer, 0)
	slow.end()
	file.reads.Wait()
	if errno != syscall.EINTR || bytes.ContainsRune(buffer, 'x') {
		t.Errorf("the read gave %v, and left %q", errno, buffer[:4])
	}
}
