//go:build !race

// A kill must land anywhere in a run, and under the race detector most of a run is its start.

package tests

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// killer runs verbs, and kills each at a seeded point of the time that it last took.
type killer struct {
	*rand.Rand
	took  map[string]time.Duration
	kills map[string]int
}

// run returns the whole lines that the verb printed before it died.
func (k *killer) run(s *site, args ...string) []line {
	s.t.Helper()
	cmd, verb := s.command("archivectl", append(args, "--json")...), args[0]
	var out bytes.Buffer
	cmd.Stdout = &out
	start := time.Now()
	testenv.Check(s.t, cmd.Start())
	if took, known := k.took[verb]; known {
		defer time.AfterFunc(time.Duration(k.Float64()*float64(took)), func() { _ = cmd.Process.Kill() }).Stop()
	}
	if err := cmd.Wait(); !cmd.ProcessState.Exited() {
		k.kills[verb]++
	} else if k.took[verb] = time.Since(start); err != nil {
		s.t.Fatalf("%q: %v\n%s", args, err, &out)
	}
	return parseLines(s.t, out.Bytes()[:bytes.LastIndexByte(out.Bytes(), '\n')+1])
}

func (k *killer) total() (n int) {
	for _, kills := range k.kills {
		n += kills
	}
	return n
}

func TestHeavyFaultsOfRealKills(t *testing.T) {
	const wanted, batch = 200, 5
	k := &killer{rand.New(rand.NewPCG(3, 3)), map[string]time.Duration{}, map[string]int{}}
	files := archivetest.Files(t, archivetest.Records(3*batch)...)
	for round := 0; k.total() < wanted; round++ {
		if round == wanted {
			t.Fatalf("only %d kills have landed", k.total())
		}
		t.Run(fmt.Sprint(round), func(t *testing.T) {
			s, replica := siteOf(t, filepath.Join(t.TempDir(), "store")), siteOf(t, filepath.Join(t.TempDir(), "replica"))
			root := s.file("root.pem", fixture.Root().PEM())
			for _, args := range [][]string{{"init"}, {"trust", "add", root}} {
				k.run(s, args...)
				s.ctl(0, args...)
			}
			var acknowledged []string
			for paths := range slices.Chunk(files, batch) {
				// What survives must be sound whether the next to come is an audit or another ingest.
				for range 2 {
					acknowledged = append(acknowledged, ids(k.run(s, append([]string{"ingest"}, paths...)...))...)
					s.wantHeld(acknowledged)
				}
				s.ctl(0, "audit")
			}
			k.run(s, "audit")
			k.run(s, "reindex")
			s.ctl(0, append([]string{"ingest"}, files...)...)
			for range 2 {
				if copied := ids(k.run(s, "replicate", replica.store)); len(copied) > 0 {
					replica.wantHeld(copied)
					replica.ctl(0, "audit")
				}
			}
			s.ctl(0, "replicate", replica.store)
			stored, _ := filepath.Glob(s.store + "/objects/*/*/*/v1/content/package/*")
			testenv.FlipBit(t, stored[0], 100, 0)
			testenv.Check(t, os.RemoveAll(filepath.Join(stored[1], "../../../..")))
			k.run(s, "repair", "--from", replica.store)
			s.ctl(0, "repair", "--from", replica.store)
			if a, b := s.ctl(0, "audit"), replica.ctl(0, "audit"); len(a) != len(files) || len(b) != len(files) {
				t.Fatalf("the store has %d and the replica %d", len(a), len(b))
			}
			s.ctl(0, "ingest", files[0])
			if left, _ := filepath.Glob(s.store + "/staging/*/*"); len(left) > 0 {
				t.Errorf("left in staging: %v", left)
			}
		})
	}
	t.Logf("faults: %d kills: %v", k.total(), k.kills)
}
