package all_test

import (
	"regexp"
	"strings"
	"testing"

	"archivefs/internal/aip"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/test/formattest"
)

var (
	readNEO2 = formattest.Reader(neo.Read).Read
	readNEO3 = formattest.Reader(neo3.Read).Read
)

// editedNEO2 reads an open NEO2 with XML added at the end of an element. Its signature fails, which no summary depends on.
func editedNEO2(t *testing.T, parent, xml string) *formattest.Outcome {
	t.Helper()
	data := formattest.Write(t, neo.Format{}, "disclosure=공개", "security=일반", "viewing-scope=전체열람")
	end := regexp.MustCompile(`</(\w+:)?` + parent + `>`)
	if !end.Match(data) {
		t.Fatalf("there is no %s", parent)
	}
	return readNEO2(end.ReplaceAll(data, []byte(xml+"$0")))
}

func wantRights(t *testing.T, got, want record.Rights) {
	t.Helper()
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestRestrictionsAreReadConvertedAndLifted(t *testing.T) {
	const top = "RightsManagementCon"
	type rights = record.Rights
	for _, c := range []struct {
		name, parent, xml string
		// adds is what differs from an open record, and lift a setting that opens it again.
		adds rights
		lift string
	}{
		{"bare level", "SecurityCon", "대외비", rights{Security: "대외비"}, "security=일반"},
		{"bare open level", "SecurityCon", "일반", rights{}, ""},
		{"unknown level", "SecurityCon", "<Grade>2급비밀</Grade>", rights{Security: "2급비밀"}, "security=일반"},
		{"bare disclosure", "ExternalAccessCon", "비공개", rights{Disclosure: "비공개"}, "disclosure=공개"},
		{"child of the scope", "InternalAccessControl", "<Only>부서</Only>", rights{ViewingScope: "전체열람부서"}, "viewing-scope=전체열람"},
		{"bare text at the top", top, "대외비", rights{RestrictedPart: top + ": 대외비"}, "disclosure=공개"},
		{"unknown at the top", top, "<Caveat>인사</Caveat>", rights{RestrictedPart: "Caveat: 인사"}, "disclosure=공개"},
		{"harmless at the top", top, "<A>공개</A><B>없음</B><UsageCondition>출처 표시</UsageCondition>", rights{}, ""},
		{"part", "ExternalAccessCon", "<LimitedContents>붙임 1</LimitedContents>", rights{RestrictedPart: "붙임 1"}, "disclosure=공개"},
		{"placeholders", "ExternalAccessCon", "<LimitedContents>해당 없음</LimitedContents><LimitedContents>-</LimitedContents>", rights{}, ""},
		{"ground", "ExternalAccessCon", "<ExternalAccessAuthority>6호</ExternalAccessAuthority>", rights{Ground: "6호"}, "disclosure=공개"},
		{"explanations", "SecurityCon", "<SecurityReason>a</SecurityReason><SecurityMandate>b</SecurityMandate>", rights{}, ""},
		{"due date", "ExternalAccessCon", "<ExternalAccessDue>2030</ExternalAccessDue>", rights{}, ""},
		{"document", "DocumentMetadata", "<RightsCon><AccessStatus>비공개</AccessStatus></RightsCon>", rights{Disclosure: "비공개"}, ""},
		{"leaf on a document", "Document", "<AccessIndicator>열람불가</AccessIndicator>", rights{ViewingScope: "열람불가"}, ""},
		{"second metadata", "Record", "<RecordMetadata><SecurityCon>대외비</SecurityCon></RecordMetadata>", rights{Security: "대외비"}, ""},
		{"false history", "Document", "<OriginalNEO><SecurityCon>대외비</SecurityCon></OriginalNEO>", rights{Security: "대외비"}, ""},
		{"secret record", "CreationCon", "<SpecialRecordType>비밀기록물</SpecialRecordType>", rights{Security: "비밀기록물"}, ""},
		{"secret flag", "CreationCon", "<SpecialRecordType>NYNNN</SpecialRecordType>", rights{Security: "비밀기록물"}, ""},
		{"other flags", "CreationCon", "<SpecialRecordType>YNYYY</SpecialRecordType>", rights{}, ""},
		{"unsigned", "SignatureBlock", "<SecurityCon>대외비</SecurityCon>", rights{}, ""},
		{
			"long", "SecurityCon", "일반" + strings.Repeat(" ", 5000) + "아님",
			rights{Security: "일반" + strings.Repeat(" ", 991) + "…"}, "security=일반",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			open := rights{Disclosure: "공개", Security: "일반", ViewingScope: "전체열람"}
			want := open.Tighten(c.adds)
			want.Ground = c.adds.Ground
			source := editedNEO2(t, c.parent, c.xml)
			wantRights(t, source.Rights(t, neo.Format{}), want)
			converted := readNEO3(source.Follow(t, neo3.Format{}.Convert))
			wantRights(t, converted.Rights(t, neo3.Format{}), want)
			kept := readNEO2(source.Follow(t, neo.Format{}.Revise))
			wantRights(t, kept.Rights(t, neo.Format{}), want)
			if c.lift == "" {
				return
			}
			wantRights(t, readNEO2(kept.Follow(t, neo.Format{}.Revise, c.lift)).Rights(t, neo.Format{}), open)
			wantRights(t, readNEO3(converted.Follow(t, neo3.Format{}.Revise, c.lift)).Rights(t, neo3.Format{}), open)
			wantRights(t, readNEO3(source.Follow(t, neo3.Format{}.Convert, c.lift)).Rights(t, neo3.Format{}), open)
		})
	}
}

