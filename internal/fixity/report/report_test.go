package report_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/fixity"
	"archivefs/internal/fixity/report"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func newReport(name string, w io.Writer, e *archivetest.Env) (report.Report, error) {
	return report.New(name, w, e.Archive, fixity.Options{})
}

// audit is what a report is told.
type audit struct {
	verdicts   []fixity.Verdict
	summary    fixity.Summary
	incomplete error
}

func render(t *testing.T, e *archivetest.Env, name string, a audit) string {
	t.Helper()
	var out strings.Builder
	r, err := newReport(name, &out, e)
	testenv.Check(t, err)
	for _, v := range a.verdicts {
		r.Add(v)
	}
	testenv.Check(t, r.Finish(&a.summary, a.incomplete))
	return out.String()
}

func wantCount(t *testing.T, output, text string, want int) {
	t.Helper()
	got := strings.Count(output, text)
	if got != want {
		t.Errorf("%q stands %d times, want %d", text, got, want)
	}
}

func TestCSVIsSafeForASpreadsheet(t *testing.T) {
	got := render(t, archivetest.New(t), "audit.CSV", audit{incomplete: errors.New("interrupted"), verdicts: []fixity.Verdict{
		{
			ID: "R-1", Object: "o", Revision: 2, Title: `=SUM(1,"가")`, Status: store.Damaged, Depth: store.Full,
			Time: time.Date(2020, 1, 2, 9, 0, 0, 0, record.KST), Findings: []record.Finding{{Code: "a", Message: "one"}, {Code: "b", Message: "two"}},
		},
		{Status: store.OK},
		{Status: store.Damaged, Findings: []record.Finding{{Code: "c", Message: "@log"}}},
	}})
	diff := cmp.Diff("\ufeffid,revision,title,status,depth,checked,previous check,codes,findings\r\n"+
		`R-1,2,"'=SUM(1,""가"")",damaged,full,2020-01-02T00:00:00Z,,a b,"one`+"\r\ntwo\"\r\n"+
		"(store),,,damaged,,,,c,'@log\r\n"+
		"(audit),,,unchecked,,,,,The audit did not finish: interrupted\r\n", got)
	if diff != "" {
		t.Error(diff)
	}
}

func TestLimits(t *testing.T) {
	e := archivetest.New(t)
	verdicts := slices.Repeat([]fixity.Verdict{{ID: "R-sound", Title: "제목", Object: "o", Status: store.OK}}, 2003)
	verdicts = append(verdicts, fixity.Verdict{ID: "R-bad", Title: "제목", Object: "o", Status: store.Damaged, Findings: []record.Finding{{Message: strings.Repeat("뷁", 40_000)}}})
	html := render(t, e, "audit.html", audit{verdicts: verdicts})
	wantCount(t, html, "R-sound", 2000)
	wantCount(t, html, "R-bad", 1)
	wantCount(t, html, ">3 more are not listed", 1)
	csv := render(t, e, "audit.csv", audit{verdicts: verdicts})
	wantCount(t, csv, "R-sound", 2003)
	wantCount(t, csv, "뷁", 30_000)
}

func TestAPackagesTextIsNeverMarkup(t *testing.T) {
	const text = "<q>&"
	html := render(t, archivetest.New(t), "audit.htm", audit{incomplete: errors.New(text), verdicts: []fixity.Verdict{
		{ID: text, Object: "o", Title: text, Status: store.Damaged, Findings: []record.Finding{{Message: text}}},
	}})
	wantCount(t, html, "<q>", 0)
	wantCount(t, html, "&lt;q&gt;&amp;", 5) // the error is in both languages
}

func TestAnUnknownFormatAndAFailedWriteAreErrors(t *testing.T) {
	e := archivetest.New(t)
	closed, err := os.Create(filepath.Join(t.TempDir(), "report"))
	testenv.Check(t, err)
	testenv.Check(t, closed.Close())
	_, err = newReport("audit.pdf", closed, e)
	if !errors.Is(err, report.ErrFormat) {
		t.Errorf("audit.pdf: got %v", err)
	}
	for _, name := range []string{"audit.csv", "audit.html"} {
		r, err := newReport(name, closed, e)
		testenv.Check(t, err)
		err = r.Finish(&fixity.Summary{}, nil)
		if !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
