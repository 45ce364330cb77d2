package all_test

import (
	"bytes"
	"strings"
	"testing"

	"archivefs/internal/aip"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
)

var (
	readAIP      = formattest.Reader(aip.Read).Read
	twoDocuments = []fixture.Document{
		{Name: "a.hwp", Data: []byte("a"), Copy: &fixture.Document{Name: "a.pdf", Data: []byte("A")}},
		{Name: "b.hwp", Data: []byte("b"), Copy: &fixture.Document{Name: "b.pdf", Data: []byte("B")}},
	}
)

// restrictions has one statement of each field that closes a record.
var restrictions = []struct {
	xml  string
	adds record.Rights
}{
	{"<RightsCon><ExternalAccessCon><ExternalAccessControl>비공개</ExternalAccessControl></ExternalAccessCon></RightsCon>", record.Rights{Disclosure: "비공개"}},
	{"<SecurityCon>대외비</SecurityCon>", record.Rights{Security: "대외비"}},
	{"<InternalAccessScope>열람불가</InternalAccessScope>", record.Rights{ViewingScope: "열람불가"}},
	{"<LimitedContents>2쪽</LimitedContents>", record.Rights{RestrictedPart: "2쪽"}},
}

// appendToLast returns an edit that adds XML at the end of the last element of a name.
func appendToLast(name, xml string) func(string) string {
	return func(text string) string {
		end := strings.LastIndex(text, "</"+name+">")
		return text[:end] + xml + text[end:]
	}
}

// wantSigned fails if the package is refused, since the rights of a refused package matter to no one.
func wantSigned(t *testing.T, o *formattest.Outcome) *formattest.Outcome {
	t.Helper()
	if record.Refuses(o.Findings) {
		t.Fatalf("the package is refused: %v", o.Findings)
	}
	return o
}

func TestNEO2RightsOnAPart(t *testing.T) {
	open := record.Rights{Disclosure: "공개", Security: "일반", ViewingScope: "전체열람"}
	for _, parent := range []string{"DocumentMetadata", "EncodingMetadata", "SubFileMetadata", "SubFileCon"} {
		t.Run(parent, func(t *testing.T) {
			for _, r := range restrictions {
				n := &fixture.NEO2{File: strings.HasPrefix(parent, "SubFile"), Documents: twoDocuments, Edit: appendToLast(parent, r.xml)}
				wantRightsCarried(t, readNEO2(n.Bytes()), open.Tighten(r.adds))
			}
		})
	}
}

// wantRightsCarried checks the rights of a NEO2 or a VERS object, and those of the NEO3 that it converts to.
func wantRightsCarried(t *testing.T, source *formattest.Outcome, want record.Rights) {
	t.Helper()
	wantRights(t, wantSigned(t, source).Rights(t, neo.Format{}), want)
	converted := readNEO3(source.Follow(t, neo3.Format{}.Convert))
	wantRights(t, wantSigned(t, converted).Rights(t, neo3.Format{}), want)
}

func TestRightsOnAComponentOfThe2022Form(t *testing.T) {
	open := record.Rights{Disclosure: "공개", Security: "일반", ViewingScope: "전체열람"}
	for _, r := range restrictions {
		component := "<Component><ComponentMetadata>" + r.xml + "</ComponentMetadata></Component>"
		n := &fixture.NEO2{Edit: appendToLast("Record", component)}
		data := bytes.ReplaceAll(n.Bytes(), []byte("NARSEncapsulatedObject"), []byte("NAKEncapsulatedObject"))
		wantRightsCarried(t, readNEO2(data), open.Tighten(r.adds))
	}
}

// readFolder reads the members as a folder package.
func readFolder(members fixture.Members) *formattest.Outcome {
	return readNEO3(nil, func(src *record.Source) {
		src.Folder = true
		src.Files = nil
		for i, m := range members.Without("mimetype") {
			src.Files = append(src.Files, record.File{Part: i + 1, Name: m.Name, Size: int64(len(m.Data)), Data: bytes.NewReader(m.Data)})
		}
	})
}

func TestNEO3RightsOnAPart(t *testing.T) {
	open := record.Rights{Disclosure: "공개"}
	for _, c := range []struct {
		name, parent, before, after string
		file                        bool
	}{
		{name: "content item", parent: "ContentItem"},
		{name: "component", parent: "PreservationDescInfo", before: "<Components><Component>", after: "</Component></Components>"},
		{name: "sub-file", parent: "File", before: "<SubFileCon><SubFileMetadata>", after: "</SubFileMetadata></SubFileCon>", file: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, r := range restrictions {
				members := fixture.NEO3{File: c.file, Documents: twoDocuments, EditMetadata: appendToLast(c.parent, c.before+r.xml+c.after)}.Members()
				want := open.Tighten(r.adds)
				wantRights(t, wantSigned(t, readFolder(members)).Latest().Summary.Rights, want)
				zipped := wantSigned(t, readNEO3(members.Zip()))
				wantRights(t, zipped.Rights(t, neo3.Format{}), want)
				revised := wantSigned(t, readNEO3(zipped.Follow(t, neo3.Format{}.Revise)))
				wantRights(t, revised.Rights(t, neo3.Format{}), want)
			}
		})
	}
}

