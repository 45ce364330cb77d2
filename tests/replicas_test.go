package tests

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/index"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (s *site) replicas() []index.Replica {
	s.t.Helper()
	var status struct{ Replicas []index.Replica }
	testenv.Check(s.t, json.Unmarshal([]byte(s.text(0, "status", "--json")), &status))
	return status.Replicas
}

func TestDisksTakeTurnsAtOneMountPoint(t *testing.T) {
	s, shelf, point := newSite(t), t.TempDir(), filepath.Join(t.TempDir(), "disk")
	unmount := func(name string) {
		testenv.Check(t, os.Rename(point, filepath.Join(shelf, name)))
		testenv.Check(t, os.Mkdir(point, 0o700))
	}
	s.ctl(0, "replicate", point)
	unmount("first")
	s.ingest((&fixture.NEO2{}).Bytes())
	s.index = t.TempDir() // the log alone must know
	s.wantText(3, "--new", "replicate", point+"/")
	if left := testenv.ReadTree(t, point); len(left) > 0 {
		t.Errorf("the refusal left %v", left)
	}
	s.wantText(0, "is 1 change behind", "status")
	metrics := filepath.Join(t.TempDir(), "metrics")
	s.ctl(0, "audit", "--metrics-file", metrics)
	first := s.replicas()[0]
	if !regexp.MustCompile(`\narchivefs_replica_behind_changes\{location=".*/disk",replica="` + first.ID + `",.*\} 1\n`).Match(testenv.ReadFile(t, metrics)) {
		t.Errorf("metrics: %s", testenv.ReadFile(t, metrics))
	}

	s.ctl(0, "replicate", "--new", point)
	unmount("second")
	testenv.Check(t, syscall.Rename(filepath.Join(shelf, "first"), point))
	s.ctl(0, "replicate", point)
	if got := s.replicas(); len(got) != 2 || got[0].Behind+got[1].Behind != 0 {
		t.Errorf("replicas: %+v", got)
	}

	unmount("first")
	s.ctl(2, "replicate", "")
	s.ctl(2, "replicate", "--retire", "--new", point)
	s.wantText(3, "2 replicas", "replicate", "--retire", point)
	s.ctl(0, "replicate", "--retire", first.ID[:8])
	s.ctl(3, "replicate", point)
	s.ctl(0, "replicate", "--retire", point)
	s.wantText(3, "no such replica", "replicate", "--retire", point)
	s.ctl(0, "replicate", point)
}

func TestACrashDoesNotLookLikeWrongUsage(t *testing.T) {
	s := newSite(t)
	s.run(2, s.command("archivefs"))
	d := s.mount()
	// The runtime ends as it does after a panic.
	testenv.Check(t, d.cmd.Process.Signal(syscall.SIGQUIT))
	err := d.cmd.Wait()
	testenv.Run(t, "", "fusermount3", "-uz", s.mnt)
	if status, _ := d.cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGABRT {
		t.Errorf("it ended with %v", err)
	}
}

func TestTheUnits(t *testing.T) {
	testenv.Command(t, "systemd-analyze")
	dir := t.TempDir()
	verify := []string{"verify", "--man=no"}
	for _, name := range []string{".service", "-audit.service", "-audit.timer", "-replicate.service", "-replicate.timer"} {
		unit := string(testenv.ReadFile(t, testenv.Root("packaging/systemd/archivefs"+name)))
		verify = append(verify, testenv.WriteFile(t, filepath.Join(dir, "archivefs"+name), []byte(strings.ReplaceAll(unit, "/usr/bin", bin))))
		for _, setting := range []string{"Wants=network-online.target", "After=.*network-online.target", "RequiresMountsFor=/var/lib/archivefs/store"} {
			if strings.HasSuffix(name, ".service") && !regexp.MustCompile("(?m)^"+setting+"$").MatchString(unit) {
				t.Errorf("archivefs%s lacks %s", name, setting)
			}
		}
		if name == "-audit.service" && strings.Contains(unit, "\nNoNewPrivileges") {
			t.Error("the audit cannot send mail")
		}
	}
	said := testenv.Run(t, dir, "sh", append([]string{"-c", `systemd-analyze "$@" 2>&1`, "sh"}, verify...)...)
	if strings.Contains(string(said), "archivefs") {
		t.Errorf("systemd-analyze says %s", said)
	}
}
