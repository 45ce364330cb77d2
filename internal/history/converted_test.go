package history_test

import (
	"testing"

	"archivefs/internal/history"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/formattest"
)

func TestAnEarlierHandoverIsNoReasonForAConversion(t *testing.T) {
	data := formattest.Write(t, neo.Format{}, "TakingOverAgent=시설과", "UnderTakingAgent=기록관")
	source := formattest.Reader(neo.Read).Read(data)
	e := archivetest.New(t)
	e.Admit(source.Follow(t, neo3.Format{}.Convert))
	reasons := historyOf(t, e, history.Options{})[1].Reasons
	if len(reasons) != 1 || reasons[0].Type != "포맷변환" {
		t.Errorf("got %+v", reasons)
	}
}
