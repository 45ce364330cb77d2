package access_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/test/testenv"
)

const legacyLine = `{"time":"2026-01-02T03:04:05Z","user":"root","uid":0,"pid":7,"id":"a","path":"packages/a/x"}` + "\n"

func logName(t *testing.T) string {
	t.Helper()
	return filepath.Join(t.TempDir(), "access.log")
}

func headFileOf(name string) string { return filepath.Join(filepath.Dir(name), ".access.log.head") }

func openLog(t *testing.T, name string) *access.Log {
	t.Helper()
	log, err := access.OpenLog(name, func(err error) { t.Errorf("a warning: %v", err) })
	testenv.Check(t, err)
	return log
}

func addLines(t *testing.T, log *access.Log, count int) {
	t.Helper()
	for i := range count {
		if err := log.Record(access.Attempt{PID: uint32(i), ID: "기록", Outcome: access.Refused}); err != nil {
			t.Error(err)
		}
	}
}

func linesOf(t *testing.T, name string) []string {
	t.Helper()
	return slices.Collect(strings.Lines(string(testenv.ReadFile(t, name))))
}

func writeLines(t *testing.T, name string, lines ...string) string {
	t.Helper()
	return testenv.WriteFile(t, name, []byte(strings.Join(lines, "")))
}

func verifyLog(t *testing.T, head string, files ...string) access.LogReport {
	t.Helper()
	report, err := access.VerifyLog(files, head)
	testenv.Check(t, err)
	return report
}

func wantIntact(t *testing.T, chained int, files ...string) access.LogReport {
	t.Helper()
	report := verifyLog(t, "", files...)
	if !report.Intact || report.Chained != chained {
		t.Errorf("got %+v, want an intact chain of %d", report, chained)
	}
	return report
}

