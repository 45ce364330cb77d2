package ead_test

import (
	"crypto/x509"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/export/ead"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func readDescription(t *testing.T, text string) (ead.Description, error) {
	t.Helper()
	return ead.ReadDescription(testenv.WriteFile(t, filepath.Join(t.TempDir(), "d.yaml"), []byte(text)))
}

// describedAid returns the text of a finding aid that the schema accepts.
func describedAid(t *testing.T, e *archivetest.Env, agency, description string) string {
	t.Helper()
	described, err := readDescription(t, description)
	testenv.Check(t, err)
	file, _ := write(t, e, ead.Options{Agency: agency, Description: described})
	return string(testenv.ReadFile(t, file))
}

func wantOnce(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if strings.Count(text, want) != 1 {
			t.Errorf("%s stands %d times in %s", want, strings.Count(text, want), text)
		}
	}
}

// paperElements are the names of tables 7 and 8, with what the value V must become.
var paperElements = map[string]string{
	"unitid": "<unitid>V<", "unittitle": "<unittitle>V<", "unitdate": "<unitdate>V<", "extent": "<extent>V<", "origination": "<origination><corpname>V<",
	"subarea": "<subarea>V<", "repository": "<repository><corpname>V<", "langagematerial": "<langmaterial>V<", "bioghist": "<bioghist><p>V<",
	"scopecontent": "<scopecontent><p>V<", "abstract": "<abstract>V<", "arrangement": "<arrangement><p>V<", "num": "<odd><p><num>V<",
	"userrestrict": "<userestrict><p>V<", "accessrestrict": "<accessrestrict><p>V<", "custodihist": "<custodhist><p>V<", "수집이관이력": "<p>V</p><acqinfo>",
	"수집이관기관": "<corpname>V</corpname></p></acqinfo></custodhist>", "acqinfo": "\n<acqinfo><p>V<", "appraisal": "<appraisal><p>V<",
	"legalstatus": "<legalstatus>V</legalstatus></accessrestrict>", "phystech": "<phystech><p>V<", "materialspec": "<materialspec>V<",
	"originalsloc": "<originalsloc><p>V<", "altformavail": "<altformavail><p>V<", "separatedmaterial": "<separatedmaterial><p>V<",
	"relatedmaterial": "<relatedmaterial><p>V<", "bibliography": "<bibliography><p>V<", "odd": "<p>V</p></odd>", "processinfo": "<processinfo><p>V<",
	"function": "<function>V<", "genreform": "<genreform>V<", "subject": "<subject>V<", "dao": `xlink:href="V"`,
}

func TestEveryElementOfThePaperCanBeDescribedAtEveryLevel(t *testing.T) {
	e := sample(t)
	for _, prefix := range []string{"", "units:\n 9990001:\n", "units:\n S9:\n", "units:\n F-2015-7:\n", "units:\n 9990001/S9/F-2015-7/R-1:\n"} {
		description := prefix
		valueOf := func(name string) string { return fmt.Sprintf("v%x", name) }
		for name := range paperElements {
			description += "  " + name + ": " + valueOf(name) + "\n"
		}
		text := describedAid(t, e, "9990001", description)
		for name, form := range paperElements {
			if !strings.Contains(text, strings.Replace(form, "V", valueOf(name), 1)) {
				t.Errorf("under %q, %s is not written as %s", prefix, name, form)
			}
		}
	}
	if e.Warnings() != "[]" {
		t.Error(e.Warnings())
	}
}

func TestHeaderHasItsOptionalElements(t *testing.T) {
	text := describedAid(t, sample(t), "9990001", description+`created: 2023-01-02
frontmatter: [머리말, 일러두기]
revisiondesc: [{date: 2024-03-01, item: 계열 추가}, {item: 고침, date: 2025}]
`)
	wantOnce(t, text, "</publisher><date>2023-01-02</date></publicationstmt>", "<descrules>영구기록물 기술규칙 (2008)</descrules>",
		"<revisiondesc><change><date>2024-03-01</date><item>계열 추가</item></change><change><date>2025</date><item>고침</item></change></revisiondesc>",
		"</eadheader>\n<frontmatter><div><p>머리말</p><p>일러두기</p></div></frontmatter>")
	departures := check(t, text)
	if departures != nil {
		t.Error(departures)
	}
}

