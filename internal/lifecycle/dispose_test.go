package lifecycle_test

import (
	"encoding/base64"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func TestOnlyWhatIsApprovedExpiredAndNotHeldIsDestroyed(t *testing.T) {
	e := newEnv(t, kept("Due", "1년"), kept("Deferred", "1년"), kept("Early", "30년"), kept("Extended", "1년"), kept("Held", "1년"),
		kept("Permanent", "1년"), kept("Unapproved", "1년"), kept("Undated", "1년", createdOn("미상")...), kept("Unreadable", "장기"))
	all := e.IDs()
	for _, id := range all {
		if id != idOf("Unapproved") {
			e.decide(approval, id)
		}
	}
	e.decide(hold, idOf("Held"))
	e.decide(deferral, idOf("Deferred"))
	e.decide(lifecycle.Wording{Retention: "3년"}, idOf("Extended"))
	e.decide(lifecycle.Wording{Retention: "영구"}, idOf("Permanent"))

	before := testenv.ReadTree(t, e.Path("."))
	plan, err := lifecycle.PlanDestruction(e.Archive, nil)
	testenv.Check(t, err)
	if len(plan.Removals) != 1 || !maps.Equal(before, testenv.ReadTree(t, e.Path("."))) {
		t.Errorf("the plan has %d, or has changed the store", len(plan.Removals))
	}
	why := map[string]string{
		"Deferred": "kept until", "Early": "kept until 2045-12-31", "Extended": "no approval", "Held": "on hold", "Permanent": "permanently",
		"Unapproved": "no approval", "Undated": "not known", "Unreadable": "not known",
	}
	plan = e.destroy(all...)
	for _, k := range plan.Kept {
		wantForbidden(t, k.Why, why[strings.TrimPrefix(k.ID, idOf(""))])
	}
	if len(plan.Kept) != len(why) || len(plan.Removals) != 1 || plan.Removals[0].ID != idOf("Due") || plan.Removals[0].By != "심의회" {
		t.Errorf("got %+v", plan)
	}
	e.wantIDs(slices.DeleteFunc(all, func(id string) bool { return id == idOf("Due") })...)
	e.wantCleanAudit()
	if e.ValidateOCFL() != len(why) {
		t.Error("the validator counts other objects")
	}
}

func TestAFileGoesOnlyWithAllItsRecords(t *testing.T) {
	e := newEnv(t, file("1년"), kept("A", "1년"))
	e.decide(approval, fileID)
	e.Admit(kept("Late", "1년").Bytes())
	wantForbidden(t, e.destroy(fileID).Kept[0].Why, "its record "+idOf("Late")+" stays")
	e.wantIDs(fileID, idOf("Late"))
	e.decide(approval, idOf("Late"))
	e.destroy(fileID)
	e.wantIDs()
}

func TestTheBytesLeaveEveryPlace(t *testing.T) {
	first := kept("Gone", "1년", "담당자", "UnlistedName")
	second := kept("Gone", "1년")
	second.Revises = first
	e, id := newEnv(t, first, second, kept("Stays", "1년")), idOf("Gone")
	replica := e.newReplica()
	testenv.FlipBit(t, e.Path(e.Latest(id).PartFile(1)), 10, 0)
	e.audit()
	e.repair(replica)
	testenv.WriteFile(t, e.Path("staging/left-by-a-crash/package"), first.Bytes())
	content := base64.StdEncoding.EncodeToString([]byte("Gone-content"))
	if got := filesWith(t, e.Path("."), content); len(got) != 4 {
		t.Fatalf("before, the document is in %q", got)
	}
	e.decide(approval, id)
	e.destroy()
	if got := filesWith(t, e.Path("."), content); got != nil {
		t.Errorf("the document is still in %q", got)
	}
	e.wantIDs(idOf("Stays"))
	e.wantCleanAudit()
	for _, opened := range []env{e, {e.Copy()}} {
		_, err := opened.Package(id)
		gone, ok := errors.AsType[*archive.DisposedError](err)
		if !ok || len(gone.Last().Objects) != 2 || gone.Last().Expired != "2016-12-31" {
			t.Errorf("asking for it gives %v", err)
		}
		totals, err := opened.Totals()
		if err != nil || totals.Objects != 1 {
			t.Errorf("the totals are %+v, %v", totals, err)
		}
	}
}

func TestWhatWasDestroyedComesBackOnlyUnderAWaiver(t *testing.T) {
	first, second := kept("A", "1년"), kept("A", "1년")
	second.Revises = first
	e, id := newEnv(t, first), idOf("A")
	e.decide(approval, id)
	e.destroy()
	for _, again := range [][]byte{first.Bytes(), append(first.Bytes(), '\n'), second.Bytes()} {
		formattest.WantFindings(t, e.Try(archive.Policy{}, again)[0].Findings, "error disposed: destroyed")
	}
	e.wantIDs()
	e.Try(archive.Policy{Accept: []record.Code{record.Disposed}}, first.Bytes())
	if e.pkg(id).Standing.Approval != nil {
		t.Error("the old approval stands")
	}
	e.destroy()
	e.wantIDs(id)
	e.wantCleanAudit()
}

func TestWithdrawingARevisionMakesTheOneBeforeCurrent(t *testing.T) {
	first, second, third := kept("A", "영구"), kept("A", "영구", "A title", "Mistake"), kept("A", "영구", "A title", "Corrected")
	second.Revises, third.Revises = first, first
	e, id := newEnv(t, first, second), idOf("A")
	wantForbidden(t, e.withdraw(id, 1), "the latest that is stored is 2")
	wantForbidden(t, e.withdraw(id, 3), "the latest that is stored is 2")
	for range 2 {
		testenv.Check(t, e.withdraw(id, 2))
		if p := e.pkg(id); p.Card.Title != "A title" || p.Revisions() != 1 {
			t.Errorf("it is revision %d, %q", p.Revisions(), p.Card.Title)
		}
	}
	formattest.WantFindings(t, e.Try(archive.Policy{}, second.Bytes())[0].Findings, "error disposed: withdrawn")
	e.Admit(third.Bytes())
	e.wantCleanAudit()
	if got := (env{e.Copy()}).pkg(id).Card.Title; got != "Corrected" {
		t.Errorf("a new index has %q", got)
	}
	testenv.Check(t, e.withdraw(id, 0))
	e.wantIDs()
	e.wantCleanAudit()
}

func TestARevisionThatHoldsTheOnlyCopyOfTheEarlierIsNotWithdrawnAlone(t *testing.T) {
	second := kept("A", "영구")
	second.Revises = kept("A", "영구")
	e := newEnv(t, second)
	wantForbidden(t, e.withdraw(idOf("A"), 2), "stored only inside it")
}

func TestRecordsKeepTheRestrictionsOfAFileThatGoes(t *testing.T) {
	e := newEnv(t, &fixture.NEO2{File: true, Edit: fixture.Replace(">일반<", ">대외비<")}, kept("A", "영구"))
	testenv.Check(t, e.withdraw(fileID, 0))
	for _, opened := range []env{e, {e.Copy()}} {
		if got := opened.pkg(idOf("A")).Standing; got.IsOpen() || got.Rights.Security != "대외비" {
			t.Errorf("got %+v", got)
		}
	}
}

func TestABackupThatHasTheBytesBesideTheEventSaysSo(t *testing.T) {
	e, id := newEnv(t, kept("A", "1년")), idOf("A")
	backup := e.Copy().Path(".")
	testenv.Check(t, e.withdraw(id, 0))
	testenv.Run(t, "", "cp", "-rf", e.Path(".")+"/.", backup)
	restored := env{archivetest.Open(t, disk.Dir(backup))}
	restored.wantIDs()
	if got := restored.audit(); !slices.Equal(got, []record.Code{record.Disposed}) {
		t.Errorf("its audit finds %v", got)
	}
	if plan := restored.destroy(); len(plan.Unfinished) != 1 {
		t.Errorf("got %+v", plan)
	}
	restored.wantCleanAudit()
}

func TestTheCertificate(t *testing.T) {
	n := kept("A", "1년", "A title", "&lt;script&gt;")
	e := newEnv(t, n)
	e.decide(approval, idOf("A"))
	name := filepath.Join(t.TempDir(), "certificate.html")

	certificate, err := lifecycle.NewCertificate(name, newSigner("기록관"))
	testenv.Check(t, err)
	defer certificate.Discard()
	testenv.Check(t, certificate.Write(e.Archive, e.destroy().All()))
	page := string(testenv.ReadFile(t, name))
	for _, want := range []string{"&lt;script&gt;", idOf("A"), "심의회", "정기 평가", "2016-12-31", record.Sum(n.Bytes()), e.head().Hash} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	rootFile := testenv.WriteFile(t, filepath.Join(t.TempDir(), "root.pem"), fixture.Root().PEM())
	signed := filepath.Join(t.TempDir(), "signed")
	testenv.Run(t, "", "openssl", "cms", "-verify", "-inform", "DER", "-in", name+lifecycle.SignatureSuffix, "-CAfile", rootFile, "-purpose", "any", "-out", signed)
	if string(testenv.ReadFile(t, signed)) != page {
		t.Error("what is signed is not the page")
	}
	_, err = lifecycle.NewCertificate(name, nil)
	if !errors.Is(err, os.ErrExist) {
		t.Errorf("a second one of that name gives %v", err)
	}
}
