package access_test

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/fixity"
	"archivefs/internal/fsview"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func standingOf(e *archivetest.Env, id string) standing.Standing {
	e.T.Helper()
	p, err := e.Package(id)
	testenv.Check(e.T, err)
	return p.Standing
}

func wantOpen(e *archivetest.Env, id string, want bool) {
	e.T.Helper()
	s := standingOf(e, id)
	if s.IsOpen() != want {
		e.T.Errorf("%s is open: %v, with %+v", id, s.IsOpen(), s)
	}
}

func bind(e *archivetest.Env, id *fixture.Identity, agency string) {
	e.T.Helper()
	_, err := e.Bind(archive.NewBinding(id.Certificate, agency))
	testenv.Check(e.T, err)
}

func try(e *archivetest.Env, data []byte, want ...string) {
	e.T.Helper()
	formattest.WantFindings(e.T, e.Try(archive.Policy{}, data)[0].Findings, want...)
}

func TestABoundAgencyHasOnlyItsOwnSigners(t *testing.T) {
	e := archivetest.New(t)
	agencyCA := fixture.Root().Issue("agency CA", fixture.ECKey(), fixture.AsCA)
	e.Admit((&fixture.NEO2{ID: "before"}).Bytes())
	bind(e, agencyCA, "9990001")
	bind(e, strangerKey(), "7777777")
	wantOpen(e, "9990001_S9_F-2015-7_before", false)
	try(e, (&fixture.NEO2{}).Bytes(), "error unauthorized-signer: trust bind --agency 9990001")
	try(e, (&fixture.NEO2{Signer: strangerKey()}).Bytes(), "error unauthorized-signer: which has a binding")
	try(e, (&fixture.NEO2{Signer: agencyCA.Issue("clerk", fixture.ECKey(), nil)}).Bytes())
	wantOpen(e, archivetest.RecordID, true)
}

func TestACertificateThatMerelyComesWithASignatureBindsNobody(t *testing.T) {
	e := archivetest.New(t)
	agencyCA := fixture.Root().Issue("agency CA", fixture.ECKey(), fixture.AsCA)
	bind(e, agencyCA, "9990001")
	stranger := *strangerKey()
	stranger.Chain = []*x509.Certificate{agencyCA.Certificate}
	try(e, (&fixture.NEO2{Signer: &stranger}).Bytes(), "error unauthorized-signer")
}

// resigned returns a stranger's revision, in which the stranger has also signed the first.
func resigned() []byte {
	first := &fixture.NEO2{Edit: closing, Signer: strangerKey()}
	return (&fixture.NEO2{Revises: first, Signer: strangerKey()}).Bytes()
}

func TestSigningTheFirstRevisionAgainGivesNoAuthority(t *testing.T) {
	genuine := (&fixture.NEO2{Edit: closing}).Bytes()
	e := archivetest.New(t)
	e.Admit(genuine)
	try(e, resigned(), "error unauthorized-signer: loosens")

	e = archivetest.New(t)
	e.Admit(resigned())
	e.Pass(time.Second)
	try(e, genuine, "warning unauthorized-signer: not the one that a stored package names", "warning unauthorized-signer: loosens")
	wantOpen(e, archivetest.RecordID, false)
}

func TestAnEarlierRevisionWithAnotherSignerLeavesTheRecordInDoubt(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Revises: &fixture.NEO2{}}).Bytes())
	e.Pass(time.Second)
	e.Admit((&fixture.NEO2{Signer: strangerKey()}).Bytes())
	wantOpen(e, archivetest.RecordID, false)
	bind(e, fixture.Signer(), "9990001")
	wantOpen(e, archivetest.RecordID, true)
}

func TestRevisionsInOneBatchAreJudgedTogether(t *testing.T) {
	e := archivetest.New(t)
	results := e.Try(archive.Policy{}, (&fixture.NEO2{Edit: closing}).Bytes(), resigned())
	// Within a batch either may count as the first to arrive, which changes only the warnings.
	refusals := slices.DeleteFunc(results[1].Findings, func(f record.Finding) bool { return f.Severity != record.Error })
	formattest.WantFindings(t, refusals, "error unauthorized-signer: loosens")
}

