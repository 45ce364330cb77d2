// Package tests runs the built programs, with real mounts and outside tools.
package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/moby/sys/mountinfo"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// bin has the programs, built with the race detector if the tests are.
var bin string

func TestMain(m *testing.M) {
	var err error
	if bin, err = os.MkdirTemp("", "archivefs-bin"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(bin) }()
	build := exec.Command("go", "build", "-trimpath", "-o", bin, "../cmd/...")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		build = exec.Command("go", "build", "-trimpath", "-race", "-o", bin, "../cmd/...")
	}
	if out, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	m.Run()
	stopEngines()
}

// site is a store, its index and a mount point.
type site struct {
	t                 testing.TB
	store, index, mnt string
	programs          string   // the folder that they are run from
	env               []string // variables that they get besides the usual ones
}

// siteOf returns a site for a store that exists, or is yet to be made.
func siteOf(t testing.TB, store string) *site {
	t.Helper()
	return &site{t: t, store: store, index: t.TempDir(), mnt: t.TempDir(), programs: bin}
}

// newSite makes a store that trusts the fixtures' root.
func newSite(t testing.TB) *site {
	t.Helper()
	s := siteOf(t, filepath.Join(t.TempDir(), "store"))
	s.ctl(0, "init")
	s.ctl(0, "trust", "add", s.file("root.pem", fixture.Root().PEM()))
	return s
}

func (s *site) file(name string, data []byte) string {
	return testenv.WriteFile(s.t, filepath.Join(s.t.TempDir(), name), data)
}

func (s *site) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.programs, program), args...)
	cmd.Env = append(os.Environ(), "ARCHIVEFS_STORE="+s.store, "ARCHIVEFS_INDEX="+s.index, "GORACE=halt_on_error=1 atexit_sleep_ms=0")
	// The developer's own language must not count.
	cmd.Env = append(cmd.Env, "ARCHIVEFS_LANG=", "LC_ALL=", "LC_MESSAGES=", "LANG=C.UTF-8")
	cmd.Env = append(cmd.Env, s.env...)
	return cmd
}

// line has the fields of any verb's JSON that tests look at.
type line struct {
	Path, ID, Status, Type, Outcome, Object, Head string
	Findings                                      []record.Finding
}

func parseLines(t testing.TB, out []byte) (lines []line) {
	t.Helper()
	for text := range bytes.Lines(out) {
		var l line
		if err := json.Unmarshal(text, &l); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
		lines = append(lines, l)
	}
	return lines
}

// run runs a program, which must exit with the given status, and returns its two outputs.
func (s *site) run(status int, cmd *exec.Cmd) (stdout []byte, stderr string) {
	s.t.Helper()
	var errs bytes.Buffer
	cmd.Stderr = &errs
	stdout, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != status {
		s.t.Fatalf("%q: %v, want status %d\n%s%s", cmd.Args, err, status, stdout, &errs)
	}
	return stdout, errs.String()
}

func (s *site) ctl(status int, args ...string) []line {
	s.t.Helper()
	out, _ := s.run(status, s.command("archivectl", append(args, "--json")...))
	return parseLines(s.t, out)
}

// ingest admits a package, and returns its folder in the mount.
func (s *site) ingest(data []byte) string {
	s.t.Helper()
	return s.folder(s.ctl(0, "ingest", s.file("package", data))[0].ID)
}

func (s *site) folder(id string) string { return filepath.Join(s.mnt, "packages", id) }

// stored returns the file of the store's only package.
func (s *site) stored() string {
	s.t.Helper()
	files, _ := filepath.Glob(filepath.Join(s.store, "objects/*/*/*/v1/content/package/*"))
	if len(files) != 1 {
		s.t.Fatalf("the store has %d package files", len(files))
	}
	return files[0]
}

// eventually waits for a condition. The limit is only there to end a test that has failed.
func eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for start := time.Now(); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// daemon is a running archivefs.
type daemon struct {
	*site
	cmd    *exec.Cmd
	stderr string // a file
	// expected are words, one of which each line of its warnings must have.
	expected []string
}

func (s *site) isMounted() bool {
	mounts, _ := mountinfo.GetMounts(mountinfo.SingleEntryFilter(s.mnt))
	return len(mounts) > 0
}

// mount starts archivefs. When the test ends it must have leaked no descriptor, warned of nothing, and stop cleanly.
func (s *site) mount(flags ...string) *daemon {
	s.t.Helper()
	if f, err := os.OpenFile("/dev/fuse", os.O_RDWR, 0); err != nil {
		testenv.Lacks(s.t, "FUSE")
	} else {
		_ = f.Close()
	}
	d := &daemon{site: s, cmd: s.command("archivefs", append(flags, s.store, s.mnt)...), stderr: s.file("stderr", nil), expected: []string{"are mounted on"}}
	stderr, err := os.OpenFile(d.stderr, os.O_WRONLY, 0)
	testenv.Check(s.t, err)
	defer stderr.Close()
	d.cmd.Stderr = stderr
	testenv.Check(s.t, d.cmd.Start())
	s.t.Cleanup(func() {
		if d.cmd.ProcessState == nil {
			defer d.stop(syscall.SIGTERM)
			eventually(s.t, "no file of the store is open", func() bool { return !d.holdsStoreFiles() })
		}
	})
	eventually(s.t, "archivefs says something", func() bool { return d.warnings() != "" })
	eventually(s.t, "it is mounted: "+d.warnings(), s.isMounted)
	return d
}

func (d *daemon) warnings() string { return string(testenv.ReadFile(d.t, d.stderr)) }

func (d *daemon) holdsStoreFiles() bool {
	links, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", d.cmd.Process.Pid))
	return slices.ContainsFunc(links, func(link string) bool {
		target, _ := os.Readlink(link)
		return strings.HasPrefix(target, d.store)
	})
}

func (d *daemon) stop(signal syscall.Signal) {
	d.t.Helper()
	testenv.Check(d.t, d.cmd.Process.Signal(signal))
	if err := d.cmd.Wait(); signal != syscall.SIGKILL && (err != nil || d.isMounted()) {
		d.t.Errorf("after %v: %v, mounted: %v", signal, err, d.isMounted())
	}
	for warning := range strings.Lines(d.warnings()) {
		if !slices.ContainsFunc(d.expected, func(words string) bool { return strings.Contains(warning, words) }) {
			d.t.Errorf("archivefs said: %s", warning)
		}
	}
}

// says reports whether a file in the mount has the given text.
func says(file, text string) bool {
	data, _ := os.ReadFile(file)
	return strings.Contains(string(data), text)
}
