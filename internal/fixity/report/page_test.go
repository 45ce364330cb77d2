package report_test

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/fixity"
	"archivefs/internal/fixity/report"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const day = 24 * time.Hour

// run is a real audit, whose end a test may change before the report is told of it.
type run struct {
	fixity.Options
	edit       func(*fixity.Summary)
	incomplete error
}

func (r run) page(t *testing.T, e *archivetest.Env) string {
	t.Helper()
	var out strings.Builder
	written, err := report.New("audit.html", &out, e.Archive, r.Options)
	testenv.Check(t, err)
	summary, err := fixity.Audit(t.Context(), e.Archive, r.Options, func(v fixity.Verdict, _ store.Head) { written.Add(v) })
	if r.edit != nil {
		r.edit(&summary)
	}
	testenv.Check(t, written.Finish(&summary, errors.Join(err, r.incomplete)))
	return out.String()
}

var (
	conclusionPattern = regexp.MustCompile(`(?s)<div id="conclusion".*?</div>`)
	chartRowPattern   = regexp.MustCompile(`<th scope="row">([^<]*).*</svg></th>\n<td>(\d+)</td><td.*?>(\d+)</td><td.*?>(\d+)</td><td>(\d+)</td>`)
)

func wantConclusion(t *testing.T, page, tone string, texts ...string) {
	t.Helper()
	got := conclusionPattern.FindString(page)
	for _, want := range append(texts, `class="notice `+tone+`"`) {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %s", want, got)
		}
	}
	if tone != "good" && (strings.Contains(got, "정상") || strings.Contains(page, "intact")) {
		t.Errorf("it reads as intact: %s", got)
	}
}

// wantCharts takes rows as "label: ok bad unchecked left-out".
func wantCharts(t *testing.T, page string, want ...string) {
	t.Helper()
	var got []string
	for _, m := range chartRowPattern.FindAllStringSubmatch(page, -1) {
		got = append(got, strings.TrimSpace(m[1])+": "+strings.Join(m[2:], " "))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the charts have %q, want %q", got, want)
	}
}

func TestTheConclusionClaimsNoMoreThanIsKnown(t *testing.T) {
	e := archivetest.New(t)
	wantConclusion(t, run{}.page(t, e), "warn", "No package was checked")
	e.Admit(archivetest.Records(3)...)
	ids := e.IDs()
	for name, c := range map[string]struct {
		run  run
		tone string
		want []string
	}{
		"whole":            {run{}, "good", []string{"모두 정상입니다", "3개 가운데 3개(100%)"}},
		"an ample budget":  {run{Options: fixity.Options{Budget: time.Hour}}, "good", []string{"3 of the 3"}},
		"a spent budget":   {run{Options: fixity.Options{IDs: ids[:2]}, edit: func(s *fixity.Summary) { s.OutOfTime = true }}, "warn", []string{"2 of the 3 in the store (66.6%)", "time that was allowed"}},
		"nothing due":      {run{Options: fixity.Options{Due: day}}, "warn", []string{"No package was checked", "0 of the 3", "not yet due"}},
		"a shard":          {run{Options: fixity.Options{Shard: fixity.Shard{K: 2, N: 1 << 40}}}, "warn", []string{"Only share 2 of", "own files were not checked"}},
		"one, three times": {run{Options: fixity.Options{IDs: []string{ids[0], ids[0], ids[0]}}}, "warn", []string{"Only part", "1 of the 3", "that were named"}},
		"all by name":      {run{Options: fixity.Options{IDs: ids}}, "warn", []string{"Only part", "3 of the 3", "own files were not checked"}},
		"an unknown id":    {run{Options: fixity.Options{IDs: []string{ids[0], "nobody"}}}, "warn", []string{"did not finish", "nobody"}},
		"quick":            {run{Options: fixity.Options{Quick: true}}, "warn", []string{"Only a quick check", "does not verify signatures"}},
		"read-only":        {run{Options: fixity.Options{ReadOnly: true}}, "warn", []string{"were not recorded", "read-only"}},
		"unrecorded":       {run{edit: func(s *fixity.Summary) { s.Unrecorded = io.ErrShortWrite }}, "warn", []string{"were not recorded", "short write"}},
		"interrupted":      {run{incomplete: io.ErrClosedPipe}, "warn", []string{"did not finish", "closed pipe"}},
		"unchecked":        {run{edit: func(s *fixity.Summary) { s.Counts[store.Unchecked]++ }}, "warn", []string{"Not everything could be checked"}},
		"a damaged log":    {run{edit: func(s *fixity.Summary) { s.Metadata = store.Damaged }}, "bad", []string{"Damage or loss was found", "own files are damaged"}},
		"missing, and interrupted": {
			run{edit: func(s *fixity.Summary) { s.Counts[store.Missing]++ }, incomplete: io.ErrClosedPipe}, "bad", []string{"Damage or loss was found", "closed pipe"},
		},
	} {
		t.Run(name, func(t *testing.T) { wantConclusion(t, c.run.page(t, e), c.tone, c.want...) })
	}
}

