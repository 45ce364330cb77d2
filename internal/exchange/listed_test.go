package exchange_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func packageOf(t *testing.T, e *archivetest.Env, id string) *index.Package {
	t.Helper()
	p, err := e.Package(id)
	testenv.Check(t, err)
	return p
}

func TestWhatHasNoPackageIsCatalogued(t *testing.T) {
	e, replica := archivetest.New(t), archivetest.New(t)
	o := accept(t, e, fullBatch(t))
	if o.Accepted != 2 || o.Packages != 2 || o.Listed != 3 || o.Warnings != 0 || e.Format() != 2 {
		t.Errorf("%+v, in a store of format %d", o, e.Format())
	}
	_, err := fixity.Replicate(t.Context(), e.Archive, replica.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {})
	testenv.Check(t, err)
	testenv.Check(t, e.RebuildIndex())
	for _, e := range []*archivetest.Env{e, replica} {
		ledger, plan := packageOf(t, e, idLike(t, e, ledgerID)), packageOf(t, e, planID)
		got := []string{
			string(ledger.Latest().Format), ledger.Card.Title, ledger.Card.FileID, ledger.Card.Location, ledger.Card.Medium, ledger.Card.Date(), ledger.Card.DisclosureWithGround(),
			string(lifecycle.DatesOf(ledger).RetentionEnd), plan.Card.Agency, plan.Card.FileTitle, plan.Card.Retention, plan.Card.Kind, strings.Join(plan.Card.People, ""),
		}
		want := []string{"listed", "접수대장", "F-2015-7", "제3서고 12-4-2", "종이", "2015-07-01", "부분공개(5호,6호)", "2045-12-31", "견본기관", "도면철", "영구", "도면류", "최제도"}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
		if ledger.Standing.IsOpen() || !plan.Standing.IsOpen() {
			t.Errorf("the ledger is closed for %q, and the plan for %q", ledger.Standing.WhyClosed(), plan.Standing.WhyClosed())
		}
		summary, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(fixity.Verdict, store.Head) {})
		if err != nil || summary.Counts[store.OK] != e.ValidateOCFL() {
			t.Errorf("%+v, %v", summary, err)
		}
	}
}

func TestALaterListCorrectsAPaperRecordAndCannotOpenIt(t *testing.T) {
	e, first, second := archivetest.New(t), fullBatch(t), fullBatch(t)
	edit("TRANS_DTL", "접수대장", "문서 접수대장", "|01|3|NNNNYYNN|1-5|", "|01|1|NNNNNNNN||")(t, second)
	accept(t, e, first)
	shelve(t, e, restamp(t, second, "20170201093000"), "제1서고")
	before := testenv.ReadTree(t, e.Path("."))
	accept(t, e, first)
	ledger := packageOf(t, e, idLike(t, e, ledgerID))
	if ledger.Revisions() != 2 || ledger.Card.Title != "문서 접수대장" || ledger.Standing.IsOpen() {
		t.Errorf("revision %d is %q, with %+v", ledger.Revisions(), ledger.Card.Title, ledger.Standing.Rights)
	}
	if !maps.Equal(before, testenv.ReadTree(t, e.Path("."))) {
		t.Error("receiving the first again changed the store")
	}
	decide(t, e, ledger.ID, lifecycle.Wording{Disclosure: "공개"})
	if !isOpen(t, e, ledger.ID) {
		t.Error("a decision does not open it")
	}
}

// shelve receives a batch with a location for its paper.
func shelve(t *testing.T, e *archivetest.Env, dir, location string) {
	t.Helper()
	batches, _ := exchange.Find(dir)
	intake, err := e.NewIntake(archive.Options{})
	testenv.Check(t, err)
	defer intake.Close()
	receiver := &exchange.Receiver{Intake: intake, Replies: t.TempDir(), Location: location}
	_, err = receiver.Receive(t.Context(), batches[0], func(exchange.Problem) {})
	testenv.Check(t, err)
}

func TestTheArchiveShelvesPaper(t *testing.T) {
	e, dir := archivetest.New(t), fullBatch(t)
	accept(t, e, dir)
	shelve(t, e, dir, "제1서고 3-1")
	accept(t, e, dir)
	plan := packageOf(t, e, planID)
	if plan.Card.Location != "제1서고 3-1" || plan.Revisions() != 2 {
		t.Errorf("revision %d is at %q", plan.Revisions(), plan.Card.Location)
	}
}

func TestOnlyAWhollyPaperFileNeedsNoPackage(t *testing.T) {
	e, dir := archivetest.New(t), fullBatch(t)
	edit("TRANS_MST", "DOC999000120150000000077.neo", "")(t, dir)
	edit("TRANS_DTL", "|8|08||2|", "|8|08||1|")(t, dir)
	o, _ := receive(t, e, dir)
	if o.Returned != 2 || slices.ContainsFunc(e.IDs(), func(id string) bool { return !strings.Contains(id, "_TRANS_") }) {
		t.Errorf("%+v, and the store has %v", o, e.IDs())
	}
}

func TestAFilesViewingScopeClosesItsPaperRecords(t *testing.T) {
	e, dir := archivetest.New(t), fullBatch(t)
	// Rows that end with a NUL, of which the first has no package's name to show where it ends.
	put(t, dir, "TRANS_MST", paperKey+"도면철|||||||40||3||03|||||\r\n"+mixedKey+"청사 보수 계획|||||||25||||01||||DOC999000120150000000077.neo|\r\n")
	accept(t, e, dir)
	plan := packageOf(t, e, planID)
	if plan.Standing.IsOpen() || plan.Card.Retention != "영구" {
		t.Errorf("it has %+v and %s", plan.Standing.Rights, plan.Card.Retention)
	}
}

func TestParticularsComeFromPackageAndLists(t *testing.T) {
	e := archivetest.New(t)
	accept(t, e, fullBatch(t))
	describer := exchange.NewDescriber(e.Archive)
	defer describer.Close()
	read := func(id string) record.Particulars {
		p, err := describer.Particulars(packageOf(t, e, id))
		testenv.Check(t, err)
		return p
	}
	file, own, plan := read(fileID), read(archivetest.RecordID), read(planID)
	got := []string{
		file.Location, file.Condition, file.NumberOf(record.AccessionNumber), file.Handovers[0].From, file.Relations[0].ID, file.Accessions[0].Date.Day(),
		own.NumberOf(record.RegistrationNumber), own.Former.RecordID, own.Relations[0].Description, plan.Medium, plan.RegistrationType,
	}
	want := []string{"제3서고 12-4-2", "표지 찢김\n배접", "9990001201600000001", "9990009", "F-2014-7", "2016-02-01", "9990002000023", "행정12410-000099", "준공 보고", "종이", "메모"}
	if diff := cmp.Diff(want, got); diff != "" || plan.Pages != 3 {
		t.Error(diff, plan.Pages)
	}
}
