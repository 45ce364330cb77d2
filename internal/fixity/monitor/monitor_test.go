package monitor_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"

	"archivefs/internal/fixity"
	"archivefs/internal/fixity/monitor"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func sendAlert(command string, v fixity.Verdict) error {
	return monitor.Alert(command, "/srv/store", v)
}

func TestAnAlertGetsTheVerdictAsOneLineOfJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Check(t, sendAlert("cat > alert.json", fixity.Verdict{
		ID: "R-1", Status: store.Damaged, Title: "지침\n'$(touch ran)'", Depth: store.Full, Time: time.Unix(0, 0).UTC(), Findings: []record.Finding{},
	}))
	const want = `{"store":"/srv/store","id":"R-1","status":"damaged","title":"지침\n'$(touch ran)'","depth":"full","time":"1970-01-01T00:00:00Z","findings":[]}` + "\n"
	got := string(testenv.ReadFile(t, "alert.json"))
	if got != want {
		t.Errorf("\n got %swant %s", got, want)
	}
	tree := testenv.ReadTree(t, ".")
	if len(tree) != 1 {
		t.Errorf("the shell ran the title: %v", tree)
	}
}

func TestAFailedAlertIsAnError(t *testing.T) {
	err := sendAlert("exit 3", fixity.Verdict{})
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok || exit.ExitCode() != 3 {
		t.Errorf("got %v, want exit status 3", err)
	}
}

// wantSamples has Prometheus parse and lint the text. Each sample is given without its prefix and its store label.
func wantSamples(t *testing.T, e *archivetest.Env, text []byte, samples ...string) {
	t.Helper()
	problems, err := promlint.New(bytes.NewReader(text)).Lint()
	if err != nil || len(problems) > 0 {
		t.Errorf("Prometheus finds %v, %v", problems, err)
	}
	label := fmt.Sprintf("store=%q", e.ID())
	plain := strings.NewReplacer("{"+label+"}", "", ","+label, "").Replace(string(text))
	for _, sample := range samples {
		if !strings.Contains(plain, "\narchivefs_"+sample+"\n") {
			t.Errorf("no sample %s in\n%s", sample, text)
		}
	}
}

func TestMetricsFollowAnAudit(t *testing.T) {
	e := archivetest.New(t)
	packages := archivetest.Records(3)
	e.Admit(packages...)
	m := monitor.NewMetrics(e.Archive)
	file := filepath.Join(t.TempDir(), "archivefs.prom")
	testenv.Check(t, m.WriteFile(file))
	wantSamples(t, e, testenv.ReadFile(t, file), "packages 3", "objects 3", "objects_damaged 0", `verdicts_total{status="damaged"} 0`,
		fmt.Sprint("size_bytes ", len(bytes.Join(packages, nil))))

	testenv.FlipBit(t, e.Path(e.Latest(e.IDs()[0]).PartFile(0)), 100, 0)
	_, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) { m.Count(v) })
	testenv.Check(t, err)
	testenv.Check(t, m.WriteFile(file))
	wantSamples(t, e, testenv.ReadFile(t, file), "objects_damaged 1", "objects_missing 0", "store_damaged 0",
		`verdicts_total{status="damaged"} 1`, `verdicts_total{status="ok"} 2`)
}

func TestListenServesOnLoopbackByDefault(t *testing.T) {
	e := archivetest.New(t)
	m := monitor.NewMetrics(e.Archive)
	address, stop, err := m.Listen(":0")
	testenv.Check(t, err)
	defer stop()
	if !strings.HasPrefix(address.String(), "127.0.0.1:") {
		t.Fatalf("it listens on %s", address)
	}
	response, err := http.Get("http://" + address.String() + "/metrics")
	testenv.Check(t, err)
	text, err := io.ReadAll(response.Body)
	testenv.Check(t, errors.Join(err, response.Body.Close()))
	wantSamples(t, e, text, "packages 0")
}
