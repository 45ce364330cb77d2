package ead

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/browse"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// givenParticulars stands for the lists and formats that can say each thing. It counts the readings of each package.
type givenParticulars struct {
	byID  map[string]record.Particulars
	reads map[string]int
}

func (g givenParticulars) Particulars(p *index.Package) (record.Particulars, error) {
	g.reads[p.ID]++
	return g.byID[p.ID], nil
}

func (givenParticulars) Close() {}

func newWriter(t *testing.T, e *archivetest.Env, audience access.Audience) *writer {
	t.Helper()
	w := &writer{Options: Options{Audience: audience}, ctx: t.Context(), archive: e.Archive, missing: map[lack]int{}, details: newDetailCache(e.Archive, audience)}
	t.Cleanup(w.details.close)
	return w
}

// aidWith returns the agency's finding aid, without its header, in one piece for each unit.
func aidWith(t *testing.T, e *archivetest.Env, audience access.Audience, byID map[string]record.Particulars) []string {
	t.Helper()
	arranged, err := browse.NewArranger(e.Archive, audience).Current()
	testenv.Check(t, err)
	var out strings.Builder
	buffered := bufio.NewWriter(&out)
	given := givenParticulars{byID, map[string]int{}}
	w := newWriter(t, e, audience)
	w.sink = xmlSink{buffered}
	w.details.describer = given
	testenv.Check(t, w.group(groupOf(arranged.Agencies[0]), 0))
	testenv.Check(t, buffered.Flush())
	for id, reads := range given.reads {
		if reads != 1 {
			t.Errorf("%s was read %d times", id, reads)
		}
	}
	return strings.Split(out.String(), "<c0")
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("there is no %s in %s", want, text)
		}
	}
}

func wantNone(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, part := range unwanted {
		if strings.Contains(text, part) {
			t.Errorf("there is %s in %s", part, text)
		}
	}
}

const fileID = "9990001_S9_F-2015-7"

var everything = record.Particulars{
	Subtitle: "배치도", CorrectedTitle: "바른 제목", SectionCode: "9990002", FunctionCode: "AA000120",
	Numbers:    []record.Number{{Kind: record.DocumentNumber, Value: "행정-99"}, {Value: "7"}, {Kind: "빈 번호"}},
	Electronic: record.NotElectronic, OtherKind: "청사진", MediaFormat: "A0", Medium: "종이", Pages: 1200,
	Location: "제3서고 <12>", Place: "기록관", Method: "원본 보존", Condition: "찢김", RetentionReason: "증빙", SecurityReason: "청사 보안",
	Opens: record.ParseDate("2030"), Enforced: record.ParseDate("1998-06-05"), RegistrationType: "생산", SpecialTypes: "저작권",
	Former: record.Former{Agency: "옛 기관", FileID: "옛 철", RecordID: "옛 건", Retention: "20년"},
	Handovers: []record.Handover{
		{Date: record.ParseDate("2008-01-01"), From: "시설과", To: "기록관"}, {Date: record.ParseDate("2001"), To: "시설과"}, {},
	},
	Relations:  []record.Relation{{Kind: "관련건", ID: "R9", Description: "준공 보고"}, {Kind: "기타"}},
	Documents:  []record.DocumentParticulars{{Kind: "본문", Format: "tif", Pages: 3}},
	Accessions: []record.Accession{{Batch: "B1", Agency: "9990001", Date: record.ParseDate("2020-02-03")}},
}

func TestEachParticularReachesItsElement(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: []fixture.Document{{Name: "a.tif", Data: []byte("scan")}}, Edit: fixture.Replace(
		">공개</ExternalAccessControl>", ">부분공개</ExternalAccessControl><ExternalAccessAuthority>2호</ExternalAccessAuthority><LimitedContents>1-5</LimitedContents>",
		">일반<", ">대외비<")}).Bytes())
	units := aidWith(t, e, access.Owner, map[string]record.Particulars{archivetest.RecordID: everything})
	for _, text := range units {
		wantAll(t, text,
			"<extent>1,200쪽</extent>", "<genreform>일반문서</genreform><genreform>청사진</genreform>", "<originalsloc><p>제3서고 &lt;12&gt;</p></originalsloc>",
			"<custodhist><p>2001 인수: 시설과</p><p>2008-01-01 인계: 시설과, 인수: 기록관</p><p>2020-02-03 이관기관: 견본기관 (9990001), 이관 묶음: B1</p>"+
				"<acqinfo><p><corpname>견본기관 (9990001)</corpname></p></acqinfo></custodhist>",
			"<acqinfo><p>이관</p></acqinfo>", "<legalstatus>2호</legalstatus>", "<altformavail><p>archivefs "+e.ID()+"</p></altformavail>",
			"<phystech><p>비전자기록물</p><p>종이</p><p>A0</p><p>문서 포맷: tif</p>")
	}
	wantAll(t, units[3],
		"<genreform>본문</genreform></physdesc>", "<p>찢김</p></phystech>", "<relatedmaterial><p>관련건: R9 (준공 보고)</p></relatedmaterial>",
		"<p>공개제한 부분: 1-5</p><p>공개 예정일: 2030</p><p>비밀 분류 사유: 청사 보안</p>",
		"<appraisal><p>30년</p><p>보존기간 책정 사유: 증빙</p><p>구기록물 보존기간: 20년</p><p>보존방법: 원본 보존</p><p>보존장소: 기록관</p></appraisal>",
		`<odd><p>문서번호: <num type="문서번호">행정-99</num></p><p>번호: <num type="번호">7</num></p><p>구기록물 철 번호: `,
		">옛 철</num>", ">옛 건</num>", ">9990002</num>", ">AA000120</num>",
		"<p>부제목: 배치도</p><p>정정제목: 바른 제목</p><p>시행일자: 1998-06-05</p><p>등록구분: 생산</p><p>구기록물 생산기관: 옛 기관</p><p>특수기록물: 저작권</p></odd>")
	wantNone(t, strings.Join(units[:3], ""), "<odd>", "<relatedmaterial>", "찢김")
}

