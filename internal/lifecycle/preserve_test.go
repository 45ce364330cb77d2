package lifecycle_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// copier stands in for the converters. A copy is its original after "copy of ".
type copier struct {
	t *testing.T
	// lossy names a document whose copy is refused, and meanwhile runs during each conversion.
	lossy     string
	meanwhile func()
}

func (c *copier) Plan(_ context.Context, doc pdfa.Document) error {
	if strings.HasSuffix(doc.Name, ".png") {
		return &pdfa.NoCopy{Cause: pdfa.Unneeded, Reason: lang.Verbatim("it is a picture")}
	}
	return nil
}

func (c *copier) Convert(ctx context.Context, doc pdfa.Document) (pdfa.Copy, error) {
	if err := c.Plan(ctx, doc); err != nil {
		return pdfa.Copy{}, err
	}
	if doc.Name == c.lossy {
		return pdfa.Copy{}, &pdfa.NoCopy{Cause: pdfa.Refused, Reason: lang.Verbatim("it lacks text")}
	}
	if c.meanwhile != nil {
		c.meanwhile()
	}
	data, err := io.ReadAll(io.NewSectionReader(doc.Data, 0, doc.Size))
	return pdfa.Copy{Path: testenv.WriteFile(c.t, filepath.Join(c.t.TempDir(), "made"), append([]byte("copy of "), data...))}, err
}

func (*copier) Check(_ context.Context, _ pdfa.Document, file string) (pdfa.Copy, error) {
	return pdfa.Copy{Path: file}, nil
}

func (e env) preserver(c *copier) *lifecycle.Preserver {
	return &lifecycle.Preserver{Reviser: e.custodian(), Copier: c}
}

// wantPreserved wants a revision, or 0, and the documents' statuses.
func (e env) wantPreserved(pr *lifecycle.Preserver, id string, revision int, statuses string, ready ...pack.PreservationCopy) {
	e.T.Helper()
	preserved, err := pr.Preserve(e.T.Context(), id, ready)
	testenv.Check(e.T, err)
	var got []string
	for _, d := range preserved.Documents {
		got = append(got, string(d.Status))
	}
	if preserved.Revision != revision || strings.Join(got, " ") != statuses {
		e.T.Errorf("%s: got revision %d and %q, want %d and %q", id, preserved.Revision, got, revision, statuses)
	}
}

// wantNotPreserved wants an error with a text, and nothing logged.
func (e env) wantNotPreserved(pr *lifecycle.Preserver, id string, kind error, text string) {
	e.T.Helper()
	before := e.head()
	_, err := pr.Preserve(e.T.Context(), id, nil)
	wantError(e.T.(*testing.T), err, text)
	if !errors.Is(err, kind) || e.head() != before {
		e.T.Errorf("got %v, want %v and nothing logged", err, kind)
	}
}

// copiesOf returns each preservation copy's name, original and bytes, in order.
func (e env) copiesOf(id string) (copies []string) {
	e.T.Helper()
	from, err := e.OpenStored(e.pkg(id).Latest())
	testenv.Check(e.T, err)
	defer from.Close()
	for _, entry := range from.Latest().Entries {
		if entry.Folder == record.Preservation {
			data, err := io.ReadAll(io.NewSectionReader(from.Open(entry.Content), 0, entry.Size))
			testenv.Check(e.T, err)
			copies = append(copies, fmt.Sprintf("%s, %s, %s", entry.Name, entry.CopyOf, data))
		}
	}
	return slices.Sorted(slices.Values(copies))
}

