package bag_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/bag"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

var unsigned = archive.Options{Policy: archive.Policy{Accept: []record.Code{record.Unsigned}}}

func named(names ...string) (documents []fixture.Document) {
	for _, name := range names {
		documents = append(documents, fixture.Document{Name: name, Data: []byte(name)})
	}
	return documents
}

// forms returns the paths of a bag as a folder, as a ZIP of its contents, and as a ZIP of its folder.
func forms(t *testing.T, m fixture.Members) []string {
	t.Helper()
	dir := t.TempDir()
	inFolder := m.Renamed(func(name string) string { return "sent/" + name }).With("__MACOSX/._sent", []byte("x"))
	return []string{
		m.WriteFolder(filepath.Join(dir, "folder")),
		testenv.WriteFile(t, filepath.Join(dir, "flat.zip"), m.ZipWith(zip.Store)),
		testenv.WriteFile(t, filepath.Join(dir, "nested.zip"), inFolder.Zip()),
	}
}

func open(t *testing.T, path string) *archive.Opened {
	t.Helper()
	opened, err := archive.OpenPath(t.Context(), path, pki.NewTrust(), unsigned)
	testenv.Check(t, err)
	t.Cleanup(opened.Close)
	return opened
}

// faults returns the kinds of finding besides the lack of a signature.
func faults(findings []record.Finding) string {
	var kinds []string
	for _, f := range findings {
		if !f.Waived {
			kinds = append(kinds, fmt.Sprint(f.Severity, " ", f.Code))
		}
	}
	slices.Sort(kinds)
	return strings.Join(slices.Compact(kinds), ", ")
}

func originals(t *testing.T, opened *archive.Opened) map[string]string {
	t.Helper()
	found := map[string]string{}
	for _, e := range opened.Latest().Originals() {
		data, err := io.ReadAll(io.NewSectionReader(opened.Open(e.Content), 0, e.Size))
		testenv.Check(t, err)
		found[e.Name] = string(data)
	}
	return found
}

func membersOf(t *testing.T, dir string) (m fixture.Members) {
	t.Helper()
	testenv.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			m = append(m, fixture.Document{Name: name, Data: testenv.ReadFile(t, filepath.Join(dir, name))})
		}
		return err
	}))
	return m
}

func TestConformanceSuite(t *testing.T) {
	dirs, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "public/bagit"), "v*", "*", "*"))
	if len(dirs) == 0 {
		t.Fatal("there are no bags")
	}
	for _, dir := range dirs {
		want := filepath.Base(filepath.Dir(dir))
		for _, path := range forms(t, membersOf(t, dir)) {
			opened := open(t, path)
			got := "valid"
			switch {
			case record.Refuses(opened.Findings):
				got = "invalid"
			// The suite has ./ before a path both among its valid bags and among its warnings.
			case faults(opened.Findings) != "" && !strings.Contains(dir, "leading-dot-slash"):
				got = "warning"
			}
			if got != want || opened.Format != record.Bag {
				t.Errorf("%s as %s is %s, of format %s: %v", dir, filepath.Base(path), got, opened.Format, opened.Findings)
			}
		}
	}
}

func TestDescriptionAndOriginals(t *testing.T) {
	const info = "source-organization: 시립기록원\nExternal-Description: 개관식\n  사진\nBagging-Date: 2020-03-04\nExternal-Identifier: A7\n담당 <자>: 김\x01\n"
	m := fixture.Bag{Info: info, Payload: named("A/b/1.txt", "a/2.txt", "a?", "a*/3.txt", "100%.txt", "%25", "x\ny", "사진/.keep")}.Members()
	want := map[string]string{
		"A/b/1.txt": "A/b/1.txt", "a (2)/2.txt": "a/2.txt", "a_/3.txt": "a*/3.txt", "a_ (2)": "a?",
		"100%.txt": "100%.txt", "%25": "%25", "x_y": "x\ny", "사진/.keep": "사진/.keep",
	}
	ids := map[string]bool{}
	for _, path := range forms(t, m) {
		opened := open(t, path)
		ids[opened.ID] = true
		diff := cmp.Diff(want, originals(t, opened))
		if diff != "" || faults(opened.Findings) != "" || len(opened.Waivers()) != 1 {
			t.Errorf("%s: %v\n%s", path, opened.Findings, diff)
		}
		s := opened.Latest().Summary
		got := []string{s.Title, s.Agency, s.Date(), s.RecordID}
		if !slices.Equal(got, []string{"개관식 사진", "시립기록원", "2020-03-04", "A7"}) || s.IsOpen() {
			t.Errorf("the summary is %+v", s)
		}
		metadata, _ := opened.Latest().Metadata()
		root, err := opened.Parse(metadata)
		testenv.Check(t, err)
		if root.SelectElement("Element").SelectAttrValue("label", "") != "담당 <자>" || root.SelectElement("Bagging-Date").Text() != "2020-03-04" {
			t.Error("metadata.xml lacks an element")
		}
	}
	if len(ids) != 1 {
		t.Errorf("the forms have the ids %v", ids)
	}
}

