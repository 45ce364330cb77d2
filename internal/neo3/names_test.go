package neo3

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func inCP949(name string) string {
	raw, _ := korean.EUCKR.NewEncoder().String(name)
	return raw
}

// named returns a package of documents that hold their own names, and those documents as they are shown.
func named(names ...string) (fixture.Members, []fixture.Document) {
	var n fixture.NEO3
	var want []fixture.Document
	for _, name := range names {
		n.Documents = append(n.Documents, fixture.Document{Name: name, Data: []byte(name)})
		want = append(want, fixture.Document{Name: "originals/" + strings.TrimRight(name, ". "), Data: []byte(name)})
	}
	return n.Members(), want
}

func TestEveryCommonSyllableInCP949(t *testing.T) {
	var names []string
	for lead := byte(0xb0); lead <= 0xc8; lead++ {
		for trail := byte(0xa1); trail <= 0xfe; trail++ {
			syllable, _ := record.DecodeCP949(string([]byte{lead, trail}))
			names = append(names, syllable+"1.hwp")
		}
	}
	members, want := named(names...)
	if len(want) != 2350 {
		t.Fatalf("%d syllables", len(want))
	}
	read(members.Renamed(inCP949).Zip()).Want(t).WantDocuments(t, 1, want...)
	enclosed := members.Renamed(func(name string) string { return inCP949("표/" + name) })
	read(enclosed.Zip()).Want(t, "warning packaging: inside the folder", "warning packaging: mimetype").WantDocuments(t, 1, want...)
}

// withFields zips members under the names that raw gives, with those of field in Unicode Path fields.
func withFields(t *testing.T, members fixture.Members, raw, field, summed func(string) string) []byte {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, m := range members {
		extra := binary.LittleEndian.AppendUint16([]byte("up"), uint16(5+len(field(m.Name))))
		extra = binary.LittleEndian.AppendUint32(append(extra, 1), crc32.ChecksumIEEE([]byte(summed(m.Name))))
		content, err := w.CreateHeader(&zip.FileHeader{Name: raw(m.Name), Extra: append(extra, field(m.Name)...)})
		testenv.Check(t, err)
		_, _ = content.Write(m.Data)
	}
	testenv.Check(t, w.Close())
	return out.Bytes()
}

func TestUnicodeField(t *testing.T) {
	same := func(name string) string { return name }
	lossy := strings.NewReplacer("é", "?", "è", "?").Replace
	members, want := named("café.txt", "é.txt", "è.txt")
	read(withFields(t, members, lossy, same, lossy)).Want(t).WantDocuments(t, 1, want...)

	members, want = named("café.txt")
	read(withFields(t, members, lossy, same, same)).Want(t, "error malformed: does not have it", "error unsigned: caf?.txt")
	wrong := strings.NewReplacer("é", "x").Replace
	read(withFields(t, members, same, wrong, same)).Want(t).WantDocuments(t, 1, want...)

	disguise := strings.NewReplacer("Thumbs.db", "Original Content/café.txt").Replace
	read(withFields(t, members.With("Thumbs.db", []byte("x")), same, disguise, same)).Want(t, "error malformed: two members", "warning packaging")
}

func TestSpaceAroundANameCountsOnlyIfAMemberHasIt(t *testing.T) {
	members, want := named("a", "a ")
	want[1].Name = "originals/a (2)"
	read(members.Zip()).Want(t).WantDocuments(t, 1, want...)

	members, want = named("b ", "c.")
	read(members.Renamed(func(name string) string { return strings.TrimRight(name, ". ") }).Zip()).Want(t).WantDocuments(t, 1, want...)

	indented := fixture.NEO3{Documents: documents, EditPackaging: strings.NewReplacer("<Path>", "<Path>\n  ", "</Path>", "\n</Path>").Replace}
	read(indented.Members().Renamed(norm.NFD.String).Zip()).Want(t).WantDocuments(t, 1, shown...)
}

func TestOneListedNameVouchesForOneMember(t *testing.T) {
	const listed = "Original Content/표1.hwp"
	members, _ := named("표1.hwp")
	data := members.Get(listed)
	for _, twin := range []string{inCP949(listed), norm.NFD.String(listed), listed + " ", listed + ".", strings.ToUpper(listed)} {
		read(members.With(twin, data).Zip()).Want(t, "error unsigned: does not list it")
	}
	equal := members.Without(listed).With(listed+" ", data).With(listed+".", data)
	read(equal.Zip()).Want(t, "error malformed: does not have it", "error unsigned: does not list it")
	read(members.Without(listed).With(inCP949(listed), []byte("표2.hwp")).Zip()).Want(t, "error digest-mismatch: 표1.hwp")
}

