//go:build unix

package pdfa

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// realConverter wants all the programs. The Makefile installs @rhwp/core in the checkout.
func realConverter(t *testing.T) *Converter {
	t.Helper()
	t.Setenv("NODE_PATH", testenv.Root(".tools", "rhwp-"+rhwpVersion, "node_modules"))
	for _, tool := range Tools() {
		if !tool.IsInstalled() {
			testenv.Lacks(t, tool.Name)
		}
	}
	return newConverter(t, 2*time.Minute)
}

func fileDocument(t *testing.T, path string) Document {
	t.Helper()
	return document(filepath.Base(path), testenv.ReadFile(t, path))
}

// wantPDFA has veraPDF validate all the files in one run.
func wantPDFA(t *testing.T, files []string) {
	t.Helper()
	bin := testenv.Root(".tools", "verapdf", "bin")
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	said, _ := testenv.Command(t, "verapdf", slices.Concat([]string{"--flavour", "1b", "--format", "text", "--verbose"}, files)...).Output()
	passed := regexp.MustCompile(`(?m)^PASS `).FindAll(said, -1)
	if len(files) == 0 || len(passed) != len(files) {
		t.Errorf("veraPDF passed %d of %d:\n%s", len(passed), len(files), said)
	}
}

// flat returns an OpenDocument file of a kind, as plain XML.
func flat(kind, styles, body string) []byte {
	var namespaces string
	for _, prefix := range []string{"office", "text", "table", "style", "presentation"} {
		namespaces += fmt.Sprintf(` xmlns:%[1]s="urn:oasis:names:tc:opendocument:xmlns:%[1]s:1.0"`, prefix)
	}
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?><office:document%s xmlns:draw="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0"
		xmlns:svg="urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0" xmlns:xlink="http://www.w3.org/1999/xlink"
		office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.%[2]s"><office:automatic-styles>%[3]s</office:automatic-styles>
		<office:body><office:%[2]s>%[4]s</office:%[2]s></office:body></office:document>`, namespaces, kind, styles, body)
}

// savedAs has LibreOffice save a flat file in other formats.
func savedAs(t *testing.T, name string, data []byte, extensions ...string) (documents []Document) {
	t.Helper()
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, name), data)
	for _, extension := range extensions {
		testenv.Run(t, dir, "soffice", "--headless", "-env:UserInstallation="+fileURL(filepath.Join(dir, "profile")), "--convert-to", extension, name)
		documents = append(documents, fileDocument(t, filepath.Join(dir, strings.TrimSuffix(name, filepath.Ext(name))+"."+extension)))
	}
	return documents
}

func sheet(name, attributes, text string) string {
	return fmt.Sprintf(`<table:table table:name="%s" %s><table:table-row><table:table-cell><text:p>%s</text:p></table:table-cell></table:table-row></table:table>`, name, attributes, text)
}

func TestHeavyCopiesOfOfficeDocumentsAndPDFs(t *testing.T) {
	c := realConverter(t)
	const words = "청사 보수 예산"
	slide := `<draw:page><draw:frame svg:x="2cm" svg:y="2cm" svg:width="15cm" svg:height="3cm"><draw:text-box><text:p>` + words + `</text:p></draw:text-box></draw:frame></draw:page>`
	documents := slices.Concat(
		savedAs(t, "a.fodt", flat("text", "", "<text:p>"+words+"</text:p>"), "odt", "docx", "doc", "rtf", "pdf"),
		savedAs(t, "a.fods", flat("spreadsheet", "", sheet("Sheet1", "", words)), "ods", "xlsx", "xls"),
		savedAs(t, "a.fodp", flat("presentation", "", slide), "odp", "pptx", "ppt"),
		[]Document{document("a.csv", "항목,금액\n"+words+",1200\n")},
	)
	var copies []string
	for _, doc := range documents {
		made, err := c.Convert(t.Context(), doc)
		if err != nil {
			t.Errorf("%s: %v", doc.Name, err)
			continue
		}
		text := testenv.Run(t, "", "pdftotext", made.Path, "-")
		if made.Text.Characters < 6 || made.Text.Missing > 0 || !strings.Contains(strings.Join(strings.Fields(string(text)), " "), words) {
			t.Errorf("%s: %+v in %q", doc.Name, made.Text, text)
		}
		copies = append(copies, made.Path)
	}
	made, err := c.Convert(t.Context(), document("with no font.pdf", fixture.PageClaimingPDFA("minutes", 0, "")))
	testenv.Check(t, err)
	wantPDFA(t, append(copies, made.Path))
}

func TestHeavyAHiddenSheetIsLostText(t *testing.T) {
	c := realConverter(t)
	hidden := `<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>`
	sheets := sheet("A", "", "예산") + sheet("B", `table:style-name="hidden"`, "숨긴 내역")
	for _, doc := range savedAs(t, "a.fods", flat("spreadsheet", hidden, sheets), "xlsx", "xls") {
		_, err := c.Convert(t.Context(), doc)
		wantNoCopy(t, err, Refused, "숨긴내역")
	}
}

func TestHeavyANumberThatDoesNotFitItsColumnIsLostText(t *testing.T) {
	c := realConverter(t)
	narrow := `<style:style style:name="narrow" style:family="table-column"><style:table-column-properties style:column-width="0.8cm"/></style:style>`
	table := `<table:table table:name="A"><table:table-column table:style-name="narrow"/><table:table-row>` +
		`<table:table-cell office:value-type="float" office:value="123456789012"/></table:table-row></table:table>`
	for _, doc := range savedAs(t, "a.fods", flat("spreadsheet", narrow, table), "xlsx", "xls") {
		_, err := c.Convert(t.Context(), doc)
		wantNoCopy(t, err, Refused, "too narrow")
	}
}

func TestHeavyAType3FontIsRefused(t *testing.T) {
	c := realConverter(t)
	j := &job{dir: t.TempDir(), timeLimit: time.Minute}
	// This font has no bold, so Chromium draws one.
	testenv.Check(t, j.write("a.html", []byte(`<meta charset="utf-8"><b style="font-family: OpenSymbol, UnGungseo">기록</b>`)))
	printed, err := printPages(t.Context(), j, j.path("a.html"))
	testenv.Check(t, err)
	_, err = c.Convert(t.Context(), fileDocument(t, printed))
	wantNoCopy(t, err, Refused, "Type 3")
}
