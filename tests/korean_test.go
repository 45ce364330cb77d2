package tests

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestWhichLanguageIsSpoken(t *testing.T) {
	s := newSite(t)
	const korean, english = "확인된 것 없음", "none known"
	for _, c := range []struct{ env, line, want string }{
		{"LANG=ko_KR.UTF-8", "status", korean},
		{"LANG=ko_KR.UTF-8", "status | cat", english},
		{"LANG=ko_KR.UTF-8", "status --lang en", english},
		{"LANG=ko_KR.UTF-8 ARCHIVEFS_LANG=en", "status", english},
		{"LANG=ko_KR.UTF-8 LC_ALL=C", "status", english},
		{"LC_MESSAGES=ko_KR.utf8", "status", korean},
		{"LANG=ko_KR.eucKR", "status", english},
		{"LANG=kok_IN.UTF-8", "status", english},
		{"", "status", english},
		{"", "--lang ko status | cat", korean},
		{"ARCHIVEFS_LANG=ko", "status | cat", korean},
		{"ARCHIVEFS_LANG=ko_KR.UTF-8", "status | cat", korean},
		{"ARCHIVEFS_LANG=ko", "status --lang=en | cat", english},
		{"LANG=ko_KR.UTF-8", "audit --help", "전자서명은 빼고"},
		{"LANG=ko_KR.UTF-8", "help audit", "공통 옵션:"},
		{"LANG=ko_KR.UTF-8", "audit --help | cat", "Global Flags:"},
		// Each output goes by itself.
		{"LANG=ko_KR.UTF-8", "ls --year x | cat", "연도가 아닙니다"},
		{"LANG=ko_KR.UTF-8", "ls --year x 2>&1 | cat", "is not a year"},
		{"", "ls --no-such --lang ko | cat", "옵션은 없습니다"},
		{"", "ls --lang fr | cat", "give ko or en"},
		{"ARCHIVEFS_LANG=fr", "ls | cat", `ARCHIVEFS_LANG is "fr": give ko or en`},
	} {
		s.env = strings.Fields(c.env)
		s.wantTexts(c.env+" "+c.line, []byte(s.onTerminal(0, 80, c.line)), c.want)
	}
}

// englishRun matches three English words in a row that are not part of a command.
var (
	englishRun  = regexp.MustCompile(`(?:^|[ (])[A-Za-z][a-z]+ [a-z]+ [a-z]{2,}\b`)
	commandLine = regexp.MustCompile(`(archivectl|archivefs|sudo|fusermount3) [ -~]*`)
)

func (s *site) wantKorean(args ...string) {
	s.t.Helper()
	said := s.text(0, append(args, "--lang", "ko")...)
	left := englishRun.FindString(commandLine.ReplaceAllString(said, ""))
	if !testenv.HasKorean(said) || left != "" || strings.Contains(said, "%!") {
		s.t.Errorf("%q has %q in:\n%s", args, left, said)
	}
}

func TestARecordsLifeIsToldInKorean(t *testing.T) {
	s, dir := withSamples(t), t.TempDir()
	replica, minutes := filepath.Join(dir, "replica"), "9990001_S9_F-2015-7_R-3"
	warrant := []string{"--reason", "심의", "--by", "기록관"}
	for _, args := range [][]string{
		{"init"}, {"trust", "list"}, {"trust", "bind", "--agency", "9990001", testenv.Root("testdata", "samples", "root.pem")},
		{"ls"}, {"status"}, {"audit"}, {"analyze"}, {"search", "--text", "보수"}, {"holdings"}, {"terms"}, {"due"}, {"reindex"}, {"parity"},
		append([]string{"decide", minutes, "--disclosure", "비공개", "--retention", "1년", "--destroy"}, warrant...),
		append([]string{"hold", samplePlan}, warrant...),
		{"replicate", replica}, {"dispose"}, {"dispose", "--yes"}, {"ls", "--disposed"}, {"status"}, {"doctor"},
		{"show", minutes}, {"show", "9990001_S9_F-2015-7"}, {"due", "--on", "2099-01-01"},
		{"extract", samplePlan, filepath.Join(dir, "out")}, {"export", samplePlan, "--bag", filepath.Join(dir, "bag")},
		{"ead", "--out", filepath.Join(dir, "aid.xml")}, {"replicate", "--dispose", replica}, {"repair", "--from", replica},
	} {
		s.wantKorean(args...)
	}
}

