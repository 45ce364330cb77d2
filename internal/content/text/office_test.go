package text

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// relationships spells a list of them from pairs of a kind and a target. Their ids are r0, r1 and so on.
func relationships(name string, pairs ...string) fixture.Document {
	var list strings.Builder
	for i := 0; i < len(pairs); i += 2 {
		fmt.Fprintf(&list, `<Relationship Id="r%d" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/%s" Target="%s"/>`, i/2, pairs[i], pairs[i+1])
	}
	return part(name, "<Relationships>"+list.String()+"</Relationships>")
}

func xlsx(cells, shared string) fixture.Members {
	return fixture.Members{
		relationships("_rels/.rels", "officeDocument", "xl/workbook.xml"),
		relationships("xl/_rels/workbook.xml.rels", "worksheet", "/xl/sheet.xml", "sharedStrings", "strings.xml"),
		part("xl/workbook.xml", `<workbook xmlns:r="r"><sheet r:id="r0"/></workbook>`),
		part("xl/sheet.xml", "<worksheet><row>"+cells+"</row></worksheet>"),
		part("xl/strings.xml", "<sst>"+shared+"</sst>"),
	}
}

// pptx has the given slide before an empty one, which its relationships list first.
func pptx(slide string) fixture.Members {
	return fixture.Members{
		relationships("_rels/.rels", "officeDocument", "ppt/presentation.xml"),
		relationships("ppt/_rels/presentation.xml.rels", "slide", "slides/a.xml", "slide", "slides/b.xml"),
		part("ppt/presentation.xml", `<presentation xmlns:r="r"><sldId id="256" r:id="r1"/><sldId id="257" r:id="r0"/></presentation>`),
		part("ppt/slides/a.xml", "<sld/>"),
		part("ppt/slides/b.xml", "<sld>"+slide+"</sld>"),
	}
}

func odf(body string) fixture.Members {
	return fixture.Members{part("content.xml", "<document-content>"+body+"</document-content>")}
}

const wordBody = `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>예</w:t></w:r>
	<w:r><AlternateContent><Choice><w:p><w:r><w:t>글상자</w:t></w:r></w:p></Choice><Fallback><w:p><w:r><w:t>글상자</w:t></w:r></w:p></Fallback></AlternateContent></w:r>
	<w:del><w:r><w:delText>결</w:delText><w:tab/></w:r></w:del><w:moveFrom><w:r><w:t>옮김</w:t></w:r></w:moveFrom>
	<w:ins><w:r><w:t>산</w:t><w:tab/><w:instrText>PAGE</w:instrText><w:t>안</w:t><w:br/><w:t>둘째 줄</w:t></w:r></w:ins></w:p>
	<w:tbl><w:tr><w:tc><w:p><w:r><w:t>가</w:t></w:r></w:p></w:tc><w:tc><w:p><w:r><w:t>나</w:t></w:r></w:p></w:tc></w:tr></w:tbl>`

func TestDOCX(t *testing.T) {
	members := append(fixture.DOCXMembers(wordBody),
		relationships("word/_rels/document.xml.rels", "header", "Header%201.xml", "comments", "comments.xml", "header", "document.xml"),
		part("word/header 1.xml", "\ufeff<hdr><p><r><t>머리글</t></r></p></hdr>"),
		part("word/comments.xml", "<comments><comment><p><r><t>의견</t></r></p></comment></comments>"))
	wantLines(t, extract(t, content.DOCX, members.Zip()), "예산\t안", "둘째 줄", "글상자", "가", "나", "머리글", "의견")
	wantState(t, extract(t, content.DOCX, members.Without("word/comments.xml").Zip()), content.Damaged, "word/comments.xml is missing")

	scan := fixture.DOCXMembers("<w:p><w:drawing><pic/></w:drawing></w:p>")
	wantState(t, extract(t, content.DOCX, scan.Zip()), content.Scanned, "")
}

