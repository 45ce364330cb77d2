package lifecycle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const created = "<TransactionDateTime>2015-06-01T09:30:00+09:00<"

func createdOn(date string) []string { return []string{created, "<TransactionDateTime>" + date + "<"} }

func TestTheDatesOfARecord(t *testing.T) {
	e := newEnv(t)
	for i, c := range []struct {
		period string
		edits  []string
		want   lifecycle.Dates
	}{
		{"10년", nil, lifecycle.Dates{RetentionEnd: "2025-12-31"}},
		{"1년", nil, lifecycle.Dates{RetentionEnd: "2016-12-31"}},
		{"30년", nil, lifecycle.Dates{RetentionEnd: "2045-12-31", TransferDue: "2021-01-01"}},
		{"준영구", nil, lifecycle.Dates{RetentionEnd: "2085-12-31", TransferDue: "2021-01-01"}},
		{"영구", nil, lifecycle.Dates{Permanent: true, TransferDue: "2021-01-01"}},
		{"5년", createdOn("2014-01-01T00:00:00+09:00"), lifecycle.Dates{RetentionEnd: "2019-12-31"}},
		{"5년", createdOn("2014-12-31T23:59:59+09:00"), lifecycle.Dates{RetentionEnd: "2019-12-31"}},
		{"5년", createdOn("2014-12-31T15:00:00Z"), lifecycle.Dates{RetentionEnd: "2020-12-31"}},
		{"5년", createdOn("2015-01-01T00:30:00+11:00"), lifecycle.Dates{RetentionEnd: "2020-12-31"}},
		{"5년", createdOn("2014-12-31T20:00:00-05:00"), lifecycle.Dates{RetentionEnd: "2020-12-31"}},
		{"5년", createdOn("2014"), lifecycle.Dates{RetentionEnd: "2019-12-31"}},
		{"5년", createdOn("2014-03"), lifecycle.Dates{RetentionEnd: "2019-12-31"}},
		{"10년", []string{">공개<", ">비공개(5호)<"}, lifecycle.Dates{RetentionEnd: "2025-12-31", NextReview: "2021-01-01"}},
		{"10년", []string{">공개<", ">비공개(6호)<"}, lifecycle.Dates{RetentionEnd: "2025-12-31", NextReview: "2046-01-01"}},
		{"10년", []string{">공개<", ">비공개(5,6호)<"}, lifecycle.Dates{RetentionEnd: "2025-12-31", NextReview: "2021-01-01"}},
		{"", nil, lifecycle.Dates{Problem: "it has no retention period"}},
		{"10", nil, lifecycle.Dates{Problem: `the retention period "10" cannot be read`}},
		{"2016-01-01", nil, lifecycle.Dates{Problem: `the retention period "2016-01-01" cannot be read`}},
		{"1년", createdOn("작년"), lifecycle.Dates{Problem: `the date "작년" cannot be read`}},
	} {
		name := fmt.Sprint("R", i)
		e.Admit(kept(name, c.period, c.edits...).Bytes())
		got := lifecycle.DatesOf(e.pkg(idOf(name)))
		if got != c.want {
			t.Errorf("%s %q: got %+v, want %+v", c.period, c.edits, got, c.want)
		}
		if got.Problem != "" && got.Expired("9999-12-31") {
			t.Errorf("%s %q is taken as expired", c.period, c.edits)
		}
	}
}

func TestAnAIPHasItsOwnEnd(t *testing.T) {
	e := newEnv(t)
	id := e.Admit(fixture.AIP{Documents: []fixture.Document{{Name: "a.txt", Data: []byte("a")}}}.Bytes())[0].ID
	for _, want := range []lifecycle.Day{"2045-01-01", "2050-03-04"} {
		got := lifecycle.DatesOf(e.pkg(id))
		if got.RetentionEnd != want || got.TransferDue != "" {
			t.Errorf("got %+v, want the end %s", got, want)
		}
		e.decide(lifecycle.Wording{Retention: "2050-03-04"}, id)
	}
}

func TestWhatIsDueOnADay(t *testing.T) {
	e, id := newEnv(t, kept("A", "30년", ">공개<", ">비공개<")), idOf("A")
	wantDue := func(on lifecycle.Day, want ...lifecycle.Kind) {
		t.Helper()
		var got []lifecycle.Kind
		for _, item := range lifecycle.Due(e.pkg(id), on) {
			got = append(got, item.Kind)
		}
		if !slices.Equal(got, want) {
			t.Errorf("on %s: got %v, want %v", on, got, want)
		}
	}
	wantDue("2020-12-31")
	wantDue("2021-01-01", lifecycle.Disclosure, lifecycle.Transfer)
	wantDue("2045-12-31", lifecycle.Disclosure, lifecycle.Transfer)
	wantDue("2046-01-01", lifecycle.Retention, lifecycle.Disclosure, lifecycle.Transfer)
	e.decide(hold, id)
	wantDue("2046-01-01", lifecycle.Disclosure, lifecycle.Transfer)
}

func TestAReviewPutsOffTheNext(t *testing.T) {
	e, id := newEnv(t, kept("A", "10년", ">공개<", ">비공개<")), idOf("A")
	e.decide(lifecycle.Wording{Disclosure: "비공개(5호)"}, id)
	year := min(e.Now().In(record.KST).Year()+6, 2046)
	got := lifecycle.DatesOf(e.pkg(id)).NextReview
	if string(got) != fmt.Sprint(year, "-01-01") {
		t.Errorf("the next review is on %s", got)
	}
}

func TestADeferralPutsOffTheEnd(t *testing.T) {
	e, id := newEnv(t, kept("A", "1년")), idOf("A")
	e.decide(deferral, id)
	got := lifecycle.DatesOf(e.pkg(id)).RetentionEnd
	if !strings.HasPrefix(string(got), fmt.Sprint(e.Now().In(record.KST).AddDate(5, 0, -1).Year())) {
		t.Errorf("retention ends on %s", got)
	}
}

func TestWhatATransferBroughtIsNotDueForAnother(t *testing.T) {
	e := newEnv(t)
	e.Transfer(record.Rights{}, kept("A", "영구").Bytes())
	got := lifecycle.DatesOf(e.pkg(idOf("A")))
	if got.TransferDue != "" {
		t.Errorf("got %+v", got)
	}
}

func TestAStoreHasItsOwnTerms(t *testing.T) {
	e := newEnv(t, kept("A", "30년"))
	testenv.Check(t, lifecycle.ChangeTerms(e.Archive, []string{"start-month=3"}))
	testenv.Check(t, lifecycle.ChangeTerms(e.Archive, []string{"transfer-after=10"}))
	wantError(t, lifecycle.ChangeTerms(e.Archive, []string{"review=1", "start-month=13"}), "from 1 to 12")
	wantError(t, lifecycle.ChangeTerms(e.Archive, []string{"month=1"}), "not the name of a term")
	for _, opened := range []env{e, {e.Copy()}} {
		got := lifecycle.DatesOf(opened.pkg(idOf("A")))
		if got != (lifecycle.Dates{RetentionEnd: "2046-02-28", TransferDue: "2026-03-01"}) {
			t.Errorf("got %+v", got)
		}
	}
}
