package neo3

import (
	"archive/zip"
	"bytes"
	"crypto/sha512"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const originalPath = "Original Content/회의록.hwp"

var (
	read      = formattest.Reader(Read).Read
	original  = fixture.Random(1, 3000)
	pdf       = bytes.Repeat([]byte("%PDF"), 500)
	documents = []fixture.Document{{Name: "회의록.hwp", Data: original, Copy: &fixture.Document{Name: "회의록.pdf", Data: pdf}}}
	shown     = []fixture.Document{{Name: "originals/회의록.hwp", Data: original}, {Name: "preservation/회의록.pdf", Data: pdf}}
)

func sound() fixture.Members { return fixture.NEO3{Documents: documents}.Members() }

func TestSoundPackages(t *testing.T) {
	cp949 := func(name string) string { raw, _ := korean.EUCKR.NewEncoder().String(name); return raw }
	utf16 := func(text string) string {
		raw, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return raw
	}
	with := func(n fixture.NEO3) []byte { n.Documents = documents; return n.Members().Zip() }
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"deflated":                    {data: sound().Zip()},
		"stored":                      {data: sound().ZipWith(zip.Store)},
		"CP949 names":                 {data: sound().Renamed(cp949).Zip()},
		"NFD names":                   {data: sound().Renamed(norm.NFD.String).Zip()},
		"backslashes":                 {data: sound().Renamed(func(name string) string { return strings.ReplaceAll(name, "/", `\`) }).Zip()},
		"upper-case hex":              {data: with(fixture.NEO3{Spell: func(sum []byte) string { return fmt.Sprintf("%X", sum) }})},
		"Base64 digests":              {data: with(fixture.NEO3{Spell: base64.StdEncoding.EncodeToString})},
		"UTF-16":                      {data: with(fixture.NEO3{EditMetadata: utf16, EditPackaging: utf16})},
		"paths as URIs":               {data: with(fixture.NEO3{EditPackaging: fixture.Replace("Original Content/회", "./Original%20Content/%ED%9A%8C")})},
		"only the manifest is signed": {data: with(fixture.NEO3{Signs: []string{PackagingName}})},
		"only Metadata.xml is signed": {with(fixture.NEO3{Signs: []string{MetadataName}}), []string{"warning unsigned: PackagingInformation.xml", "warning unsigned: .xsd"}},
		"no mimetype":                 {sound().Without("mimetype").Zip(), []string{"warning packaging: mimetype"}},
		"enclosing folder":            {sound().Renamed(func(name string) string { return "새 폴더/" + name }).With("__MACOSX/새 폴더/._Metadata.xml", []byte("x")).Zip(), []string{"warning packaging"}},
		"litter":                      {sound().With(".DS_Store", []byte("x")).With("Original Content/Thumbs.db", []byte("x")).Zip(), []string{"warning packaging: file manager"}},
	} {
		t.Run(name, func(t *testing.T) {
			o := read(c.data).Want(t, c.want...)
			o.WantDocuments(t, 1, shown...)
			if o.ID != "9990001_S9_F-2015-7_R-3" || !bytes.Contains(o.File(t, 1, "metadata.xml"), []byte("청사 보수 회의")) {
				t.Errorf("id %s, metadata %s", o.ID, o.File(t, 1, "metadata.xml"))
			}
		})
	}
}

func TestFile(t *testing.T) {
	if o := read(fixture.NEO3{File: true}.Members().Zip()).Want(t); o.ID != "9990001_S9_F-2015-7" || o.Latest().Summary.Level != record.LevelFile {
		t.Errorf("%s: %+v", o.ID, o.Latest().Summary)
	}
}

func TestZIP64ByInfoZIP(t *testing.T) {
	dir := sound().WriteFolder(t.TempDir())
	testenv.WriteFile(t, filepath.Join(dir, "mimetype"), []byte(MIMEType))
	out := filepath.Join(t.TempDir(), "package.zip")
	testenv.Run(t, dir, "zip", "-q", "-fz", "-0", out, "mimetype")
	testenv.Run(t, dir, "zip", "-q", "-fz", "-r", out, ".", "-x", "mimetype")
	data := testenv.ReadFile(t, out)
	if !bytes.Contains(data, []byte("PK\x06\x06")) {
		t.Fatal("zip made no ZIP64")
	}
	read(data).Want(t).WantDocuments(t, 1, shown...)
}

func TestSignatureMadeByXmlsec(t *testing.T) {
	const template = `<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2006/12/xml-c14n11"/>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha384"/>
<ds:Reference URI="Metadata.xml"><ds:Transforms><ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/></ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha512"/><ds:DigestValue/></ds:Reference>
</ds:SignedInfo><ds:SignatureValue/></ds:Signature>`
	signer := fixture.Root().Issue("signer", fixture.ECKey(), nil)
	members := fixture.NEO3{Documents: documents, EditMetadata: fixture.Replace("<TitleCon>", "<!-- 서명되지 않은 주석 --><TitleCon>")}.Members()
	dir := members.With(SignatureName, []byte(template)).With("key.pem", signer.KeyPEM()).WriteFolder(t.TempDir())
	signature := testenv.Run(t, dir, "xmlsec1", "--sign", "--enabled-reference-uris", "local,remote", "--privkey-pem", "key.pem", SignatureName)
	o := read(members.With(SignatureName, signature).With("Certification.cer", signer.PEM()).Zip()).Want(t, "warning unsigned: PackagingInformation.xml", "warning unsigned: .xsd")
	if bytes.Contains(o.File(t, 1, "metadata.xml"), []byte("주석")) {
		t.Error("metadata.xml shows a comment that the signature does not cover")
	}
}

func TestOtherLayoutsFollowTheComponents(t *testing.T) {
	component := func(kind, path string, data []byte) string {
		return fmt.Sprintf(`<Component><ComponentTitle>t</ComponentTitle><ComponentType>%s</ComponentType><ComponentPath>%s</ComponentPath>`+
			`<ComponentOrder>1</ComponentOrder><ComponentSize>%d</ComponentSize><ComponentHashValue>%x</ComponentHashValue></Component>`, kind, path, len(data), sha512.Sum512(data))
	}
	components := "<Components>" + component("본문", "data/회의록.hwp", original) + component("문서보존포맷", `data\회의록.pdf`, pdf) + "</Components>"
	members := fixture.NEO3{EditMetadata: fixture.Replace("</PreservationDescInfo>", components+"</PreservationDescInfo>")}.Members().With("data/회의록.pdf", pdf)
	read(members.With("data/회의록.hwp", original).Zip()).Want(t).WantDocuments(t, 1, shown...)
	read(members.With("data/회의록.hwp", fixture.Random(9, 3000)).Zip()).Want(t, "error digest-mismatch: ComponentHashValue")
}

func TestAwkwardNames(t *testing.T) {
	names := []string{"../x", "a:b?.hwp", "Note.txt", "note.txt", "가.txt", norm.NFD.String("가.txt")}
	var n fixture.NEO3
	for _, name := range names {
		n.Documents = append(n.Documents, fixture.Document{Name: name, Data: []byte(name)})
	}
	n.Documents = append(n.Documents, fixture.Document{Name: "empty"})
	want := []fixture.Document{{Name: "originals/empty"}}
	for i, name := range []string{"x", "a_b_.hwp", "Note.txt", "note (2).txt", "가.txt", "가 (2).txt"} {
		want = append(want, fixture.Document{Name: "originals/" + name, Data: []byte(names[i])})
	}
	read(n.Members().Zip()).Want(t).WantDocuments(t, 1, want...)
}

func TestFaults(t *testing.T) {
	with := func(n fixture.NEO3) fixture.Members { n.Documents = documents; return n.Members() }
	edited := func(m fixture.Members, name string, pairs ...string) fixture.Members {
		return m.With(name, []byte(fixture.Replace(pairs...)(string(m.Get(name)))))
	}
	noContentHashes := func(text string) string {
		return regexp.MustCompile(`<ContentHashValue.*?</ContentHashValue>`).ReplaceAllString(text, "")
	}
	const lost = "<ContentItem><ContentTitle>lost.hwp</ContentTitle><ManifestIDRef>M9</ManifestIDRef></ContentItem>"
	other := fixture.Random(9, 3000)
	onlyMetadata := with(fixture.NEO3{Signs: []string{MetadataName}})
	for name, c := range map[string]struct {
		members fixture.Members
		want    []string
	}{
		"changed member":   {sound().With(originalPath, other), []string{"error digest-mismatch: 회의록.hwp"}},
		"changed metadata": {edited(sound(), MetadataName, "회의<", "위조<"), []string{"error signature-mismatch: Metadata.xml", "error digest-mismatch"}},
		"changed member and unsigned manifest": {
			edited(onlyMetadata, PackagingName, fmt.Sprintf("%x", sha512.Sum512(original)), fmt.Sprintf("%x", sha512.Sum512(other))).With(originalPath, other),
			[]string{"error digest-mismatch: ContentHashValue", "warning unsigned"},
		},
		"no signed digest":  {with(fixture.NEO3{Signs: []string{MetadataName}, EditMetadata: noContentHashes}), []string{"error unsigned: 회의록.hwp", "error unsigned: 회의록.pdf", "warning unsigned"}},
		"nothing is signed": {with(fixture.NEO3{Signs: []string{"mimetype"}}), []string{"error unsigned: Metadata.xml", "error unsigned: 회의록", "warning unsigned"}},
		"added member":      {sound().With("Original Content/덤.hwp", other), []string{"error unsigned: 덤.hwp"}},
		"duplicate member":  {append(sound(), fixture.Document{Name: `Original Content\회의록.hwp`, Data: other}), []string{"error malformed: two members"}},
		"missing member":    {sound().Without(originalPath), []string{"error malformed: does not have it"}},
		"no signature":      {sound().Without(SignatureName), []string{"error unsigned: Signature.xml"}},
		"no manifest":       {sound().Without(PackagingName), []string{"error malformed: PackagingInformation.xml"}},
		"reference outside": {edited(sound(), SignatureName, `URI="Metadata.xml"`, `URI="../elsewhere.xml"`), []string{"error malformed: nothing outside", "error signature-mismatch"}},
		"dangling link":     {with(fixture.NEO3{EditMetadata: fixture.Replace("</ContentInformation>", lost+"</ContentInformation>")}), []string{"error malformed: dangles", "warning schema"}},
		"duplicate id":      {with(fixture.NEO3{EditPackaging: fixture.Replace(`"L0"`, `"M0"`)}), []string{"error malformed: also has the id"}},
		"size disagrees":    {with(fixture.NEO3{EditMetadata: fixture.Replace(">3000<", ">3001<")}), []string{"error content-rule: 3000 bytes"}},
		"content models": {
			with(fixture.NEO3{EditMetadata: fixture.Replace("<ReocrdType>일반문서</ReocrdType>", ""), EditPackaging: fixture.Replace(">3.0<", ">4.0<")}),
			[]string{"warning schema: ReocrdType is missing", "warning schema: PackagingInformation/Version"},
		},
	} {
		t.Run(name, func(t *testing.T) { read(c.members.Zip()).Want(t, c.want...) })
	}
}

func TestUnsignedManifestCannotRenameMoveOrDropADocument(t *testing.T) {
	members := fixture.NEO3{Documents: documents, Signs: []string{MetadataName}}.Members()
	edited := func(pairs ...string) fixture.Members {
		return members.With(PackagingName, []byte(fixture.Replace(pairs...)(string(members.Get(PackagingName))))).Without(originalPath)
	}
	for _, path := range []string{"Original Content/위조.exe", "Preservation Format/회의록.hwp"} {
		read(edited(originalPath, path).With(path, original).Zip()).Want(t, "warning unsigned").WantDocuments(t, 1, shown...)
	}
	read(edited("<Path>"+originalPath+"</Path>", "<UniqueID>gone</UniqueID>").Zip()).Want(t, "warning unsigned", "error unsigned: taken out")
}

func TestMemberThatTheDirectoryHides(t *testing.T) {
	data := append(sound(), fixture.Document{Name: originalPath, Data: []byte("other")}).Zip()
	// Cut the last entry out of the directory.
	last, end := bytes.LastIndex(data, []byte("PK\x01\x02")), bytes.LastIndex(data, []byte("PK\x05\x06"))
	data[end+8], data[end+10] = data[end+8]-1, data[end+10]-1
	binary.LittleEndian.PutUint32(data[end+12:], binary.LittleEndian.Uint32(data[end+12:])-uint32(end-last))
	read(slices.Delete(data, last, end)).Want(t, "warning unsigned: does not list").WantDocuments(t, 1, shown...)
}

func TestBadZIPs(t *testing.T) {
	build := func(count int, header func(i int) *zip.FileHeader) []byte {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		for i := range count {
			member, err := w.CreateRaw(header(i))
			testenv.Check(t, err)
			_, _ = member.Write([]byte("x"))
		}
		testenv.Check(t, w.Close())
		return out.Bytes()
	}
	one := func(h zip.FileHeader, mode fs.FileMode) []byte {
		h.Name = "a"
		h.SetMode(mode)
		return build(1, func(int) *zip.FileHeader { return &h })
	}
	good := sound().Zip()
	// The directory's second entry is the original: make it claim less than its stream holds.
	short := slices.Clone(good)
	entry := bytes.LastIndex(short, []byte(originalPath)) - 46
	binary.LittleEndian.PutUint32(short[entry+24:], 2999)
	rotten := sound().ZipWith(zip.Store)
	rotten[bytes.Index(rotten, original)] ^= 1
	for want, data := range map[string][]byte{
		"error malformed: cut short":                                               good[:len(good)-100],
		"error malformed: symbolic link":                                           one(zip.FileHeader{}, fs.ModeSymlink),
		"error unsupported-algorithm: password, which is not supported. Unzip it":  one(zip.FileHeader{Flags: 1}, 0),
		"error unsupported-algorithm: method 12, which is not supported. Unzip it": one(zip.FileHeader{Method: 12}, 0),
		"error limit: expansion":                                                   one(zip.FileHeader{Method: zip.Deflate, UncompressedSize64: 1 << 30}, 0),
		"error limit: 100001 members":                                              build(zipfile.MaxMembers+1, func(i int) *zip.FileHeader { return &zip.FileHeader{Name: fmt.Sprint(i)} }),
		"error malformed: overlap":                                                 build(2, func(i int) *zip.FileHeader { return &zip.FileHeader{Name: fmt.Sprint(i), CompressedSize64: 60} }),
		"error digest-mismatch":                                                    rotten,
	} {
		t.Run(want, func(t *testing.T) { read(data).Want(t, want) })
	}
	read(short).Want(t, "error malformed: does not have the 2999 bytes", "error content-rule")
}

func TestLogicalPackage(t *testing.T) {
	data := fixture.NEO3{Documents: documents[:1], Logical: true}.Members().Zip()
	o := read(data).Want(t, "warning external-content: urn:sample:회의록.hwp", "warning external-content: urn:sample:회의록.pdf")
	if o.WantDocuments(t, 1); len(o.Latest().External) != 2 || o.Latest().External[0] != (record.External{ID: "urn:sample:회의록.hwp", Title: "회의록.hwp"}) {
		t.Errorf("external: %+v", o.Latest().External)
	}
	given := func(content []byte) func(*record.Source) {
		return func(src *record.Source) {
			src.Resolve = func(id string) (record.File, bool) {
				return record.File{Part: 2, Name: "local", Size: 3000, Data: bytes.NewReader(content)}, id == "urn:sample:회의록.hwp"
			}
		}
	}
	if o := read(data, given(original)).Want(t, "warning external-content: .pdf"); !o.Latest().External[0].Resolved {
		t.Error("the given file was not taken")
	}
	read(data, given(fixture.Random(9, 3000))).Want(t, "warning external-content", "error digest-mismatch")
}

func TestChangeHistoryGivesTheLineage(t *testing.T) {
	first := sound()
	second := fixture.NEO3{ID: "R-corrected", Documents: documents, Listed: fixture.Members{{Name: "Change History/1/Metadata.xml", Data: first.Get(MetadataName)},
		{Name: "Change History/MetadataLog.xml", Data: []byte("<log/>")}}}
	older, newer := read(first.Zip()), read(second.Members().Zip()).Want(t)
	if newer.WantDocuments(t, 2, shown...); newer.ID != older.ID || len(newer.Lineage) != 2 || newer.Lineage[0] != older.Lineage[0] {
		t.Errorf("%s %v does not follow %s %v", newer.ID, newer.Lineage, older.ID, older.Lineage)
	}
}

func FuzzRead(f *testing.F) {
	small := fixture.NEO3{Documents: []fixture.Document{{Name: "a", Data: []byte("abc")}}}.Members()
	formattest.Reader(Read).Fuzz(f, Recognise, small.Zip(), small.ZipWith(zip.Store))
}
