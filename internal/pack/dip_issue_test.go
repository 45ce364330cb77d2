package pack_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/handout"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (o *office) issue(e *archivetest.Env, id string, documents ...string) ([]byte, error) {
	o.t.Helper()
	s, err := handout.Select(e.Archive, id, handout.Request{Documents: documents})
	testenv.Check(o.t, err)
	out := filepath.Join(o.t.TempDir(), "copy.dip")
	_, err = pack.IssueDIP(o.t.Context(), e.Archive, s, aip.Issue{Encryption: aip.Plain, Signer: o.Signer, Now: time.Now()}, out, false)
	if err != nil {
		return nil, err
	}
	return testenv.ReadFile(o.t, out), nil
}

// openIssued issues a DIP and opens it.
func (o *office) openIssued(e *archivetest.Env, id string, documents ...string) pack.OpenedDIP {
	o.t.Helper()
	data, err := o.issue(e, id, documents...)
	testenv.Check(o.t, err)
	opened, _ := o.openDIP(data, nil)
	return opened
}

func TestADIPOfAConvertedCopyNamesItsOriginal(t *testing.T) {
	for _, format := range formats {
		o, e := newOffice(t), archivetest.New(t)
		// The copy is named like the other document, so its name must not decide. An AIP gives it its original's.
		name := "문서 1.pdf"
		if format == record.AIP {
			o.EncryptFor, name = clerk().Certificate, "붙임.pdf"
		}
		r := o.request("title", "a")
		r.Document(o.file("붙임.hwp", []byte("original"))).Copy = o.file("문서 1.pdf", []byte("copy"))
		paths := []string{o.pack(format, r)}
		if format == record.NEO2 {
			paths = append(paths, o.convert(o.open(paths[0])))
		}
		for _, path := range paths {
			id := e.IngestPaths(archive.Options{}, path)[0].ID
			data, err := o.issue(e, id, name)
			testenv.Check(t, err)
			opened, _ := o.openDIP(data, nil)
			original := aip.Original{Name: "붙임.hwp", SHA256: record.Sum([]byte("original"))}
			want := pack.OpenedCopy{File: name, Copy: aip.Copy{SHA256: record.Sum([]byte("copy")), UnchangedFrom: original}}
			if !slices.Equal(opened.Copies, []pack.OpenedCopy{want}) {
				t.Errorf("%s: %+v", format, opened)
			}
			o.file("certificate", data[21+binary.BigEndian.Uint64(data[9:]):])
			o.shell("printf copy | openssl dgst -sha256 -binary >digest\n" +
				"openssl cms -verify -binary -inform DER -in certificate -CAfile root.pem | cmp - digest\ngrep -qa " + original.SHA256 + " certificate")
			o.openDIP(bytes.Replace(data, []byte(original.SHA256), []byte(want.SHA256), 1), nil, "error signature-mismatch")
		}
	}
}

func TestCopiesThatRelease010AdmittedAreCertifiedToo(t *testing.T) {
	o := newOffice(t)
	frozen := archivetest.Open(t, disk.ReadOnly(disk.Dir(testenv.Root("testdata", "stores", "v1"))))
	e, certified := frozen.Copy(), map[record.Format]bool{}
	for _, id := range e.IDs() {
		pkg := e.Latest(id).Package
		for _, entry := range pkg.Latest().Entries {
			if entry.Folder != record.Preservation {
				continue
			}
			original := o.openIssued(e, id, entry.Path()).Copies[0].UnchangedFrom
			certified[pkg.Format] = slices.ContainsFunc(pkg.Latest().Originals(), func(e record.Entry) bool { return e.SHA256 == original.SHA256 })
		}
	}
	if !certified[record.NEO2] || !certified[record.NEO3] {
		t.Errorf("certified: %v", certified)
	}
}

func TestARedactedCopyIsNeverCertifiedAsUnchanged(t *testing.T) {
	o, e := newOffice(t), archivetest.New(t)
	r := o.request("title", "a", "disclosure", "부분공개")
	r.Documents[0].Redacted = o.file("공개.pdf", []byte("x"))
	id := e.IngestPaths(archive.Options{}, o.pack(record.NEO2, r))[0].ID
	whole := o.openIssued(e, id)
	if !slices.Equal(whole.Files, []string{"문서 1.hwp"}) || whole.Copies != nil {
		t.Errorf("of the whole package: %+v", whole)
	}
	copies := o.openIssued(e, id, "공개.pdf").Copies
	if len(copies) != 1 || copies[0].Copy != (aip.Copy{SHA256: record.Sum([]byte("x")), Redacted: true}) {
		t.Errorf("of the copy: %+v", copies)
	}
}

func TestACopyFromAHandOverIsNotCertified(t *testing.T) {
	o, e := newOffice(t), archivetest.New(t)
	from := o.open(o.pack(record.NEO2, o.request("title", "a")))
	r := o.request()
	r.Documents[0].Copy = o.file("planted.pdf", []byte("x"))
	o.Signer = signerOf(fixture.Root().Issue("stranger", fixture.ECKey(), validNow))
	_, err := o.Revise(t.Context(), from, r)
	testenv.Check(t, err)
	_, err = o.issue(e, e.IngestPaths(archive.Options{}, r.Out)[0].ID, "planted.pdf")
	if !errors.Is(err, access.ErrRefused) {
		t.Errorf("it is not refused: %v", err)
	}
}

func TestWhatACertificateSaysOfACopyIsChecked(t *testing.T) {
	o := newOffice(t)
	a, b := record.Sum([]byte("a")), record.Sum([]byte("b"))
	digest := sha256.Sum256([]byte("ab"))
	for stated, findings := range map[aip.Copy][]string{
		{SHA256: b, UnchangedFrom: aip.Original{Name: "a", SHA256: a}}:                 nil,
		{SHA256: a, UnchangedFrom: aip.Original{Name: "a", SHA256: a}}:                 {"error digest-mismatch: the copy"},
		{SHA256: b, UnchangedFrom: aip.Original{Name: "a", SHA256: b}}:                 {"error digest-mismatch: its original"},
		{SHA256: b, UnchangedFrom: aip.Original{Name: "other"}}:                        {"error malformed"},
		{SHA256: b, UnchangedFrom: aip.Original{Name: "a", SHA256: a}, Redacted: true}: {"error malformed"},
	} {
		hint, err := json.Marshal(aip.Contents{Format: "archivefs-dip-1", Files: []aip.ContentFile{{Name: "a", Size: 1}, {Name: "b", Size: 1, Copy: stated}}})
		testenv.Check(t, err)
		certificate, err := o.Signer.SignCMS(digest[:], string(hint), time.Now())
		testenv.Check(t, err)
		header := binary.BigEndian.AppendUint64([]byte("3.0DIP0\x00\x02"), 1)
		header = binary.BigEndian.AppendUint64(header, 1)
		header = binary.BigEndian.AppendUint32(header, uint32(len(certificate)))
		opened, _ := o.openDIP(slices.Concat(header, []byte("ab"), certificate), nil, findings...)
		if (opened.Copies == nil) != (findings != nil) {
			t.Errorf("for %+v it shows %+v", stated, opened.Copies)
		}
	}
}
