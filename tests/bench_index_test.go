package tests

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

// sample is how many real packages BenchmarkIndex ingests at each size.
const sample = 10_000

// The log and the index of a store ten times as large as BenchmarkScale's, without the disk space for one:
// but for a sample at each size, the packages are only logged and have no files.
func BenchmarkIndex(b *testing.B) {
	g := &growing{site: newSite(b), b: b, before: map[string]float64{}}
	g.growTo(sample / 10)
	s, err := store.Open(disk.Dir(g.store), time.Now)
	testenv.Check(b, err)
	model := firstIngestion(b, s)
	for _, size := range []int{*packages, *packages * 10} {
		from, to := g.count, size-min(sample, size/10)
		g.count = to
		g.log(s, from, to, func(i int) store.Event { return admissionLike(model, i) })
		g.report("reindex", g.bounded("reindex"))
		g.growTo(size)
		g.timeSmallSteps()
		g.log(s, from, to, func(i int) store.Event {
			e := admissionLike(model, i)
			return store.Event{Type: store.TypeFixity, Outcome: store.OK, ID: e.ID, Object: e.Object, Depth: store.Full}
		})
		g.report(fmt.Sprint("taking in ", to-from, " verdicts"), g.bounded("show", soughtID))
		g.list()
		g.reportSizes()
	}
}

func firstIngestion(b *testing.B, s *store.Store) store.Event {
	b.Helper()
	for line, err := range s.Log().Lines(store.Cursor{}) {
		if testenv.Check(b, err); line.Event.Type == store.TypeIngestion {
			return *line.Event
		}
	}
	b.Fatal("the log has no ingestion")
	return store.Event{}
}

// admissionLike returns the event that ingesting the i-th of smallNEO2s would log, with digests that are made up.
// Its period, date and disclosure vary with i.
func admissionLike(model store.Event, i int) store.Event {
	digest := func(of string) string { return record.Sum(fmt.Append(nil, of, i)) }
	card, summary := *model.Card, *model.ObjectSummary
	card.RecordID, card.FileID, card.Title = smallRecord(i)
	statement := statementLike(summary.Statements[0], i)
	statement.File = card.FileID
	summary.Statements = []record.Statement{statement}
	card.Retention, card.Created = statement.Period, statement.Created
	card.Disclosure, card.Ground = statement.Disclosure, statement.Ground
	summary.Title, summary.Admitted = card.Title, summary.Admitted.Add(time.Duration(i)*time.Millisecond)
	summary.Digest, summary.Inventory, summary.Admission, summary.Lineage = digest("package"), digest("inventory"), digest("admission"), []string{digest("revision")}
	id := strings.Join([]string{card.AgencyCode, card.SeriesID, card.FileID, card.RecordID}, "_")
	return store.Event{Type: model.Type, Outcome: model.Outcome, Detail: model.Detail, ID: id, Object: summary.Digest, ObjectSummary: &summary, Card: &card}
}

// statementLike spreads records over the seven periods and the years from 2000 to 2024, and closes a third of them.
func statementLike(s record.Statement, i int) record.Statement {
	periods := []string{"1년", "3년", "5년", "10년", "30년", "준영구", "영구"}
	s.Period = periods[i%len(periods)]
	s.Created = time.Date(2000+i%25, time.January, 1+i%359, 9, 0, 0, 0, record.KST)
	s.Ended = s.Created
	if i%3 == 0 {
		s.Disclosure, s.Ground = "비공개", fmt.Sprint(1+i%8, "호")
	}
	return s
}

// log appends an event for each number from one to before another.
func (g *growing) log(s *store.Store, from, to int, event func(i int) store.Event) {
	const batch = 500
	for first := from; first < to; first += batch {
		var events []store.Event
		for i := first; i < min(first+batch, to); i++ {
			events = append(events, event(i))
		}
		testenv.Check(g.b, s.Update(func(tx *store.Tx) error {
			_, err := tx.Append(events...)
			return err
		}))
	}
}

// list has find go through the views, and through packages/ without entering any.
func (g *growing) list() {
	d := g.mount()
	g.walkViews()
	var folders int
	g.report("listing packages/", stopwatch(func() {
		folders, _ = g.find(unhurried, g.mnt+"/packages", "-mindepth", "1", "-maxdepth", "1")
	}))
	if folders < g.count {
		g.b.Errorf("find saw %d packages", folders)
	}
	g.unmount(d)
}
