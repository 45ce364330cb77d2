package ead_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/access"
	"archivefs/internal/export/ead"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const description = `repository: 견본 기록원
title: 견본 기록
행정연혁: [첫 문단, 둘째 문단]
scope: 범위
arrangement: 철과 건
userestrict: 자유 이용
custody: 이관
language: 한국어
function: 청사 관리
units:
  S9: {title: 시설, scope: 시설 기록}
  F-2015-7: {scope: 철의 범위}
  9990001_S9_F-2015-7_R-1: {scope: 건의 범위}
  9990001_S9_F-2015-7_R-2: {scope: 건의 범위}
`

func sample(t *testing.T) *archivetest.Env {
	t.Helper()
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{Title: "<b>&]]>", Documents: []fixture.Document{{Name: "가 #1?.hwp", Data: make([]byte, 1000)}}}).Bytes(),
		(&fixture.NEO2{ID: "R-2", Title: "감춘 제목", Documents: []fixture.Document{{Name: "b", Data: make([]byte, 234)}},
			Edit: fixture.Replace(">공개<", ">비공개<", "<TransactionDateTime>2015", "<TransactionDateTime>2011")}).Bytes())
	return e
}

// write returns a finding aid that the schema accepts, and what it lacks.
func write(t *testing.T, e *archivetest.Env, opts ead.Options) (file string, missing []string) {
	t.Helper()
	var out bytes.Buffer
	missing, err := ead.Write(t.Context(), &out, e.Archive, opts)
	testenv.Check(t, err)
	file = testenv.WriteFile(t, filepath.Join(t.TempDir(), "aid.xml"), out.Bytes())
	t.Setenv("XML_CATALOG_FILES", testenv.Shared(t, "public/ead/catalog.xml"))
	testenv.Run(t, "", "xmllint", "--nonet", "--noout", "--schema", testenv.Shared(t, "public/ead/ead.xsd"), file)
	return file, missing
}

func check(t *testing.T, text string) (messages []string) {
	t.Helper()
	testenv.Check(t, ead.Check(strings.NewReader(text), func(d ead.Departure) { messages = append(messages, d.Unit+": "+d.Message.String()) }))
	return messages
}

func TestDescribedAidIsComplete(t *testing.T) {
	described, err := ead.ReadDescription(testenv.WriteFile(t, filepath.Join(t.TempDir(), "d.yaml"), []byte(description)))
	testenv.Check(t, err)
	file, missing := write(t, sample(t), ead.Options{Agency: "견본", Description: described})
	text := string(testenv.ReadFile(t, file))
	if departures := check(t, text); missing != nil || departures != nil {
		t.Errorf("%v, %v", missing, departures)
	}
	for _, want := range []string{
		`<archdesc level="recordgrp">`, `<c01 level="series">`, `<c02 level="file">`, `<c03 level="item">`, `normal="2011-06-01/2015-06-01"`,
		"<extent>2건</extent><extent>전자파일 2개</extent><extent>1,234바이트</extent>", "<subarea>총무과<", `href="packages/9990001_S9_F-2015-7_R-1/originals/%EA%B0%80%20%231_.hwp"`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("it has no %s", want)
		}
	}
	legacy, _ := korean.EUCKR.NewEncoder().String(strings.Replace(text, "UTF-8", "EUC-KR", 1))
	for edited, want := range map[string]string{
		legacy: "", "\ufeff" + text: "", strings.ReplaceAll(strings.ReplaceAll(text, "<c03", "<c"), "/c03", "/c"): "c: components should be numbered",
		strings.Replace(text, "<p>이관</p>", "<head>이력</head>", 1): "archdesc: custodhist (보존이력) is empty", text[:len(text)/2]: "cannot be read as XML",
		strings.ReplaceAll(text, "originalsloc", "odd"): "originalsloc (원본의 존재와 위치) is missing", "<html/>": "not a finding aid", "": "<archdesc> is missing",
	} {
		if got := strings.Join(check(t, edited), "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestWhatIsMissingIsListedAndNotInvented(t *testing.T) {
	write(t, archivetest.New(t), ead.Options{})
	file, missing := write(t, sample(t), ead.Options{Audience: access.Public})
	text := string(testenv.ReadFile(t, file))
	if !strings.Contains(strings.Join(missing, "\n"), "<bioghist>") || !strings.Contains(text, "<bioghist><p/></bioghist>") || !strings.Contains(text, `<c04 level="item">`) {
		t.Errorf("%v\n%s", missing, text)
	}
	if strings.Contains(text, "감춘") || strings.Contains(text, "2011-") || strings.Contains(text, "비공개") {
		t.Errorf("a closed record has left a trace in %s", text)
	}
}
