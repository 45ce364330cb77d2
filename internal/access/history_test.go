package access_test

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/export/ead"
	"archivefs/internal/fsview"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// reopened is an open record whose first revision, named Draft, is closed. A transfer has listed it,
// it has been handed out, and the stored bytes of the closed document are damaged.
func reopened(t *testing.T) (*archivetest.Env, kind) {
	t.Helper()
	e := archivetest.New(t)
	final := kind{name: "Final"}
	first := kind{name: "Draft", edit: closing}.neo()
	first.ID = "FinalId"
	first.Documents[0].Data = append(first.Documents[0].Data, fixture.Random(1, 900<<10)...)
	second := final.neo()
	second.Revises = first
	e.Admit(first.Bytes())
	firstObject := e.Latest(final.id())
	e.Transfer(record.Rights{}, second.Bytes())
	e.RecordDissemination(archive.Handout{ID: final.id(), What: "handed to RequesterName"})
	testenv.FlipBit(t, e.Path(firstObject.PartFile(1)), 600<<10, 0)
	testenv.FlipBit(t, e.Path(e.Latest(final.id()).PartFile(1)), 600<<10, 0)
	audit(t, e)
	return e, final
}

func TestWhatAnOpenRecordTellsOfClosedThings(t *testing.T) {
	e, k := reopened(t)
	readers := []visitor{owner, sharingOwner, groupMember}
	notPublic := append([]visitor{outsider, otherUser}, readers...)
	all := append([]visitor{public, publicOwner}, notPublic...)
	visits := make([]*visit, len(all))
	for i, v := range all {
		visits[i] = v.visit(t, e)
	}
	for _, c := range []struct {
		what          string
		pattern, text string
		to            []visitor
	}{
		{"its own document", inFolder(k, "/originals/"), k.content(), all},
		{"its own revision", inFolder(k, "/revisions/2/"), k.content(), all},
		{"that it is damaged", inFolder(k, "/fixity.txt$"), "digest-mismatch", all},
		{"the closed revision's name", inFolder(k, "/revisions/1$"), "", notPublic},
		{"the closed revision's document", inFolder(k, "/revisions/1/originals/"), "DraftContent", readers},
		{"the closed revision's page", inFolder(k, "/revisions/1/summary.html$"), "DraftTitle", readers},
		{"the closed revision's findings", inFolder(k, "/revisions/1/fixity.txt$"), "DraftDocument", readers},
		{"the name of package/", inFolder(k, "/package$"), "", notPublic},
		{"the package as received", inFolder(k, "/package/"), k.person(), readers},
		// Everyone reads the same page and the same fixity.txt of an open revision.
		{"the closed revision, on the open page", inFolder(k, "/summary.html$"), "DraftTitle", []visitor{owner}},
		{"a finding that names a closed document, on the page", inFolder(k, "/summary.html$"), "it holds", []visitor{owner}},
		{"a finding that names a closed document, in fixity.txt", inFolder(k, "/fixity.txt$"), "DraftDocument", []visitor{owner}},
		{"an event's detail", inFolder(k, "/summary.html$"), "RequesterName", []visitor{owner}},
		{"anything of the closed revision", "", "Draft", readers},
		{"the other revision's verdict", inFolder(k, "/fixity.txt$"), "other revision", notPublic},
		{"the transfer's row in fixity.txt", inFolder(k, "/fixity.txt$"), archivetest.ListRow, notPublic},
		{"the transfer's row on the page", inFolder(k, "/summary.html$"), archivetest.ListRow, notPublic},
		{"transfers/", "^transfers", "", notPublic},
	} {
		for _, v := range visits {
			want := slices.ContainsFunc(c.to, func(to visitor) bool { return to.name == v.name })
			got := v.has(c.pattern, c.text)
			if got != want {
				t.Errorf("%s, %s: shown is %v", v.name, c.what, got)
			}
		}
	}
	for _, v := range visits {
		lists, _ := e.KeptLists()
		if got := v.lookUp("packages/"+lists[0]+"/package") != nil; got != (v.member || v.owns && !v.policy.Public) {
			t.Errorf("%s: getting into the kept lists is %v", v.name, got)
		}
		totals, err := v.view.Totals()
		testenv.Check(t, err)
		if known := totals.Objects > 0; known == v.policy.Public {
			t.Errorf("%s: knowing the store's size is %v", v.name, known)
		}
	}
}

func TestThePublicGetsNoDetailOfAFinding(t *testing.T) {
	e, k := archivetest.New(t), kind{name: "Open"}
	e.Admit(k.neo().Bytes())
	damageAll(t, e)
	for v, want := range map[visitor]bool{otherUser: true, public: false} {
		if got := v.visit(t, e).has("/fixity.txt$|/summary.html$", "objects/"); got != want {
			t.Errorf("%s: a path in the store is shown: %v", v.name, got)
		}
	}
}

