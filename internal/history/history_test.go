package history_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/history"
	"archivefs/internal/index"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const firstPlace = "Change History/1/Metadata.xml"

// keeping returns a revision that has the first one's metadata at a place in its history.
func keeping(first, second fixture.NEO3, place string) fixture.Members {
	second.Listed = append(second.Listed, fixture.Document{Name: place, Data: first.Members().Get("Metadata.xml")})
	return second.Members()
}

func adding(xml string) func(string) string {
	return fixture.Replace("</RecordMetadata>", xml+"</RecordMetadata>")
}

func event(description, when string) string {
	return "<ManagementHistoryCon><EventType>수정</EventType><EventDescription>" + description + "</EventDescription><EventDateTime>" + when +
		"</EventDateTime><EventAgentIDRef>P1</EventAgentIDRef></ManagementHistoryCon>"
}

func onlyPackage(t *testing.T, e *archivetest.Env) *index.Package {
	t.Helper()
	p, err := e.Package(e.IDs()[0])
	testenv.Check(t, err)
	return p
}

func historyOf(t *testing.T, e *archivetest.Env, opts history.Options) []history.Revision {
	t.Helper()
	revisions, err := history.Of(e.Archive, onlyPackage(t, e), opts)
	testenv.Check(t, err)
	return revisions
}

func wantChanges(t *testing.T, r history.Revision, want ...string) {
	t.Helper()
	var got []string
	for _, c := range r.Changes {
		got = append(got, c.English+": "+c.From+" > "+c.To)
	}
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Errorf("revision %d: %s", r.Number, diff)
	}
}

func TestARevisionIsComparedAlikeWhetherOrNotTheOneBeforeIsStored(t *testing.T) {
	kept := fixture.Document{Name: "a.txt", Data: []byte("a"), Copy: &fixture.Document{Name: "a.pdf", Data: []byte("copy")}}
	old := event("earlier", "2015-01-01T00:00:00Z")
	first := fixture.NEO3{Title: "old", Documents: []fixture.Document{kept, {Name: "b.txt", Data: []byte("b")}}, EditMetadata: adding(old + "<Gone>x</Gone>")}
	second := fixture.NEO3{
		Title: "new", Documents: []fixture.Document{kept, {Name: "b.txt", Data: []byte("c")}},
		EditMetadata: adding(old + event("why", "2015-02-01T00:00:00Z") + "<Added>y</Added>"),
	}
	for _, place := range []string{firstPlace, "change_history/2015/old.xml"} {
		e := archivetest.New(t)
		_, err := e.Bind(archive.NewBinding(fixture.Signer().Certificate, ""))
		testenv.Check(t, err)
		e.Admit(keeping(first, second, place).Zip())
		for _, carried := range []bool{false, true} {
			if carried {
				e.Admit(first.Members().Zip())
			}
			got := historyOf(t, e, history.Options{})
			if got[0].Title != "old" || got[0].Carried != carried || got[0].Reasons != nil || got[1].Incomplete {
				t.Errorf("at %s: %+v", place, got)
			}
			wantChanges(t, got[1], "Main Title: old > new", "Added:  > y", "Gone: x > ", "originals: b.txt (3e23e816) > b.txt (2e7d2c03)")
			want := []history.Reason{{Type: "수정", Description: "why", Agent: "견본기관", Time: record.ParseTime("2015-02-01T00:00:00Z")}}
			diff := cmp.Diff(want, got[1].Reasons)
			if diff != "" {
				t.Error(diff)
			}
		}
	}
}

func TestAFileThatIsNotSignedIsNoRevision(t *testing.T) {
	forged := fixture.NEO3{Title: "forged"}.Members().Get("Metadata.xml")
	for _, c := range []struct {
		code         record.Code
		signed, want string
	}{
		{record.Unsigned, "Change History/first/Metadata.xml", "old"},
		{record.DigestMismatch, firstPlace, ""},
	} {
		e := archivetest.New(t)
		members := keeping(fixture.NEO3{Title: "old"}, fixture.NEO3{}, c.signed).With(firstPlace, forged)
		e.Try(archive.Policy{Accept: []record.Code{c.code}}, members.Zip())
		got := historyOf(t, e, history.Options{})
		if got[0].Title != c.want || strings.Contains(fmt.Sprint(got), "forged") {
			t.Errorf("under a waiver of %s: %+v", c.code, got)
		}
	}
}

