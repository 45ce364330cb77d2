package holdings_test

import (
	"errors"
	"fmt"
	"iter"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/content"
	"archivefs/internal/holdings"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

// sample is some packages, and the documents of those that are analysed.
type sample struct {
	packages  []*index.Package
	documents map[string][]content.Document
}

func (s *sample) Documents(p *index.Package) ([]content.Document, bool, error) {
	documents, analysed := s.documents[p.ID]
	return documents, analysed, nil
}

func (s *sample) all() iter.Seq2[*index.Package, error] {
	return func(yield func(*index.Package, error) bool) {
		for _, p := range s.packages {
			if !yield(p, nil) {
				return
			}
		}
	}
}

func newPackage(id string, year int, retention string) *index.Package {
	p := &index.Package{ID: id, Objects: make([]index.Object, 1)}
	p.Objects[0].Format = "neo2"
	p.Objects[0].Admitted = time.Date(2024, 12, 31, 20, 0, 0, 0, time.UTC) // in Korea it is 2025
	p.Card.Agency, p.Card.AgencyCode, p.Card.Retention, p.Card.Disclosure = "가람시", "1234567", retention, "공개"
	if year != 0 {
		p.Card.Created = time.Date(year, 1, 1, 0, 0, 0, 0, record.KST)
	}
	return p
}

func (s *sample) add(year int, retention string, documents ...content.Document) *index.Package {
	p := newPackage(fmt.Sprint(len(s.packages)), year, retention)
	for _, d := range documents {
		if d.Folder == record.Originals {
			p.Card.Originals++
			p.Card.Bytes += d.Size
		}
	}
	if s.documents == nil {
		s.documents = map[string][]content.Document{}
	}
	s.packages = append(s.packages, p)
	s.documents[p.ID] = documents
	return p
}

func original(name string, format content.Format, size int64) content.Document {
	identity := content.Identity{Format: format, Proprietary: format == content.HWP5 || format == "xls"}
	return content.Document{Path: "originals/" + name, Folder: record.Originals, Size: size, Identity: identity}
}

func copyOf(original, name string) content.Document {
	return content.Document{Path: "preservation/" + name, Folder: record.Preservation, CopyOf: original, Size: 7, Identity: content.Identity{Format: content.PDF}}
}

func mixed() *sample {
	s := &sample{}
	s.add(2012, "영구", original("a.hwp", content.HWP5, 100), original("b.hwp", content.HWP5, 20), copyOf("a.hwp", "a.pdf"), original("c.pdf", content.PDF, 3))
	s.add(2012, "5 년", original("a.hwp", content.HWP5, 4000)).Card.Disclosure = "비공개(5호)"
	waiting := s.add(2013, "30년", original("a.hwp", content.HWP5, 50000))
	delete(s.documents, waiting.ID)
	paper := s.add(0, "언젠가")
	delete(s.documents, paper.ID)
	paper.Objects[0].Format = record.Listed
	paper.Card.AgencyCode, paper.Card.Agency, paper.Card.Disclosure, paper.Card.Originals = "", "", "", 2
	return s
}

func TestSums(t *testing.T) {
	s := mixed()
	// A row is its values, packages, documents, bytes, documents at risk and documents not analysed.
	for by, want := range map[string][]string{
		"year":            {"2012 2 4 4123 1 0", "2013 1 1 50000 0 1", "unknown 1 0 0 0 0"},
		"agency":          {"1234567 3 5 54123 1 1", "unknown 1 0 0 0 0"},
		"format":          {"listed 1 0 0 0 0", "neo2 3 5 54123 1 1"},
		"document-format": {"hwp5 2 3 4120 1 0", "pdf 1 1 3 0 0", "no-documents 1 0 0 0 0", "not-analysed 1 1 50000 0 1"},
		"retention":       {"5년 1 1 4000 0 0", "30년 1 1 50000 0 1", "영구 1 3 123 1 0", "unknown 1 0 0 0 0"},
		"disclosure":      {"공개 2 4 50123 1 1", "비공개 1 1 4000 0 0", "unknown 1 0 0 0 0"},
		"ingest-year":     {"2025 4 5 54123 1 1"},
		"year,document-format": {
			"2012 hwp5 2 3 4120 1 0", "2012 pdf 1 1 3 0 0", "2013 not-analysed 1 1 50000 0 1", "unknown no-documents 1 0 0 0 0",
		},
	} {
		keys, err := holdings.ParseKeys(by)
		testenv.Check(t, err)
		sums, err := holdings.Count(s.all(), s, keys)
		testenv.Check(t, err)
		var got []string
		for _, r := range sums.Tables[0].Rows() {
			got = append(got, fmt.Sprintf("%s %d %d %d %d %d", strings.Join(r.Values[:len(keys)], " "), r.Packages, r.Documents, r.Bytes, r.AtRisk, r.NotAnalysed))
		}
		if !cmp.Equal(got, want) {
			t.Errorf("by %s:\n%s", by, cmp.Diff(want, got))
		}
		if sums.Total != (holdings.Counts{Packages: 4, Documents: 5, Bytes: 54123, AtRisk: 1, AtRiskBytes: 20, NotAnalysed: 1}) {
			t.Errorf("by %s the total is %+v", by, sums.Total)
		}
	}
}

func TestBadKeysAreRefused(t *testing.T) {
	for text, want := range map[string]string{"": "is not", "month": "is not", "year,": "is not", "year,year": "twice", "year,agency,format": "one key or two"} {
		_, err := holdings.ParseKeys(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestWhichRetentionIsLong(t *testing.T) {
	for retention, want := range map[string]int{"영구": 1, "준영구": 1, "30년": 1, "10년": 1, "5년": 0, "1년": 0, "": 1, "미상": 1, "2022-12-31": 1, "2017-12-31": 0} {
		got := holdings.AtRisk(newPackage("a", 2012, retention), []content.Document{original("a.hwp", content.HWP5, 1)})
		if len(got) != want {
			t.Errorf("with a retention of %q, %d are at risk", retention, len(got))
		}
	}
}

func TestWhichCopyTakesAnOriginalOutOfRisk(t *testing.T) {
	a, b, sheet := original("a.hwp", content.HWP5, 1), original("b.hwp", content.HWP5, 1), original("a.xls", "xls", 1)
	broken, forReading := copyOf("a.hwp", "a.pdf"), copyOf("a.hwp", "a.pdf")
	broken.Broken = "it is truncated"
	forReading.Folder = record.Access
	for i, c := range []struct {
		documents []content.Document
		want      string
	}{
		{[]content.Document{a, b, copyOf("b.hwp", "a.pdf")}, "a.hwp"},
		{[]content.Document{a, b, copyOf("", "a.pdf")}, "b.hwp"},
		{[]content.Document{a, sheet, copyOf("", "a.hwp.pdf")}, "a.xls"},
		{[]content.Document{a, sheet, copyOf("", "a.pdf")}, "a.hwp a.xls"},
		{[]content.Document{a, copyOf("", "other.pdf")}, ""},
		{[]content.Document{a, broken}, "a.hwp"},
		{[]content.Document{a, forReading}, "a.hwp"},
		{[]content.Document{original("a.hwpx", content.HWPX, 1)}, ""},
	} {
		var names []string
		for _, d := range holdings.AtRisk(newPackage("a", 2012, "영구"), c.documents) {
			names = append(names, strings.TrimPrefix(d.Path, "originals/"))
		}
		if strings.Join(names, " ") != c.want {
			t.Errorf("case %d has %q at risk, want %q", i, names, c.want)
		}
	}
}

type failing struct{ err error }

func (f failing) Documents(*index.Package) ([]content.Document, bool, error) {
	return nil, false, f.err
}

func TestACacheThatFailsGivesNoSums(t *testing.T) {
	cause := errors.New("the disk fails")
	_, err := holdings.Count(mixed().all(), failing{cause}, []holdings.Key{holdings.Year})
	if !errors.Is(err, cause) {
		t.Errorf("the error is %v", err)
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryDoesNotGrowWithThePackages(t *testing.T) {
	const count = 20_000
	var early, late int64
	packages := func(yield func(*index.Package, error) bool) {
		for i := range count {
			if i == 1000 {
				early = liveHeap()
			}
			p := newPackage(fmt.Sprint(i), 2000+i%20, fmt.Sprint("free text ", i))
			p.Card.Disclosure, p.Card.Originals = fmt.Sprint("free text ", i), 1
			yield(p, nil)
		}
		late = liveHeap()
	}
	sums, err := holdings.Count(packages, &sample{}, holdings.PageGroupings([]holdings.Key{holdings.Retention, holdings.Disclosure})...)
	testenv.Check(t, err)
	if sums.Total.Packages != count || late-early > 8*count {
		t.Errorf("%d packages took %d bytes", sums.Total.Packages, late-early)
	}
}