func TestSigningTimes(t *testing.T) {
	at := func(offset time.Duration) func(string) string {
		const layout = time.RFC3339
		return func(xml string) string {
			return strings.Replace(xml, fixture.SigningTime.Format(layout), fixture.SigningTime.Add(offset).Format(layout), 1)
		}
	}
	e := archivetest.New(t)
	try(e, (&fixture.NEO2{ID: "a", Revises: &fixture.NEO2{ID: "a", Edit: at(23 * time.Hour)}}).Bytes())
	try(e, (&fixture.NEO2{ID: "b", Revises: &fixture.NEO2{ID: "b", Edit: at(25 * time.Hour)}}).Bytes(), "error certificate-invalid: before the revision")
	e.Pass(-time.Since(fixture.SigningTime))
	try(e, (&fixture.NEO2{ID: "c", Edit: at(23 * time.Hour)}).Bytes())
	try(e, (&fixture.NEO2{ID: "d", Edit: at(25 * time.Hour)}).Bytes(), "error certificate-invalid: in the future")
}

func TestWhatARevisionLiftsOfAList(t *testing.T) {
	for _, c := range []struct {
		listed record.Rights
		open   bool
	}{
		{record.Rights{Disclosure: "비공개"}, true},
		{record.Rights{Security: "대외비"}, false},
		{record.Rights{ViewingScope: "열람불가"}, false},
	} {
		e, first := archivetest.New(t), &fixture.NEO2{}
		e.Transfer(c.listed, first.Bytes())
		e.Admit((&fixture.NEO2{Revises: first}).Bytes())
		wantOpen(e, archivetest.RecordID, c.open)
		if public.visit(t, e).has("/revisions/1|/package/", "") {
			t.Errorf("the revision that was listed as %v is shown", c.listed)
		}
	}
}

func TestAFileBindsItsRecordsBySecurityAndScope(t *testing.T) {
	for _, c := range []struct {
		name string
		edit func(string) string
		open bool
	}{
		{"classified", fixture.Replace(">일반<", ">대외비<"), false},
		{"scoped", fixture.Replace("전체열람", "목록열람"), false},
		{"not disclosed", closing, true},
		{"another agency's", fixture.Replace(">일반<", ">대외비<", "<CorporateID>9990001", "<CorporateID>7"), true},
		{"another series'", fixture.Replace(">일반<", ">대외비<", ">S9<", ">S8<"), true},
	} {
		e := archivetest.New(t)
		e.Admit((&fixture.NEO2{}).Bytes())
		arranger := browse.NewArranger(e.Archive, access.Public)
		_, err := arranger.Current()
		testenv.Check(t, err)
		e.Admit((&fixture.NEO2{File: true, Edit: c.edit}).Bytes())
		wantOpen(e, archivetest.RecordID, c.open)
		time.Sleep(150 * time.Millisecond) // an arrangement is kept for a tenth of a second
		arranged, err := arranger.Current()
		testenv.Check(t, err)
		if shown := len(arranged.Agencies) > 0; shown != c.open {
			t.Errorf("with a %s file, the record is arranged for the public: %v", c.name, shown)
		}
	}
}

func TestAStrangerCannotMoveARecordOutOfItsFile(t *testing.T) {
	e, first := archivetest.New(t), &fixture.NEO2{}
	e.Admit(first.Bytes(), (&fixture.NEO2{File: true, Edit: fixture.Replace(">일반<", ">대외비<")}).Bytes())
	e.Admit((&fixture.NEO2{Revises: first, Signer: strangerKey(), Edit: fixture.Replace("F-2015-7<", "Z<")}).Bytes())
	wantOpen(e, archivetest.RecordID, false)
}

// flipEvent damages the first line of the log that has a text.
func flipEvent(e *archivetest.Env, text string) {
	e.T.Helper()
	segment := e.Path("log/0000000000000001.jsonl")
	testenv.FlipBit(e.T, segment, int64(bytes.Index(testenv.ReadFile(e.T, segment), []byte(text))), 0)
}

