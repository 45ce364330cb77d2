package exchange_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/fixity"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/disktest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const stamp = "20160201093000"

// firstRecord returns the name of the package of the first file's first record.
func firstRecord(t *testing.T, dir string) string {
	t.Helper()
	return rowWith(t, dir, table.TransDTL, "제목 ?").Get(table.PackageName)
}

var otherFile = fixture.Replace("<FileID>F-2015-7<", "<FileID>F-2015-8<")

// prepared returns a transfer of two files: F-2015-7 with the records, and F-2015-8 with R-2.
func prepared(t *testing.T) string {
	t.Helper()
	e, dir := archivetest.New(t), filepath.Join(t.TempDir(), "batch")
	documents := []fixture.Document{{Name: "가.hwp", Data: make([]byte, 1111)}, {Name: "나.hwp", Data: make([]byte, 2222)}}
	e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{Title: "제목 😀", Documents: documents}).Bytes(),
		(&fixture.NEO2{File: true, Edit: otherFile}).Bytes(), (&fixture.NEO2{ID: "R-2", Edit: otherFile}).Bytes())
	e.IngestPaths(archive.Options{}, fixture.NEO3{Documents: documents[:1]}.Members().WriteFolder(t.TempDir()))
	_, err := exchange.Prepare(t.Context(), e.Archive, exchange.Preparing{Dir: dir, Name: table.FileName{Stamp: stamp}})
	testenv.Check(t, err)
	return dir
}

func listPath(dir, token string) string { return filepath.Join(dir, "9990001_"+token+"_"+stamp+".txt") }

// list returns a list with | for NUL.
func list(t *testing.T, dir, token string) string {
	t.Helper()
	text, ok := record.DecodeCP949(string(testenv.ReadFile(t, listPath(dir, token))))
	if !ok {
		t.Errorf("%s is not CP949", token)
	}
	return strings.ReplaceAll(text, "\x00", "|")
}

func put(t *testing.T, dir, token, text string) {
	t.Helper()
	text, _ = korean.EUCKR.NewEncoder().String(strings.ReplaceAll(text, "|", "\x00"))
	testenv.WriteFile(t, listPath(dir, token), []byte(text))
}

func edit(token string, pairs ...string) func(*testing.T, string) {
	return func(t *testing.T, dir string) {
		t.Helper()
		put(t, dir, token, fixture.Replace(pairs...)(list(t, dir, token)))
	}
}

func tryReceive(t *testing.T, e *archivetest.Env, dir, replies string) (o exchange.Outcome, err error) {
	t.Helper()
	batches, err := exchange.Find(dir)
	testenv.Check(t, err)
	intake, err := e.NewIntake(archive.Options{})
	if err != nil {
		return o, err
	}
	defer intake.Close()
	return (&exchange.Receiver{Intake: intake, Replies: replies}).Receive(t.Context(), batches[0], func(exchange.Problem) {})
}

func receive(t *testing.T, e *archivetest.Env, dir string) (o exchange.Outcome, replies string) {
	t.Helper()
	replies = t.TempDir()
	o, err := tryReceive(t, e, dir, replies)
	testenv.Check(t, err)
	return o, replies
}

func stored(e *archivetest.Env) []string {
	return slices.DeleteFunc(e.IDs(), func(id string) bool { return !strings.Contains(id, "_S9_") })
}