func TestNEO3FolderRights(t *testing.T) {
	for word, open := range map[string]bool{"공개": true, "부분공개": false, "비공개": false} {
		members := fixture.NEO3{Documents: twoDocuments, EditMetadata: fixture.Replace(">공개<", ">"+word+"<")}.Members()
		got := readFolder(members).Want(t).Latest().Summary.Rights
		wantRights(t, got, record.Rights{Disclosure: word})
		if got.IsOpen() != open {
			t.Errorf("%s is open: %v", word, got.IsOpen())
		}
	}
}

// versObject returns a VERS V2 record with XML in its RightsManagement and in its second document's metadata.
func versObject(management, document string) []byte {
	const naa = ` xmlns:naa="http://www.naa.gov.au/recordkeeping/control/rkms/contents.html"`
	n := &fixture.NEO2{Rule: "vers", Documents: twoDocuments, Edit: func(text string) string {
		before, _, _ := strings.Cut(text, "<RecordMetadata>")
		_, after, _ := strings.Cut(text, "</RecordMetadata>")
		metadata := "<RecordMetadata" + naa + "><naa:RightsManagement>" + management + "</naa:RightsManagement>" +
			"<naa:Title><naa:TitleWords>Minutes</naa:TitleWords></naa:Title></RecordMetadata>"
		return before + metadata + appendToLast("DocumentMetadata", document)(after)
	}}
	return bytes.ReplaceAll(n.Bytes(), []byte("NARSEncapsulatedObject"), []byte("VERSEncapsulatedObject"))
}

func TestVERSRights(t *testing.T) {
	const (
		unclassified = "<naa:SecurityClassification>Unclassified</naa:SecurityClassification>"
		disclosed    = "<naa:AccessStatus>Open</naa:AccessStatus>"
	)
	for _, c := range []struct {
		name, management, document string
		want                       record.Rights
		open                       bool
	}{
		{
			name: "open", management: unclassified + "<naa:UsageCondition>Copyright</naa:UsageCondition>" + disclosed,
			want: record.Rights{Disclosure: "Open", Security: "Unclassified"}, open: true,
		},
		{name: "no access status", management: unclassified, want: record.Rights{Security: "Unclassified"}},
		{
			name: "closed", management: unclassified + "<naa:AccessStatus>Closed</naa:AccessStatus>",
			want: record.Rights{Disclosure: "Closed", Security: "Unclassified"},
		},
		{
			name: "classified", management: "<naa:SecurityClassification>Protected</naa:SecurityClassification>" + disclosed,
			want: record.Rights{Disclosure: "Open", Security: "Protected"},
		},
		{
			name: "caveat", management: unclassified + "<naa:Caveat>Cabinet</naa:Caveat>" + disclosed,
			want: record.Rights{Disclosure: "Open", Security: "Unclassified", RestrictedPart: "Caveat: Cabinet"},
		},
		{
			name: "document", management: unclassified + disclosed, document: "<DocumentRightsManagement><Text>Staff only</Text></DocumentRightsManagement>",
			want: record.Rights{Disclosure: "Open", Security: "Unclassified", RestrictedPart: "Text: Staff only"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			source := wantSigned(t, readNEO2(versObject(c.management, c.document)))
			if source.Format != record.VERS {
				t.Fatalf("it is read as %s", source.Format)
			}
			got := source.Rights(t, neo.Format{})
			wantRights(t, got, c.want)
			converted := wantSigned(t, readNEO3(source.Follow(t, neo3.Format{}.Convert))).Rights(t, neo3.Format{})
			if got.IsOpen() != c.open || converted.IsOpen() != c.open || converted.Loosens(got) {
				t.Errorf("it has %+v, and converts to %+v", got, converted)
			}
		})
	}
}

// aipWithLevels returns an AIP that says 공개, with a code of field 35 on its original and on its preservation copy.
func aipWithLevels(codes ...string) []byte {
	return fixture.AIP{Documents: twoDocuments, Edit: func(text string) string {
		parts := strings.SplitAfter(text, "</DetailInfo>")
		for i, code := range codes {
			if code != "" {
				parts[i] += "<RightsInfo><Security><SecurityLevel>" + code + "</SecurityLevel></Security></RightsInfo>"
			}
		}
		return appendToLast("PackageMetaData", "<Extensions><Disclosure>공개</Disclosure></Extensions>")(strings.Join(parts, ""))
	}}.Bytes()
}

func TestAIPRightsOfSeveralDocuments(t *testing.T) {
	for _, c := range []struct{ original, preservation, want string }{
		{"", "", ""},
		{"5", "5", "일반"},
		{"4", "4", "대외비"},
		{"", "4", "대외비"},
		{"4", "", "대외비"},
		{"5", "4", "일반,대외비"},
		{"1", "5", "1급비밀,일반"},
	} {
		got := wantSigned(t, readAIP(aipWithLevels(c.original, c.preservation))).Rights(t, aip.Format{})
		wantRights(t, got, record.Rights{Disclosure: "공개", Security: c.want})
		open := c.want == "" || c.want == "일반"
		if got.IsOpen() != open {
			t.Errorf("%+v is open: %v", got, got.IsOpen())
		}
	}
}
