package exchange_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestIrregularPackagesAreWarnedOf(t *testing.T) {
	const name = "DET999000120150000000078.neo"
	swap := func(pairs ...string) func(*testing.T, string) {
		return func(t *testing.T, dir string) {
			t.Helper()
			other := fullRecord()
			other.Edit = fixture.Replace(pairs...)
			testenv.WriteFile(t, filepath.Join(dir, "neo", name), other.Bytes())
		}
	}
	rename := func(to string) func(*testing.T, string) {
		return func(t *testing.T, dir string) {
			t.Helper()
			edit("TRANS_DTL", name, to)(t, dir)
			testenv.Check(t, os.Rename(filepath.Join(dir, "neo", name), filepath.Join(dir, "neo", to)))
		}
	}
	for _, c := range []struct {
		want  string
		spoil func(*testing.T, string)
	}{
		{"기록물철식별자 misplaced", swap("<FileID>F-2015-7<", "<FileID>F-2015-8<")},
		{"기록물철식별자 misplaced", swap("<SeriesID>S9<", "<SeriesID>S8<")},
		{"장기보존파일명 misplaced", swap("<CorporateID>9990001<", "<CorporateID>9990007<")},
		{"보존기간 mismatch", swap("30년", "10년")},
		{"장기보존파일명 form", rename("x.neo")},
		{"장기보존파일명 form", rename("DOC999000120150000000078.neo")},
		{"장기보존파일명 form", rename("DET999000720150000000078.neo")},
	} {
		dir := fullBatch(t)
		c.spoil(t, dir)
		problems, warnings := check(t, dir, archive.Options{})
		if problems != nil || fmt.Sprint(warnings) != "["+c.want+"]" {
			t.Errorf("%s: %q and %q", c.want, problems, warnings)
		}
		problems, _ = check(t, dir, archive.Options{Policy: archive.Policy{Strict: true}})
		if !strings.Contains(fmt.Sprint(problems), c.want) {
			t.Errorf("%s: strictly, %q", c.want, problems)
		}
		o, replies := receive(t, archivetest.New(t), dir)
		if o.Status != exchange.Accepted || o.Warnings != 1 || list(t, replies, "TRANS_ACCEPT") != "" {
			t.Errorf("%s: %+v", c.want, o)
		}
	}
}

func TestKeysKeepTheirHyphens(t *testing.T) {
	const head, tail = "02|9990002|A|2006|", "|철|||||||40||||01||||\r\n"
	paper := func(number, ref string) string {
		return "02|9990002|200601010000|" + number + "||" + ref + "|건" + strings.Repeat("|", 10) + "2" + strings.Repeat("|", 22) + "\r\n"
	}
	e, dir := archivetest.New(t), t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "9990001_TRANS_END_"+stamp+".inf"), nil)
	put(t, dir, "TRANS_MST", head+"1|11"+tail+head+"11|1"+tail)
	put(t, dir, "TRANS_DTL", paper("1-11", "02-9990002-A-2006-11-1")+paper("11-1", "02-9990002-A-2006-1-11"))
	accept(t, e, dir)
	idLike(t, e, "9990001_A_02-9990002-A-2006-11-1_02-9990002-200601010000-1-11")
	put(t, dir, "TRANS_MST", head+"1|11"+tail)
	problems, _ := check(t, dir, archive.Options{})
	if len(problems) != 1 || !strings.HasPrefix(problems[0], "기록물철식별자 orphan") {
		t.Errorf("with one file, %q", problems)
	}
}

func TestAnEndFileMayHaveALaterStamp(t *testing.T) {
	for files, want := range map[string]string{
		"SUP_MNG_20020923012356.txt SUP_MP_{20020923012356}.txt SUP_END_20061201012356.inf": "[3]",
		"SUP_MNG_20070923012356.txt SUP_END_20061201012356.inf":                             "[1 1]",
		"TRANS_MST_20020923012356.txt TRANS_END_20061201012356.inf":                         "[1 1]",
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(files) {
			testenv.WriteFile(t, filepath.Join(dir, "1234567_"+name), nil)
		}
		batches, err := exchange.Find(dir)
		var counts []int
		for _, b := range batches {
			counts = append(counts, len(b.Files()))
		}
		if fmt.Sprint(counts) != want {
			t.Errorf("%s: %v, %v", files, counts, err)
		}
	}
}

func TestRegistrationIsDecodedByTheRowsSystem(t *testing.T) {
	for system, want := range map[string]string{"01": "2:메모", "02": "2:일반문서접수"} {
		row := table.ProdDTL.NewRow()
		row.Set(table.System, system)
		row.Set(table.Registration, "2")
		if got := exchange.Shown(row)[row.Table.Index(table.Registration)]; got != want {
			t.Errorf("in system %s it is %s", system, got)
		}
	}
}