func TestAFileIsAcceptedOrReturnedWhole(t *testing.T) {
	sound := prepared(t)
	for want, spoil := range map[string]func(*testing.T, string){
		"|03|1|공식표제: 목록(딴 제목 ?)":       edit("TRANS_DTL", "제목 ?", "딴 제목 ?"),
		"|03|1|용량: 목록(3334)":           edit("TRANS_DTL", "3333", "3334"),
		"|03|1|공개여부: 목록(비공개)":          edit("TRANS_DTL", "|01|1|", "|01|2|"),
		"|03|1|생산일시:":                  edit("TRANS_DTL", "201506010930", "201513010930"),
		"|03|1|기록물철식별자: 기록물철 목록에 없는 철": edit("TRANS_DTL", "F-2015-7", "F-2015-9"),
		"|03|1|장기보존파일명: 장기보존파일이 없습니다":  edit("TRANS_DTL", firstRecord(t, sound), "../neo/x.neo"),
		"|08|2|문서용량: 목록(2223)":         edit("TRANS_DFILE", "2222", "2223"),
		"|01|1|보존기간: \"99\"":           edit("TRANS_MST", "|25|", "|99|"),
		"|03|1|장기보존파일명: 전자서명이 맞지 않습니다": func(t *testing.T, dir string) {
			t.Helper()
			path := filepath.Join(dir, "neo", firstRecord(t, dir))
			testenv.WriteFile(t, path, []byte(fixture.Replace("총무과", "기획과")(string(testenv.ReadFile(t, path)))))
		},
		"|03|0|목록에 없는 장기보존파일입니다(x.neo)": func(t *testing.T, dir string) {
			t.Helper()
			testenv.WriteFile(t, filepath.Join(dir, "neo/x.neo"), (&fixture.NEO2{ID: "R-9"}).Bytes())
		},
	} {
		t.Run(want, func(t *testing.T) {
			e, dir := archivetest.New(t), t.TempDir()
			testenv.Check(t, os.CopyFS(dir, os.DirFS(sound)))
			spoil(t, dir)
			o, replies := receive(t, e, dir)
			results := strings.Split(list(t, replies, "TRANS_RESULT"), "\r\n")
			if acknowledgement := list(t, replies, "TRANS_ACCEPT"); !strings.Contains(acknowledgement, "2016|9990001"+want) || o.Status != exchange.Returned {
				t.Errorf("%+v: %s", o, acknowledgement)
			}
			if !strings.Contains(results[0], "|2|") || !strings.HasSuffix(results[1], "|25|1|1|") || fmt.Sprint(stored(e)) != "[9990001_S9_F-2015-8 9990001_S9_F-2015-8_R-2]" {
				t.Errorf("%q, and the store has %v", results, stored(e))
			}
			batches, _ := exchange.Find(dir)
			if checked, err := exchange.Check(t.Context(), batches[0], formattest.Trust(), archive.Options{}, func(exchange.Problem) {}); err != nil || checked.Problems != o.Problems {
				t.Errorf("check finds %+v, %v, and receive %+v", checked, err, o)
			}
		})
	}
}

func TestATakenIDReturnsItsFile(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(fixture.NEO3{Title: "먼저 온 것"}.Members().Zip())
	if o, replies := receive(t, e, prepared(t)); o.Returned != 1 || len(stored(e)) != 3 || !strings.Contains(list(t, replies, "TRANS_ACCEPT"), "|03|2|장기보존파일명: 같은 식별자") {
		t.Errorf("%+v, and the store has %v", o, stored(e))
	}
}

func isOpen(t *testing.T, e *archivetest.Env, id string) bool {
	t.Helper()
	p, err := e.Package(id)
	return err == nil && access.IsOpen(p)
}

func TestTheStricterListHolds(t *testing.T) {
	e, replica, dir := archivetest.New(t), archivetest.New(t), prepared(t)
	edit("TRANS_DTL", "|01||01|1|", "|02||01|1|")(t, dir)
	receive(t, e, dir)
	testenv.Check(t, e.RebuildIndex())
	_, err := fixity.Replicate(t.Context(), e.Archive, replica.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {})
	testenv.Check(t, err)
	for _, e := range []*archivetest.Env{e, replica} {
		if len(stored(e)) != 5 || isOpen(t, e, archivetest.RecordID) || !isOpen(t, e, "9990001_S9_F-2015-7_R-3") || e.ValidateOCFL() != 8 {
			t.Errorf("the store has %v", e.IDs())
		}
	}
}

func TestReceivingAgainOrAfterACrashGivesTheSame(t *testing.T) {
	base, dir := archivetest.New(t), prepared(t)
	edit("TRANS_DTL", "|01||01|1|", "|02||01|1|")(t, dir)
	start := func() *disktest.FS {
		root := t.TempDir()
		testenv.Check(t, os.CopyFS(root, os.DirFS(base.Path("."))))
		return disktest.New(root)
	}
	clean := start()
	e := archivetest.OpenInMemory(t, clean)
	_, replies := receive(t, e, dir)
	steps, want, before := clean.Steps(), testenv.ReadTree(t, replies), testenv.ReadTree(t, e.Path("."))
	if _, err := tryReceive(t, e, dir, replies); err != nil || !maps.Equal(want, testenv.ReadTree(t, replies)) || !maps.Equal(before, testenv.ReadTree(t, e.Path("."))) {
		t.Errorf("receiving again changed something (%v)", err)
	}
	for step := 1; step < steps; step += 17 {
		t.Run(fmt.Sprint(step), func(t *testing.T) {
			fsys, replies := start(), t.TempDir()
			fsys.CrashAt(step)
			if _, err := tryReceive(t, archivetest.OpenInMemory(t, fsys), dir, replies); err == nil && step < steps-50 {
				t.Fatal("it did not crash")
			}
			again := archivetest.OpenInMemory(t, disktest.New(fsys.Path(".")))
			exposed := isOpen(t, again, archivetest.RecordID)
			if _, err := tryReceive(t, again, dir, replies); err != nil || exposed || !maps.Equal(want, testenv.ReadTree(t, replies)) || !slices.Equal(again.IDs(), e.IDs()) {
				t.Errorf("%v; exposed %v; the store has %v", err, exposed, again.IDs())
			}
		})
	}
}

