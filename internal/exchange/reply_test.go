package exchange_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func readReply(t *testing.T, e *archivetest.Env, dir string) (o exchange.Outcome, answers []string) {
	t.Helper()
	batches, err := exchange.Find(dir)
	testenv.Check(t, err)
	intake, err := e.NewIntake(archive.Options{})
	testenv.Check(t, err)
	defer intake.Close()
	receiver := &exchange.Receiver{Intake: intake}
	o, err = receiver.ReadReply(t.Context(), batches[0], func(exchange.Problem) {}, func(a exchange.Answer) {
		answers = append(answers, fmt.Sprint(a.Answer, " ", a.Detail, " ", a.IDs))
	})
	testenv.Check(t, err)
	return o, answers
}

func TestEveryReplyIsReadAndLogged(t *testing.T) {
	const own, unknown = "03|9990002|S9|2015|F-2015-7|001|", "03|9990002|S9|2015|X|001|"
	for _, c := range []struct {
		token, end, rows string
		status           exchange.Status
		answers, logged  string
	}{
		{"TRANS_RESULT", "TRANS_RESULT_END", own + "철|25|1|1|", exchange.Accepted, "[accepted  [" + fileID + "]]", "[" + fileID + " success]"},
		{"PROD_RESULT", "PROD_RESULT_END", own + "철|25|1|2|제목 오류\n" + unknown + "철|25|1|1|", exchange.Returned, "[returned 제목 오류 [" + fileID + "] accepted  []]", "[" + fileID + " failure  success]"},
		{"TRANS_PLAN", "TRANS_PLAN_END", "1|" + own + "철|1|2015|25||1|20260301|20260331", exchange.Accepted, "[scheduled 2026-03-01 ~ 2026-03-31 [" + fileID + "]]", "[" + fileID + " success]"},
		{"TRANS_RESULT", "TRANS_PLAN_RESULT_END", own + "1|||4|서고 부족|2028||", exchange.Accepted, "[postponed 연기 2028 서고 부족 [" + fileID + "]]", "[" + fileID + " failure]"},
		{"TRANS_ACCEPT", "TRANS_ACCEPT_END", "2016|9990001|03|7|제목이 다릅니다|" + stamp, exchange.Returned, "[returned 제목이 다릅니다 []]", "[]"},
		{"TRANS_ACCEPT", "TRANS_ACCEPT_END", "", exchange.Accepted, "[]", "[]"},
		{"UNITBS_RESULT", "UNITBS_RESULT_END", "20160301|B1|01|40||", exchange.Accepted, "[adjusted 영구 []]", "[]"},
		{"TRANS_RESULT", "TRANS_RESULT_END", own + "철|25|1|9|", exchange.Invalid, "[]", "[]"},
	} {
		e, dir := archivetest.New(t), t.TempDir()
		e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{}).Bytes())
		put(t, dir, c.token, c.rows)
		testenv.WriteFile(t, filepath.Join(dir, "9990001_"+c.end+"_"+stamp+".inf"), nil)
		o, answers := readReply(t, e, dir)
		var logged []string
		for event, err := range e.Events() {
			testenv.Check(t, err)
			if event.Type == store.TypeTransfer {
				logged = append(logged, event.ID, string(event.Outcome))
			}
		}
		if o.Status != c.status || fmt.Sprint(answers) != c.answers || fmt.Sprint(logged) != c.logged {
			t.Errorf("%s: %s, with %q and the events %q", c.end, o.Status, answers, logged)
		}
		before := testenv.ReadTree(t, e.Path("."))
		readReply(t, e, dir)
		if !maps.Equal(before, testenv.ReadTree(t, e.Path("."))) {
			t.Errorf("%s: reading it again changed the store", c.end)
		}
	}
}