func TestPreserveGoesOnWhereItStopped(t *testing.T) {
	documents := []fixture.Document{
		{Name: "a.hwp", Data: []byte("1")}, {Name: "a.txt", Data: []byte("2")}, {Name: "b.png", Data: []byte("3")},
		{Name: "c.hwp", Data: []byte("4"), Copy: &fixture.Document{Name: "c.pdf", Data: []byte("its own")}}, {Name: "d.hwp", Data: []byte("5")},
	}
	e := newEnv(t, &fixture.NEO2{ID: "Two", Documents: documents})
	e.Admit(fixture.NEO3{ID: "Zip", Documents: documents}.Members().Zip())
	e.IngestPaths(archive.Options{}, fixture.NEO3{ID: "Folder", Documents: documents}.Members().WriteFolder(t.TempDir()))
	ready := pack.PreservationCopy{Document: "d.hwp", Path: testenv.WriteFile(t, filepath.Join(t.TempDir(), "saved.pdf"), []byte("ready"))}
	c := &copier{t: t}
	pr := e.preserver(c)
	for _, id := range e.IDs() {
		before := e.head()
		e.wantPreserved(&lifecycle.Preserver{Reviser: &lifecycle.Reviser{Archive: e.Archive}, Copier: c, DryRun: true}, id, 0, "planned planned skipped present planned", ready)
		if e.head() != before {
			t.Error("the dry run has logged something")
		}
		c.lossy = "a.hwp"
		e.wantPreserved(pr, id, 2, "refused made skipped present given", ready)
		c.lossy = ""
		e.wantPreserved(pr, id, 3, "made present skipped present present", ready)
		e.wantPreserved(pr, id, 0, "present present skipped present present")
		want := []string{"a (2).pdf, a.hwp, copy of 1", "a.pdf, a.txt, copy of 2", "c.pdf, c.hwp, its own", "d.pdf, d.hwp, ready"}
		got := e.copiesOf(id)
		if !slices.Equal(got, want) || e.signed(id).Replaces || !e.pkg(id).Standing.IsOpen() {
			t.Errorf("%s has %q, and says %+v", id, got, e.signed(id))
		}
	}
	if len(e.IDs()) != 3 || !disk.Exists(ready.Path) {
		t.Errorf("the store has %q, or the given file has gone", e.IDs())
	}
	e.wantCleanAudit()
}

func TestPreservePassesOver(t *testing.T) {
	documents := []fixture.Document{{Name: "a.txt", Data: []byte("a")}}
	e := newEnv(t, kept("A", "1년"))
	pr := e.preserver(&copier{t: t})
	aip := e.Admit(fixture.AIP{Documents: documents}.Bytes())[0].ID
	e.wantNotPreserved(pr, aip, lifecycle.ErrPassedOver, "has no revisions")
	logical := e.Admit(fixture.NEO3{Logical: true, Documents: documents}.Members().Zip())[0].ID
	e.wantNotPreserved(pr, logical, lifecycle.ErrPassedOver, "a logical package")
	e.decide(approval, idOf("A"))
	e.wantNotPreserved(pr, idOf("A"), lifecycle.ErrPassedOver, "would end that approval")
	e.decide(deferral, idOf("A"))
	e.wantPreserved(pr, idOf("A"), 2, "made")
}

func TestPreserveKeepsWhatAListRestricted(t *testing.T) {
	documents := []fixture.Document{{Name: "a.txt", Data: []byte("a")}}
	partly := fixture.Replace(">공개<", ">부분공개<")
	for _, c := range []struct {
		rights record.Rights
		data   []byte
	}{
		{record.Rights{Disclosure: "비공개", Ground: "5호"}, kept("A", "영구").Bytes()},
		{record.Rights{Disclosure: "비공개"}, fixture.NEO3{Documents: documents}.Members().Zip()},
		{record.Rights{Security: "대외비", ViewingScope: "목록열람"}, kept("A", "영구").Bytes()},
		{record.Rights{Disclosure: "부분공개", RestrictedPart: "2쪽"}, (&fixture.NEO2{Documents: documents, Edit: partly}).Bytes()},
		{record.Rights{Disclosure: "부분공개", Ground: "6호", RestrictedPart: "2쪽"}, fixture.NEO3{Documents: documents}.Members().Zip()},
	} {
		e := newEnv(t)
		id := e.Transfer(c.rights, c.data).ID
		before := e.pkg(id).Standing.Rights
		e.wantPreserved(e.preserver(&copier{t: t}), id, 2, "made")
		after := e.pkg(id).Standing.Rights
		if after != before || after.IsOpen() {
			t.Errorf("%+v has become %+v", before, after)
		}
	}
}

