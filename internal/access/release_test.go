package access_test

import (
	"crypto/x509"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/export/bagit"
	"archivefs/internal/format/schema"
	"archivefs/internal/fsview"
	"archivefs/internal/handout"
	"archivefs/internal/index"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

var forThePublic = handout.Request{Public: true}

// redactedRecord is a partly disclosed record in the making. Whatever is closed in it has the word Secret.
type redactedRecord struct {
	*archivetest.Env
	agency, stranger pack.Maker
	id, last         string
}

func makerNamed(name string) pack.Maker {
	id := fixture.Root().Issue(name, fixture.ECKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	return pack.Maker{Signer: &pki.Signer{Key: id.Key, Certificate: id.Certificate, Chain: id.Chain}, Now: time.Now}
}

// newRedactedRecord makes the first revision, which is not yet ingested. settings are names and values in turn.
func newRedactedRecord(t *testing.T, format record.Format, settings ...string) *redactedRecord {
	t.Helper()
	r := &redactedRecord{Env: archivetest.New(t), agency: makerNamed("agency"), stranger: makerNamed("stranger")}
	request := r.request(append([]string{"title", "SecretTitle", "disclosure", "부분공개"}, settings...)...)
	request.Documents = []pack.Document{{Path: r.file("Secret.hwp", "SecretText"), Copy: r.file("Secret.pdf", "SecretCopy")}}
	made, err := r.agency.Pack(t.Context(), format, request)
	testenv.Check(t, err)
	r.id, r.last = made.ID, made.Path
	return r
}

func (r *redactedRecord) file(name, text string) string {
	return testenv.WriteFile(r.T, filepath.Join(r.T.TempDir(), name), []byte(text))
}

func (r *redactedRecord) request(settings ...string) pack.Request {
	request := pack.Request{Out: filepath.Join(r.T.TempDir(), "package")}
	for pair := range slices.Chunk(settings, 2) {
		request.Settings = append(request.Settings, schema.NewSetting(pair[0], pair[1], pair[0]))
	}
	return request
}

// revise makes the next revision, with a redacted copy if that is named.
func (r *redactedRecord) revise(by pack.Maker, redacted string) *redactedRecord {
	r.T.Helper()
	from, err := archive.OpenPath(r.T.Context(), r.last, formattest.Trust(), archive.Options{})
	testenv.Check(r.T, err)
	defer from.Close()
	request := r.request()
	request.Reason = "SecretReason"
	if redacted != "" {
		request.Redactions = []pack.Redaction{{Document: "Secret.hwp", Path: r.file(redacted, "text of "+redacted)}}
	}
	_, err = by.Revise(r.T.Context(), from, request)
	testenv.Check(r.T, err)
	r.last = request.Out
	return r
}

func (r *redactedRecord) ingest() {
	r.T.Helper()
	r.Admit(testenv.ReadFile(r.T, r.last))
}

// wantReleased wants the public to get the documents at some paths, or with none to be refused.
func wantReleased(e *archivetest.Env, id string, want ...string) {
	e.T.Helper()
	s, err := handout.Select(e.Archive, id, forThePublic)
	if want == nil {
		if !errors.Is(err, access.ErrRefused) {
			e.T.Errorf("%s is not refused: %v", id, err)
		}
		return
	}
	testenv.Check(e.T, err)
	var got []string
	for _, entry := range s.Documents {
		got = append(got, entry.Path())
	}
	if !slices.Equal(got, want) {
		e.T.Errorf("the public gets %v, not %v", got, want)
	}
}

// exported returns the files of a bag, and wants none of the words in their names or their text.
func exported(e *archivetest.Env, id string, request handout.Request, words ...string) []string {
	e.T.Helper()
	s, err := handout.Select(e.Archive, id, request)
	testenv.Check(e.T, err)
	dir := filepath.Join(e.T.TempDir(), "bag")
	_, err = bagit.Write(e.T.Context(), e.Archive, []*handout.Selection{s}, dir)
	testenv.Check(e.T, err)
	for name, text := range textsIn(e.T, dir) {
		for _, word := range words {
			if strings.Contains(name+text, word) {
				e.T.Errorf("%s has %s", name, word)
			}
		}
	}
	return slices.Sorted(maps.Keys(textsIn(e.T, filepath.Join(dir, "data", id))))
}

func textsIn(t testing.TB, dir string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	testenv.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			texts[name] = string(testenv.ReadFile(t, filepath.Join(dir, name)))
		}
		return err
	}))
	return texts
}

