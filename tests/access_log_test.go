package tests

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// attemptsIn returns a log's attempts without their process ids, and without repeats.
func attemptsIn(t *testing.T, log string) []access.Attempt {
	t.Helper()
	var attempts []access.Attempt
	for text := range strings.Lines(string(testenv.ReadFile(t, log))) {
		var attempt access.Attempt
		testenv.Check(t, json.Unmarshal([]byte(text), &attempt))
		attempt.PID = 0
		attempts = append(attempts, attempt)
	}
	return slices.Compact(attempts)
}

func (s *site) wantNoSuchFile(path string) {
	s.t.Helper()
	said, _ := s.as("LC_ALL=C cat " + path + " 2>&1")
	if !strings.Contains(said, "No such file") {
		s.t.Errorf("another user reads %s: %s", path, said)
	}
}

func TestAPublicMountLogsLookUpsOfWhatIsClosed(t *testing.T) {
	s, open, closed := mixedSite(t)
	log := s.file("access.log", nil)
	d := s.mount("--public", "--allow-other", "--access-log", log)
	var want []access.Attempt
	for _, hidden := range []string{closed, open + "/revisions/1", open + "/package"} {
		s.wantNoSuchFile("packages/" + hidden)
		id, _, _ := strings.Cut(hidden, "/")
		want = append(want, access.Attempt{UID: nobody, ID: id, Path: "packages/" + hidden, Operation: access.OpLookup, Outcome: access.Refused})
	}
	// Neither a name that does not exist nor a walk of what is open is a refusal.
	s.wantNoSuchFile("packages/unknown")
	s.wantNoSuchFile("packages/" + open + "/revisions/3")
	document := "packages/" + open + "/originals/열림.hwp"
	s.as("ls -lR . && cat " + document)
	want = append(want, access.Attempt{UID: nobody, ID: open, Path: document, Operation: access.OpOpen, Outcome: access.Opened})
	got := attemptsIn(t, log)
	if !slices.Equal(got, want) {
		t.Errorf("the log has %+v, want %+v", got, want)
	}

	d.stop(syscall.SIGTERM)
	testenv.Check(t, os.Rename(log, log+".1"))
	s.mount("--public", "--allow-other", "--access-log", log)
	s.wantNoSuchFile("packages/" + closed)
	s.ctl(0, "access-log", "verify", log+".1", log)
	s.ctl(1, "access-log", "verify", log, log+".1")
}

func TestAnAccessLogThatCannotBeWrittenRevealsNothing(t *testing.T) {
	s, open, closed := mixedSite(t)
	log := s.file("access.log", nil)
	d := s.mount("--public", "--allow-other", "--access-log", log)
	d.expected = append(d.expected, "the access log")
	testenv.Check(t, os.Remove(log))
	testenv.Check(t, os.Mkdir(log, 0o700))
	s.wantNoSuchFile("packages/" + closed)
	if !strings.Contains(d.warnings(), "the access log") {
		t.Errorf("the mount says %s", d.warnings())
	}
	said, _ := s.as("LC_ALL=C cat packages/" + open + "/metadata.xml 2>&1")
	if !strings.Contains(said, "Input/output error") {
		t.Errorf("another user reads %q", said)
	}
}

func TestRefusalsInsideARecordThatWasClosedAreLogged(t *testing.T) {
	for flag, refusal := range map[string]error{"--public": fs.ErrNotExist, "--allow-other": fs.ErrPermission} {
		t.Run(flag, func(t *testing.T) {
			s, _, _ := mixedSite(t)
			log := s.file("access.log", nil)
			s.mount(flag, "--access-log", log)
			first := &fixture.NEO2{ID: "R-2", Documents: saying("곧")}
			folder := s.ingest(first.Bytes())
			inside, err := os.OpenRoot(folder + "/originals")
			testenv.Check(t, err)
			defer func() { _ = inside.Close() }()
			listing, err := os.Open(folder)
			testenv.Check(t, err)
			defer listing.Close()
			s.ingest((&fixture.NEO2{ID: "R-2", Revises: first, Edit: fixture.Replace(">공개<", ">비공개<")}).Bytes())
			eventually(t, "it is refused", func() bool {
				_, err := inside.ReadFile("곧.hwp")
				return errors.Is(err, refusal)
			})
			id := filepath.Base(folder)
			want := []access.Attempt{{ID: id, Path: "packages/" + id + "/originals/곧.hwp", Operation: access.OpOpen, Outcome: access.Refused}}
			if flag == "--public" {
				_, _ = listing.ReadDir(-1) // the log shows the outcome
				want = append(want, access.Attempt{ID: id, Path: "packages/" + id, Operation: access.OpList, Outcome: access.Refused})
			}
			got := attemptsIn(t, log)
			for _, attempt := range want {
				if !slices.Contains(got, attempt) {
					t.Errorf("the log has %+v, and lacks %+v", got, attempt)
				}
			}
		})
	}
}

func TestTwoMountsShareAnAccessLog(t *testing.T) {
	s, open, closed := mixedSite(t)
	log := s.file("access.log", nil)
	s.mount("--allow-other", "--access-log", log)
	second := *s
	second.mnt = s.mnt + "2"
	testenv.Check(t, os.Mkdir(second.mnt, 0o755))
	second.mount("--public", "--allow-other", "--access-log", log)
	// The kernel refuses the closed file by its mode, without asking the first mount.
	s.as("cat packages/" + closed + "/metadata.xml")
	s.as("for i in $(seq 50); do cat packages/" + open + "/metadata.xml & cat " + second.folder(closed) + " & done; wait")
	report, err := access.VerifyLog([]string{log}, "")
	testenv.Check(t, err)
	text := string(testenv.ReadFile(t, log))
	if !report.Intact || strings.Count(text, `"opened"`) != 50 || !strings.Contains(text, `"refused"`) || strings.Contains(text, closed+"/metadata.xml") {
		t.Errorf("%+v of the log %s", report, text)
	}
}
