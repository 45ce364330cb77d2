package lifecycle_test

import (
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/lifecycle"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (e env) reviser(signer *pki.Signer) *lifecycle.Reviser {
	e.T.Helper()
	intake, err := e.NewIntake(archive.Options{})
	testenv.Check(e.T, err)
	e.T.Cleanup(func() { intake.Close() })
	return &lifecycle.Reviser{Archive: e.Archive, Intake: intake, Maker: &pack.Maker{Signer: signer, Now: time.Now}}
}

func (e env) custodian() *lifecycle.Reviser {
	e.T.Helper()
	signer := newSigner("영구기록물관리기관")
	_, err := e.Bind(archive.NewBinding(signer.Certificate, ""))
	testenv.Check(e.T, err)
	return e.reviser(signer)
}

// signed returns what the newest revision of a package says.
func (e env) signed(id string) record.Statement {
	e.T.Helper()
	statements := e.pkg(id).Latest().Statements
	return statements[len(statements)-1]
}

func TestADecisionIsSignedInEachFormat(t *testing.T) {
	documents := []fixture.Document{{Name: "a.txt", Data: []byte("a")}}
	e := newEnv(t, kept("A", "1년"))
	e.Admit(fixture.NEO3{Documents: documents}.Members().Zip(), fixture.AIP{Documents: documents}.Bytes())
	e.IngestPaths(archive.Options{}, fixture.NEO3{ID: "Folder", Documents: documents}.Members().WriteFolder(t.TempDir()))
	reviser := e.custodian()
	for i, w := range []lifecycle.Wording{{Disclosure: "비공개(5호)", Security: "대외비", Retention: "10년"}, {Disclosure: "공개", Security: "일반"}} {
		decided, err := reviser.Decide(t.Context(), e.requests(w, e.IDs()...))
		if err != nil || len(decided) != 4 {
			t.Fatalf("got %+v, %v", decided, err)
		}
		for _, d := range decided {
			p := e.pkg(d.ID)
			if p.Latest().Format == record.AIP {
				if d.Signed != 0 || d.Warnings == nil {
					t.Errorf("an AIP gives %+v", d)
				}
				continue
			}
			got := e.signed(d.ID)
			if d.Signed != i+2 || p.Revisions() != d.Signed || got.DisclosureWithGround() != w.Disclosure || got.Security != w.Security || got.Period != "10년" {
				t.Errorf("%s: revision %d says %+v", d.ID, d.Signed, got)
			}
			if p.Standing.IsOpen() != (i == 1) {
				t.Errorf("%s has %+v", d.ID, p.Standing)
			}
		}
	}
	e.wantCleanAudit()
}

func TestASignedApprovalStands(t *testing.T) {
	e := newEnv(t, file("1년"), kept("A", "1년"))
	_, err := e.custodian().Decide(t.Context(), e.requests(approval, fileID))
	testenv.Check(t, err)
	e.destroy()
	e.wantIDs()
}

func TestNothingIsDecidedIfOneRevisionIsRefused(t *testing.T) {
	e := newEnv(t, kept("Open", "1년"), kept("Closed", "1년", ">공개<", ">비공개<"))
	before := e.head()
	_, err := e.reviser(newSigner("다른 기관")).Decide(t.Context(), e.requests(lifecycle.Wording{Disclosure: "공개"}, e.IDs()...))
	wantForbidden(t, err, "unauthorized-signer")
	if e.head() != before {
		t.Error("something was logged")
	}
}

func TestTheArchiveDoesNotSignOverARevisionWithoutAuthority(t *testing.T) {
	usurped := kept("A", "1년")
	usurped.Revises, usurped.Signer = kept("A", "1년", ">공개<", ">비공개<"), fixture.Root().Issue("stranger", fixture.ECKey(), nil)
	e := newEnv(t)
	e.Try(archive.Policy{Accept: []record.Code{record.UnauthorizedSigner}}, usurped.Bytes())
	_, err := e.custodian().Decide(t.Context(), e.requests(deferral, idOf("A")))
	wantForbidden(t, err, "a revision without authority")
}

func TestTakingOverKeepsWhatTheListRestricted(t *testing.T) {
	e, id := newEnv(t), idOf("A")
	e.Transfer(record.Rights{Disclosure: "비공개"}, kept("A", "영구").Bytes())
	lists, _ := e.KeptLists()
	reviser := e.custodian()
	for range 2 {
		testenv.Check(t, reviser.TakeOver(t.Context(), lists[0], []string{id}))
		p := e.pkg(id)
		if p.Revisions() != 2 || p.Standing.IsOpen() || e.signed(id).Disclosure != "비공개" {
			t.Errorf("revision %d has %+v; %s", p.Revisions(), p.Standing, e.Warnings())
		}
	}
}