func TestTheLogCanBeRotatedAndFailsLoudly(t *testing.T) {
	name := logName(t)
	log := openLog(t, name)
	testenv.Check(t, log.Record(access.Attempt{PID: 7, ID: "a", Path: "packages/a/\n", Operation: access.OpOpen, Outcome: access.Opened}))
	testenv.Check(t, os.Rename(name, name+".1"))
	testenv.Check(t, log.Record(access.Attempt{PID: 8, ID: "b", Path: "packages/b", Operation: access.OpLookup, Outcome: access.Refused}))
	for file, want := range map[mountPath]string{
		".1": `"user":"root","uid":0,"pid":7,"id":"a","path":"packages/a/\n","operation":"open","outcome":"opened"`,
		"":   `"user":"root","uid":0,"pid":8,"id":"b","path":"packages/b","operation":"lookup","outcome":"refused"`,
	} {
		got := string(testenv.ReadFile(t, name+string(file)))
		if !strings.Contains(got, want) || strings.Count(got, "\n") != 1 {
			t.Errorf("access.log%s is %s", file, got)
		}
	}
	wantIntact(t, 2, name+".1", name)
	testenv.Check(t, os.RemoveAll(filepath.Dir(name)))
	if err := log.Record(access.Attempt{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("with nowhere to write: %v", err)
	}
}

func TestTheChainSurvivesRestartsAndRotations(t *testing.T) {
	name := logName(t)
	for _, rotated := range []string{".2", ".1"} {
		addLines(t, openLog(t, name), 1)
		addLines(t, openLog(t, name), 1)
		testenv.Check(t, os.Rename(name, name+rotated))
	}
	addLines(t, openLog(t, name), 1)
	wantIntact(t, 5, name+".2", name+".1", name)
	earlier := wantIntact(t, 2, name+".1")
	alone := verifyLog(t, earlier.Head, name)
	if !alone.Intact || alone.Follows != earlier.Head {
		t.Errorf("the last file alone: %+v", alone)
	}
	for _, files := range [][]string{{name + ".2", name}, {name, name + ".1"}, {name, name}} {
		report := verifyLog(t, "", files...)
		if report.Intact || report.Faults[0].File != files[1] || report.Faults[0].Line != 1 {
			t.Errorf("%q: %+v", files, report)
		}
	}
}

func TestWritersShareALogWhileItIsRotated(t *testing.T) {
	name := logName(t)
	var writers sync.WaitGroup
	for range 4 {
		log := openLog(t, name)
		writers.Go(func() { addLines(t, log, 500) })
	}
	rotator := openLog(t, name)
	var files []string
	for i := range 200 {
		addLines(t, rotator, 1)
		files = append(files, fmt.Sprint(name, ".", i))
		testenv.Check(t, os.Rename(name, files[i]))
	}
	writers.Wait()
	addLines(t, rotator, 1)
	wantIntact(t, 2201, append(files, name)...)
}

func TestALogWorksWithoutItsHeadFile(t *testing.T) {
	name := logName(t)
	other := writeLines(t, name+".other", "untouched")
	testenv.Check(t, os.Symlink(other, headFileOf(name)))
	var writers sync.WaitGroup
	var log *access.Log
	warnings := 0
	for range 4 {
		opened, err := access.OpenLog(name, func(error) { warnings++ })
		testenv.Check(t, err)
		writers.Go(func() { addLines(t, opened, 500) })
		log = opened
	}
	writers.Wait()
	addLines(t, log, 1)
	testenv.Check(t, os.Rename(name, name+".1"))
	addLines(t, log, 1)
	wantIntact(t, 2002, name+".1", name)
	if warnings != 4 || linesOf(t, other)[0] != "untouched" {
		t.Errorf("%d warnings, and the link's target has %q", warnings, linesOf(t, other))
	}
}

func TestTheChainSurvivesALineTornAnywhere(t *testing.T) {
	name := logName(t)
	addLines(t, openLog(t, name), 2)
	lines := linesOf(t, name)
	for cut := 1; cut < len(lines[1]); cut++ {
		whole := 1
		if cut == len(lines[1])-1 {
			whole = 2 // only the newline is missing
		}
		writeLines(t, name, lines[0], lines[1][:cut])
		before := wantIntact(t, whole, name)
		addLines(t, openLog(t, name), 2)
		after := wantIntact(t, whole+2, name)
		if before.Uncovered != 2-whole || after.Uncovered != 0 || after.Torn != 2-whole {
			t.Errorf("cut at %d: %+v, and then %+v", cut, before, after)
		}
	}
}

func TestTheChainCoversLinesOfTheFirstRelease(t *testing.T) {
	name := logName(t)
	old := writeLines(t, name+".1", legacyLine)
	writeLines(t, name, legacyLine, legacyLine, legacyLine[:20])
	addLines(t, openLog(t, name), 1)
	report := wantIntact(t, 1, old, name)
	if report.Legacy != 3 || report.Torn != 1 || report.Uncovered != 1 {
		t.Errorf("got %+v", report)
	}
	lines := linesOf(t, name)
	edited := strings.Replace(legacyLine, "root", "toor", 1)
	for _, changed := range [][]string{lines[1:], lines[3:], {edited, lines[1], lines[2], lines[3]}} {
		if verifyLog(t, "", writeLines(t, name, changed...)).Intact {
			t.Errorf("%q passes", changed)
		}
	}
}

func TestAChangeToTheLogIsFoundAtItsLine(t *testing.T) {
	name := logName(t)
	addLines(t, openLog(t, name), 3)
	lines := linesOf(t, name)
	a, b, c := lines[0], lines[1], lines[2]
	edit := func(line string) string { return strings.Replace(line, "refused", "opened", 1) }
	unhash := func(line string) string { return strings.Split(line, `,"hash"`)[0] + "}\n" }
	for _, change := range []struct {
		what  string
		lines []string
		line  int
	}{
		{"an edit", []string{a, edit(b), c}, 2},
		{"an edit of the last line", []string{a, b, edit(c)}, 3},
		{"the first line removed", []string{b, c}, 1},
		{"a line removed", []string{a, c}, 2},
		{"a line repeated", []string{a, b, b, c}, 3},
		{"two lines swapped", []string{a, c, b}, 2},
		{"an unchained line inserted", []string{a, legacyLine, b, c}, 2},
		{"an unchained line put first", []string{legacyLine, a, b, c}, 1},
		{"an unchained line put last", []string{a, b, c, legacyLine}, 4},
		{"a torn line inserted", []string{a, b[:30] + "\n", b, c}, 2},
		{"a line made to look torn", []string{a, b[:30] + "\n", c}, 2},
		{"the last line made to look torn", []string{a, b, c[:30] + "\n"}, 3},
		{"every hash removed", []string{unhash(a), unhash(b), unhash(c)}, 1},
		{"another kind of file", []string{"text"}, 1},
	} {
		report := verifyLog(t, "", writeLines(t, name, change.lines...))
		if report.Intact || report.Faults[0].Line != change.line {
			t.Errorf("%s: got %+v, want a fault at line %d", change.what, report, change.line)
		}
	}
}

func TestAKnownHeadShowsAnEndThatWasCutOff(t *testing.T) {
	name := logName(t)
	addLines(t, openLog(t, name), 2)
	head := wantIntact(t, 2, name).Head
	addLines(t, openLog(t, name), 1)
	if !verifyLog(t, head, name).Intact {
		t.Error("a log that has grown is refused")
	}
	lines := linesOf(t, name)
	for kept := range 2 {
		report := verifyLog(t, head, writeLines(t, name, lines[:kept]...))
		if report.Intact || report.Faults[0].Line != kept+1 {
			t.Errorf("with %d lines: %+v", kept, report)
		}
	}
}

func TestALogInAPipeIsChained(t *testing.T) {
	r, w, err := os.Pipe()
	testenv.Check(t, err)
	defer r.Close()
	addLines(t, openLog(t, fmt.Sprint("/dev/fd/", w.Fd())), 2)
	testenv.Check(t, w.Close())
	piped, err := io.ReadAll(r)
	testenv.Check(t, err)
	wantIntact(t, 2, testenv.WriteFile(t, logName(t), piped))
}
