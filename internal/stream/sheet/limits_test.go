package sheet_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/stream/sheet"
	"archivefs/internal/test/testenv"
)

// book is the XML inside the parts of a workbook.
type book struct{ rows, merged, strings, formats, sheets string }

func (b book) write(t *testing.T) string {
	t.Helper()
	const namespaces = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">`
	const relationship = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/></Relationships>`
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`},
		{"_rels/.rels", fmt.Sprintf(relationship, "officeDocument", "xl/workbook.xml")},
		{"xl/_rels/workbook.xml.rels", fmt.Sprintf(relationship, "worksheet", "worksheets/sheet1.xml")},
		{"xl/workbook.xml", "<workbook" + namespaces + `<sheets><sheet name="a" sheetId="1" r:id="r1"/>` + b.sheets + "</sheets></workbook>"},
		{"xl/worksheets/sheet1.xml", "<worksheet" + namespaces + "<sheetData>" + b.rows + "</sheetData><mergeCells>" + b.merged + "</mergeCells></worksheet>"},
		{"xl/sharedStrings.xml", "<sst" + namespaces + b.strings + "</sst>"},
		{"xl/styles.xml", "<styleSheet" + namespaces + "<numFmts>" + b.formats + "</numFmts></styleSheet>"},
	} {
		w, err := archive.Create(part[0])
		testenv.Check(t, err)
		_, err = io.WriteString(w, part[1])
		testenv.Check(t, err)
	}
	testenv.Check(t, archive.Close())
	return testenv.WriteFile(t, filepath.Join(t.TempDir(), "list.xlsx"), data.Bytes())
}

// numbered repeats a pattern for the numbers from 1 to n.
func numbered(pattern string, n int) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(pattern, "#", fmt.Sprint(i+1)))
	}
	return text.String()
}

func TestAWorkbookPastALimitIsRefused(t *testing.T) {
	for _, c := range []struct {
		want string
		book book
	}{
		{"cell XFD1 is past column AMJ", book{rows: `<row r="1"><c r="XFD1"><v>1</v></c></row>`}},
		{"cell AMK1 is past", book{rows: "<row>" + strings.Repeat("<c/>", 1025) + "</row>"}},
		{"500,000 cells", book{rows: numbered(`<row r="#"><c r="AMJ#"/></row>`, 1000)}},
		{"500,000 cells", book{rows: numbered(`<row r="#"><c r="A#"><v>1</v></c></row>`, 1000), merged: `<mergeCell ref="AMJ1:AMJ1000"/>`}},
		{"1,200,000 rows", book{rows: `<row r="2000000000"/>`}},
		{"bytes of text", book{rows: numbered(`<row><c t="s"><v>1</v></c></row>`, 65), strings: "<si/><si><t>" + strings.Repeat("a", 1<<20) + "</t></si>"}},
		{"when unzipped", book{rows: strings.Repeat(" ", 64<<20)}},
		{"20,000 merged", book{merged: numbered(`<mergeCell ref="A#:B#"/>`, 20_001)}},
		{"A1:B2 and B2:C3 overlap", book{merged: `<mergeCell ref="A1:B2"/><mergeCell ref="B2:C3"/>`}},
		{"2,000 formats", book{formats: numbered(`<numFmt numFmtId="#"/>`, 2001)}},
		{"a number format", book{formats: `<numFmt formatCode="` + strings.Repeat("0", 1025) + `"/>`}},
		{"256 sheets", book{sheets: numbered(`<sheet name="#"/>`, 256)}},
		{"the same file", book{sheets: `<sheet name="b" sheetId="2" r:id="r1"/>`}},
		{"XML elements", book{strings: strings.Repeat("<si/>", 1_000_001)}},
	} {
		_, err := sheet.Read(c.book.write(t))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAWorkbookMayReachTheLastRowAndMergeAllOfItsWidth(t *testing.T) {
	b := book{rows: `<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="B1048576"><v>2</v></c></row>`, merged: `<mergeCell ref="A1:XFD1"/>`}
	sheets, err := sheet.Read(b.write(t))
	if !strings.Contains(fmt.Sprint(sheets), "{1 [1]} {1048576 [ 2]}") {
		t.Errorf("%v, %v", sheets, err)
	}
}
