// Package formattest runs a format's reader over bytes in memory, for that format's tests.
package formattest

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/payload"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// Reader is a format's Read.
type Reader func(*record.Source, *pki.Trust, *record.Report) *record.Package

// Outcome is what a reader made of a package.
type Outcome struct {
	*record.Package
	Findings []record.Finding
	parts    [][]byte
}

// Trust trusts the fixtures' root.
func Trust() *pki.Trust { return pki.NewTrust(pki.Item{Certificate: fixture.Root().Certificate}) }

// Read reads a package of one file. edit may change the source first.
func (read Reader) Read(data []byte, edit ...func(*record.Source)) *Outcome {
	var derived bytes.Buffer
	src := &record.Source{
		Files:   []record.File{{Part: 1, Name: "package", Size: int64(len(data)), Data: bytes.NewReader(data)}},
		Derived: record.NewDerived(&derived),
	}
	for _, change := range edit {
		change(src)
	}
	var report record.Report
	pkg := read(src, Trust(), &report)
	return &Outcome{pkg, report.Findings(), [][]byte{derived.Bytes(), data}}
}

// Want checks the findings. Each is given as "severity code" or "severity code: words of the message".
// Every finding must match one that is given, and every one given a finding.
func (o *Outcome) Want(t testing.TB, wanted ...string) *Outcome {
	t.Helper()
	WantFindings(t, o.Findings, wanted...)
	return o
}

// WantFindings is Outcome.Want for any findings.
func WantFindings(t testing.TB, findings []record.Finding, wanted ...string) {
	t.Helper()
	met := map[string]bool{}
	for _, f := range findings {
		expected := false
		for _, want := range wanted {
			if kind, words, _ := strings.Cut(want, ": "); kind == string(f.Severity)+" "+string(f.Code) && strings.Contains(f.Text(), words) {
				met[want], expected = true, true
			}
		}
		if !expected {
			t.Errorf("unexpected finding: %s %s: %s", f.Severity, f.Code, f.Message)
		}
	}
	for _, want := range wanted {
		if !met[want] {
			t.Errorf("no finding %q", want)
		}
	}
}

// File returns the decoded bytes of an entry of revision n.
func (o *Outcome) File(t testing.TB, n int, path string) []byte {
	t.Helper()
	for _, e := range o.Revision(n).Entries {
		if e.Path() == path {
			r := payload.Open(e.Content, bytes.NewReader(o.parts[e.At.Part]), bytes.NewReader(o.parts[record.DerivedPart]))
			data, err := io.ReadAll(io.NewSectionReader(r, 0, e.Size))
			if err != nil || record.Sum(data) != e.SHA256 {
				t.Fatalf("%s does not decode to its recorded digest: %v", path, err)
			}
			return data
		}
	}
	t.Fatalf("revision %d has no %s", n, path)
	return nil
}

// WantDocuments checks that revision n has just these documents, named by their paths.
func (o *Outcome) WantDocuments(t testing.TB, n int, documents ...fixture.Document) {
	t.Helper()
	got, want := testenv.Tree{}, testenv.Tree{}
	for _, d := range documents {
		want[d.Name] = testenv.DigestOf(d.Data)
	}
	for _, e := range o.Revision(n).Entries {
		if e.Folder != record.Top && e.Folder != record.Signatures {
			got[e.Path()] = testenv.DigestOf(o.File(t, n, e.Path()))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("documents of revision %d (-want +got):\n%s", n, diff)
	}
}

// Fuzz feeds a reader anything. Whatever it accepts must decode to the digests that it recorded.
func (read Reader) Fuzz(f *testing.F, recognise func(*record.Source) bool, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if !recognise(&record.Source{Files: []record.File{{Size: int64(len(data)), Data: bytes.NewReader(data)}}}) {
			return
		}
		o := read.Read(data)
		if len(o.Revisions) == 0 && !record.Refuses(o.Findings) {
			t.Fatal("nothing was read, and nothing was reported")
		}
		for n := 1; n <= len(o.Lineage); n++ {
			for _, e := range o.Revision(n).Entries {
				o.File(t, n, e.Path())
			}
		}
	})
}
