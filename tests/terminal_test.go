package tests

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// onTerminal runs archivectl, with the rest of a shell's line, on a terminal of a width. It returns what is shown.
func (s *site) onTerminal(status, width int, rest string) string {
	s.t.Helper()
	program := s.command("archivectl")
	terminal := testenv.Command(s.t, "script", "-qec", fmt.Sprintf("stty cols %d rows 24; %s %s", width, program.Path, rest), os.DevNull)
	terminal.Env = program.Env
	shown, _ := s.run(status, terminal)
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

// withSamples makes a store of the samples, and of a closed record with a long title.
func withSamples(t *testing.T) *site {
	t.Helper()
	s := newSite(t)
	s.ctl(0, "trust", "add", testenv.Root("testdata", "samples", "root.pem"))
	s.ctl(0, "ingest", testenv.Root("testdata", "samples", "packages"))
	s.ingest((&fixture.NEO2{ID: "R-LONG", Title: wideTitle, Edit: fixture.Replace(">공개<", ">비공개<")}).Bytes())
	return s
}

const (
	wideTitle  = "2015년도 본관 및 별관 노후 냉난방설비 교체공사 준공검사 결과와 하자보수보증금 예치 보고"
	samplePlan = "9990001_S9_F-2015-7_R-1"
)

func TestTablesFitATerminalAndShowDisclosureAndRetention(t *testing.T) {
	s := withSamples(t)
	s.ctl(0, "analyze")
	for _, verb := range []string{"ls", "search 보수", "search --text 지붕", "due --on 2099-01-01", "trust list", "terms", "holdings --by agency,year"} {
		for _, width := range []int{30, 60, 80, 200} {
			shown := s.onTerminal(0, width, verb+" --lang ko")
			for line := range strings.Lines(shown) {
				if runewidth.StringWidth(line) > width {
					t.Errorf("%s passes %d columns: %s", verb, width, line)
				}
			}
			listsRecords := !strings.HasPrefix(verb, "t") && !strings.HasPrefix(verb, "h")
			if listsRecords {
				s.wantTexts(verb, []byte(shown), "공개구분", "보존기간", "30년")
			}
		}
	}
	shown := s.onTerminal(0, 80, "ls")
	s.wantTexts("ls", []byte(shown), append(strings.Fields(wideTitle), "DISCLOSURE", "RETENTION", "비공개", samplePlan)...)
}

func TestAPipeGetsTheReleasedColumnsAndOneLineARow(t *testing.T) {
	s := withSamples(t)
	lines := strings.Split(strings.TrimSpace(s.onTerminal(0, 40, "ls | cat")), "\n")
	if strings.Join(strings.Fields(lines[0]), " ") != "ID FORMAT REV STATE TITLE AGENCY DATE" || len(lines) != 7 {
		t.Errorf("%q", lines)
	}
}

func TestATerminalGetsOneTimeZone(t *testing.T) {
	s := withSamples(t)
	s.ctl(0, "hold", samplePlan, "--reason", "소송", "--by", "기록관")
	s.ctl(0, "replicate", t.TempDir())
	s.ctl(0, "hold", "--release", samplePlan, "--reason", "종결", "--by", "기록관")
	otherZone := regexp.MustCompile(`\d:\d\d(Z|[-+]\d\d:\d\d)`)
	for _, verb := range []string{"show " + samplePlan, "show sample_1.2.410.999999.9.P1", "status", "doctor", "ls"} {
		for _, language := range []string{"en", "ko"} {
			shown := s.onTerminal(0, 200, verb+" --lang "+language)
			if otherZone.MatchString(shown) || verb != "ls" && !strings.Contains(shown, " KST") {
				t.Errorf("%s in %s:\n%s", verb, language, shown)
			}
		}
	}
	s.wantTexts("show", []byte(s.onTerminal(0, 80, "show "+samplePlan)), "created:    2015-06-01 09:30:00 KST")
	s.wantText(0, "created:    2015-06-01T09:30:00+09:00", "show", samplePlan)
}

func TestProgressIsInTheChosenLanguage(t *testing.T) {
	s := withSamples(t)
	s.wantTexts("audit in Korean", []byte(s.onTerminal(0, 80, "audit --lang ko")), "점검 중")
	s.wantTexts("audit in English", []byte(s.onTerminal(0, 80, "audit --lang en")), "auditing")
}