func TestADamagedEventClosesAllUntilItIsRepairedOrWaived(t *testing.T) {
	sound := archivetest.New(t)
	sound.Transfer(record.Rights{Disclosure: "비공개"}, (&fixture.NEO2{}).Bytes())
	sound.Admit((&fixture.NEO2{ID: "open"}).Bytes())
	const openID = "9990001_S9_F-2015-7_open"
	e := sound.Copy()
	flipEvent(e, "비공개")
	wantOpen(e, archivetest.RecordID, false)
	wantOpen(e, openID, false)
	overview, err := e.Overview()
	testenv.Check(t, err)
	if !overview.Bad() {
		t.Error("no damage is known")
	}
	err = e.Ingest(t.Context(), archivetest.Files(t, (&fixture.NEO2{ID: "new"}).Bytes()), archive.Options{}, func(archive.Result) {})
	if !errors.Is(err, archive.ErrEventsLost) {
		t.Errorf("an ingest: %v", err)
	}
	replica := archivetest.New(t)
	summary, err := fixity.Replicate(t.Context(), e.Archive, replica.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {})
	if err != nil || !summary.Bad() || replica.IDs() != nil {
		t.Errorf("a replica gets %v, with %+v and %v", replica.IDs(), summary, err)
	}

	waived := e.Copy()
	wantOpen(waived, openID, false)
	testenv.Check(t, waived.WaiveBreaks())
	wantOpen(waived, openID, true)

	_, err = fixity.Repair(t.Context(), e.Archive, fixity.RepairOptions{}, func(fixity.Verdict) {})
	testenv.Check(t, err)
	wantOpen(e, archivetest.RecordID, false)
	wantOpen(e, openID, true)
}

func TestARemovedEventOrALostLogClosesAll(t *testing.T) {
	sound := archivetest.New(t)
	sound.Transfer(record.Rights{Disclosure: "비공개"}, (&fixture.NEO2{}).Bytes())
	e := sound.Copy()
	segment := e.Path("log/0000000000000001.jsonl")
	lines := slices.Collect(bytes.Lines(testenv.ReadFile(t, segment)))
	lines = slices.DeleteFunc(lines, func(line []byte) bool { return bytes.Contains(line, []byte(`"listing"`)) })
	testenv.WriteFile(t, segment, bytes.Join(lines, nil))
	wantOpen(e, archivetest.RecordID, false)

	e = sound.Copy()
	testenv.Check(t, os.RemoveAll(e.Path("log")))
	wantOpen(e, archivetest.RecordID, false)
}

func TestReadingADamagedEventMarksTheStore(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	flipEvent(e, "N-0000")
	for _, err := range e.Events() {
		testenv.Check(t, err)
	}
	overview, err := e.Overview()
	testenv.Check(t, err)
	if !overview.Bad() {
		t.Error("no damage is known")
	}
}

func TestPositionsDoNotCountClosedRecords(t *testing.T) {
	e := archivetest.New(t)
	for i := range 6 {
		n := &fixture.NEO2{ID: fmt.Sprint(i)}
		if i%3 != 1 {
			n.Edit = closing
		}
		e.Admit(n.Bytes())
	}
	// Each view is new, so it has only the position to go by.
	list := func(after uint64) (got []string) {
		packages, err := fsview.New(e.Archive, access.Public).Root().Lookup("packages")
		testenv.Check(t, err)
		children, err := packages.(fsview.Dir).List(after)
		testenv.Check(t, err)
		for _, child := range children {
			got = append(got, fmt.Sprint(child.Position, " ", child.Name))
		}
		return got
	}
	want := []string{"1 9990001_S9_F-2015-7_1", "2 9990001_S9_F-2015-7_4"}
	for after := range 4 {
		if got := list(uint64(after)); !slices.Equal(got, want[min(after, 2):]) {
			t.Errorf("after %d come %v", after, got)
		}
	}
}