func TestOnlyAnOpenRecordIsReleasedWithoutARedactedCopy(t *testing.T) {
	e := archivetest.New(t)
	for _, k := range kinds {
		if k.ingest == nil {
			e.Admit(k.neo().Bytes())
		} else {
			k.ingest(e, k.neo())
		}
		_, err := handout.Select(e.Archive, k.id(), forThePublic)
		if errors.Is(err, access.ErrRefused) == k.open {
			t.Errorf("%s, for the public: %v", k.name, err)
		}
		_, err = handout.Select(e.Archive, k.id(), handout.Request{})
		testenv.Check(t, err)
		warned := strings.Contains(e.Warnings(), k.id()+" is not open")
		if warned == k.open {
			t.Errorf("%s: the warnings are %s", k.name, e.Warnings())
		}
	}
}

func TestThePublicGetsNothingButTheRedactedCopy(t *testing.T) {
	for _, format := range []record.Format{record.NEO2, record.NEO3} {
		r := newRedactedRecord(t, format)
		r.revise(r.agency, "open.pdf").ingest()
		r.RecordDissemination(archive.Handout{ID: r.id, What: "SecretRequester"})
		files := exported(r.Env, r.id, forThePublic, "Secret", "<event>")
		if !slices.Equal(files, []string{"access/open.pdf", "premis.xml"}) {
			t.Errorf("%s: the bag has %v", format, files)
		}
		s, err := handout.Select(r.Archive, r.id, forThePublic)
		testenv.Check(t, err)
		dir := t.TempDir()
		testenv.Check(t, (&fsview.Extraction{}).HandOut(t.Context(), r.Archive, s, dir))
		if !maps.Equal(textsIn(t, dir), map[string]string{"access/open.pdf": "text of open.pdf"}) {
			t.Errorf("%s: the folder has %v", format, textsIn(t, dir))
		}
		_, err = handout.Select(r.Archive, r.id, handout.Request{Public: true, Documents: []string{"Secret.hwp"}})
		if err == nil || !strings.HasSuffix(err.Error(), "the choices are access/open.pdf") {
			t.Errorf("%s: asking for the original: %v", format, err)
		}
	}
}

func TestOnlyAnAuthorisedRevisionVouchesForARedactedCopy(t *testing.T) {
	for _, format := range []record.Format{record.NEO2, record.NEO3} {
		r := newRedactedRecord(t, format)
		r.ingest()
		r.revise(r.stranger, "planted.pdf").ingest()
		wantReleased(r.Env, r.id)
		r.revise(r.agency, "first.pdf").ingest()
		wantReleased(r.Env, r.id, "access/first.pdf")
		r.revise(r.stranger, "second.pdf").ingest()
		wantReleased(r.Env, r.id, "access/first.pdf")
		r.revise(r.agency, "").ingest()
		wantReleased(r.Env, r.id, "access/second.pdf")
	}
}

func TestANEO3HandOverNeedsItsAuthorisedRevisionStored(t *testing.T) {
	r := newRedactedRecord(t, record.NEO3)
	authorised := r.revise(r.agency, "open.pdf").last
	r.revise(r.stranger, "").ingest()
	wantReleased(r.Env, r.id)
	r.Admit(testenv.ReadFile(t, authorised))
	wantReleased(r.Env, r.id, "access/open.pdf")
}