func TestDamageIsExplainedInKorean(t *testing.T) {
	s := newSite(t)
	id := filepath.Base(s.ingest((&fixture.NEO2{}).Bytes()))
	testenv.FlipBit(t, s.stored(), 100, 1)
	// The audit has the finding as it was made, and show as the log has it.
	for _, said := range []string{s.text(1, "audit", "--lang", "ko"), s.text(0, "show", id, "--lang", "ko")} {
		s.wantTexts("the text", []byte(said), "오류 [digest-mismatch] 저장된 파일이 훼손되었습니다. 'archivectl repair --from REPLICA'로 복구하거나", "\n        objects/")
		if strings.Contains(said, "Restore it") {
			t.Errorf("the advice is repeated in English:\n%s", said)
		}
	}
	s.wantText(1, "찾을 수 있습니다. 가장 가까운 것: "+id+"\n", "show", id+"x", "--lang", "ko")
	s.wantText(3, "원인: nothing: 파일이나 폴더가 없습니다. 이름과 폴더가 맞는지", "ingest", "nothing", "--lang", "ko")
}

func TestWhatProgramsReadIsTheSameInAnyLanguage(t *testing.T) {
	s := withSamples(t)
	s.env = []string{"ARCHIVEFS_LANG=ko"}
	s.ctl(0, "analyze")
	s.ctl(0, "decide", samplePlan, "--security", "대외비", "--reason", "why", "--by", "who")
	s.ctl(0, "hold", samplePlan, "--reason", "why", "--by", "who")
	s.ctl(0, "replicate", t.TempDir())
	junk := s.file("junk", []byte("junk"))
	for _, c := range []struct {
		status int
		line   string
	}{
		{0, "ls --json"}, {0, "ls --csv"}, {0, "show --json " + samplePlan}, {0, "status --json"}, {0, "due --json --on 2099-01-01"}, {0, "due --csv --on 2099-01-01"},
		{0, "terms --json"}, {0, "trust list --json"}, {0, "holdings --csv --by year"}, {0, "holdings --csv --at-risk"}, {0, "search --text --csv 보수"},
		{0, "log"}, {0, "log " + samplePlan}, {0, "log --json"}, {1, "verify --json " + junk}, {1, "dispose --json " + samplePlan}, {1, "preserve --json --dry-run no-such"}, {2, "ls --year x"},
	} {
		korean, _ := s.run(c.status, s.command("archivectl", strings.Fields(c.line)...))
		english, _ := s.run(c.status, s.command("archivectl", strings.Fields(c.line+" --lang en")...))
		if !bytes.Equal(korean, english) {
			t.Errorf("%s:\n%s\nand in English:\n%s", c.line, korean, english)
		}
	}
	s.wantText(0, "security 대외비; by who: why", "log")
	s.wantText(0, "put on hold; by who: why", "log")
	s.wantText(0, `"message":"no damage is known, and no check is overdue"`, "doctor", "--json")
}

func TestTheMountIsTheSameInAnyLanguage(t *testing.T) {
	s := withSamples(t)
	english := s.mount("--scan-every", "0")
	want := testenv.ReadTree(t, s.folder(samplePlan))
	wantTop, err := os.ReadDir(s.mnt)
	testenv.Check(t, err)

	other := siteOf(t, s.store)
	korean := other.mount("--scan-every", "0", "--lang", "ko")
	korean.expected = []string{"마운트했습니다"}
	top, err := os.ReadDir(other.mnt)
	testenv.Check(t, err)
	sameName := func(a, b os.DirEntry) bool { return a.Name() == b.Name() }
	if !maps.Equal(testenv.ReadTree(t, other.folder(samplePlan)), want) || !slices.EqualFunc(top, wantTop, sameName) {
		t.Error("the mounts differ")
	}
	s.wantTexts("the mount", []byte(korean.warnings()+english.warnings()), "패키지 6개를", "6 packages are mounted")
}