func TestDamageToTheHistoryIsAnErrorAndTheRestIsGiven(t *testing.T) {
	e := archivetest.New(t)
	padding := func(name string) fixture.Document {
		return fixture.Document{Name: "Change History/" + name, Data: fixture.Random(1, 1<<20)}
	}
	metadata := fixture.Document{Name: firstPlace, Data: fixture.NEO3{Title: "EarlierTitle"}.Members().Get("Metadata.xml")}
	data := fixture.NEO3{Title: "new", Listed: fixture.Members{padding("a"), metadata, padding("b")}}.Members().ZipWith(0)
	e.Admit(data)
	testenv.FlipBit(t, e.Path(e.Latest(e.IDs()[0]).PartFile(1)), int64(bytes.Index(data, []byte("EarlierTitle"))), 0)
	got, err := history.Of(e.Archive, onlyPackage(t, e), history.Options{})
	_, damaged := errors.AsType[*store.Damage](err)
	if !damaged || got[0].Title != "" || got[1].Title != "new" || !got[1].Incomplete {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLargeMetadataIsNotCompared(t *testing.T) {
	e := archivetest.New(t)
	first := fixture.NEO3{Title: "old", EditMetadata: adding("<Note>" + strings.Repeat("x", history.MaxMetadata) + "</Note>")}
	e.Admit(keeping(first, fixture.NEO3{}, firstPlace).Zip())
	for _, carried := range []bool{false, true} {
		if carried {
			e.Admit(first.Members().Zip())
		}
		got := historyOf(t, e, history.Options{})[1]
		if !got.Incomplete || len(got.Changes) > 0 {
			t.Errorf("incomplete is %v, with %d changes", got.Incomplete, len(got.Changes))
		}
	}
}

func TestChangesAndReasonsAreLimited(t *testing.T) {
	var many strings.Builder
	for i := range 200 {
		fmt.Fprintf(&many, "<Word>%d</Word>%s", i, event(fmt.Sprint(i), ""))
	}
	e := archivetest.New(t)
	e.Admit(keeping(fixture.NEO3{}, fixture.NEO3{EditMetadata: adding(many.String())}, firstPlace).Zip())
	got := historyOf(t, e, history.Options{})[1]
	if len(got.Changes) != 50 || got.Changes[49].To != "49" || len(got.Reasons) != 50 || !got.Truncated {
		t.Errorf("got %+v", got)
	}
}

func TestTheOldestOfSomeRevisionsIsStillCompared(t *testing.T) {
	var last *fixture.NEO2
	for n := 1; n <= 5; n++ {
		last = &fixture.NEO2{Title: fmt.Sprint("title ", n), Revises: last}
	}
	e := archivetest.New(t)
	e.Admit(last.Bytes())
	got := historyOf(t, e, history.Options{Last: 4, Count: 2})
	if len(got) != 2 {
		t.Fatalf("got %+v", got)
	}
	wantChanges(t, got[0], "Title Words: title 2 > title 3")
}

func TestAConvertedPackageIsReadOnlyWithinTheLimit(t *testing.T) {
	source := formattest.Reader(neo.Read).Read((&fixture.NEO2{Title: "old"}).Bytes())
	e := archivetest.New(t)
	e.Admit(source.Follow(t, neo3.Format{}.Convert, "title=new", "file-id=F-2015-7"))
	wantChanges(t, historyOf(t, e, history.Options{})[1], "Format: NEO2 > NEO3", "Title: old > new")
	got := historyOf(t, e, history.Options{MaxConverted: 100})[1]
	if !got.Incomplete || got.Changes != nil || len(got.Reasons) != 1 {
		t.Errorf("got %+v", got)
	}
}

type closedArchive struct{}

func (closedArchive) OpenStored(*index.Object) (*archive.Opened, error) {
	return nil, errors.New("an object was opened")
}

func TestNothingIsOpenedForAPackageWithNoHistory(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(fixture.NEO3{}.Members().Zip())
	got, err := history.Of(closedArchive{}, onlyPackage(t, e), history.Options{})
	if got != nil || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOnlyThisStoresAdmissionsBringRevisions(t *testing.T) {
	revisions := []history.Revision{{Number: 1}, {Number: 2}, {Number: 3}}
	second := &store.ObjectSummary{Lineage: []string{"a", "b"}}
	for e, want := range map[*store.Event]int{{}: 0, {ObjectSummary: second}: 2, {ObjectSummary: second, Origin: "another"}: 0} {
		brought, rest := history.BroughtBy(e, revisions)
		if len(brought) != want || len(rest) != 3-want {
			t.Errorf("%+v brings %v and leaves %v", e, brought, rest)
		}
	}
}
