package text

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const (
	koreanProse   = "이 법은 공공기관의 투명하고 책임 있는 행정 구현과 공공기록물의 안전한 보존 및 효율적 활용을 위하여 필요한 사항을 정함을 목적으로 한다."
	chineseProse  = "为了加强档案管理，规范档案收集整理工作，有效保护和利用档案，提高档案信息化建设水平，推进国家治理体系和治理能力现代化，制定本法。"
	japaneseProse = "この法律は、公文書等の管理に関する基本的事項を定めることにより、行政文書等の適正な管理を図ることを目的とする。"
)

func encode(t *testing.T, e encoding.Encoding, text string) []byte {
	t.Helper()
	raw, err := e.NewEncoder().Bytes([]byte(text))
	testenv.Check(t, err)
	return raw
}

func TestEncodings(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, korean.EUCKR,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		wantLines(t, extract(t, content.CSV, encode(t, e, "제목,금액\r\n\r\n똠방각하 豫算,1\r가\x1a")), "제목,금액", "똠방각하 豫算,1", "가")
		wantLines(t, extract(t, content.Plain, encode(t, e, "budget 2024")), "budget 2024")
		// The declarations are wrong for most of these.
		wantLines(t, extract(t, content.XML, encode(t, e, `<?xml version="1.1" encoding="UTF-16"?><a>예산</a>`)), "예산")
		wantLines(t, extract(t, content.HTML, encode(t, e, `<meta charset="euc-kr"><p>예산`)), "예산")
	}
	wantLines(t, extract(t, content.HTML, encode(t, japanese.ShiftJIS, `<META content="text/html; charset=Shift_JIS">`+japaneseProse)), japaneseProse)
	wantLines(t, extract(t, content.XML, encode(t, charmap.ISO8859_1, `<?xml version="1.0" encoding='ISO-8859-1'?><a>café</a>`)), "café")
}

func TestCutCharacter(t *testing.T) {
	for _, e := range []encoding.Encoding{unicode.UTF8, korean.EUCKR} {
		raw := encode(t, e, koreanProse+"끝")
		wantLines(t, extract(t, content.Plain, raw[:len(raw)-1]), koreanProse)
	}
}

func TestGarbage(t *testing.T) {
	misread := func(raw []byte) []byte {
		text, err := charmap.Windows1252.NewDecoder().Bytes(raw)
		testenv.Check(t, err)
		return []byte(strings.ReplaceAll(string(text), "\ufffd", ""))
	}
	glyphs := strings.Map(func(r rune) rune { return 0x400 + r%0x1000 }, strings.ReplaceAll(koreanProse, " ", ""))
	for name, c := range map[string]struct {
		raw    []byte
		detail string
	}{
		"zeros":            {make([]byte, 100), "not text"},
		"replacements":     {[]byte(strings.ToValidUTF8(string(encode(t, korean.EUCKR, koreanProse)), "\ufffd")), "replacement"},
		"those in CP949":   {[]byte("제목: 占쏙옙占쏙옙"), "replacement"},
		"controls":         {[]byte("\x01\x02\x03 !\"#$%&\x04\x05"), "control"},
		"private use":      {[]byte("\uf041\uf042\uf043 \U000f0001 1"), "private-use"},
		"glyph numbers":    {[]byte(strings.Map(withoutBroken, glyphs)), "jumble"},
		"CP949 as Latin-1": {misread(encode(t, korean.EUCKR, koreanProse)), "wrong encoding"},
		"UTF-8 as Latin-1": {misread([]byte(koreanProse)), "wrong encoding"},
		"GBK":              {encode(t, simplifiedchinese.GBK, chineseProse), "wrong encoding"},
		"Big5":             {encode(t, traditionalchinese.Big5, "為健全政府機關檔案管理，促進檔案開放與運用，發揮檔案功能，特制定本法。"), "not text"},
		"Shift JIS":        {encode(t, japanese.ShiftJIS, japaneseProse), ""},
		"Windows-1252":     {encode(t, charmap.Windows1252, "It’s the archive’s budget"), "not text"},
		"swapped UTF-16":   {append([]byte{0xFF, 0xFE}, encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), koreanProse)...), ""},
		"two encodings":    {append([]byte(koreanProse), encode(t, korean.EUCKR, koreanProse)...), "not text"},
	} {
		t.Run(name, func(t *testing.T) { wantState(t, extract(t, content.Plain, c.raw), content.Damaged, c.detail) })
	}
	for seed := range uint64(200) {
		noise := fixture.Random(seed, 256)
		wantState(t, extract(t, content.Plain, noise), content.Damaged, "")
		wantState(t, extract(t, content.Plain, append([]byte{0xFF, 0xFE}, noise...)), content.Damaged, "")
	}
}

