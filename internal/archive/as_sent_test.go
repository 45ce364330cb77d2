package archive_test

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/archive"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

// wantStored checks that the only package of a store has a document, and that it reads without an error in an audit.
func wantStored(t *testing.T, e *archivetest.Env, want fixture.Document) {
	t.Helper()
	p, err := e.Package(e.IDs()[0])
	testenv.Check(t, err)
	o, err := e.OpenStored(p.Latest())
	testenv.Check(t, err)
	defer o.Close()
	entries := o.Latest().Entries
	i := slices.IndexFunc(entries, func(e record.Entry) bool { return e.Name == want.Name })
	if i < 0 {
		t.Fatalf("no %s among %v", want.Name, entries)
	}
	got, err := io.ReadAll(io.NewSectionReader(o.Open(entries[i].Content), 0, entries[i].Size))
	if err != nil || !bytes.Equal(got, want.Data) {
		t.Errorf("%s differs: %v", want.Name, err)
	}
	_, findings, err := archive.Read(o.Source, formattest.Trust())
	if err != nil || record.Refuses(findings) {
		t.Errorf("read again: %v, %v", findings, err)
	}
}

func TestFolderWithCP949Names(t *testing.T) {
	cp949 := func(name string) string { raw, _ := korean.EUCKR.NewEncoder().String(name); return raw }
	short := fixture.Document{Name: "표1.hwp", Data: []byte("short")}
	long := strings.Repeat("가", 55) + "%" + strings.Repeat("나", 55) + ".hwp"
	members := fixture.NEO3{Documents: []fixture.Document{
		short, {Name: "회의/표2.hwp", Data: []byte("mixed")},
		{Name: strings.Replace(long, "%", "1", 1), Data: []byte("1")}, {Name: strings.Replace(long, "%", "2", 1), Data: []byte("2")},
	}}.Members()
	e := archivetest.New(t)
	results := e.IngestPaths(archive.Options{}, members.Renamed(cp949).WriteFolder(t.TempDir()))
	wantStatuses(t, results, archive.Ingested)
	formattest.WantFindings(t, results[0].Findings)
	wantStored(t, e, short)
}

func TestDeflate64UpgradesAStoreAndItsReplica(t *testing.T) {
	plain := archivetest.New(t)
	plain.Admit(fixture.NEO3{Documents: documents}.Members().Zip())
	if plain.Store().CurrentFormat() != 1 {
		t.Error("a deflated package upgraded the store")
	}

	document := fixture.Document{Name: "a.bin", Data: bytes.Repeat(fixture.Random(1, 50_000), 4)}
	name := filepath.Join(t.TempDir(), "a.zip")
	testenv.Run(t, fixture.NEO3{Documents: []fixture.Document{document}}.Members().WriteFolder(t.TempDir()), "7z", "a", "-tzip", "-mm=Deflate64", name, ".")
	e, replica := archivetest.New(t), archivetest.New(t)
	wantStatuses(t, e.IngestPaths(archive.Options{Policy: archive.Policy{Strict: true}}, name), archive.Rejected)
	if e.Store().CurrentFormat() != 1 {
		t.Error("a refused package upgraded the store")
	}
	results := e.IngestPaths(archive.Options{}, name)
	wantStatuses(t, results, archive.Ingested)
	p, err := e.Package(results[0].ID)
	testenv.Check(t, err)
	replication, err := e.ReplicateTo(replica.Archive)
	testenv.Check(t, err)
	defer replication.Close()
	copied, err := replication.Prepare(*p.Latest(), nil)
	testenv.Check(t, err)
	testenv.Check(t, replication.Commit([]*archive.Copy{copied}))
	for _, holder := range []*archivetest.Env{e, replica} {
		wantStored(t, holder, document)
		if holder.Store().CurrentFormat() != 2 {
			t.Errorf("%s has format 1", holder.Path("."))
		}
	}
}

func zipOf(namesAndTexts ...string) []byte {
	var members fixture.Members
	for pair := range slices.Chunk(namesAndTexts, 2) {
		members = members.With(pair[0], []byte(pair[1]))
	}
	return members.Zip()
}

