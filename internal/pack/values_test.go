package pack_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"archivefs/internal/format/draft"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestEveryFormatRefusesWhatItCannotUnderstand(t *testing.T) {
	o := newOffice(t)
	for _, c := range []struct {
		want  string
		pairs []string
	}{
		{"not a retention period", []string{"retention", "1O년"}},
		{"not a retention period", []string{"RetentionPeriod", "오래"}},
		{"not one of 공개", []string{"공개여부", "비공게"}},
		{"not one of 공개", []string{"ExternalAccessCon/ExternalAccessControl", "Y"}},
		{"not one of 일반", []string{"security", "4급비밀"}},
		{"not a date", []string{"date", "2012-02-30"}},
		{"not yet come", []string{"date", "2912-03-05"}},
		{"not the year of", []string{"date", "2012-03-05", "year", "2013"}},
		{"other grounds", []string{"disclosure", "비공개(5호)", "ground", "6"}},
		{"says 공개", []string{"disclosure", "공개", "ground", "6"}},
		{"spreadsheet's error", []string{"agency", "#N/A"}},
		{"ditto mark", []string{"agency", "〃"}},
	} {
		for _, format := range formats {
			_, err := o.Pack(t.Context(), format, o.request(append(c.pairs, "title", "지침")...))
			if !draft.IsFault(err) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s, %v: got %v, want %q", format, c.pairs, err, c.want)
			}
		}
	}
}

func TestEveryFormatHasTheOfficesFields(t *testing.T) {
	for _, format := range formats {
		o := newOffice(t)
		path := o.pack(format, o.request("제목", "지침", "처리과", "기획과", "처리과코드", "S-77", "단위과제", "예산편성", "단위과제코드", "U-88",
			"등록번호", "N-99", "문서번호", "기획과-12", "생산년도", "2012", "생산일자", "40973", "공개구분", "부분 공개(5, 6호)", "보존기간", "10"))
		s := o.open(path).Latest().Summary
		if s.Section != "기획과" || s.Disclosure != "부분공개" || s.Ground != "5호,6호" || !s.Created.Equal(time.Date(2012, 3, 5, 0, 0, 0, 0, record.KST)) {
			t.Errorf("%s: %+v", format, s)
		}
		if format != record.AIP && s.Retention != "10년" {
			t.Errorf("%s: the period is %q", format, s.Retention)
		}
		data, err := os.ReadFile(path)
		testenv.Check(t, err)
		for _, want := range []string{"S-77", "예산편성", "U-88", "N-99", "기획과-12"} {
			if !strings.Contains(string(data), ">"+want+"<") {
				t.Errorf("%s lacks %s", format, want)
			}
		}
	}
}

func TestAMonthIsNotSignedAsADayInSilence(t *testing.T) {
	for _, format := range formats {
		o := newOffice(t)
		result, err := o.Pack(t.Context(), format, o.request("title", "지침", "date", "2012년 3월", "file-id", "F"))
		testenv.Check(t, err)
		made := o.open(result.Path)
		data, err := os.ReadFile(result.Path)
		testenv.Check(t, err)
		if !strings.Contains(string(data), "2012-03<") || !made.Latest().Summary.Created.Equal(time.Date(2012, 3, 1, 0, 0, 0, 0, record.KST)) {
			t.Errorf("%s does not keep the month: %+v", format, made.Latest().Summary)
		}
		if format == record.AIP {
			continue
		}
		if !strings.Contains(result.Warnings[len(result.Warnings)-1].Text(), "needs a day") {
			t.Errorf("%s: %v", format, result.Warnings)
		}
		revised, err := o.Revise(t.Context(), made, o.request("date", "2012-03-05"))
		testenv.Check(t, err)
		before, after := made.Latest().Summary.Description, o.open(revised.Path).Latest().Summary.Description
		if !strings.Contains(before, "2012-03") || after != "" {
			t.Errorf("%s: the description is %q, and %q once the day is known", format, before, after)
		}
	}
}

func TestAnUnknownDateIsNeverToday(t *testing.T) {
	o := newOffice(t)
	for _, format := range formats {
		empty := o.readList(format, "제목,생산일자,문서,출력\n지침,,a.txt,"+string(format)+"\n", pack.ListOptions{}).Rows[0].Request
		for _, r := range []pack.Request{empty, o.request("title", "지침", "date", "미상")} {
			made := o.open(o.pack(format, r))
			if !made.Latest().Summary.Created.IsZero() {
				t.Errorf("%s is dated %s", format, made.Latest().Summary.Created)
			}
			if format != record.NEO2 {
				continue
			}
			converted, err := o.Convert(t.Context(), made, pack.Request{Out: r.Out + ".neo3"})
			testenv.Check(t, err)
			s := o.open(converted.Path).Latest().Summary
			if !s.Created.IsZero() || s.DateFault != record.FaultNoDate {
				t.Errorf("converted: %+v", s)
			}
		}
	}
}