func TestPublicAidHasNothingOfWhatIsClosed(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes(), (&fixture.NEO2{ID: "R-2", Title: "열린 제목"}).Bytes(), (&fixture.NEO2{File: true, Title: "열린 철"}).Bytes())
	open := everything
	open.Relations = []record.Relation{
		{Kind: "관련건", ID: "R-2", Description: "감춘 설명"}, {Kind: "관련철(과제)", ID: "F-2015-7"}, {Description: "감춘 것"},
		{Kind: "관련건", ID: "R-3", Description: "감춘 제목"}, {Kind: "기타", ID: fileID + "_R-3"},
	}
	given := map[string]record.Particulars{archivetest.RecordID: open, fileID + "_R-3": {
		Pages: 5, Medium: "감춘 매체", Location: "감춘 서가", Handovers: []record.Handover{{From: "감춘 과"}},
	}}
	before := strings.Join(aidWith(t, e, access.Public, given), "")
	wantAll(t, before, "<relatedmaterial><p>관련건: "+fileID+"_R-2 (열린 제목)</p><p>관련철(과제): "+fileID+" (열린 철)</p></relatedmaterial>", "2008-01-01 인계")
	wantNone(t, before, "감춘", "R-3", "제3서고", "B1", "2020-02-03", "공개 예정일", "청사 보안", "legalstatus")

	e.Admit((&fixture.NEO2{ID: "R-3", Title: "감춘 제목", Edit: fixture.Replace(">공개<", ">비공개<")}).Bytes())
	after := strings.Join(aidWith(t, e, access.Public, given), "")
	if after != before {
		t.Errorf("a closed record has changed\n%s\nto\n%s", before, after)
	}
}

func TestPagesAreCountedOnce(t *testing.T) {
	e := archivetest.New(t)
	other := fixture.Replace("<FileID>F-2015-7<", "<FileID>G<")
	e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{}).Bytes(), (&fixture.NEO2{Edit: other}).Bytes(), (&fixture.NEO2{ID: "R-2", Edit: other}).Bytes())
	given := map[string]record.Particulars{
		fileID: {Pages: 100}, archivetest.RecordID: {Pages: 30},
		"9990001_S9_G_R-1": {Documents: []record.DocumentParticulars{{Pages: 2}, {Pages: 5}}},
		"9990001_S9_G_R-2": {Documents: []record.DocumentParticulars{{Pages: 2}, {}}},
	}
	units := aidWith(t, e, access.Owner, given)
	for i, want := range []string{"107쪽 이상", "107쪽 이상", "100쪽", "30쪽", "7쪽 이상", "7쪽", "1건"} {
		wantAll(t, units[i], "<extent>"+want+"</extent><genreform>")
	}
}

func TestListedRecordHasPagesAndNoLinks(t *testing.T) {
	e := archivetest.New(t)
	w := newWriter(t, e, access.Owner)
	w.Description.top = facts{Repository: {"견본 기록원"}}
	listed := &index.Package{ID: "paper", Objects: make([]index.Object, 1)}
	listed.Objects[0].Format = record.Listed
	memberWith := func(from record.Particulars) member {
		return member{listed, detailsOf(listed, &from, access.Owner, e.ID()), &group{file: &browse.File{}}}
	}
	shelved := memberWith(record.Particulars{Location: "제1서고"})
	for want, file := range map[string]*member{"[제1서고]": &shelved, "[견본 기록원]": nil} {
		u, err := w.itemUnit(memberWith(record.Particulars{Pages: 12}), file)
		testenv.Check(t, err)
		if fmt.Sprint(u.facts[Location]) != want || fmt.Sprint(u.facts[Extent]) != "[1건 12쪽]" || u.links != nil || u.facts[Copies] != nil {
			t.Errorf("it has %v and the links %v, and should be at %s", u.facts, u.links, want)
		}
	}
}

func TestSumsAreBoundedAndDetailsOutgrowMemory(t *testing.T) {
	e := archivetest.New(t)
	const count = maxDistinct + 5
	e.Admit(archivetest.Records(count)...)
	long := strings.Repeat("x", spoolMemory/10)
	given := map[string]record.Particulars{}
	for i, id := range e.IDs() {
		given[id] = record.Particulars{Electronic: record.NotElectronic, Location: fmt.Sprint("서가 ", i), Medium: fmt.Sprint(long, i)}
	}
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	units := aidWith(t, e, access.Owner, given)
	wantAll(t, units[0], "<p>서가 29</p><p>"+seeBelow+"</p></originalsloc>", "<phystech><p>비전자기록물</p><p>"+seeBelow+"</p></phystech>")
	for i := range count {
		if !strings.Contains(units[3+i], fmt.Sprint(long, i, "</p>")) || !strings.Contains(units[3+i], fmt.Sprint("<p>서가 ", i, "</p>")) {
			t.Errorf("item %d lacks its own values", i)
		}
	}
	left, err := os.ReadDir(temporary)
	testenv.Check(t, err)
	if len(left) > 0 {
		t.Errorf("%v could outlast the process", left)
	}
}
