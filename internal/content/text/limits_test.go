package text

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestTextLimit(t *testing.T) {
	most := strings.Repeat("가", MaxText/3) + "a"
	wantLines(t, extract(t, content.Plain, []byte(most)), most)
	wantState(t, extract(t, content.Plain, []byte(most+"a")), content.OverLimit, "8 MiB of text")

	third := strings.Repeat("가", MaxText/9+1)
	wantState(t, extract(t, content.HWP5, fixture.HWP5(third, third, third)), content.OverLimit, "8 MiB of text")
	wantState(t, extract(t, content.HWPX, fixture.HWPX(third, third, third)), content.OverLimit, "8 MiB of text")
	wantState(t, extract(t, content.HTML, []byte(strings.Repeat("<p>"+third, 3))), content.OverLimit, "8 MiB of text")
	repeated := xlsx(strings.Repeat(`<c t="s"><v>0</v></c>`, 1000), "<si><t>"+third+"</t></si>")
	wantState(t, extract(t, content.XLSX, repeated.Zip()), content.OverLimit, "8 MiB of text")
	unused := xlsx("", strings.Repeat("<si><t>"+third+"</t></si>", 3))
	wantState(t, extract(t, content.XLSX, unused.Zip()), content.OverLimit, "8 MiB of text")
}

func TestExpansionLimit(t *testing.T) {
	// The part is refused by its stated size, so it needs no content.
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "content.xml", Method: zip.Deflate, UncompressedSize64: minUnpacked + 1})
	testenv.Check(t, err)
	testenv.Check(t, w.Close())
	wantState(t, extract(t, content.ODT, bomb.Bytes()), content.OverLimit, "expands to more than 32 MiB")

	const compressed = 1
	filler := append([]byte{0xFF, 0x03, 0xF0, 0xFF, 0, 0, 0x10, 0}, make([]byte, 1<<20)...)
	section := append(fixture.HWP5Section("예산"), bytes.Repeat(filler, 33)...)
	wantState(t, extract(t, content.HWP5, fixture.HWP5Streams(compressed, section).Compound()), content.OverLimit, "expands to more than 32 MiB")

	section = append(fixture.HWP5Section("예산"), 0x43, 0, 0xF0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF)
	wantState(t, extract(t, content.HWP5, fixture.HWP5Streams(0, section).Compound()), content.OverLimit, "a record of more than")

	wantState(t, Extract(t.Context(), content.Plain, bytes.NewReader(nil), maxWhole+1), content.OverLimit, "larger than 32 MiB")
}

func TestXMLLimits(t *testing.T) {
	nested := func(depth int) []byte {
		return []byte(strings.Repeat("<a>", depth) + "예산" + strings.Repeat("</a>", depth))
	}
	wantLines(t, extract(t, content.XML, nested(maxDepth)), "예산")
	wantState(t, extract(t, content.XML, nested(maxDepth+1)), content.OverLimit, "nested")
	wantState(t, extract(t, content.DOCX, fixture.DOCXMembers(string(nested(maxDepth))).Zip()), content.OverLimit, "nested")
	wantLines(t, extract(t, content.HTML, nested(100*maxDepth)), "예산")

	long := odf(`<p a="` + strings.Repeat("a", maxToken) + `"/>`)
	wantState(t, extract(t, content.ODT, long.Zip()), content.OverLimit, "tag or text node")

	many := fixture.DOCXMembers("").With("_rels/.rels", []byte("<a>"+strings.Repeat("<Relationship/>", maxListed+1)+"</a>"))
	wantState(t, extract(t, content.DOCX, many.Zip()), content.OverLimit, "lists more than")
}

func TestEntitiesAreNotExpanded(t *testing.T) {
	file := testenv.WriteFile(t, t.TempDir()+"/other.txt", []byte("outside"))
	xml := `<!DOCTYPE a [<!ENTITY b "ha"><!ENTITY c "&b;&b;"><!ENTITY d SYSTEM "` + file + `">]><a>예산 &c; &d;</a>`
	wantLines(t, extract(t, content.XML, []byte(xml)), "예산 &c; &d;")
}
