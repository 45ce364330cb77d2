package tests

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

const (
	// appraisalDay is fixed, so that every run finds the same records due.
	appraisalDay = "2027-01-01"
	// The targets of due and decide.
	appraisalSeconds = 60
	appraisalMiB     = 256
)

// The committee's round: list what is due, and decide on a tenth of the store. These verbs read no package's files,
// so all but the first hundred records are only logged.
func BenchmarkLifecycle(b *testing.B) {
	g := &growing{site: newSite(b), b: b}
	g.growTo(100)
	s, err := store.Open(disk.Dir(g.store), time.Now)
	testenv.Check(b, err)
	model := firstIngestion(b, s)
	g.log(s, g.count, *packages, func(i int) store.Event { return admissionLike(model, i) })
	g.count = *packages
	g.report("reindex", g.bounded("reindex"))

	due := g.withinTargets("due", "due", "--on", appraisalDay, "--csv")
	decisions := g.count / 10
	worksheet := fillIn(b, due, decisions)
	decided := g.withinTargets(fmt.Sprint("decide --batch of ", decisions), "decide", "--batch", worksheet, "--reason", "평가심의회 의결", "--by", "평가심의회")
	lines := strings.Count(string(testenv.ReadFile(b, decided)), "\n")
	if lines != decisions {
		b.Errorf("%d were decided", lines)
	}
	// The first verb after the batch has the index take it in.
	g.withinTargets("due after the batch", "due", "--on", appraisalDay, "--csv")
	_, _, mib := g.measure("status", "status")
	atMost(b, mib, maxMiB, fmt.Sprint("status at ", g.count, ", MiB"))
}

// measure runs a verb, and reports its time. Its output goes to a file, so as not to swell this process.
func (g *growing) measure(name string, args ...string) (output string, seconds, mib float64) {
	output = filepath.Join(g.b.TempDir(), "output.csv")
	cmd := g.command("archivectl", args...)
	var said strings.Builder
	cmd.Stderr = &said
	var err error
	seconds = stopwatch(func() {
		err = create(output, func(w io.Writer) error {
			cmd.Stdout = w
			return cmd.Run()
		})
	})
	if err != nil {
		g.b.Fatalf("%s: %v\n%s", name, err, &said)
	}
	g.report(name, seconds)
	g.report(name+", user and system CPU", (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return output, seconds, peakMiB(cmd)
}

// withinTargets is measure, and holds the verb to the targets of an appraisal.
func (g *growing) withinTargets(name string, args ...string) (output string) {
	output, seconds, mib := g.measure(name, args...)
	atMost(g.b, seconds, appraisalSeconds, fmt.Sprint(name, " at ", g.count, ", s"))
	atMost(g.b, mib, appraisalMiB, fmt.Sprint(name, " at ", g.count, ", MiB"))
	return output
}

// fillIn writes a worksheet that destroys, defers and keeps longer, in turn, the first of the expired records in due's CSV.
func fillIn(b *testing.B, due string, decisions int) (worksheet string) {
	b.Helper()
	f, err := os.Open(due)
	testenv.Check(b, err)
	defer f.Close()
	rows := csv.NewReader(f)
	headings, err := rows.Read()
	testenv.Check(b, err)
	kind, decision, retention := slices.Index(headings, "kind"), slices.Index(headings, "decision"), slices.Index(headings, "retention")
	outcomes := []struct{ decision, retention string }{{"폐기", ""}, {"보류", ""}, {"재책정", "30년"}}
	filled, counts := [][]string{headings}, map[string]int{}
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		testenv.Check(b, err)
		counts[row[kind]]++
		if row[kind] == "retention" && len(filled) <= decisions {
			outcome := outcomes[len(filled)%len(outcomes)]
			row[decision], row[retention] = outcome.decision, outcome.retention
			filled = append(filled, row)
		}
	}
	fmt.Println("  due lists", counts)
	if counts["retention"] < decisions {
		b.Fatalf("only %d records have expired", counts["retention"])
	}
	worksheet = filepath.Join(b.TempDir(), "worksheet.csv")
	testenv.Check(b, create(worksheet, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(filled) }))
	return worksheet
}