func TestSharedNamesAreToldApart(t *testing.T) {
	for files, want := range map[string]string{
		"TRANS_PLAN_REQ.txt TRANS_PLAN_END.inf": "[TRANS_PLAN_REQ]", "TRANS_PLAN.TXT TRANS_PLAN_END.inf": "[TRANS_PLAN]", "TRANS_RESULT.txt TRANS_RESULT_END.INF": "[TRANS_RESULT]",
		"TRANS_RESULT.txt TRANS_PLAN_RESULT_END.inf": "[TRANS_PLAN_RESULT]", "TRANS_ACCEPT.txt ACCEPT_END.inf": "[TRANS_ACCEPT]", "TRANS_MST.txt SUP_END.inf": "[SUP TRANS waiting]",
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(files) {
			testenv.WriteFile(t, filepath.Join(dir, "9990001_"+strings.Replace(name, ".", "_"+stamp+".", 1)), nil)
		}
		batches, err := exchange.Find(dir)
		var got []string
		for _, b := range batches {
			got = append(got, b.Kind.Name+map[bool]string{true: " waiting"}[b.End == ""])
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: %v, %v", files, got, err)
		}
	}
}

func TestDecisionsAreDraftedAndWritten(t *testing.T) {
	for _, c := range []struct{ request, end, row, reply, blank, decided, want string }{
		{"PROD_MST", "PROD_END", "02|0990001|A1|2015|000001|001|-예산|1|2015|25||", "PROD_RESULT", "일반문서,,", "일반문서,인수,", "02|0990001|A1|2015|000001|001|-예산|25|1|1|"},
		{"PROD_MST", "PROD_END", "02|0990001|A1|2015|000001|001|예산|1|2015|25||", "TRANS_PLAN", "30년,,,,", "30년,,2,2016. 3. 1.,2016-03-31", "1|02|0990001|A1|2015|000001|001|예산|1|2015|25||2|20160301|20160331"},
		{"TRANS_PLAN_REQ", "TRANS_PLAN_END", "02|0990001|A1|2015|000001|001|예산|1|2015|25|1|4|사용 중|2020|||||||", "TRANS_PLAN_RESULT", "2020,,", "2020,정기이관,", "02|0990001|A1|2015|000001|001|4|사용 중|2020|2||||"},
		{"UNITBS_REQ", "UNITBS_END", "20160102|01||0990001|||B1" + strings.Repeat("|", 17), "UNITBS_RESULT", ",B1,,", "20160301,B1,1,영구", "20160301|B1|01|40||"},
	} {
		e, dir := archivetest.New(t), t.TempDir()
		put(t, dir, c.request, c.row)
		testenv.WriteFile(t, filepath.Join(dir, "9990001_"+c.end+"_"+stamp+".inf"), nil)
		o, replies := receive(t, e, dir)
		draft := filepath.Join(replies, exchange.DraftFolder, "9990001_"+c.reply+"_"+stamp+".csv")
		write := func() []string {
			written, err := exchange.Write([]string{draft}, exchange.Writing{Dir: replies}, time.Now(), func(exchange.Problem) {})
			testenv.Check(t, err)
			return written
		}
		if o.Status != exchange.Accepted || write() != nil {
			t.Errorf("%+v, or a draft with no decision was written", o)
		}
		// Excel drops the zeros before a number.
		edited := strings.NewReplacer(",0990001,", ",990001,", ",000001,001,", ",1,1,").Replace(fixture.Replace(c.blank, c.decided)(string(testenv.ReadFile(t, draft))))
		testenv.WriteFile(t, draft, []byte(edited))
		_, err := tryReceive(t, e, dir, replies)
		written := write()
		reply, _ := table.Named(c.reply)
		if got := list(t, replies, reply.FileToken()); err != nil || got != c.want+"\r\n" || exchange.TableOf(written[0]) != reply {
			t.Errorf("%s is %q (%v)", c.reply, got, err)
		}
	}
}