func TestPreserveYieldsToAListThatArrivesMeanwhile(t *testing.T) {
	a := kept("A", "영구")
	e := newEnv(t, a)
	pr := e.preserver(&copier{t: t, meanwhile: func() { e.Transfer(record.Rights{Disclosure: "비공개"}, a.Bytes()) }})
	_, err := pr.Preserve(t.Context(), idOf("A"), nil)
	wantError(t, err, "meanwhile")
	if e.pkg(idOf("A")).Standing.IsOpen() {
		t.Error("the record is open")
	}
}

func TestPreserveEndsNoDoubt(t *testing.T) {
	e := newEnv(t)
	outsiders := kept("A", "영구")
	outsiders.Signer = fixture.NewRoot("elsewhere").Issue("outsider", fixture.ECKey(), nil)
	id := e.Try(archive.Policy{Accept: []record.Code{record.UntrustedSigner}}, outsiders.Bytes())[0].ID
	e.wantNotPreserved(e.preserver(&copier{t: t}), id, lifecycle.ErrForbidden, "would end a doubt")
}

// A replica that was cut short can have a decision without the revision that it is about.
func TestPreserveDoesNotPassForAMissingRevision(t *testing.T) {
	e := newEnv(t, kept("A", "영구", ">공개<", ">비공개<"))
	opening := store.Decision{Warrant: store.NewWarrant("심의회", "재분류", time.Now()), Revision: 2, Rights: record.Rights{Disclosure: "공개"}}
	err := e.Decide(func() ([]store.Event, error) { return []store.Event{opening.Event(idOf("A"))}, nil })
	testenv.Check(t, err)
	e.wantNotPreserved(e.preserver(&copier{t: t}), idOf("A"), lifecycle.ErrForbidden, "a revision that this store lacks")
}

func TestPreserveVouchesForNoStrangersChange(t *testing.T) {
	stranger := fixture.Root().Issue("stranger", fixture.ECKey(), nil)
	for text, revision := range map[string]*fixture.NEO2{
		"it has a revision without authority": kept("A", "30년", ">일반<", ">일반<"),
		"confirm the retention":               kept("A", "1년", ">일반<", ">대외비<"),
		"has moved it":                        kept("A", "30년", ">일반<", ">대외비<", "F-2015-7", "F-2015-8"),
	} {
		revision.Revises, revision.Signer = kept("A", "30년", ">일반<", ">대외비<"), stranger
		e := newEnv(t, revision.Revises)
		e.Try(archive.Policy{Accept: []record.Code{record.UnauthorizedSigner}}, revision.Bytes())
		e.wantNotPreserved(e.preserver(&copier{t: t}), idOf("A"), lifecycle.ErrForbidden, text)
	}
}

func TestPreserveReleasesNoStrangersRedactedCopy(t *testing.T) {
	e := newEnv(t, kept("A", "영구", ">공개<", ">부분공개<"))
	from, err := e.OpenStored(e.pkg(idOf("A")).Latest())
	testenv.Check(t, err)
	defer from.Close()
	stranger := pack.Maker{Signer: newSigner("stranger"), Now: time.Now}
	request := pack.Request{Out: filepath.Join(t.TempDir(), "2.neo"), Redactions: []pack.Redaction{{Document: "본문.txt", Path: archivetest.Files(t, []byte("all of it"))[0]}}}
	_, err = stranger.Revise(t.Context(), from, request)
	testenv.Check(t, err)
	e.Admit(testenv.ReadFile(t, request.Out))
	e.wantNotPreserved(e.preserver(&copier{t: t}), idOf("A"), lifecycle.ErrForbidden, "release a redacted copy")
}

func TestPreserveARevisionWhoseLinksHaveIDs(t *testing.T) {
	second := kept("A", "영구")
	second.Revises = kept("A", "30년")
	e := newEnv(t, second)
	e.wantPreserved(e.preserver(&copier{t: t}), idOf("A"), 3, "made")
	e.wantCleanAudit()
}