func TestFindings(t *testing.T) {
	const (
		tags, manifest      = "tagmanifest-sha256.txt", "manifest-sha256.txt"
		mismatch, malformed = "error digest-mismatch", "error malformed"
	)
	of := func(version string) fixture.Members {
		return fixture.Bag{Version: version, Payload: named("a", "b")}.Members()
	}
	whole := of("1.0")
	bare := whole.Without(tags).Without("bag-info.txt")
	listing := func(name, path string) fixture.Members {
		return bare.With(name, append(fixture.Members{{Name: path}}.Manifest(), bare.Get(manifest)...))
	}
	onlyA := fmt.Appendf(nil, "%X data/a\r", md5.Sum([]byte("a")))
	renamed := func(listed, stored string) fixture.Members {
		return fixture.Bag{Payload: named(listed)}.Members().Renamed(strings.NewReplacer(listed, stored).Replace)
	}
	unencoded := fixture.Bag{Payload: named("a%25")}.Members().Without(tags)
	for _, c := range []struct {
		name    string
		members fixture.Members
		want    string
	}{
		{"0.93", of("0.93"), ""},
		{"2.0", of("2.0"), malformed},
		{"no payload", fixture.Bag{}.Members(), ""},
		{"altered", whole.With("data/a", []byte("x")), mismatch},
		{"altered tag file", whole.With("bag-info.txt", []byte("A: b\n")), mismatch},
		{"missing", bare.Without("data/a"), mismatch},
		{"unlisted", bare.With("data/c", nil), mismatch},
		{"unlisted in 0.97", of("0.97").Without(tags).Without("bag-info.txt").With("data/c", nil), mismatch},
		{"litter", whole.With("data/.DS_Store", []byte("x")), "warning packaging"},
		{"second manifest differs", whole.With("manifest-md5.txt", fmt.Appendf(nil, "%s%032d data/b", onlyA, 0)), mismatch},
		{"second manifest omits", whole.With("manifest-md5.txt", onlyA), mismatch},
		{"second manifest omits in 0.97", of("0.97").With("manifest-md5.txt", onlyA), ""},
		{"unknown algorithm", whole.With("manifest-crc.txt", nil), "error unsupported-algorithm"},
		{"no manifest", fixture.Bag{}.Members().Without(tags).Without(manifest), malformed},
		{"no declaration", bare.Without("bagit.txt"), malformed},
		{"wrong size", bare.With("bag-info.txt", []byte("Payload-Oxum: 3.2")), mismatch},
		{"wrong count", bare.With("package-info.txt", []byte("Payload-Oxum: 2.3")).With("bagit.txt", of("0.95").Get("bagit.txt")), mismatch},
		{"odd oxum", bare.With("bag-info.txt", []byte("Payload-Oxum: 2")), malformed},
		{"listed twice", bare.With(manifest, bytes.Repeat(bare.Get(manifest), 2)), malformed},
		{"parent", listing(manifest, "data/../../a"), malformed},
		{"parent on Windows", listing(manifest, `data/..\..\a`), malformed},
		{"absolute", listing(manifest, "/a"), malformed},
		{"tag file as payload", bare.With("t", nil).With(manifest, listing(manifest, "t").Get(manifest)), malformed},
		{"home", bare.With("fetch.txt", []byte("urn:x - ~/a")), malformed},
		{"fetched", whole.With("fetch.txt", []byte("urn:x 1 data/a")), ""},
		{"not fetched", bare.Without("data/a").With("fetch.txt", []byte("urn:x - data/a")), "error external-content"},
		{"not fetched or listed", whole.With("fetch.txt", []byte("urn:x - data/c")), "error external-content"},
		{"NFD", renamed("표", "\u1111\u116d"), ""},
		{"CP949 that is valid UTF-8", renamed("표", "\xc7\xa5"), ""},
		{"percent not encoded", unencoded.With(manifest, bytes.ReplaceAll(unencoded.Get(manifest), []byte("%2525"), []byte("%25"))), ""},
		{"long bag-info.txt", bare.With("bag-info.txt", bytes.Repeat([]byte("a:\n"), 100_001)), "error limit"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, path := range forms(t, c.members) {
				opened := open(t, path)
				if faults(opened.Findings) != c.want || opened.Format != record.Bag {
					t.Errorf("%s is %s with %v, want %q", filepath.Base(path), opened.Format, opened.Findings, c.want)
				}
			}
		})
	}
}

