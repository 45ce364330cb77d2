package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// wantSilence wants a verb to succeed with --quiet, and to print nothing on either output.
func (s *site) wantSilence(args ...string) {
	s.t.Helper()
	said := s.text(0, append(args, "--quiet")...)
	if said != "" {
		s.t.Errorf("%q prints:\n%s", args, said)
	}
}

// wantOnlyTrouble wants a verb with --quiet to print lines that begin with these words, apart from its findings.
func (s *site) wantOnlyTrouble(status int, want string, args ...string) {
	s.t.Helper()
	var words []string
	for line := range strings.Lines(s.text(status, append(args, "--quiet")...)) {
		word, _, _ := strings.Cut(line, " ")
		if word != "" {
			words = append(words, word)
		}
	}
	if strings.Join(words, " ") != want {
		s.t.Errorf("%q prints lines that begin %q, want %q", args, words, want)
	}
}

func TestQuietPrintsOnlyWhatIsWrong(t *testing.T) {
	s, replica := newSite(t), filepath.Join(t.TempDir(), "replica")
	first, second := s.file("a", (&fixture.NEO2{ID: "A"}).Bytes()), s.file("b", (&fixture.NEO2{ID: "B"}).Bytes())
	s.wantSilence("ingest", first)
	stored := s.stored()
	s.wantOnlyTrouble(1, "rejected 1", "ingest", second, s.file("junk", []byte("junk")))
	s.wantSilence("ingest", first)
	s.wantSilence("audit")
	s.wantSilence("audit", "--due", "30d")
	s.wantSilence("audit", "--json")
	s.wantSilence("replicate", replica)
	s.wantSilence("replicate", replica)
	s.wantSilence("repair", "--from", replica)

	testenv.FlipBit(t, stored, 100, 1)
	s.wantOnlyTrouble(1, "damaged 1 log", "audit")
	lines := s.ctl(1, "audit", "--quiet")
	if len(lines) != 1 || lines[0].Status != "damaged" {
		t.Errorf("the JSON has %+v", lines)
	}
	s.wantOnlyTrouble(0, "repaired 1", "repair", "--from", replica)
	s.wantSilence("audit")
}

func TestQuietPrintsAWarning(t *testing.T) {
	s := newSite(t)
	contradictory := &fixture.NEO2{Edit: fixture.Replace(">공개<", ">아무나<")}
	s.wantText(0, "warning [", "ingest", "--quiet", s.file("a", contradictory.Bytes()))
}

func TestFaultsAreRepeatedOnlyOnATerminal(t *testing.T) {
	s := newSite(t)
	s.ingest((&fixture.NEO2{ID: "A"}).Bytes())
	testenv.FlipBit(t, s.stored(), 100, 1)
	sound := s.file("b", (&fixture.NEO2{ID: "B"}).Bytes())
	for _, c := range []struct {
		fault string
		args  []string
	}{
		{"rejected  ", []string{"ingest", s.file("junk", []byte("junk")), sound}},
		{"damaged   ", []string{"audit"}},
	} {
		piped := s.text(1, c.args...)
		if strings.Count(piped, c.fault) != 1 {
			t.Errorf("a pipe gets:\n%s", piped)
		}
		shown := s.onTerminal(1, 80, strings.Join(c.args, " "))
		_, end, _ := strings.Cut(shown, "What went wrong:")
		if strings.Count(end, c.fault) != 1 {
			t.Errorf("a terminal gets:\n%s", shown)
		}
	}
}
