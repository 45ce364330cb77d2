package exchange_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/lifecycle"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const (
	mixedKey, paperKey = "02|9990002|AA000120|2015|000001|001|", "01|9990003|BIS15da|2009|PJC-11|002|"
	recordKey          = "02|9990002|201506010930|9990002000023|01|"
	ledgerKey, planKey = "02|9990002|201507011000|9990002000024||", "01|9990003|200903041100|7|00|"

	fileID      = "9990001_S9_F-2015-7"
	ledgerID    = "9990001_S9_F-2015-7_02-9990002-201507011000-9990002000024~"
	paperFileID = "9990001_BIS15da_01-9990003-BIS15da-2009-PJC-11-002"
	planID      = paperFileID + "_01-9990003-200903041100-7-00"
)

// fullLists have all eight tables, with a value in every field. One file has a package, a record with one and a paper record; the other is wholly paper.
var fullLists = []struct{ token, rows string }{
	{"TRANS_MST", mixedKey + "청사 보수 계획|더 있는 항목|20150102|20151231|9990001201600000001|옛 총무과|12310|20|25|중요 시설|1|배접|01|20160105|없음|표지 찢김|DOC999000120150000000077.neo\r\n" +
		paperKey + "도면철|20090101|20091231|9990001201600000002||||40|청사 도면|3||01||||\r\n"},
	{"TRANS_TAKE", mixedKey + "000001|1|9990009|20150301\r\n" + paperKey + "000001|2|9990008|20100101\r\n"},
	{"TRANS_DTL", recordKey + "02-9990002-AA000120-2015000001-001|청사 보수 계획|부제|고친 제목|첫 줄\n둘째 줄|정리함|05|01|4|01|0000000001111|1|000001|000012|청사,보수|시설|20150602|행정과장|1|" +
		"NNYNN|총무과-23|옛 총무과|행정12410-000099|20|01|해당 없음|01|1|NNNNNNNN|없음|20150603090000|재분류 없음|20160105|DET999000120150000000078.neo\r\n" +
		ledgerKey + "02-9990002-AA000120-2015000001-001|접수대장|||||05||4|08||2||000200|||||2|NNNNN|||||01||01|3|NNNNYYNN|1-5||||\r\n" +
		planKey + "01-9990003-BIS15da-2009 PJC-11 002|지하 배치도|||||06||8|08||2||000003|배치도||||2|NNNNY|||||01||01|1|NNNNNNNN|||||\r\n"},
	{"TRANS_MPROD", mixedKey + "001|19|김과제|총무과|9990002|주무관|1|20150102090000\r\n" + paperKey + "001|01|견본기관|시설과|9990003||0|\r\n"},
	{"TRANS_DPROD", recordKey + "001|02|이기안|총무과|9990002|주무관|1|완료|20150601093000|의견 없음|20150601100000\r\n" +
		recordKey + "002|05|박결재|총무과|9990002|과장|0|완료|20150601110000||\r\n" + planKey + "001|22|최제도|시설과|9990003|기사|0||||\r\n"},
	{"TRANS_MREF", mixedKey + "04|00001|F-2014-7|지난해 철\r\n"},
	{"TRANS_DREF", recordKey + "05|00001|R-9|준공 보고\r\n" + planKey + "05|00001|R-1|보수 계획\r\n"},
	{"TRANS_DFILE", recordKey + "04|000001|000.1|이기안|가.hwp|가.pdf|0000000001111|000012|11\r\n" + planKey + "01|000001||최제도|배치도 원도|||000003|\r\n"},
}

var shelved = fixture.Replace("</PreservationPeriodTableCon>", "</PreservationPeriodTableCon><PreservationLocation>제3서고 12-4-2</PreservationLocation>")

func fullRecord() *fixture.NEO2 {
	return &fixture.NEO2{Documents: []fixture.Document{{Name: "가.hwp", Data: make([]byte, 1111)}}}
}

