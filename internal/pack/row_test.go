package pack_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func (o *office) readList(format record.Format, data string, opts pack.ListOptions) pack.List {
	o.t.Helper()
	for _, name := range []string{"a.txt", "b.txt", "b-공개용.txt", "c.txt"} {
		o.file(name, []byte(name))
	}
	list, err := pack.ReadList(o.file("list", []byte(data)), format, pack.Request{Out: o.dir}, opts)
	testenv.Check(o.t, err)
	return list
}

// planned returns what a dry run makes of each row: its values, or its error.
func (o *office) planned(list pack.List) (lines []string) {
	for _, row := range list.Rows {
		result, err := pack.Result{}, row.Err
		if err == nil {
			result, err = o.DryRun(o.t.Context(), record.NEO3, row.Request)
		}
		if err != nil {
			lines = append(lines, err.Error())
			continue
		}
		var pairs []string
		for _, v := range result.Values {
			pairs = append(pairs, v.Name+"="+v.Value)
		}
		lines = append(lines, strings.Join(pairs, " "))
	}
	return lines
}

func TestRowsAsOfficesWriteThem(t *testing.T) {
	for name, c := range map[string]struct {
		list    string
		columns []pack.Mapping
		want    []string
		skipped string
	}{
		"dittos": {list: "제목,기관명\n가,〃\n나,한빛시\n소계,2건\n상동,〃\n라,″\n", skipped: "[4]",
			want: []string{"column B (기관명): 〃 means the value above", "title=나 agency=한빛시", "title=나 agency=한빛시", "title=라 agency=한빛시"}},
		"error cells": {list: "제목,문서,보존기간,비고\n가,#N/A,#REF!,\n나,,-,#N/A\n", skipped: "[]", want: []string{"column C (보존기간): #REF!", "title=나"}},
		"totals": {list: "연번,제목,문서\n,합계,a.txt\n2,예산 소계,\n기획과 소계,2건,2\n합 계,\"1,200\"\n※ 2012년 기준\n", skipped: "[4 5 6]",
			want: []string{"title=합계 document=a.txt", "title=예산 소계"}},
		"decorations": {list: "① 제목(건명),※ 기관명*,\"생산일자\n(YYYY-MM-DD)\",보존기간(년),공개여부[필수],빈 칸\n가,시,2012,5,공개\n", skipped: "[]",
			want: []string{"title=가 agency=시 date=2012 retention=5년 disclosure=공개"}},
		"number formats": {list: "제목;기관코드;관리번호\n가;3,990,011;1.0\n나;3990011.0;1,234,567\n", skipped: "[]",
			want: []string{"agency-code=3990011 id=1.0", "agency-code=3990011 id=1234567"}},
		"files":               {list: "구분,철번호,기록물철명\n-,-,-\n철,F-1,예산\n", skipped: "[]", want: []string{"file-id=F-1 title=예산"}},
		"an error for a name": {list: "제목,출력\n가,#NAME?\n", skipped: "[]", want: []string{"column B (출력): #NAME?"}},
		"mappings": {list: "이름,소관,기관명,등록번호\n가,기획과,시,7\n", columns: []pack.Mapping{{Heading: "이름", Name: "title"}, {Heading: "소관", Name: "처리과"}, {Heading: "기관명"}},
			skipped: "[]", want: []string{"title=가 section=기획과 registration-number=7 id=7"}},
		"redacted copies": {list: "제목,문서,공개용 사본\n가,a.txt;b.txt,b-공개용.txt\n나,a.txt;b.txt,c.txt\n다,a.txt,c.txt\n", skipped: "[]",
			want: []string{"document=a.txt document=b.txt redacted=b-공개용.txt", "it is unclear which document", "document=a.txt redacted=c.txt"}},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			list := o.readList(record.NEO3, c.list, pack.ListOptions{Columns: c.columns})
			got := o.planned(list)
			if len(got) != len(c.want) || fmt.Sprint(list.Skipped) != c.skipped {
				t.Fatalf("got %q, without rows %v", got, list.Skipped)
			}
			for i, want := range c.want {
				if !strings.Contains(got[i], want) {
					t.Errorf("got %q, want %q", got[i], want)
				}
				if _, err := os.Stat(list.Rows[i].Out); err == nil && list.Rows[i].Err == nil {
					t.Errorf("a dry run wrote %s", list.Rows[i].Out)
				}
			}
		})
	}
}

