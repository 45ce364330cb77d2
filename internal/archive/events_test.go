package archive_test

import (
	"bytes"
	"strings"
	"testing"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func TestReadingTheLogRaisesNoAlarmForAWaivedLine(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	segment := e.Path("log/0000000000000001.jsonl")
	damageAnIngestion := func() {
		testenv.WriteFile(t, segment, bytes.Replace(testenv.ReadFile(t, segment), []byte("ingestion"), []byte("xxxxxxxxx"), 1))
	}
	wantAlarms := func(want int) {
		t.Helper()
		for _, err := range e.Events() {
			testenv.Check(t, err)
		}
		totals, err := e.Totals()
		testenv.Check(t, err)
		if strings.Count(e.Warnings(), "has a damaged line") != want || totals.StoreDamaged != (want > 0) {
			t.Errorf("the store is damaged: %v, with the warnings %s", totals.StoreDamaged, e.Warnings())
		}
	}
	damageAnIngestion()
	testenv.Check(t, e.WaiveBreaks())
	wantAlarms(0)
	damageAnIngestion()
	wantAlarms(1)
}
