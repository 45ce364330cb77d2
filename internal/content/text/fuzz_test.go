package text

import (
	"archive/zip"
	"testing"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
)

// FuzzContainers changes whole files. The other targets change what is inside one, which checksums would shield.
func FuzzContainers(f *testing.F) {
	for _, s := range samples("예산") {
		f.Add(string(s.format), s.data)
	}
	f.Fuzz(func(t *testing.T, format string, data []byte) {
		if content.Format(format) != content.PDF {
			extract(t, content.Format(format), data)
		}
	})
}

func FuzzHWP5(f *testing.F) {
	f.Add(fixture.HWP5Section("예산", hwpTab+"안"))
	f.Add(append([]byte{tagDistribution, 0, 0, 0x10}, fixture.Random(1, 300)...))
	f.Fuzz(func(t *testing.T, section []byte) {
		streams := fixture.HWP5Streams(0, section)
		extract(t, content.HWP5, streams.Compound())
		extract(t, content.HWP5, fixture.HWP5Streams(hwpDistribution, nil).With("ViewText/Section0", section).Compound())
	})
}

// fuzzParts changes one part of a document at a time.
func fuzzParts(f *testing.F, format content.Format, members fixture.Members) {
	f.Helper()
	for i, member := range members {
		f.Add(uint8(i), member.Data)
	}
	f.Fuzz(func(t *testing.T, n uint8, data []byte) {
		extract(t, format, members.With(members[int(n)%len(members)].Name, data).ZipWith(zip.Store))
	})
}

func FuzzHWPX(f *testing.F) { fuzzParts(f, content.HWPX, fixture.HWPXMembers(hwpxSection)) }
func FuzzDOCX(f *testing.F) { fuzzParts(f, content.DOCX, fixture.DOCXMembers(wordBody)) }
func FuzzPPTX(f *testing.F) { fuzzParts(f, content.PPTX, pptx("<p><t>예산</t></p>")) }
func FuzzODF(f *testing.F) {
	fuzzParts(f, content.ODT, append(odf(odfText), part("styles.xml", "<p>가</p>")))
}

func FuzzXLSX(f *testing.F) {
	const list = "xl/_rels/workbook.xml.rels"
	fuzzParts(f, content.XLSX, append(xlsx(sheetCells+`<c s="1"><v>45352</v></c>`, sheetStrings).Without(list),
		relationships(list, "worksheet", "sheet.xml", "sharedStrings", "strings.xml", "styles", "styles.xml"),
		part("xl/styles.xml", `<a><numFmt numFmtId="164" formatCode="yyyy"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></a>`)))
}

func fuzzWhole(f *testing.F, format content.Format, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { extract(t, format, data) })
}

func FuzzXML(f *testing.F) {
	fuzzWhole(f, content.XML, wordBody, "<?xml version='1.0' encoding='latin1'?><a>caf\xe9 &amp;</a>")
}

func FuzzHTML(f *testing.F) { fuzzWhole(f, content.HTML, htmlPage, "<meta charset=euc-kr>\xbf\xb9") }

func FuzzPlain(f *testing.F) {
	fuzzWhole(f, content.Plain, koreanProse, "\xbf\xb9\xbb\xea", "\xff\xfe\x08\xc6", "a\x00b\x00")
}