func TestUnsoundZIPs(t *testing.T) {
	m := fixture.Bag{Payload: named("a")}.Members()
	for want, data := range map[string][]byte{
		"does not stay in the bag": m.With("../a", nil).Zip(),
		"two members":              append(slices.Clone(m), m[0]).Zip(),
		"CRC-32":                   bytes.Replace(m.With("note", []byte("unlisted")).ZipWith(zip.Store), []byte("unlisted"), []byte("UNLISTED"), 1),
		"nesting":                  m.With(strings.Repeat("a/", 65)+"a", nil).Zip(),
	} {
		opened := open(t, testenv.WriteFile(t, filepath.Join(t.TempDir(), "bag.zip"), data))
		if !record.Refuses(opened.Findings) || !strings.Contains(fmt.Sprint(opened.Findings), want) {
			t.Errorf("got %v, want %q", opened.Findings, want)
		}
	}
}

func TestWhatIsNoBag(t *testing.T) {
	m := fixture.Bag{Payload: named("a")}.Members()
	for _, path := range forms(t, fixture.NEO3{}.Members().With("bagit.txt", m.Get("bagit.txt"))) {
		got := open(t, path).Format
		if got != record.NEO3 {
			t.Errorf("a NEO3 with a bagit.txt is read as %s", got)
		}
	}
	src := sourceOf(m.Zip())
	src.Admitted = &record.Package{Format: record.NEO3}
	if (bag.Format{}).Recognise(src) {
		t.Error("an audit changes the format of a stored package")
	}
	loose := fixture.Members{{Name: "a.neo", Data: (&fixture.NEO2{}).Bytes()}}
	dir := loose.With("manifest-sha256.txt", loose.Manifest()).WriteFolder(t.TempDir())
	var formats []record.Format
	testenv.Check(t, archive.Verify(t.Context(), []string{dir}, pki.NewTrust(), unsigned, func(r archive.Result) { formats = append(formats, r.Format) }))
	if !slices.Contains(formats, record.NEO2) {
		t.Errorf("packages with a list of checksums are read as %v", formats)
	}
}

func sourceOf(data []byte) *record.Source {
	return &record.Source{Derived: &record.Derived{}, Files: []record.File{{Part: 1, Name: "bag.zip", Size: int64(len(data)), Data: bytes.NewReader(data)}}}
}

// readAny checks what must hold of any input: it is refused without a waiver, and no name that it yields leaves its folder.
func readAny(t *testing.T, data []byte) {
	t.Helper()
	f := bag.Format{}
	if !f.Recognise(sourceOf(data)) {
		return
	}
	var report record.Report
	pkg := f.Read(sourceOf(data), nil, &report)
	if !record.Refuses(report.Findings()) {
		t.Error("it needs no waiver")
	}
	seen := map[string]bool{}
	for _, e := range pkg.Latest().Entries {
		if !fs.ValidPath(e.Name) || strings.Contains(e.Name, `\`) || seen[e.Path()] {
			t.Errorf("an entry is named %q", e.Name)
		}
		seen[e.Path()] = true
	}
	for _, p := range f.Contents(sourceOf(data)).Packages {
		if !fs.ValidPath(p.Path) {
			t.Errorf("a package is at %q", p.Path)
		}
	}
}

func FuzzZIP(f *testing.F) {
	m := fixture.Bag{Payload: named("a/b", "c")}.Members()
	f.Add(m.Zip())
	f.Add(m.ZipWith(zip.Store))
	f.Fuzz(readAny)
}

func FuzzTagFiles(f *testing.F) {
	const name = "id/package/a"
	m := fixture.Bag{Info: "Bag-Software-Agent: archivefs\n", Payload: named(name)}.Members()
	f.Add(m.Get("bagit.txt"), m.Get("bag-info.txt"), m.Get("manifest-sha256.txt"), []byte("urn:x - data/"+name), name)
	f.Fuzz(func(t *testing.T, declaration, info, manifest, fetch []byte, stored string) {
		if len(stored) > 1000 || strings.HasSuffix("/"+stored, "/") {
			t.Skip("no ZIP has such a file")
		}
		readAny(t, fixture.Members{
			{Name: "bagit.txt", Data: declaration}, {Name: "bag-info.txt", Data: info}, {Name: "manifest-sha256.txt", Data: manifest},
			{Name: "fetch.txt", Data: fetch}, {Name: "data/" + stored, Data: []byte(name)},
		}.ZipWith(zip.Store))
	})
}
