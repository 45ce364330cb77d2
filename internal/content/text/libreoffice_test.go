package text

import (
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// flatODF spells a document for LibreOffice to convert.
func flatODF(kind, masters, body string) []byte {
	var namespaces string
	for prefix, name := range map[string]string{"office": "office", "text": "text", "table": "table", "style": "style", "draw": "drawing",
		"presentation": "presentation", "svg": "svg-compatible", "fo": "xsl-fo-compatible", "number": "datastyle"} {
		namespaces += ` xmlns:` + prefix + `="urn:oasis:names:tc:opendocument:xmlns:` + name + `:1.0"`
	}
	return []byte(`<?xml version="1.0" encoding="UTF-8"?><office:document office:mimetype="application/vnd.oasis.opendocument.` + kind + `" office:version="1.2"` + namespaces + `>
<office:automatic-styles><style:page-layout style:name="page"/>
<style:style style:name="bold" style:family="text"><style:text-properties style:font-weight-asian="bold" fo:font-weight="bold"/></style:style>
<number:date-style style:name="iso"><number:year number:style="long"/><number:text>-</number:text><number:month number:style="long"/><number:text>-</number:text><number:day number:style="long"/></number:date-style>
<style:style style:name="date" style:family="table-cell" style:data-style-name="iso"/></office:automatic-styles>
<office:master-styles>` + masters + `</office:master-styles><office:body><office:` + kind + `>` + body + `</office:` + kind + `></office:body></office:document>`)
}

const splitWord = `<text:p>예<text:span text:style-name="bold">산</text:span>안 豫算</text:p>`

func textBox(attributes, paragraphs string) string {
	return `<draw:frame svg:width="9cm" svg:height="2cm" ` + attributes + `><draw:text-box>` + paragraphs + `</draw:text-box></draw:frame>`
}

// office converts files with LibreOffice.
type office struct{ dir string }

func (o office) convert(t *testing.T, name string, data []byte, filter string) []byte {
	t.Helper()
	testenv.WriteFile(t, filepath.Join(o.dir, name), data)
	out := t.TempDir()
	testenv.Run(t, o.dir, "soffice", "-env:UserInstallation=file://"+filepath.ToSlash(o.dir)+"/profile", "--headless", "--convert-to", filter, "--outdir", out, name)
	extension, _, _ := strings.Cut(filter, ":")
	return testenv.ReadFile(t, filepath.Join(out, strings.TrimSuffix(name, filepath.Ext(name))+"."+extension))
}

func TestHeavyLibreOffice(t *testing.T) {
	o := office{t.TempDir()}
	t.Run("text", func(t *testing.T) {
		source := flatODF("text", `<style:master-page style:name="Standard" style:page-layout-name="page"><style:header><text:p>머리글</text:p></style:header></style:master-page>`,
			`<text:tracked-changes><text:changed-region text:id="c"><text:deletion><office:change-info xmlns:dc="http://purl.org/dc/elements/1.1/">`+
				`<dc:creator>담당</dc:creator><dc:date>2024-03-01T09:30:00</dc:date></office:change-info><text:p>지운 글</text:p></text:deletion></text:changed-region></text:tracked-changes>`+splitWord+
				`<text:p>본<text:change text:change-id="c"/><text:note text:note-class="footnote"><text:note-body><text:p>각주</text:p></text:note-body></text:note>문`+
				`<office:annotation><text:p>의견</text:p></office:annotation>`+textBox(`text:anchor-type="paragraph"`, "<text:p>글상자</text:p>")+`</text:p>`+
				`<table:table><table:table-column table:number-columns-repeated="2"/><table:table-row><table:table-cell><text:p>왼쪽</text:p></table:table-cell>`+
				`<table:table-cell><text:p>오른쪽</text:p></table:table-cell></table:table-row></table:table>`)
		wantLines(t, extract(t, content.ODT, o.convert(t, "a.fodt", source, "odt")), "예산안 豫算", "본문", "글상자", "각주", "의견", "왼쪽", "오른쪽", "머리글")
		wantLines(t, extract(t, content.DOCX, o.convert(t, "a.fodt", source, "docx")), "예산안 豫算", "본문", "글상자", "왼쪽", "오른쪽", "머리글", "각주", "의견")
	})
	t.Run("spreadsheet", func(t *testing.T) {
		source := flatODF("spreadsheet", "", `<table:table table:name="세출"><table:table-row><table:table-cell><office:annotation><text:p>의견</text:p></office:annotation>`+splitWord+
			`</table:table-cell><table:table-cell office:value-type="float" office:value="1500"/>`+
			`<table:table-cell table:style-name="date" office:value-type="date" office:date-value="2024-03-01"/></table:table-row></table:table>`)
		for _, format := range []content.Format{content.ODS, content.XLSX} {
			wantWords(t, extract(t, format, o.convert(t, "a.fods", source, string(format))), "세출\n", "\n예산안 豫算\n1500\n2024-03-01\n", "\n의견\n")
		}
	})
	t.Run("presentation", func(t *testing.T) {
		source := flatODF("presentation", "", `<draw:page>`+textBox("", splitWord)+`<presentation:notes>`+textBox(`presentation:class="notes"`, "<text:p>발표 메모</text:p>")+
			`</presentation:notes></draw:page><draw:page>`+textBox("", "<text:p>둘째 장</text:p>")+`</draw:page>`)
		for _, format := range []content.Format{content.ODP, content.PPTX} {
			wantLines(t, extract(t, format, o.convert(t, "a.fodp", source, string(format))), "예산안 豫算", "발표 메모", "둘째 장")
		}
	})
	t.Run("PDF", func(t *testing.T) {
		testenv.Command(t, pdfTool)
		const (
			owner = `pdf:writer_pdf_Export:{"RestrictPermissions":{"type":"boolean","value":"true"},"PermissionPassword":{"type":"string","value":"1234"},` +
				`"EnableCopyingOfContent":{"type":"boolean","value":"false"}}`
			user = `pdf:writer_pdf_Export:{"EncryptFile":{"type":"boolean","value":"true"},"DocumentOpenPassword":{"type":"string","value":"1234"}}`
		)
		source := fixture.DOCX("예산안", "budget")
		restricted := o.convert(t, "a.docx", source, owner)
		if !strings.Contains(string(restricted), "/Encrypt") {
			t.Error("LibreOffice did not set the owner's password")
		}
		wantLines(t, extract(t, content.PDF, restricted), "예산안", "budget")
		wantState(t, extract(t, content.PDF, o.convert(t, "a.docx", source, user)), content.Encrypted, "password")
	})
}
