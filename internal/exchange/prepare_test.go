package exchange_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestEveryFieldArrivesAsItWasSent(t *testing.T) {
	sent := fullBatch(t)
	for dir, hop := sent, 1; hop <= 2; hop++ {
		e := archivetest.New(t)
		accept(t, e, dir)
		dir = prepare(t, e, exchange.Preparing{})
		for _, l := range fullLists {
			if diff := cmp.Diff(l.rows, list(t, dir, l.token)); diff != "" {
				t.Errorf("from store %d, %s: %s", hop, l.token, diff)
			}
		}
		if !maps.Equal(testenv.ReadTree(t, sent), testenv.ReadTree(t, dir)) || e.Warnings() != "[]" {
			t.Errorf("the batch from store %d is not the one sent: %s", hop, e.Warnings())
		}
	}
}

func TestRowsLeaveWithTheirStanding(t *testing.T) {
	e, second := archivetest.New(t), archivetest.New(t)
	accept(t, e, fullBatch(t))
	revised := fullRecord()
	revised.Title, revised.Revises = "바뀐 제목", fullRecord()
	revised.Documents = append(revised.Documents, fixture.Document{Name: "나.jpg", Data: make([]byte, 9)})
	e.Admit(revised.Bytes())
	decide(t, e, archivetest.RecordID, lifecycle.Wording{Disclosure: "비공개(2호)", Security: "대외비"})
	decide(t, e, fileID, lifecycle.Wording{Retention: "영구"})
	decide(t, e, idLike(t, e, ledgerID), lifecycle.Wording{Disclosure: "공개"})
	dir := prepare(t, e, exchange.Preparing{})
	wantValues(t, rowWith(t, dir, table.TransDTL, recordKey), table.Title, "바뀐 제목", table.Size, "0000000001120", table.Count, "000002", "부제목", "부제",
		table.Disclosure, "2", table.Grounds, "NYNNNNNN", table.Security, "02", table.Reclassified, "공개 → 비공개")
	wantValues(t, rowWith(t, dir, table.TransDFILE, "나.jpg"), table.RecordNumber, "9990002000023", "문서포맷", "06")
	wantValues(t, rowWith(t, dir, table.TransDTL, ledgerKey), table.Disclosure, "1", table.Grounds, "NNNNNNNN", table.Withheld, "")
	wantValues(t, rowWith(t, dir, table.TransMST, mixedKey), table.Retention, "40", table.Reappraised, "30년 → 영구")
	accept(t, second, dir)
	if isOpen(t, second, archivetest.RecordID) || !isOpen(t, second, idLike(t, second, ledgerID)) {
		t.Error("the second store does not follow the decisions")
	}
}

func namesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Join(dir, "neo"))
	testenv.Check(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestNoNameIsUsedTwice(t *testing.T) {
	e, again := archivetest.New(t), fullBatch(t)
	accept(t, e, fullBatch(t))
	// Another batch has other packages under the same names.
	other := fullRecord()
	other.Edit = otherFile
	testenv.WriteFile(t, filepath.Join(again, "neo/DOC999000120150000000077.neo"), (&fixture.NEO2{File: true, Edit: otherFile}).Bytes())
	testenv.WriteFile(t, filepath.Join(again, "neo/DET999000120150000000078.neo"), other.Bytes())
	accept(t, e, restamp(t, again, "20170201093000"))
	for _, file := range []string{"A", "B"} {
		in := fixture.Replace("<FileID>F-2015-7<", "<FileID>"+file+"<")
		e.Admit((&fixture.NEO2{File: true, Edit: in}).Bytes(), (&fixture.NEO2{Edit: in}).Bytes())
	}
	used := map[string]bool{}
	for _, file := range []string{"F-2015-8", "F-2015-7", "A", "B"} {
		for _, name := range namesIn(t, prepare(t, e, exchange.Preparing{IDs: []string{"9990001_S9_" + file}})) {
			used[name] = true
		}
	}
	if len(used) != 8 || !used["DET999000120150000000078.neo"] {
		t.Errorf("the names are %v", used)
	}
	// Together, the two files and their records have the same keys too.
	if problems, warnings := check(t, prepare(t, e, exchange.Preparing{}), archive.Options{}); problems != nil || warnings != nil {
		t.Errorf("%q and %q", problems, warnings)
	}
}

func TestPrepareWarnsOfWhatIsNoNEO2(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{File: true}).Bytes(), fixture.NEO3{}.Members().Zip())
	prepare(t, e, exchange.Preparing{})
	if warnings := e.Warnings(); !strings.Contains(warnings, "R-3: it is sent as neo3") || strings.Count(warnings, "sent as") != 1 {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestWhatIsPreparedPassesAndStaysClosed(t *testing.T) {
	random := rand.New(rand.NewPCG(20, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for round := range 4 {
		e, second := archivetest.New(t), archivetest.New(t)
		var ids []string
		for i := range 24 {
			long := strings.Repeat("긴 말 ", 120)
			edit := fixture.Replace("<FileID>F-2015-7<", "<FileID>"+[]string{"1", "000001", long, "😀-1"}[i%4]+"<", ">공개<", ">"+pick("공개", "공개", "비공개(5호)", "부분공개", "미정")+"<",
				">일반<", ">"+pick("일반", "일반", "일반", "대외비", "특급")+"<", ">30년<", ">"+pick("30년", "영구", "7년")+"<",
				"</TransactionDateTime>", "</TransactionDateTime><AdditionNumberCon><AdditionNumberType>등록번호</AdditionNumberType><AdditionNumber>"+pick("1", "1", "가-1", long)+"</AdditionNumber></AdditionNumberCon>")
			documents := []fixture.Document{{Name: pick("a-b.txt", "😀.hwp"), Data: make([]byte, i)}, {Name: pick("ab.txt", "🙂.hwp"), Data: make([]byte, 50)}}
			n := &fixture.NEO2{ID: fmt.Sprint("R", i), File: i < 4, Title: pick("제목", long, "😀", "줄\n바꿈", "\u200b", "=1+1"), Edit: edit, Documents: documents[:random.IntN(3)]}
			ids = append(ids, e.Admit(n.Bytes())[0].ID)
		}
		for _, id := range ids {
			wording := []lifecycle.Wording{{Disclosure: "공개"}, {Disclosure: "비공개(1호)"}, {Security: "2급비밀"}, {ViewingScope: "목록열람"}, {Retention: "준영구"}}[random.IntN(5)]
			if random.IntN(3) == 0 {
				decide(t, e, id, wording)
			}
		}
		accept(t, second, prepare(t, e, exchange.Preparing{}))
		for _, id := range ids[4:] {
			if isOpen(t, second, id) && !isOpen(t, e, id) {
				t.Errorf("round %d: %s has opened", round, id)
			}
		}
		for _, kind := range []*table.Kind{table.Transfer, table.Production, table.PlanRequest} {
			if problems, _ := check(t, prepare(t, second, exchange.Preparing{Kind: kind}), archive.Options{}); problems != nil {
				t.Errorf("round %d, %s: %q", round, kind.Name, problems)
			}
		}
	}
}

func TestReportAndRequestAreBuiltFromTheStore(t *testing.T) {
	e := archivetest.New(t)
	accept(t, e, fullBatch(t))
	e.Admit((&fixture.NEO2{ID: "R-5", Edit: otherFile}).Bytes())
	dir := prepare(t, e, exchange.Preparing{Kind: table.Production, Year: 2015})
	for token, want := range map[string]string{
		"PROD_MST":   mixedKey + "청사 보수 계획|1|2015|25|담당자|\r\n03|9990002|S9|2015|F-2015-8|001|F-2015-8|1||25||\r\n",
		"PROD_TAKE":  mixedKey + "000001|1|9990009|20150301\r\n",
		"PROD_DFILE": "02|9990002|1|201506010930|9990002000023|01|04|000001|0000000001111\r\n",
	} {
		if diff := cmp.Diff(want, list(t, dir, token)); diff != "" {
			t.Error(token, diff)
		}
	}
	wantValues(t, rowWith(t, dir, table.ProdDTL, "9990002000023"), "제목", "청사 보수 계획", "결재권자", "과장", "기안자", "이기안", table.Special, "NNYNN")
	wantValues(t, rowWith(t, dir, table.ProdDTL, "접수대장"), table.Electronic, "2", "공개등급", "NNNNYYNN")
	asked := exchange.Preparing{Kind: table.PlanRequest, IDs: []string{fileID}, Request: exchange.Request{Type: "연기", Reason: "사용 중", Year: "2030"}}
	want := mixedKey + "청사 보수 계획|1|2015|25|0000000001111|4|사용 중|2030||" + strings.TrimSuffix(mixedKey, "|") + "\r\n"
	if diff := cmp.Diff(want, list(t, prepare(t, e, asked), "TRANS_PLAN_REQ")); diff != "" {
		t.Error(diff)
	}
	asked.Request.Type, asked.Dir, asked.Name.Stamp = "나중에", filepath.Join(t.TempDir(), "out"), stamp
	if _, err := exchange.Prepare(t.Context(), e.Archive, asked); err == nil || !strings.Contains(err.Error(), "이관구분") {
		t.Errorf("an unknown type gives %v", err)
	}
}

func TestWhatTheListsCannotSayStillCloses(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{File: true, Edit: otherFile}).Bytes())
	altered := fixture.Replace("총무과", "감사과")(string((&fixture.NEO2{}).Bytes()))
	e.Try(archive.Policy{Accept: []record.Code{record.SignatureMismatch}}, []byte(altered))
	decide(t, e, "9990001_S9_F-2015-8", lifecycle.Wording{Security: "대외비"})
	dir := prepare(t, e, exchange.Preparing{})
	wantValues(t, rowWith(t, dir, table.TransDTL, "F-2015-7"), table.Viewing, "03")
	wantValues(t, rowWith(t, dir, table.TransMST, "F-2015-7"), table.Viewing, "01")
	wantValues(t, rowWith(t, dir, table.TransMST, "F-2015-8"), table.Viewing, "03")
	if !strings.Contains(e.Warnings(), "waiver of [signature-mismatch]") {
		t.Errorf("the warnings are %s", e.Warnings())
	}
}

func TestTheRowsOfAReturnedFileAreNotForwarded(t *testing.T) {
	e, bad := archivetest.New(t), fullBatch(t)
	accept(t, e, fullBatch(t))
	edit("TRANS_DTL", "|부제|", "|틀린 부제|", "|0000000001111|1|", "|0000000009999|1|")(t, bad)
	if o, _ := receive(t, e, restamp(t, bad, "20170201093000")); o.Returned != 1 {
		t.Fatalf("%+v", o)
	}
	wantValues(t, rowWith(t, prepare(t, e, exchange.Preparing{}), table.TransDTL, recordKey), "부제목", "부제")
}
