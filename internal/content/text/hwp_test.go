package text

import (
	"slices"
	"strings"
	"testing"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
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
		{fixture.HWP5Streams(0, fixture.HWP5Section()).With("BinData/BIN0001.jpg", []byte{1}), content.Scanned, ""},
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
}
