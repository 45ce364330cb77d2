package pack_test

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

const list = "2012년 이관 목록,,,,,\r\n\r\n연번,제목,식별자,생산일자,문서,공개 여부\r\n" +
	"1,\"예산, \"\"지침\"\"\n둘째 줄\",007,2012년 3월 5일,하위\\가.hwp; 나.hwp,부분 공개\r\n" +
	"2,회의,8,3월쯤,나.hwp,\r\n3,회의,9,,없음.hwp,\r\n4,,10,,나.hwp,\r\n5,회의,007,,나.hwp,\r\n,,,,,\r\n"

func workbook(t *testing.T) []byte {
	t.Helper()
	book := excelize.NewFile()
	for cell, row := range map[string][]string{
		"A1": {"2012년 이관 목록"}, "A3": {"연번", "제목", "식별자", "생산일자", "문서", "공개 여부"}, "A4": {"1", "예산, \"지침\"\n둘째 줄", "", "", "하위\\가.hwp\n나.hwp", "부분공개"},
		"A5": {"2", "회의", "8", "3월쯤", "나.hwp"}, "A6": {"3", "회의", "9", "", "없음.hwp"}, "A7": {"4", "", "10", "", "나.hwp"}, "A8": {"5", "회의", "007", "", "나.hwp"},
	} {
		testenv.Check(t, book.SetSheetRow("Sheet1", cell, &row))
	}
	// Format 31 is Korean Excel's "2012년 03월 05일".
	for cell, c := range map[string]struct {
		value int
		style excelize.Style
	}{"C4": {7, excelize.Style{CustomNumFmt: new("000")}}, "D4": {40973, excelize.Style{NumFmt: 31}}} {
		style, err := book.NewStyle(&c.style)
		testenv.Check(t, errors.Join(err, book.SetCellInt("Sheet1", cell, int64(c.value)), book.SetCellStyle("Sheet1", cell, cell, style)))
	}
	data, err := book.WriteToBuffer()
	testenv.Check(t, err)
	return bytes.Clone(data.Bytes())
}

func TestListsAsExcelSavesThem(t *testing.T) {
	cp949, _ := korean.EUCKR.NewEncoder().String(list)
	tabs, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(strings.ReplaceAll(list, ",", "\t"), "예산\t", "예산,"))
	for name, data := range map[string][]byte{"CP949": []byte(cp949), "BOM": []byte("\ufeff" + list), "UTF-16": []byte(tabs), "xlsx": workbook(t)} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			o.file("하위/가.hwp", []byte("가"))
			o.file("나.hwp", []byte("나"))
			read, err := pack.ReadList(o.file("list", data), record.NEO2, pack.Request{Out: o.dir}, pack.ListOptions{})
			rows := read.Rows
			if err != nil || len(rows) != 5 || rows[0].Err != nil {
				t.Fatalf("%+v, %v", rows, err)
			}
			made := o.open(o.pack(record.NEO2, rows[0].Request))
			if s := made.Latest().Summary; s.Title != "예산, \"지침\"\n둘째 줄" || s.RecordID != "007" || s.Disclosure != "부분공개" ||
				!s.Created.Equal(time.Date(2012, 3, 5, 0, 0, 0, 0, record.KST)) || len(documents(made)) != 2 || filepath.Base(rows[0].Out) != "007.neo" {
				t.Errorf("%+v", s)
			}
			for i, want := range []string{"row 5, column D (생산일자)", "row 6, column E (문서)", "row 7, column B (제목): it is empty", "row 8: row 4 is also"} {
				err := rows[i+1].Err
				if err == nil {
					_, err = o.Pack(t.Context(), record.NEO2, rows[i+1].Request)
				}
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %q", err, want)
				}
			}
		})
	}
}