func TestPPTX(t *testing.T) {
	members := append(pptx("<p><r><t>첫</t></r><r><t>째</t></r></p>").With("ppt/slides/a.xml", []byte("<sld><p><t>둘째</t></p></sld>")),
		relationships("ppt/slides/_rels/b.xml.rels", "notesSlide", "../notes.xml", "slideLayout", "../layout.xml"),
		part("ppt/notes.xml", "<notes><p><t>발표 메모</t></p></notes>"),
		part("ppt/layout.xml", "<layout><p><t>제목을 입력하십시오</t></p></layout>"))
	wantLines(t, extract(t, content.PPTX, members.Zip()), "첫째", "발표 메모", "둘째")
}

const (
	sheetCells = `<c t="s"><v>1</v></c><c t="inlineStr"><is><t>직접</t></is></c><c><f>A1*3</f><v>0.30000000000000004</v></c>` +
		`<c t="s"/><c><v>1.5E+10</v></c><c t="s"><v>0</v></c><oddHeader>&amp;L&amp;"굴림,보통"&amp;12왼쪽&amp;R&amp;P쪽</oddHeader>`
	sheetStrings = `<si><t>첫 줄_x000D_둘째 줄</t></si><si><r><t>예</t></r><r><t>산</t></r><rPh><t>yesan</t></rPh></si>`
)

func TestXLSX(t *testing.T) {
	wantLines(t, extract(t, content.XLSX, xlsx(sheetCells, sheetStrings).Zip()), "예산", "직접", "0.3", "15000000000", "첫 줄", "둘째 줄", "왼쪽", "쪽")
	wantState(t, extract(t, content.XLSX, xlsx(sheetCells, "<si/>").Zip()), content.Damaged, `shared string "1" is missing`)
}

func TestXLSXOfExcelize(t *testing.T) {
	book := excelize.NewFile()
	testenv.Check(t, book.SetSheetName("Sheet1", "세출"))
	testenv.Check(t, book.SetSheetRow("세출", "A1", &[]any{"예산", 45352, time.Date(2024, 3, 1, 9, 30, 0, 0, time.UTC), true}))
	testenv.Check(t, book.AddComment("세출", excelize.Comment{Cell: "A1", Author: "담당", Text: "확인 필요"}))
	var plain, locked bytes.Buffer
	testenv.Check(t, book.Write(&plain))
	wantLines(t, extract(t, content.XLSX, plain.Bytes()), "세출", "예산", "45352", "2024-03-01 09:30:00", "TRUE", "확인 필요")

	testenv.Check(t, book.Write(&locked, excelize.Options{Password: "1234"}))
	for _, format := range []content.Format{content.XLSX, content.DOCX, content.PPTX} {
		wantState(t, extract(t, format, locked.Bytes()), content.Encrypted, "password")
	}
}

const odfText = `<tracked-changes><deletion><p>지운 글</p></deletion></tracked-changes><h>제목</h>
	<p>예<note><note-citation>1</note-citation><note-body><p>각주</p></note-body></note><span>산</span><s c="999999999"/>안<annotation><creator>담당</creator><p>의견</p></annotation></p>
	<table-cell number-columns-repeated="999999999"><p>가</p></table-cell>`

func TestODF(t *testing.T) {
	members := odf(odfText).With("styles.xml", []byte(`<styles><header><p>머리글<page-number>1</page-number></p></header><footer display="false"><p>숨김</p></footer></styles>`))
	wantLines(t, extract(t, content.ODT, members.Zip()), "제목", "예산 안", "각주", "의견", "가", "머리글")
}

func TestEncryptedManifest(t *testing.T) {
	manifest := []byte(`<m:manifest xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"><m:file-entry><m:encryption-data/></m:file-entry></m:manifest>`)
	noise := fixture.Random(1, 256)
	locked := odf("").With("content.xml", noise).With("META-INF/manifest.xml", manifest)
	wantState(t, extract(t, content.ODT, locked.Zip()), content.Encrypted, "password")
	locked = fixture.HWPXMembers("").With("Contents/section0.xml", noise).With("META-INF/manifest.xml", manifest)
	wantState(t, extract(t, content.HWPX, locked.Zip()), content.Encrypted, "password")
}