func TestWhatZIPToolsAdd(t *testing.T) {
	enclosed := sound().Renamed(func(name string) string { return "pkg/" + name })
	mimetype := fixture.Members{{Name: "mimetype", Data: []byte(MIMEType)}}
	for name, c := range map[string]struct {
		members fixture.Members
		want    []string
	}{
		"folder icon":            {sound().With("Original Content/Icon\r", nil), []string{"warning packaging: file manager"}},
		"folder without a slash": {members: sound().With("Original Content", nil)},
		"enclosing folder too":   {enclosed.With("pkg", nil), []string{"warning packaging"}},
		"mimetype outside":       {slices.Concat(mimetype, enclosed.Without("pkg/mimetype")), []string{"warning packaging: inside the folder"}},
		"mimetype in both":       {slices.Concat(mimetype, enclosed), []string{"warning packaging"}},
		"file named as a folder": {sound().With("Original Content", []byte("x")), []string{"error unsigned"}},
		"empty file":             {sound().With("Original", nil), []string{"error unsigned"}},
	} {
		t.Run(name, func(t *testing.T) {
			o := read(c.members.Zip()).Want(t, c.want...)
			o.WantDocuments(t, 1, shown...)
			if o.Extended == record.Refuses(o.Findings) {
				t.Errorf("Extended is %v", o.Extended)
			}
		})
	}
	listed := fixture.NEO3{Documents: []fixture.Document{{Name: "a"}, {Name: "a/b"}}}
	read(listed.Members().Zip()).Want(t).WantDocuments(t, 1, fixture.Document{Name: "originals/a"}, fixture.Document{Name: "originals/b"})
}

func TestShapedLikeAnnexA(t *testing.T) {
	without := func(pattern string) func(string) string {
		return func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, "") }
	}
	sameLink := fixture.Replace(">M1<", ">M0<")
	annex := fixture.NEO3{Documents: documents, EditMetadata: sameLink, EditPackaging: without(` ManifestItemID="\w+"`)}
	read(annex.Members().Zip()).Want(t, "warning packaging: by its digest").WantDocuments(t, 1, shown...)

	shared := fixture.NEO3{Documents: documents, EditMetadata: sameLink}
	read(shared.Members().Zip()).Want(t, "warning packaging: ContentItem 2").WantDocuments(t, 1, shown...)

	noDigests := annex
	noDigests.EditMetadata = without(`<ContentHashValue.*?</ContentHashValue>`)
	read(noDigests.Members().Zip()).Want(t, "warning packaging: by its path").WantDocuments(t, 1, shown...)

	read(annex.Members().With(originalPath, fixture.Random(9, 3000)).Zip()).Want(t, "warning packaging", "error digest-mismatch: ContentHashValue", "error digest-mismatch: , HashValue")

	// A manifest that is not signed can neither rename a document nor drop one.
	annex.Signs = []string{MetadataName}
	members := annex.Members()
	manifest := string(members.Get(PackagingName))
	renamed := members.Renamed(strings.NewReplacer("회의록.hwp", "위조.exe").Replace).With(PackagingName, []byte(strings.ReplaceAll(manifest, "회의록.hwp", "위조.exe")))
	read(renamed.Zip()).Want(t, "warning packaging", "warning unsigned").WantDocuments(t, 1, shown...)
	dropped := members.Without(originalPath).With(PackagingName, []byte(without(`<ManifestItem .*회의록.hwp.*`)(manifest)))
	read(dropped.Zip()).Want(t, "warning packaging", "warning unsigned", "error malformed: dangles")
}

func TestAnAuditReadsNamesAsTheIngestDid(t *testing.T) {
	members, _ := named("표1.hwp")
	altered := members.With("Original Content/표1.hwp", []byte("표2.hwp")).Renamed(inCP949).Zip()
	admitted := func(pkg *record.Package) func(*record.Source) {
		return func(src *record.Source) { src.Admitted = pkg }
	}
	read(altered, admitted(read(altered).Package)).Want(t, "error digest-mismatch")
	read(altered, admitted(&record.Package{})).Want(t, "error malformed: does not have it", "error unsigned: ǥ1.hwp")
}

func TestSchemasAreLookedFor(t *testing.T) {
	read(fixture.NEO3{NoSchemas: true}.Members().Zip()).Want(t, "warning packaging: Metadata.xsd: the package has no", "warning packaging: PackagingInformation.xsd: the package has no")
	others := fixture.Members{{Name: "Metadata.xsd", Data: []byte("<schema/>")}, {Name: "PackagingInformation.xsd"}}
	read(fixture.NEO3{NoSchemas: true, Listed: others}.Members().Zip()).Want(t, "warning packaging: Metadata.xsd: it is not", "warning packaging: PackagingInformation.xsd: it is not")
}
