package fixity_test

import (
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// aged returns a store of packages ingested a day apart, the last a day ago, and their ids from the oldest.
func aged(t *testing.T, n int) (e *archivetest.Env, ids []string) {
	t.Helper()
	e = archivetest.New(t)
	for _, data := range slices.Backward(archivetest.Records(n)) {
		ids = append(ids, e.Admit(data)[0].ID)
		e.Pass(day)
	}
	return e, ids
}

func checked(e *archivetest.Env, opts fixity.Options) (ids []string) {
	verdicts, _ := audit(e, opts)
	for _, v := range verdicts {
		ids = append(ids, v.ID)
	}
	return ids
}

func TestDue(t *testing.T) {
	e, ids := aged(t, 4)
	testenv.FlipBit(t, e.Path(e.Latest(ids[3]).PartFile(1)), 100, 0)
	for i, c := range []struct {
		fixity.Options
		want []string
	}{
		{fixity.Options{Due: 3 * day, Quick: true}, ids[:2]},
		{fixity.Options{Due: 3 * day, Quick: true}, nil},
		{fixity.Options{Due: 3 * day}, ids[:2]}, // a quick check does not stand for a full one
		{fixity.Options{Due: 3 * day, IDs: ids}, nil},
		{fixity.Options{IDs: ids[3:]}, ids[3:]},
		{fixity.Options{Due: 2 * day}, []string{ids[3], ids[2]}}, // known damage is always due
	} {
		if got := checked(e, c.Options); !slices.Equal(got, c.want) {
			t.Errorf("audit %d checked %v, want %v", i, got, c.want)
		}
	}
}

// atOnce is how many small packages an audit checks at a time.
func atOnce() int { return 8 * runtime.GOMAXPROCS(0) }

func TestSmallPackagesWaitForTheDiskTogether(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(atOnce())...)
	var waiting atomic.Int64
	ctx, together := context.WithTimeout(t.Context(), time.Minute)
	defer together()
	checked(e, fixity.Options{Quick: true, Pace: func(int) error {
		if waiting.Add(1) == int64(atOnce()) {
			together()
		}
		<-ctx.Done()
		return nil
	}})
	if !errors.Is(ctx.Err(), context.Canceled) {
		t.Errorf("%d reads never waited at once", atOnce())
	}
}

func TestBudgetGetsRoundTheStore(t *testing.T) {
	e, ids := aged(t, atOnce()+4)
	slow := func(int) error { e.Pass(time.Hour); return nil }
	seen := map[string]bool{}
	for runs := 0; len(seen) < len(ids); runs++ {
		batch := checked(e, fixity.Options{Budget: time.Minute, Pace: slow})
		if len(batch) == 0 || len(batch) == len(ids) || runs == len(ids) {
			t.Fatalf("run %d checked %v, and the earlier ones %v", runs, batch, seen)
		}
		for _, id := range batch {
			seen[id] = true
		}
	}
	if all := checked(e, fixity.Options{Budget: day}); len(all) != len(ids) {
		t.Errorf("with time to spare it checked %v", all)
	}
}

func TestShardsDivideTheStore(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(40)...)
	var all []string
	for k := range uint64(3) {
		share := checked(e, fixity.Options{Shard: fixity.Shard{K: k + 1, N: 3}})
		if all = append(all, share...); len(share) == 0 {
			t.Errorf("shard %d is empty", k+1)
		}
	}
	if slices.Sort(all); !slices.Equal(all, e.IDs()) {
		t.Errorf("the shards have %v", all)
	}
	for _, text := range []string{"0/2", "3/2", "1", "1/2x", "-1/2", "1/0"} {
		if new(fixity.Shard).Set(text) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestHeadShowsARollback(t *testing.T) {
	e := archivetest.New(t)
	old := e.Copy()
	e.Admit((&fixture.NEO2{}).Bytes())
	head, err := e.Head()
	testenv.Check(t, err)
	audit(e, fixity.Options{})
	_, own := audit(e, fixity.Options{Head: head.Hash})
	want(t, own, store.OK)
	_, own = audit(old, fixity.Options{Head: head.Hash})
	want(t, own, store.Damaged, "error log-broken: rolled back")
}

func TestInterruptedAuditGivesNoVerdict(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: large}).Bytes())
	ctx, cancel := context.WithCancel(t.Context())
	summary, err := fixity.Audit(ctx, e.Archive, fixity.Options{Pace: func(int) error { cancel(); return nil }}, func(fixity.Verdict, store.Head) {})
	if !errors.Is(err, context.Canceled) || len(summary.Counts) > 0 {
		t.Errorf("%+v, %v", summary, err)
	}
}

func TestScannerRepairsWhatOthersFound(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	replica := replicaOf(e)
	testenv.Check(t, os.RemoveAll(e.Path(store.ObjectDir(e.Latest(id).Object))))
	audit(e, fixity.Options{})
	var got []store.Outcome
	scrubber := fixity.Scrubber{
		Archive: e.Archive, Every: 30 * day, Report: func(v fixity.Verdict) { got = append(got, v.Status) },
		Replicas: func() []archive.Source { return []archive.Source{replica.AsSource()} },
	}
	if _, err := scrubber.Round(t.Context()); err != nil || !slices.Equal(got, []store.Outcome{store.Missing, fixity.Repaired}) {
		t.Errorf("%v, %v", got, err)
	}
}
