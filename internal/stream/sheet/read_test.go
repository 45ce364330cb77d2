package sheet_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"

	"archivefs/internal/stream/sheet"
	"archivefs/internal/test/testenv"
)

func TestSplit(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n\"공개\" 지침,c\n둘,d\n\"공개\" 셋,e":      `[{1 [a b]} {2 ["공개" 지침 c]} {3 [둘 d]} {4 ["공개" 셋 e]}] <nil>`,
		"\"a\r\nb\";\"\"\"\"\r\n\r\nc; \"d;\" ;": "[{1 [a\nb \"]} {3 [c d;]}] <nil>",
		"sep=|\na,b|c\n":                         "[{1 [a,b c]}] <nil>",
		"a,b\nc,\"d\ne,f\n":                      "[{1 [a b]}] row 2: a quotation mark is not closed",
	} {
		if rows, err := sheet.Split(text); fmt.Sprint(rows, " ", err) != want {
			t.Errorf("%q gives %v %v", text, rows, err)
		}
	}
}

func TestMergedCellsHoldForEachRow(t *testing.T) {
	book, name := excelize.NewFile(), filepath.Join(t.TempDir(), "list.xlsx")
	testenv.Check(t, errors.Join(book.SetSheetRow("Sheet1", "A1", &[]string{"하나", "대외비"}), book.SetCellStr("Sheet1", "A2", "둘"),
		book.MergeCell("Sheet1", "B1", "B3"), book.SaveAs(name)))
	if sheets, err := sheet.Read(name); fmt.Sprint(sheets) != "[[{1 [하나 대외비]} {2 [둘 대외비]}]]" {
		t.Errorf("%v, %v", sheets, err)
	}
}

func FuzzSplit(f *testing.F) {
	f.Add("a,\"b\"\"\n\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		if rows, _ := sheet.Split(text); len(rows) > len(text) {
			t.Errorf("%d rows", len(rows))
		}
	})
}
