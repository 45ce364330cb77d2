package monitor_test

import (
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/fixity"
	"archivefs/internal/fixity/monitor"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

func TestAnItemIsAlertedOnceEachTimeThatItTurnsBad(t *testing.T) {
	out := filepath.Join(t.TempDir(), "alerts")
	alerter := &monitor.Alerter{Command: "cat >> " + record.ShellWord(out), Warn: func(err error) { t.Error(err) }}
	for i, step := range []struct {
		object string
		status store.Outcome
		news   bool
	}{
		{"a", store.OK, false}, {"a", store.Damaged, true}, {"a", store.Damaged, false}, {"b", store.Damaged, true},
		{"a", fixity.Repaired, true}, {"a", store.OK, false}, {"a", store.Damaged, true}, {"a", store.Missing, true}, {"c", store.Unchecked, true},
	} {
		if alerter.Tell(fixity.Verdict{Object: step.object, Status: step.status}) != step.news {
			t.Errorf("step %d: news is not %v", i, step.news)
		}
	}
	alerter.Wait()
	alerts := string(testenv.ReadFile(t, out))
	if strings.Count(alerts, `"status":"damaged"`) != 3 || strings.Count(alerts, "\n") != 4 {
		t.Errorf("the alerts were:\n%s", alerts)
	}
}
