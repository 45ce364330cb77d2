package text

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const (
	hwpTab      = "\t가가가가가가\t"
	hwpFootnote = "\x11\u2020\u666e\x00\x00\x00\x00\x11"
)

func TestHWP5Paragraphs(t *testing.T) {
	long := strings.Repeat("기록 ", 3000) + "끝"
	got := extract(t, content.HWP5, fixture.HWP5("예"+hwpFootnote+"산"+hwpTab+"1\x182\x1e3\n둘째 줄", "", long))
	wantLines(t, got, "예산\t1-2 3", "둘째 줄", long)
}

func TestHWP5Sections(t *testing.T) {
	streams := fixture.HWP5Streams(0, fixture.HWP5Section("0")).With("PrvText", []byte("p\x00"))
	lines := strings.Fields("0 1 2 3 4 5 6 7 8 9 10 11")
	for _, n := range lines[1:] {
		streams = streams.With("BodyText/Section"+n, fixture.HWP5Section(n))
	}
	wantLines(t, extract(t, content.HWP5, streams.Compound()), lines...)
	wantState(t, extract(t, content.HWP5, streams.Without("BodyText/Section3").Compound()), content.Damaged, "Section3 is missing")
}

func TestHWP5WithoutText(t *testing.T) {
	section := fixture.HWP5Section("예산")
	for _, c := range []struct {
		streams fixture.Members
		state   content.TextState
		detail  string
	}{
		{fixture.HWP5Streams(2, section), content.Encrypted, "password"},
		{fixture.HWP5Streams(0x10, section), content.Encrypted, "DRM"},
		{fixture.HWP5Streams(0x100, section), content.Encrypted, "certificate"},
		{fixture.HWP5Streams(0x400, section), content.Encrypted, "DRM"},
		{fixture.HWP5Streams(4, section), content.Damaged, "ViewText/Section0 is missing"},
		{fixture.HWP5Streams(0, section[:len(section)-1]), content.Damaged, "truncated"},
		{fixture.HWP5Streams(0, slices.Concat(section, []byte{1})), content.Damaged, "truncated"},
		{fixture.HWP5Streams(0, make([]byte, 64)), content.Damaged, "does not begin with a paragraph"},
		{fixture.HWP5Streams(0, fixture.HWP5Section("예산\x0b")), content.Damaged, "inside a control"},
		{fixture.HWP5Streams(0, append(fixture.HWP5Section(), tagPicture, 0, 0, 0)), content.Scanned, ""},
	} {
		wantState(t, extract(t, content.HWP5, c.streams.Compound()), c.state, c.detail)
	}
}

const hwpxSection = `<hp:p><hp:run><hp:t>예</hp:t><hp:ctrl><hp:footNote><hp:subList><hp:p><hp:run><hp:t>각주</hp:t></hp:run></hp:p></hp:subList></hp:footNote></hp:ctrl></hp:run>
<hp:run><hp:t><hp:deleteBegin/>결</hp:t></hp:run><hp:run><hp:t><hp:deleteEnd/>산<hp:fwSpace/>안<hp:lineBreak/>둘째 줄</hp:t>
<hp:rect><hp:shapeComment>사각형입니다.</hp:shapeComment></hp:rect></hp:run></hp:p>`

func TestHWPX(t *testing.T) {
	members := fixture.HWPXMembers(hwpxSection).With("Contents/section1.xml", []byte("<sec><p><t>앞 구역</t></p></sec>")).
		With("Contents/masterpage0.xml", []byte("<masterPage><p><t>바탕쪽</t></p></masterPage>")).
		With(hwpxPackage, []byte(`<package><item id="m" href="Contents/masterpage0.xml"/><item id="a" href="Contents/section0.xml"/>`+
			`<item id="b" href="section1.xml"/><itemref idref="b"/><itemref idref="a"/></package>`))
	wantLines(t, extract(t, content.HWPX, members.Zip()), "앞 구역", "예산 안", "둘째 줄", "각주", "바탕쪽")
	wantState(t, extract(t, content.HWPX, members.Without("Contents/section1.xml").Zip()), content.Damaged, "section1.xml is missing")

	unended := fixture.HWPXMembers("<p><t>가<deleteBegin/>나</t></p><p><t>다</t></p>")
	wantLines(t, extract(t, content.HWPX, unended.Zip()), "가", "다")
}

// The words were checked against @rhwp/core 0.8.6. Its plain text keeps tracked deletions, and leaves out headers,
// notes, equations and hidden comments, so those have had no outside check.
func TestRealHWP(t *testing.T) {
	tika := []string{"Apache Tika - 컨텐츠 분석 툴킷\n", "Apache Tika 1.19.1을 얻는 방법에 대한 자세한 정보는 다운로드 페이지를 참조하십시오.\n"}
	words := map[string][]string{
		"ChangeTrack.hwpx":    {"변경 \t인간은\n"},
		"HeaderFooter.hwpx":   {"꼬리말\n", "머리말 테스트\n"},
		"MultiColumn.hwpx":    {"1\n2\n3\n4\n5\n7\n8\n9\n10\n1\n"},
		"RectInRect.hwpx":     {"사각형 안에 텍스트입니다.\n사각형 안에 사각형의 텍스트입니다.\n"},
		"Table.hwpx":          {"C반 기말고사\n", "\n개똥이\n89\n65\n78\n", "합계"},
		"multipara.hwpx":      {"'어썸킴' 김하성(27·샌디에이고 파드리스)", "3점홈런은 결승타로 남았다.\n"},
		"distribution.hwp":    {"시설관리원 용역업체 선정 입찰공고\n", "금72,300,000원", "\n강남세움복지관장\n"},
		"merging-cell.hwp":    {"0,0\n0,1\n", "\n6,6\n"},
		"testHWP-v5-dist.hwp": tika,
		"testHWP-v5b.hwp":     tika,
		"testHWP_5.0.hwp":     {"테스트\ntest\n"},
		"각주미주.hwp":            {"sssd\n"},
		"글상자.hwp":             {"그림\nABC\n123\nABC\n"},
		"머리글꼬리글.hwp":          {"aaa\n", "개요1\n", "\n888887774444\n"},
		"수식.hwp":              {"수식  A\n", "(a+b) ^{2} =a ^{2} +2ab+b ^{2}\n"},
		"숨은설명.hwp":            {"우리는 우리다.\n그것은 그것이다.\n"},
		"필드-누름틀.hwp":          {"AA테스트 누름틀ABCD 1234567\n", "\n테이블안\n", "End\n"},
	}
	files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "public/hwp"), "*.hwp*"))
	testenv.Check(t, err)
	if len(files) < len(words) {
		t.Errorf("there are only %d files", len(files))
	}
	for _, file := range files {
		name, format := filepath.Base(file), content.HWP5
		if filepath.Ext(file) == ".hwpx" {
			format = content.HWPX
		}
		t.Run(name, func(t *testing.T) {
			got := extract(t, format, testenv.ReadFile(t, file))
			switch name {
			case "testHWP_3.0.hwp": // it is no HWP 5
				wantState(t, got, content.Damaged, "compound file")
			case "making_caption.hwp": // its table has no text, and no caption yet
				wantState(t, got, content.Empty, "")
			default:
				wantState(t, got, content.Extracted, "")
				wantWords(t, got, words[name]...)
			}
		})
	}
}
