package bagit_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/export/bagit"
	"archivefs/internal/handout"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func zipOf(t *testing.T, dir string) string {
	t.Helper()
	var m fixture.Members
	for name, digest := range testenv.ReadTree(t, dir) {
		if digest != "folder" {
			m = append(m, fixture.Document{Name: "bag/" + name, Data: testenv.ReadFile(t, filepath.Join(dir, name))})
		}
	}
	return testenv.WriteFile(t, dir+".zip", m.Zip())
}

func objectKeys(t *testing.T, e *archivetest.Env) (keys []string) {
	t.Helper()
	for p, err := range e.Packages() {
		testenv.Check(t, err)
		for _, o := range p.Objects {
			keys = append(keys, o.ID+" "+o.Key)
		}
	}
	return keys
}

func outcomes(results []archive.Result) string {
	var all []string
	for _, r := range results {
		all = append(all, fmt.Sprint(r.Status, " ", r.Format))
	}
	return strings.Join(all, ", ")
}

func TestABagGivesBackItsPackages(t *testing.T) {
	e := archivetest.New(t)
	first := withDocument("100%.txt", string(fixture.Random(1, 5<<20)))
	second := withDocument("100%.txt", string(first.Documents[0].Data))
	second.Revises = first
	e.Admit(first.Bytes(), second.Bytes())
	e.IngestPaths(archive.Options{}, fixture.NEO3{}.Members().WriteFolder(filepath.Join(t.TempDir(), "폴더")))
	want := objectKeys(t, e)
	dir, _ := mustWriteBag(t, e)
	if len(want) != 3 || !strings.Contains(e.Warnings(), "some validators") || strings.Contains(e.Warnings(), "restricted") {
		t.Fatalf("it exported %v, and warned %s", want, e.Warnings())
	}
	for _, path := range []string{dir, zipOf(t, dir)} {
		other := archivetest.New(t)
		results := other.IngestPaths(archive.Options{}, path)
		if len(results) != 3 || !slices.Equal(objectKeys(t, other), want) || other.Format() != store.FirstFormat {
			t.Errorf("%s gave %+v", path, results)
		}
		if strings.Contains(fmt.Sprint(results), "exporting store") {
			t.Errorf("a false alarm: %+v", results)
		}
	}
}

func TestAnAlteredBagGivesNoPackage(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(withDocument("a.txt", "abc").Bytes())
	dir, _ := mustWriteBag(t, e)
	testenv.FlipBit(t, filepath.Join(dir, root, "premis.xml"), 100, 0)
	got := outcomes(archivetest.New(t).IngestPaths(archive.Options{Policy: archive.Policy{Accept: []record.Code{record.Unsigned}}}, dir))
	if got != "rejected bagit" {
		t.Errorf("got %s", got)
	}
}

func TestADocumentAddedToABagIsNotPassedOver(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(withDocument("a.txt", "abc").Bytes())
	dir, _ := mustWriteBag(t, e)
	added := fixture.Members{{Name: root + "originals/note.txt", Data: []byte("note")}}
	manifest := append(testenv.ReadFile(t, filepath.Join(dir, "manifest-sha256.txt")), added.Manifest()...)
	added.With("manifest-sha256.txt", manifest).With("bag-info.txt", []byte("Bag-Software-Agent: archivefs\n")).WriteFolder(dir)
	testenv.Check(t, os.Remove(filepath.Join(dir, "tagmanifest-sha256.txt")))
	got := outcomes(archivetest.New(t).IngestPaths(archive.Options{}, dir))
	if got != "ingested neo2, rejected bagit" {
		t.Errorf("got %s", got)
	}
}

func TestDocumentsWithoutTheirPackageStayABag(t *testing.T) {
	e := archivetest.New(t)
	results := e.Admit(withDocument("a.txt", "abc").Bytes(), archivetest.Records(1)[0])
	part, err := handout.Select(e.Archive, results[0].ID, handout.Request{Documents: []string{"a.txt"}})
	testenv.Check(t, err)
	whole, err := handout.Select(e.Archive, results[1].ID, handout.Request{Public: true})
	testenv.Check(t, err)
	for want, selections := range map[string][]*handout.Selection{
		"rejected bagit":                {part},
		"ingested neo2":                 {whole},
		"ingested neo2, rejected bagit": {part, whole},
	} {
		dir := filepath.Join(t.TempDir(), "bag")
		_, err := bagit.Write(t.Context(), e.Archive, selections, dir)
		testenv.Check(t, err)
		got := outcomes(archivetest.New(t).IngestPaths(archive.Options{}, dir))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestARestrictionThatStaysBehindIsWarnedOf(t *testing.T) {
	e := archivetest.New(t)
	data := withDocument("a.txt", "abc").Bytes()
	e.Transfer(record.Rights{Disclosure: "비공개"}, data)
	s, err := handout.Select(e.Archive, archivetest.RecordID, handout.Request{})
	testenv.Check(t, err)
	dir := filepath.Join(t.TempDir(), "bag")
	_, err = bagit.Write(t.Context(), e.Archive, []*handout.Selection{s}, dir)
	testenv.Check(t, err)
	if !strings.Contains(e.Warnings(), "do not go with its package: 비공개") {
		t.Errorf("export warned %s", e.Warnings())
	}
	ingest := func(into *archivetest.Env, policy archive.Policy, status archive.Status, words string) {
		t.Helper()
		r := into.IngestPaths(archive.Options{Policy: policy}, dir)[0]
		if r.Status != status || strings.Count(fmt.Sprint(r.Findings), words) != 1 {
			t.Errorf("it is %s with %v, want %s with %q", r.Status, r.Findings, status, words)
		}
	}
	fresh, holding := archivetest.New(t), archivetest.New(t)
	holding.Admit(data)
	ingest(fresh, archive.Policy{Strict: true}, archive.Rejected, archivetest.ListRow)
	ingest(fresh, archive.Policy{}, archive.Ingested, archivetest.ListRow)
	if p, err := fresh.Package(archivetest.RecordID); err != nil || p.Standing.IsOpen() || fresh.Format() != store.FormatVersion {
		t.Errorf("the receiving store has %+v, %v", p, err)
	}
	ingest(fresh, archive.Policy{}, archive.Duplicate, archivetest.ListRow)
	ingest(holding, archive.Policy{}, archive.Duplicate, archivetest.ListRow)

	// Release 0.1.0 wrote no such tag.
	info := filepath.Join(dir, "bag-info.txt")
	before, _, _ := bytes.Cut(testenv.ReadFile(t, info), []byte("Archivefs-Restriction"))
	testenv.WriteFile(t, info, before)
	testenv.Check(t, os.Remove(filepath.Join(dir, "tagmanifest-sha256.txt")))
	ingest(holding, archive.Policy{}, archive.Duplicate, "does not say")
}