func TestANEO3WithAClosedHistoryKeepsItsPackageClosed(t *testing.T) {
	e := archivetest.New(t)
	first := fixture.NEO3{Title: "DraftTitle", EditMetadata: closing}.Members()
	earlier := first.Get("Metadata.xml")
	e.Admit(first.Zip())
	e.Admit(fixture.NEO3{Listed: fixture.Members{{Name: "Change History/1/Metadata.xml", Data: earlier}}}.Members().Zip())
	for v, want := range map[visitor]bool{owner: true, otherUser: false, public: false} {
		got := v.visit(t, e)
		if !got.has("/metadata.xml$", "청사") || got.has("/package/", "PK") != want {
			t.Errorf("%s reads %v", v.name, slices.Sorted(maps.Keys(got.texts)))
		}
	}
}

func TestARevisionInDoubtStaysClosedUnderASoundOne(t *testing.T) {
	e, k := archivetest.New(t), kind{name: "Final"}
	first := kind{name: "Draft"}.neo()
	first.ID = "FinalId"
	waiving(record.Unsigned, strings.NewReplacer("LockSignatureBlock", "Other").Replace)(e, first)
	second := k.neo()
	second.Revises = first
	e.Admit(second.Bytes())
	v := public.visit(t, e)
	if !v.has("", k.content()) || v.has("/revisions/1", "") {
		t.Errorf("the public reads %v", slices.Sorted(maps.Keys(v.texts)))
	}
}

func TestARevisionWhoseAdmissionIsLostIsClosedUnlessItIsTheLatest(t *testing.T) {
	e, k := reopened(t)
	admissions, err := filepath.Glob(e.Path("objects/*/*/*/v1/content/admission.json"))
	testenv.Check(t, err)
	for _, name := range admissions {
		testenv.FlipBit(t, name, 0, 0)
	}
	v := public.visit(t, e.Copy())
	if !v.has(inFolder(k, "/revisions/2$"), "") || v.has("/revisions/1", "") {
		t.Errorf("the public reads %v", slices.Sorted(maps.Keys(v.texts)))
	}
}

// Someone who is inside a folder passes no look-up of the package.
func TestAFileInHandClosesWithItsRecord(t *testing.T) {
	e, k := archivetest.New(t), kind{name: "Open"}
	first := k.neo()
	e.Admit(first.Bytes())
	files := map[visitor]fsview.File{}
	for _, v := range []visitor{owner, otherUser, public} {
		files[v] = v.visit(t, e).lookUp("packages/" + k.id() + "/originals/" + k.document()).(fsview.File)
	}
	second := kind{name: "Open", edit: closing}.neo()
	second.Revises = first
	e.Admit(second.Bytes())
	time.Sleep(300 * time.Millisecond) // a view keeps a catalogue entry for a quarter of a second
	for v, file := range files {
		if got := readFile(file); (got == k.content()) != v.owns {
			t.Errorf("%s reads %q", v.name, got)
		}
	}
}

func TestWhatIsLeftOfALostAdmissionIsClosedAsItsRecordIs(t *testing.T) {
	e, k := archivetest.New(t), kind{name: "Closed", edit: closing}
	e.Admit(k.neo().Bytes())
	p, err := e.Package(k.id())
	testenv.Check(t, err)
	if got := access.OfRevision(p, p.Latest(), nil, 1); !got.Closed || !got.ReceivedClosed {
		t.Errorf("of a closed record: %+v", got)
	}
	k = kind{name: "Open"}
	e.Admit(k.neo().Bytes())
	p, err = e.Package(k.id())
	testenv.Check(t, err)
	if got := access.OfRevision(p, p.Latest(), nil, 1); got.Closed || !got.ReceivedClosed {
		t.Errorf("of an open record: %+v", got)
	}
}

// A descriptor may be inherited or left from before, so each node guards itself and does not rely on its folder.
func TestEveryNodeOfAClosedRecordIsClosed(t *testing.T) {
	e, k := archivetest.New(t), kind{name: "Closed", edit: closing}
	e.Admit(k.neo().Bytes())
	v := sharingOwner.visit(t, e)
	nodes := 0
	for name := range v.texts {
		if !strings.HasPrefix(string(name), "packages/") || strings.HasSuffix(string(name), "@") {
			continue
		}
		nodes++
		if otherUser.may(v.lookUp(string(name)).Attr()) {
			t.Errorf("another user may read %s", name)
		}
	}
	if nodes < 20 {
		t.Errorf("only %d nodes were seen", nodes)
	}
}

// closingWriter closes a record at its first write, which comes once a finding aid has arranged the packages.
type closingWriter struct {
	strings.Builder
	close func()
}

func (w *closingWriter) Write(p []byte) (int, error) {
	w.close()
	return w.Builder.Write(p)
}

func TestARecordThatClosesWhileAFindingAidIsWrittenIsLeftOut(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(20)...)
	inLastFile := fixture.Replace("F-2015-7<", "Z-9<")
	first := kind{name: "Late", edit: inLastFile}.neo()
	e.Admit(first.Bytes())
	second := kind{name: "Late", edit: func(xml string) string { return closing(inLastFile(xml)) }}.neo()
	second.Revises = first
	out := &closingWriter{close: sync.OnceFunc(func() { e.Admit(second.Bytes()) })}
	_, err := ead.Write(t.Context(), out, e.Archive, ead.Options{Audience: access.Public})
	testenv.Check(t, err)
	if strings.Contains(out.String(), "LateTitle") || !strings.Contains(out.String(), "N-0019") {
		t.Errorf("the finding aid is %s", out)
	}
}
