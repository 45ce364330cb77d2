package archive_test

import (
	"crypto"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/archive"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const id = archivetest.RecordID

var documents = []fixture.Document{{Name: "본문.hwp", Data: fixture.Random(1, 2000)}}

func accept(codes ...record.Code) archive.Policy { return archive.Policy{Accept: codes} }

func wantStatuses(t *testing.T, results []archive.Result, want ...archive.Status) {
	t.Helper()
	var got []archive.Status
	for _, r := range results {
		got = append(got, r.Status)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("statuses %v, want %v: %+v", got, want, results)
	}
}

func TestIngestIsIdempotent(t *testing.T) {
	e, data := archivetest.New(t), (&fixture.NEO2{Documents: documents}).Bytes()
	wantStatuses(t, e.Try(archive.Policy{}, data, data), archive.Ingested, archive.Duplicate)
	before := testenv.ReadTree(t, e.Path("."))
	again := e.Try(archive.Policy{}, data)
	if wantStatuses(t, again, archive.Duplicate); again[0].ID != id {
		t.Errorf("the duplicate has the id %q", again[0].ID)
	}
	if diff := cmp.Diff(before, testenv.ReadTree(t, e.Path("."))); diff != "" {
		t.Errorf("a duplicate changed the store:\n%s", diff)
	}
	if o := e.Latest(id); before[o.PartFile(1)] != testenv.DigestOf(data) {
		t.Error("the package is not stored as it was received")
	}
}

func TestRefusedInputLeavesTheStoreAsItWas(t *testing.T) {
	e, dir, good := archivetest.New(t), t.TempDir(), (&fixture.NEO2{Documents: documents}).Bytes()
	linked := fixture.NEO3{}.Members().WriteFolder(filepath.Join(dir, "linked"))
	testenv.Check(t, os.Symlink("Metadata.xml", filepath.Join(linked, "link")))
	testenv.Check(t, syscall.Mkfifo(filepath.Join(dir, "fifo"), 0o600))
	file := func(name, data string) string { return testenv.WriteFile(t, filepath.Join(dir, name), []byte(data)) }
	before := testenv.ReadTree(t, e.Path("."))
	for path, want := range map[string]string{
		file("short", string(good[:2500])): "error malformed: cut short",
		file("empty", ""):                  "error malformed: empty",
		file("a.pdf", "%PDF-1.4"):          "error malformed: unknown format",
		file("a.xml", "<html/>"):           "error malformed: <html>",
		file("deep", "<NARSEncapsulatedObject>"+strings.Repeat("<a>", 3000)): "error limit: nest",
		linked:                       "error malformed: symbolic link",
		filepath.Join(dir, "fifo"):   "error malformed: not a regular file",
		t.TempDir():                  "error malformed: no package",
		filepath.Join(dir, "absent"): "error unreadable: no such file",
		e.Path("."):                  "error unreadable: the store itself",
	} {
		results := e.IngestPaths(archive.Options{}, path)
		wantStatuses(t, results, archive.Rejected)
		if formattest.WantFindings(t, results[0].Findings, want); (results[0].Err != nil) != strings.Contains(want, "unreadable") {
			t.Errorf("%s: Err is %v", path, results[0].Err)
		}
	}
	if diff := cmp.Diff(before, testenv.ReadTree(t, e.Path("."))); diff != "" {
		t.Errorf("the store changed:\n%s", diff)
	}
}

func TestTree(t *testing.T) {
	e, dir := archivetest.New(t), t.TempDir()
	cp949 := func(name string) string { raw, _ := korean.EUCKR.NewEncoder().String(name); return raw }
	testenv.WriteFile(t, filepath.Join(dir, "a", "b", "no extension"), fixture.AIP{Documents: documents}.Bytes())
	testenv.WriteFile(t, filepath.Join(dir, "a", "Thumbs.db"), []byte("x"))
	testenv.WriteFile(t, filepath.Join(dir, "a", "metadata.xml"), []byte("<other/>"))
	fixture.NEO3{Documents: documents}.Members().Renamed(cp949).WriteFolder(filepath.Join(dir, "b", cp949("회의")))
	testenv.WriteFile(t, filepath.Join(dir, "c.pdf"), (&fixture.NEO2{}).Bytes())
	results := e.IngestPaths(archive.Options{}, dir)
	wantStatuses(t, results, archive.Ingested, archive.Rejected, archive.Ingested, archive.Ingested)
	o := e.Latest(results[2].ID)
	i := slices.IndexFunc(o.Parts, func(p store.Part) bool { return p.Path == "package/회의/Original Content/본문.hwp" })
	if i < 0 || string(o.Parts[i].RawName) != cp949("Original Content/본문.hwp") {
		t.Errorf("the folder's parts are %+v", o.Parts)
	}
}

func TestRevisionsShareAnIDWhicheverArrivesFirst(t *testing.T) {
	first := &fixture.NEO2{Title: "1", Documents: documents}
	second := &fixture.NEO2{Title: "2", Documents: documents, Revises: first}
	third := &fixture.NEO2{Title: "3", Revises: second}
	all := [][]byte{first.Bytes(), second.Bytes(), third.Bytes()}
	for _, order := range [][]int{{0, 1, 2}, {2, 1, 0}, {1, 2, 0}, {2, 0}} {
		e := archivetest.New(t)
		for _, i := range order {
			e.Admit(all[i])
		}
		p, err := e.Package(id)
		testenv.Check(t, err)
		if len(e.IDs()) != 1 || p.Latest().Title != "3" || p.Holder(1).Title != "1" || p.Holder(2) == nil {
			t.Errorf("order %v: %+v", order, p)
		}
		fork := &fixture.NEO2{Title: "other 2", Revises: first}
		formattest.WantFindings(t, e.Try(archive.Policy{}, fork.Bytes())[0].Findings, "error id-conflict")
	}
}

func TestConflictIsKeptBesideWhenAccepted(t *testing.T) {
	e, stranger := archivetest.New(t), &fixture.NEO2{Title: "stranger"}
	wantStatuses(t, e.Try(archive.Policy{}, (&fixture.NEO2{}).Bytes(), stranger.Bytes()), archive.Ingested, archive.Rejected)
	kept := e.Try(accept(record.IDConflict), stranger.Bytes())[0]
	revised := e.Admit((&fixture.NEO2{Revises: stranger}).Bytes())[0]
	if !strings.HasPrefix(kept.ID, id+"+") || revised.ID != kept.ID || !kept.Findings[0].Waived {
		t.Errorf("kept as %+v, and revised as %s", kept, revised.ID)
	}
	testenv.Check(t, os.RemoveAll(e.Path("log")))
	if got := e.Copy().IDs(); !slices.Equal(got, []string{id, kept.ID}) {
		t.Errorf("with no log the ids are %v", got)
	}
}

func TestWaiversAndStrictness(t *testing.T) {
	e := archivetest.New(t)
	weak := (&fixture.NEO2{Hash: crypto.SHA1, Signer: fixture.NewRoot("other").Issue("signer", fixture.RSAKey(), nil)}).Bytes()
	wantStatuses(t, e.Try(accept(record.Schema), weak), archive.Rejected)
	wantStatuses(t, e.Try(archive.Policy{Strict: true, Accept: []record.Code{record.UntrustedSigner}}, weak), archive.Rejected)
	wantStatuses(t, e.Try(accept(record.UntrustedSigner), weak), archive.Ingested)
	wantStatuses(t, e.Try(archive.Policy{}, weak), archive.Duplicate)
	var types []store.EventType
	for event, err := range e.Events(id) {
		testenv.Check(t, err)
		types = append(types, event.Type)
	}
	if waivers := e.Latest(id).Waivers(); len(waivers) != 2 || !slices.Equal(types, []store.EventType{store.TypeIngestion, store.TypePolicy}) {
		t.Errorf("waivers %+v, events %v", waivers, types)
	}

	junk := []byte("not a package")
	if r := e.Try(accept(record.Malformed), junk)[0]; r.Status != archive.Ingested || !strings.HasPrefix(r.ID, "unidentified_") {
		t.Errorf("under a waiver: %+v", r)
	}
	wantStatuses(t, e.Try(archive.Policy{}, junk), archive.Duplicate)
}

func TestDuplicateOfADamagedObjectReplacesIt(t *testing.T) {
	e, data := archivetest.New(t), (&fixture.NEO2{Documents: documents}).Bytes()
	e.Admit(data)
	file := e.Path(e.Latest(id).PartFile(1))
	for _, harm := range []func(){
		func() { testenv.FlipBit(t, file, 100, 0) },
		func() { testenv.Check(t, os.RemoveAll(e.Path(store.ObjectDir(record.Sum(data))))) },
	} {
		harm()
		formattest.WantFindings(t, e.Admit(data)[0].Findings, "info restored")
		if !slices.Equal(testenv.ReadFile(t, file), data) {
			t.Error("the stored copy is still damaged")
		}
	}
}

func TestLogicalPackageIsCompletedLater(t *testing.T) {
	e, dir := archivetest.New(t), t.TempDir()
	paths := archivetest.Files(t, fixture.NEO3{Documents: documents, Logical: true}.Members().Zip())
	first := e.IngestPaths(archive.Options{}, paths...)[0]
	formattest.WantFindings(t, first.Findings, "warning external-content")
	opts := archive.Options{Resolver: archive.Resolver{"urn:sample:본문.hwp": filepath.Join(dir, "local")}}
	if r := e.IngestPaths(opts, paths...)[0]; !errors.Is(r.Err, os.ErrNotExist) {
		t.Errorf("with the file absent: %+v", r)
	}
	testenv.WriteFile(t, filepath.Join(dir, "local"), documents[0].Data)
	wantStatuses(t, e.IngestPaths(opts, paths[0], paths[0]), archive.Ingested, archive.Duplicate)
	if got := e.Latest(first.ID).Package.Latest(); !got.External[0].Resolved || len(e.IDs()) != 1 {
		t.Errorf("%+v in %v", got, e.IDs())
	}
}

func TestResolverAsPeopleSaveIt(t *testing.T) {
	cp949, _ := korean.EUCKR.NewEncoder().String("urn:가,문서/가 1.hwp\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("urn:가\t문서/가 1.hwp\r\n")
	file := filepath.Join(t.TempDir(), "map")
	testenv.WriteFile(t, filepath.Join(filepath.Dir(file), "문서/가 1.hwp"), nil)
	for _, text := range []string{
		cp949, utf16, "문서/가 1.hwp,urn:가\u00a0\n", "\ufeff목록,,\n\n식별자,경로,\n urn:가 , \"문서/가 1.hwp\",\n,,\n", "urn:가;문서/가 1.hwp\r", `{"urn:가": "문서/가 1.hwp"}`,
	} {
		got, err := archive.LoadResolver(testenv.WriteFile(t, file, []byte(text)))
		if err != nil || got["urn:가"] != filepath.Join(filepath.Dir(file), "문서/가 1.hwp") {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "one column\n", "a,b\na,c\n"} {
		if _, err := archive.LoadResolver(testenv.WriteFile(t, file, []byte(text))); err == nil {
			t.Errorf("%q gave no error", text)
		}
	}
}

type failingReader struct{ *strings.Reader }

func (r failingReader) ReadAt(p []byte, offset int64) (int, error) {
	if offset > 1000 {
		return 0, syscall.EIO
	}
	return r.Reader.ReadAt(p, offset)
}

func TestAFailedReadIsNoFinding(t *testing.T) {
	large := []fixture.Document{{Name: "a", Data: fixture.Random(1, 400<<10)}}
	for _, data := range [][]byte{(&fixture.NEO2{Documents: large}).Bytes(), fixture.NEO3{Documents: large}.Members().Zip(), fixture.AIP{Documents: large}.Bytes()} {
		file := record.File{Part: 1, Size: int64(len(data)), Data: failingReader{strings.NewReader(string(data))}}
		if _, findings, err := archive.Read(record.Source{Files: []record.File{file}, Derived: &record.Derived{}}, formattest.Trust()); !errors.Is(err, syscall.EIO) {
			t.Errorf("%v, %+v", err, findings)
		}
	}
}