func TestRevisionKeepsTheGroundAndPartThatItSets(t *testing.T) {
	for _, f := range []interface {
		format.Reviser
		format.RightsReader
	}{neo.Format{}, neo3.Format{}} {
		read := formattest.Reader(f.Read).Read
		first := read(formattest.Write(t, f, "disclosure=비공개", draft.GroundName+"=6호", draft.RestrictedPartName+"=1쪽")).Want(t)
		partly := read(first.Follow(t, f.Revise, "disclosure=부분공개")).Want(t)
		wantRights(t, partly.Rights(t, f), record.Rights{Disclosure: "부분공개", Ground: "6호", RestrictedPart: "1쪽"})
		disclosed := read(first.Follow(t, f.Revise, draft.RestrictedPartName+"=2쪽", "disclosure=공개")).Want(t, contradiction)
		wantRights(t, disclosed.Rights(t, f), record.Rights{Disclosure: "공개", RestrictedPart: "2쪽"})
	}
}

func TestConversionDoesNotTakeTheGroundForTheDisclosure(t *testing.T) {
	source := readNEO2(formattest.Write(t, neo.Format{}, draft.GroundName+"=공개"))
	converted := readNEO3(source.Follow(t, neo3.Format{}.Convert))
	wantRights(t, converted.Rights(t, neo3.Format{}), record.Rights{Disclosure: "미상", Ground: "공개"})
}

func TestNEO3RightsOutsideTheDescription(t *testing.T) {
	for _, parent := range []string{"ExtraMetadata", "DescriptiveMetadata"} {
		data := formattest.Write(t, neo3.Format{}, "disclosure=공개", parent+"/Part/SecurityCon=대외비")
		wantRights(t, readNEO3(data).Rights(t, neo3.Format{}), record.Rights{Disclosure: "공개", Security: "대외비"})
	}
}

func TestAIPRightsOutsideTheExpectedElements(t *testing.T) {
	read := formattest.Reader(aip.Read).Read
	for setting, security := range map[string]string{
		"SecurityDescription=설명":             "일반",
		"Extensions/RightsInfo/Security=5":   "일반",
		"Extensions/RightsInfo/Security=4":   "대외비",
		"Extensions/SpecialRecordType=비밀기록물": "비밀기록물",
	} {
		data := formattest.Write(t, aip.Format{}, "disclosure=공개", "security=일반", setting)
		wantRights(t, read(data).Rights(t, aip.Format{}), record.Rights{Disclosure: "공개", Security: security})
	}
}

func TestSettingAReasonKeepsABareLevel(t *testing.T) {
	data := formattest.Write(t, neo.Format{}, "disclosure=공개", "security=대외비")
	bare := regexp.MustCompile(`\s*</?(\w+:)?SecurityLevel>\s*`).ReplaceAll(data, nil)
	revised := readNEO2(readNEO2(bare).Follow(t, neo.Format{}.Revise, "SecurityReason=인사"))
	wantRights(t, revised.Rights(t, neo.Format{}), record.Rights{Disclosure: "공개", Security: "대외비"})
}