func TestUnitIsNamedWithinItsAgency(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes(), (&fixture.NEO2{Edit: func(xml string) string { return strings.ReplaceAll(xml, "9990001", "9990007") }}).Bytes())
	text := describedAid(t, e, "", `units:
  9990007/S9: {title: 둘째 기관의 계열}
  S9: {title: 어느 계열}
  9990001/F-2015-7: {title: 첫 기관의 철}
  9990007/S9/F-2015-7: {title: 둘째 기관의 철}
  9990008/S9: {title: 없는 계열}
`)
	first, second, _ := strings.Cut(text, "</c01>")
	wantOnce(t, first, "어느 계열", "첫 기관의 철")
	wantOnce(t, second, "둘째 기관의 계열", "둘째 기관의 철")
	wantOnce(t, text, "어느 계열", "첫 기관의 철", "둘째 기관의 계열", "둘째 기관의 철")
	wantOnce(t, e.Warnings(), `"9990008/S9" is not used`, `"S9" applies to 2 units`, "9990")
}

func TestNothingInADescriptionIsDroppedSilently(t *testing.T) {
	for text, want := range map[string]string{
		"shelf: 3":                              `line 1: "shelf" is not one of abstract,`,
		"units: S1":                             "units must have identifiers",
		"units: {S1: 예산}":                       "must have names and values",
		"units: {S1: {author: 기록원}}":            "author is not used",
		"revisions: 고침":                         "one date and one item",
		"revisions: {date: 1, item: a, by: b}":  "one date and one item",
		"revisions: {date: 1, item: [a, b]}":    "one date and one item",
		"link: 'javascript:print()'":            "is not an http or https URL",
		"link: 'https://example.org/?part=50%'": "is not an http or https URL",
	} {
		described, err := readDescription(t, text)
		got := fmt.Sprint(err, described.Warnings)
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestFullyDescribedRecord(t *testing.T) {
	dir := t.TempDir()
	meta := testenv.WriteFile(t, filepath.Join(dir, "meta.yaml"), testenv.ReadFile(t, testenv.Shared(t, "cases/lists/fully-described.yaml")))
	testenv.WriteFile(t, filepath.Join(dir, "a.txt"), []byte("a"))
	testenv.WriteFile(t, filepath.Join(dir, "b.txt"), []byte("b"))
	request := pack.Request{Out: filepath.Join(dir, "record.neo")}
	testenv.Check(t, request.ReadMeta(meta))
	id := fixture.Root().Issue("기록관", fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	maker := pack.Maker{Signer: &pki.Signer{Key: id.Key, Certificate: id.Certificate}, Now: time.Now}
	_, err := maker.Pack(t.Context(), record.NEO2, request)
	testenv.Check(t, err)
	e := archivetest.New(t)
	e.IngestPaths(archive.Options{}, request.Out)

	text := describedAid(t, e, "", "")
	top, _, _ := strings.Cut(text, "<dsc")
	_, item, _ := strings.Cut(text, `level="item"`)
	for _, unit := range []string{top, item} {
		wantOnce(t, unit, "<extent>120쪽</extent>", "<originalsloc><p>제3서고 12-4-2</p></originalsloc>", "<phystech><p>비전자기록물</p><p>종이</p>",
			"<custodhist><p>2008-01-01 인계: 시설과, 인수: 기록관</p><acqinfo><p><corpname>시설과</corpname></p></acqinfo></custodhist>",
			"<legalstatus>정보공개법 제9조 제1항 제2호</legalstatus>")
	}
	wantOnce(t, item, `<num type="문서번호">행정12410-000099</num>`, "<relatedmaterial><p>관련건: R9 (준공 보고)</p></relatedmaterial>",
		"공개제한 부분: 1-5, 8, 10", "공개 예정일: 2020-01-01", "부제목: 지하 배치도")
}

func TestDamagedObjectIsDescribedFromTheIndex(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Title: "다친 기록"}).Bytes())
	for _, pattern := range []string{"derived.bin", "package/*"} {
		names, err := filepath.Glob(e.Path("objects/*/*/*/v1/content/" + pattern))
		testenv.Check(t, err)
		testenv.FlipBit(t, names[0], 0, 0)
	}
	wantOnce(t, describedAid(t, e, "", ""), "<unittitle>다친 기록</unittitle>")
	wantOnce(t, e.Warnings(), archivetest.RecordID+" is described from the index alone")
}