func TestARedactedCopyOpensNoOtherRestriction(t *testing.T) {
	for _, settings := range [][]string{{"disclosure", "비공개"}, {"security", "대외비"}, {"viewing-scope", "목록열람"}} {
		r := newRedactedRecord(t, record.NEO2, settings...)
		r.revise(r.agency, "open.pdf").ingest()
		wantReleased(r.Env, r.id)
	}
	r := newRedactedRecord(t, record.NEO2)
	r.Transfer(record.Rights{Disclosure: "비공개"}, testenv.ReadFile(t, r.revise(r.agency, "open.pdf").last))
	wantReleased(r.Env, r.id)
}

func TestDoubtWithholdsARedactedCopy(t *testing.T) {
	r := newRedactedRecord(t, record.NEO2)
	r.revise(r.agency, "open.pdf").ingest()
	p, err := r.Package(r.id)
	testenv.Check(t, err)
	p.Standing.Doubts = []string{"the log is damaged"}
	_, err = access.Public.Release(p, contentsOf(&r.Latest(r.id).Package))
	if !errors.Is(err, access.ErrRefused) {
		t.Errorf("it is not refused: %v", err)
	}
}

func TestWhatDoesNotCountAsARedactedCopy(t *testing.T) {
	r := newRedactedRecord(t, record.NEO3)
	r.revise(r.agency, "open.pdf").ingest()
	p, err := r.Package(r.id)
	testenv.Check(t, err)
	for name, change := range map[string]func(*record.Revision, *record.Entry){
		"a working copy":           func(_ *record.Revision, e *record.Entry) { e.Redacted = false },
		"a copy of no original":    func(_ *record.Revision, e *record.Entry) { e.CopyOf = "" },
		"the original once again":  func(r *record.Revision, e *record.Entry) { e.SHA256 = r.Originals()[0].SHA256 },
		"one that may be outdated": func(r *record.Revision, _ *record.Entry) { r.External = []record.External{{ID: "urn:newer"}} },
	} {
		pkg := &r.Latest(r.id).Package
		entries := pkg.Latest().Entries
		change(pkg.Latest(), &entries[slices.IndexFunc(entries, func(e record.Entry) bool { return e.Redacted })])
		_, err := access.Public.Release(p, contentsOf(pkg))
		if !errors.Is(err, access.ErrRefused) {
			t.Errorf("%s is not refused: %v", name, err)
		}
	}
}

func contentsOf(pkg *record.Package) access.Contents {
	return func(*index.Object) (*record.Package, error) { return pkg, nil }
}

func TestAnOpenRecordIsReleasedWithoutItsClosedPast(t *testing.T) {
	e, final := archivetest.New(t), kind{name: "Final"}
	first, second := kind{name: "Draft", edit: closing}.neo(), final.neo()
	first.ID, second.Revises = second.ID, first
	e.Admit(first.Bytes())
	e.Transfer(record.Rights{}, second.Bytes())
	e.RecordDissemination(archive.Handout{ID: final.id(), What: "RequesterName"})
	files := exported(e, final.id(), forThePublic, "Draft", "RequesterName", archivetest.ListRow, "package/", "revisions/1/")
	if !slices.Contains(files, "originals/FinalDocument") || e.Warnings() != "[]" {
		t.Errorf("the bag has %v, with the warnings %s", files, e.Warnings())
	}
	files = exported(e, final.id(), handout.Request{Documents: []string{"FinalDocument"}}, "Draft", "RequesterName")
	if !slices.Equal(files, []string{"originals/FinalDocument", "premis.xml"}) {
		t.Errorf("the bag of one document has %v", files)
	}
	exported(e, final.id(), handout.Request{})
	if !strings.Contains(e.Warnings(), "has a revision that is not open") {
		t.Errorf("the warnings are %s", e.Warnings())
	}
}
