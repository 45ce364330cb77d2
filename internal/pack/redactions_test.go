package pack_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// redaction is a request for a revision that only gives a document a redacted copy.
func (o *office) redaction(document, name, text string) pack.Request {
	r := o.request()
	r.Documents = nil
	r.Redactions = []pack.Redaction{{Document: document, Path: o.file(name, []byte(text))}}
	return r
}

func (o *office) redact(path, document, name, text string) string {
	o.t.Helper()
	r := o.redaction(document, name, text)
	_, err := o.Revise(o.t.Context(), o.open(path), r)
	testenv.Check(o.t, err)
	return r.Out
}

func wantRedacted(t *testing.T, revision *record.Revision, want ...string) {
	t.Helper()
	var got []string
	for _, e := range revision.Entries {
		if e.Redacted {
			got = append(got, e.Path()+" of "+e.CopyOf)
		}
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("the redacted copies are %q", got)
	}
}

func TestRedactedCopiesLastAndReplaceNothing(t *testing.T) {
	for _, format := range formats[:2] {
		o := newOffice(t)
		r := o.request("title", "a", "disclosure", "부분공개")
		r.Document(o.file("붙임.hwp", []byte("붙임"))).Redacted = o.file("공개.pdf", []byte("first"))
		paths := []string{o.pack(format, r)}
		// This copy has the name of one that comes after it in a NEO2.
		paths = append(paths, o.redact(paths[0], "originals/문서 1.hwp", "공개.pdf", "second"))
		paths = append(paths, o.revise(o.open(paths[1]), "b"))
		if format == record.NEO2 {
			o.file("neo2.xsd", xmlsig.File(neo.XSD()))
			o.shell("package=" + paths[2] + "\n" + recipe(t, format))
			paths = append(paths, o.convert(o.open(paths[2])))
		}
		paths = append(paths, o.redact(paths[len(paths)-1], "붙임.hwp", "다시.pdf", "third"))
		o.shell("package=" + paths[len(paths)-1] + "\n" + recipe(t, record.NEO3))
		var before record.DocumentSet
		for i, path := range paths {
			opened := o.open(path)
			if !opened.Documents.Keeps(before) || opened.Statements[i].Replaces {
				t.Errorf("%s: revision %d replaces a document", format, i+1)
			}
			before = opened.Documents
		}
		wantRedacted(t, o.open(paths[len(paths)-1]).Latest(), "access/공개 (2).pdf of 문서 1.hwp", "access/공개.pdf of 붙임.hwp", "access/다시.pdf of 붙임.hwp")
		out := extract(t, archivetest.New(t), paths...)
		if string(testenv.ReadFile(t, out+"/access/공개.pdf")) != "first" {
			t.Errorf("%s: the first copy has lost its name", format)
		}
	}
}

func TestALogicalPackageNamesItsRedactedCopy(t *testing.T) {
	o := newOffice(t)
	o.Logical = true
	first, err := o.Pack(t.Context(), record.NEO3, o.request("title", "a", "disclosure", "부분공개"))
	testenv.Check(t, err)
	second, err := o.Revise(t.Context(), o.open(first.Path, "warning external-content"), o.redaction("문서 1.hwp", "공개.pdf", "x"))
	testenv.Check(t, err)
	files := archive.Resolver{}
	for _, e := range slices.Concat(first.External, second.External) {
		files[archive.ExternalID(e.ID)] = e.Path
	}
	e := archivetest.New(t)
	e.IngestPaths(archive.Options{Resolver: files}, second.Path)
	wantRedacted(t, e.Latest(first.ID).Package.Latest(), "access/공개.pdf of 문서 1.hwp")
}

func TestRedactedCopiesThatAreRefused(t *testing.T) {
	o := newOffice(t)
	r := o.request("title", "a", "disclosure", "부분공개")
	r.Document(o.file("붙임.hwp", []byte("closed")))
	from := o.open(o.pack(record.NEO2, r))
	twice, overwriting := o.redaction("붙임.hwp", "1.pdf", "1"), o.redaction("붙임.hwp", "2.pdf", "2")
	twice.Redactions = slices.Repeat(twice.Redactions, 2)
	overwriting.Out = overwriting.Redactions[0].Path
	for want, r := range map[string]pack.Request{
		"the choices are originals/문서 1.hwp, originals/붙임.hwp": o.redaction("다른.hwp", "3.pdf", "3"),
		"is identical to":     o.redaction("붙임.hwp", "4.pdf", "closed"),
		"two redacted copies": twice,
		"is also an input":    overwriting,
	} {
		_, err := o.Revise(t.Context(), from, r)
		if !draft.IsFault(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("for %q: %v", want, err)
		}
	}
	r = o.request("title", "a")
	r.Documents[0].Redacted = o.file("5.pdf", []byte("5"))
	_, err := o.Pack(t.Context(), record.AIP, r)
	_, absent := os.Stat(r.Out)
	if !draft.IsFault(err) || absent == nil {
		t.Errorf("an AIP: %v", err)
	}
}