func withoutBroken(r rune) rune {
	if isBroken(r) {
		return -1
	}
	return r
}

func TestUnusualTextIsNoGarbage(t *testing.T) {
	for _, text := range []string{
		koreanProse, chineseProse, japaneseProse,
		"悠久한 歷史와 傳統에 빛나는 우리들 大韓國民은 己未 三一運動으로 大韓民國을 建立하여 世界에 宣布한 偉大한 獨立精神을 繼承하여",
		"國之語音 異乎中國 與文字不相流通",
		"나랏〮말〯ᄊᆞ미〮 中듀ᇰ國귁〮에〮 달아〮 文문字ᄍᆞᆼ〮와〮로〮 서르 ᄉᆞᄆᆞᆺ디〮 아니〮ᄒᆞᆯᄊᆡ〮 이〮런 젼ᄎᆞ〮로〮 어린〮 百ᄇᆡᆨ〮姓셔ᇰ〮이〮 니르고〮져〮 호ᇙ〮 배〮 이셔〮도〮",
		"불휘 기픈 남\ue1a7 \ue97d\ue561매 아니 뮐\uebe0 곶 됴코 여름 하\ue283니 \uf0a1",
		"김철수 이영희 박민준 최서연 정다은 강예린 조현우 윤슬기 장보람 임꺽정",
		"콩나물 깍두기 떡볶이 닭볶음탕 쌀밥 된장찌개 갈치조림 깻잎 멸치볶음 숭늉",
		"목차 ···························· 1 ①②③ ㎡ ※ ○○과 ┌──┬──┐ 5μm 😀",
		"Le procès-verbal a été créé à Besançon. Größe. Việt Nam lưu trữ quốc gia",
		"Федеральный закон об архивном деле. قانون الأرشيف พระราชบัญญัติจดหมายเหตุ Архив에서",
		"1,2,3",
		strings.Repeat("왼쪽 위 셀 ", 20),
	} {
		wantState(t, extract(t, content.HWP5, fixture.HWP5(text)), content.Extracted, "")
	}
	wantLines(t, extract(t, content.Plain, []byte(koreanProse+"\x00\ufffd끝")), koreanProse+"  끝")
	wantLines(t, extract(t, content.Plain, []byte("\x1b[1;32m예산\x1b[0m안")), "예산안")
}

const htmlPage = `<!DOCTYPE html><title>공고</title><style>p { color: red }</style><script>if (a<b) write("<p>숨김")</script>
<p>예<b>산</b>
   &amp;&nbsp;&#xACB0;산<br>둘째 줄<!-- 주석 --><table><tr><td>가<td>나</table><noscript><p>대체 글</p></noscript><script src="a.js"/>끝`

func TestHTML(t *testing.T) {
	wantLines(t, extract(t, content.HTML, []byte(htmlPage)), "공고", "예산 & 결산", "둘째 줄", "가", "나", "대체 글", "끝")
}

func TestXML(t *testing.T) {
	payload := strings.Repeat(strings.Repeat("QUJD", 19)+"\n", 3)
	xml := "<a><b>가</b><b>나</b><p>예<i>산</i>안<br/>끝</p><c><![CDATA[<다>]]></c><!-- 주석 --><d>" + payload + "</d></a>"
	wantLines(t, extract(t, content.XML, []byte(xml)), "가", "나", "예산안 끝", "<다>")
	english := strings.Repeat("records of the archive ", 10) + "end"
	wantLines(t, extract(t, content.XML, []byte("<a>"+english+"</a>")), english)
}