// fullBatch writes fullLists by hand, with their packages.
func fullBatch(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, l := range fullLists {
		put(t, dir, l.token, l.rows)
	}
	testenv.WriteFile(t, filepath.Join(dir, "neo/DOC999000120150000000077.neo"), (&fixture.NEO2{File: true, Edit: shelved}).Bytes())
	testenv.WriteFile(t, filepath.Join(dir, "neo/DET999000120150000000078.neo"), fullRecord().Bytes())
	testenv.WriteFile(t, filepath.Join(dir, "9990001_TRANS_END_"+stamp+".inf"), nil)
	return dir
}

// restamp gives a batch's files another time stamp, after which list and put no longer find them.
func restamp(t *testing.T, dir, to string) string {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(dir, "*"+stamp+"*"))
	for _, name := range names {
		testenv.Check(t, os.Rename(name, strings.Replace(name, stamp+".", to+".", 1)))
	}
	return dir
}

func prepare(t *testing.T, e *archivetest.Env, opts exchange.Preparing) string {
	t.Helper()
	opts.Dir, opts.Name.Stamp = filepath.Join(t.TempDir(), "batch"), stamp
	_, err := exchange.Prepare(t.Context(), e.Archive, opts)
	testenv.Check(t, err)
	return opts.Dir
}

// check returns a batch's problems and its warnings, each as its field and its code.
func check(t *testing.T, dir string, opts archive.Options) (problems, warnings []string) {
	t.Helper()
	batches, err := exchange.Find(dir)
	testenv.Check(t, err)
	_, err = exchange.Check(t.Context(), batches[0], formattest.Trust(), opts, func(p exchange.Problem) {
		if p.Warning {
			warnings = append(warnings, p.Field+" "+p.Code)
		} else {
			problems = append(problems, p.Field+" "+p.Code+": "+p.Message)
		}
	})
	testenv.Check(t, err)
	return problems, warnings
}

// accept receives a batch that must be sound.
func accept(t *testing.T, e *archivetest.Env, dir string) exchange.Outcome {
	t.Helper()
	o, _ := receive(t, e, dir)
	if o.Status != exchange.Accepted {
		problems, _ := check(t, dir, archive.Options{})
		t.Fatalf("%+v: %q", o, problems)
	}
	return o
}

func decide(t *testing.T, e *archivetest.Env, id string, wording lifecycle.Wording) {
	t.Helper()
	wording.By, wording.Reason = "심의회", "심의"
	d, err := wording.Decision()
	testenv.Check(t, err)
	_, err = lifecycle.Decide(e.Archive, []lifecycle.Request{{ID: id, Decision: d}})
	testenv.Check(t, err)
}

func idLike(t *testing.T, e *archivetest.Env, prefix string) string {
	t.Helper()
	ids := slices.DeleteFunc(e.IDs(), func(id string) bool { return !strings.HasPrefix(id, prefix) })
	if len(ids) != 1 {
		t.Fatalf("%v begin with %s, of %v", ids, prefix, e.IDs())
	}
	return ids[0]
}

// rowWith returns the one row of a list that has a text.
func rowWith(t *testing.T, dir string, of *table.Table, text string) (found *table.Row) {
	t.Helper()
	testenv.Check(t, exchange.EachRow(of, listPath(dir, of.FileToken()), func(row *table.Row, _ []table.Fault) error {
		if strings.Contains(strings.Join(row.Values, "|"), text) {
			found = row
		}
		return nil
	}))
	if found == nil {
		t.Fatalf("no row has %s: %s", text, list(t, dir, of.FileToken()))
	}
	return found
}

// wantValues compares fields, given in pairs with the values that they must have.
func wantValues(t *testing.T, row *table.Row, pairs ...string) {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if got := row.Get(pair[0]); got != pair[1] || row.Table.Index(pair[0]) < 0 {
			t.Errorf("%s, %s is %q, not %q", row.Table.Name, pair[0], got, pair[1])
		}
	}
}