func TestUnknownHeadingsAreNamedTogether(t *testing.T) {
	o := newOffice(t)
	name := o.file("list", []byte("제목,보존기한,제목(영문),xyzzy\n가,10,A,1\n"))
	_, err := pack.ReadList(name, record.NEO3, pack.Request{}, pack.ListOptions{})
	want := `column B, "보존기한" (the nearest known is 보존기간); column C, "제목(영문)" (the nearest known is 제목); column D, "xyzzy"`
	if err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
	for want, mapping := range map[string]pack.Mapping{"no column has": {Heading: "없음"}, "nearest known is title": {Heading: "xyzzy", Name: "titel"}} {
		_, err := pack.ReadList(name, record.NEO3, pack.Request{}, pack.ListOptions{Columns: []pack.Mapping{mapping}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOneOfSeveralSheetsIsPicked(t *testing.T) {
	o, book := newOffice(t), excelize.NewFile()
	for _, name := range []string{"2012", "2013"} {
		_, err := book.NewSheet(name)
		testenv.Check(t, errors.Join(err, book.SetSheetCol(name, "A1", &[]string{"제목", name + "년 지침"})))
	}
	data, err := book.WriteToBuffer()
	testenv.Check(t, err)
	got := o.planned(o.readList(record.NEO3, data.String(), pack.ListOptions{Sheet: "2013"}))
	if fmt.Sprint(got) != "[title=2013년 지침]" {
		t.Errorf("got %q", got)
	}
	for _, sheet := range []string{"", "2014"} {
		_, err := pack.ReadList(filepath.Join(o.dir, "list"), record.NEO3, pack.Request{}, pack.ListOptions{Sheet: sheet})
		if err == nil || !strings.Contains(err.Error(), `"2012", "2013"`) {
			t.Errorf("with the sheet %q: %v", sheet, err)
		}
	}
}

// filledTemplate returns a format's list template with a value below each heading.
func filledTemplate(t *testing.T, format record.Format, level record.Level) []byte {
	t.Helper()
	var blank bytes.Buffer
	testenv.Check(t, pack.WriteListTemplate(&blank, writerOf(t, format), level, lang.Korean))
	book, err := excelize.OpenReader(&blank)
	testenv.Check(t, err)
	rows, err := book.GetRows("목록")
	testenv.Check(t, err)
	values := map[string]string{
		"제목": "지침", "생산일자": "2012-03", "종료일자": "2013", "보존기간": "10년", "공개여부": "부분공개", "보안분류": "일반", "문서": "a.txt", "보존포맷": "b.txt", "공개용사본": "c.txt",
		"업무활용본": "c.txt",
	}
	var row []string
	for _, heading := range rows[0] {
		value, ok := values[heading]
		if !ok {
			value = "007"
		}
		row = append(row, value)
	}
	testenv.Check(t, book.SetSheetRow("목록", "A2", &row))
	filled, err := book.WriteToBuffer()
	testenv.Check(t, err)
	return filled.Bytes()
}

func TestEveryColumnOfTheListTemplateIsPacked(t *testing.T) {
	for _, format := range formats {
		for _, level := range []record.Level{record.LevelRecord, record.LevelFile} {
			if format == record.AIP && level == record.LevelFile {
				continue
			}
			o := newOffice(t)
			row := o.readList(format, string(filledTemplate(t, format, level)), pack.ListOptions{}).Rows[0]
			testenv.Check(t, row.Err)
			row.Level = level
			s := o.open(o.pack(format, row.Request)).Latest().Summary
			if s.Title != "지침" || s.AgencyCode != "007" || s.Section != "007" {
				t.Errorf("%s %s: %+v", format, level, s)
			}
		}
	}
}