func TestForeignZIPsAreNamed(t *testing.T) {
	e, sound := archivetest.New(t), fixture.NEO3{NoSchemas: true}.Members().Without("mimetype")
	for want, data := range map[string][]byte{
		"a VERS V3":                             zipOf("a.veo/VEOContent.xml", "<a/>"),
		"an ASiC":                               zipOf("mimetype", "application/vnd.etsi.asic-e+zip", "metadata.xml", "<a/>"),
		"an E-ARK":                              zipOf("sip/METS.xml", "<a/>", "sip/metadata/metadata.xml", "<a/>"),
		"an HWPX":                               zipOf("mimetype", "application/hwp+zip"),
		"(ODF)":                                 zipOf("mimetype", "application/vnd.oasis.opendocument.text"),
		"(DOCX)":                                zipOf("word/document.xml", "<a/>"),
		"other files":                           zipOf("a.txt", "a"),
		"an empty ZIP":                          zipOf(),
		"packages in it":                        zipOf("a.neo3", "a"),
		"not a whole NEO3":                      sound.Without("Metadata.xml").Zip(),
		"PackagingInformation.xml: there is no": sound.Without("PackagingInformation.xml").Zip(),
		"there is no such file":                 zipOf("a/mimetype", "application/neo3+zip"),
		"so this is not a whole":                zipOf("Original Content/a.hwp", "a"),
	} {
		formattest.WantFindings(t, e.Try(archive.Policy{}, data)[0].Findings, "error malformed: "+want)
	}
}

func TestFolderOfPlainDocuments(t *testing.T) {
	e, dir := archivetest.New(t), t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "a.pdf"), []byte("%PDF-1.4"))
	testenv.WriteFile(t, filepath.Join(dir, "b", "b.hwpx"), zipOf("mimetype", "application/hwp+zip"))
	results := e.IngestPaths(archive.Options{}, dir)
	wantStatuses(t, results, archive.Rejected)
	formattest.WantFindings(t, results[0].Findings, "error malformed: archivectl pack")

	waiver := archive.Options{Policy: archive.Policy{Accept: []record.Code{record.Malformed}}}
	wantStatuses(t, archivetest.New(t).IngestPaths(waiver, dir), archive.Ingested, archive.Ingested)

	rotten := testenv.WriteFile(t, filepath.Join(dir, "c.neo"), make([]byte, 100))
	wantStatuses(t, e.IngestPaths(archive.Options{}, dir), archive.Rejected, archive.Rejected, archive.Rejected)

	other := filepath.Dir(testenv.WriteFile(t, filepath.Join(t.TempDir(), "a"), testenv.ReadFile(t, rotten)))
	testenv.WriteFile(t, filepath.Join(other, "b"), (&fixture.NEO2{}).Bytes())
	wantStatuses(t, e.IngestPaths(archive.Options{}, other), archive.Rejected, archive.Ingested)
}

func TestSharedCasesOfNEO3(t *testing.T) {
	root, err := pki.ParseItems(testenv.ReadFile(t, testenv.Shared(t, "cases/root.pem")))
	testenv.Check(t, err)
	for name, want := range map[string][]string{
		"cp949-looks-like-utf8.zip":       {"originals/표1.hwp 320"},
		"unicode-path-field.zip":          {"originals/회의—café.txt 720"},
		"trailing-space.zip":              {"originals/a 40", "originals/a (2) 80"},
		"deflate64.zip":                   {"originals/a.txt 200"},
		"mimetype-outside-the-folder.zip": {"originals/a.txt 200"},
		"annex-a-instance.neo3":           {"originals/회의록.hwp 9216", "preservation/회의록.pdf 3447"},
	} {
		o, err := archive.OpenPath(t.Context(), testenv.Shared(t, "cases/packages/"+name), pki.NewTrust(root...), archive.Options{})
		testenv.Check(t, err)
		var got []string
		for _, e := range o.Latest().Entries {
			if e.IsDocument() {
				got = append(got, fmt.Sprint(e.Path(), " ", e.Size))
			}
		}
		if record.Refuses(o.Findings) || !slices.Equal(got, want) {
			t.Errorf("%s has %q, and %v", name, got, o.Findings)
		}
		o.Close()
	}
}