func TestASoundLogDoesNotMakeAPartialAuditWhole(t *testing.T) {
	e := archivetest.New(t)
	packages := archivetest.Records(3)
	e.Admit(packages[:2]...)
	e.Pass(10 * day)
	e.Admit(packages[2])
	wantConclusion(t, run{Options: fixity.Options{Due: day}}.page(t, e), "warn", "Only part", "2 of the 3", "not yet due")
	e.Pass(day)
	wantConclusion(t, run{Options: fixity.Options{Budget: time.Nanosecond}}.page(t, e), "warn", "Only part", "1 of the 3", "time that was allowed")
}

func TestDamageIsExplainedAndOutlastsAnAuditOfSomethingElse(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Title: "깨진 기록"}).Bytes(), (&fixture.NEO2{ID: "R-2"}).Bytes())
	testenv.FlipBit(t, e.Path(e.Latest(archivetest.RecordID).PartFile(1)), 100, 0)
	page := run{}.page(t, e)
	wantConclusion(t, page, "bad", "2 of the 2")
	rest := page
	for _, text := range []string{"훼손 또는 유실이 발견", "깨진 기록", archivetest.RecordID, "저장된 파일이 훼손되었습니다", "복구하거나", "[digest-mismatch] ", "<footer>", e.ID()} {
		var found bool
		_, rest, found = strings.Cut(rest, text)
		if !found {
			t.Fatalf("%q is absent, or out of order", text)
		}
	}
	wantConclusion(t, run{Options: fixity.Options{IDs: e.IDs()[1:]}}.page(t, e), "bad", "found earlier remains", "1 package.", "1 of the 2")
}

func TestTimesAreKorean(t *testing.T) {
	page := render(t, archivetest.New(t), "audit.html", audit{verdicts: []fixity.Verdict{
		{ID: "R-1", Object: "o", Status: store.OK, Previous: time.Date(2020, 1, 1, 15, 0, 0, 0, time.UTC)},
	}})
	wantCount(t, page, "2020-01-02 00:00", 1)
	wantCount(t, page, "KST", 1)
}

func TestTheChartsSayWhatWasCheckedAndHowLongItHadWaited(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(3)...)
	e.Pass(400 * day)
	e.Transfer(record.Rights{}, (&fixture.NEO2{}).Bytes())
	e.Pass(10 * day)
	wantCharts(t, run{Options: fixity.Options{IDs: []string{archivetest.RecordID}}}.page(t, e),
		"견본기관: 1 0 0 3", "이관 목록: 0 0 0 1", "7일~30일: 1 0 0 1", "1년 초과: 0 0 0 3")
	page := run{}.page(t, e)
	wantConclusion(t, page, "good", "5 of the 5")
	wantCharts(t, page, "견본기관: 4 0 0 0", "이관 목록: 1 0 0 0", "1일 이내: 1 0 0 0", "7일~30일: 1 0 0 0", "1년 초과: 3 0 0 0")
}

func TestAnAgencyWithDamageIsNeverAmongTheRest(t *testing.T) {
	e := archivetest.New(t)
	var packages [][]byte
	for i := range 20 {
		edit := strings.NewReplacer(">9990001<", fmt.Sprintf(">88800%02d<", i), ">견본기관<", fmt.Sprintf(">기관%02d<", i)).Replace
		packages = append(packages, (&fixture.NEO2{Edit: edit}).Bytes())
	}
	e.Admit(packages...)
	testenv.FlipBit(t, e.Path(e.Latest(e.IDs()[19]).PartFile(1)), 100, 0)
	want := []string{"기관19: 0 1 0 0"}
	for i := range 14 {
		want = append(want, fmt.Sprintf("기관%02d: 1 0 0 0", i))
	}
	wantCharts(t, run{}.page(t, e), append(want, "그 밖의 5개 기관: 5 0 0 0", "1일 이내: 19 1 0 0")...)
}
