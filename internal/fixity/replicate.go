package fixity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// The statuses of an object that the replica has, besides Repaired.
const (
	Copied  store.Outcome = "copied"
	Present store.Outcome = "present"
)

// ReplicateOptions say how thorough a replication is.
type ReplicateOptions struct {
	// Quick leaves unread the objects that the replica has and last found sound.
	Quick bool
	Pace  store.Pace
}

// replication is one run. Its repairer works on the replica, with the store as its source.
type replication struct {
	repairer
	source    *archive.Archive
	quick     bool
	workspace *store.Workspace
}

// Replicate gives the replica every object, the trust and a mirror of the log. Bytes are verified as they are
// read and again once written, so nothing bad is ever copied; a run that is cut short keeps what it has done.
func Replicate(ctx context.Context, source, replica *archive.Archive, opts ReplicateOptions, report func(Verdict)) (Summary, error) {
	summary := Summary{Counts: map[store.Outcome]int{}}
	own := Verdict{Status: store.OK, Depth: store.Quick, Time: source.Store.Now(), Findings: []record.Finding{}}
	survey, err := source.Survey()
	if err == nil {
		_, _ = source.Adopt(survey.Orphans) // in the index at least, which is enough to copy them
		err = replicateTrust(source, replica, &own)
	}
	if err != nil {
		return summary, err
	}
	r := &replication{source: source, quick: opts.Quick}
	r.repairer = repairer{newAudit(ctx, replica, Options{Pace: opts.Pace}, func(Verdict, store.Head) {}), []*store.Store{source.Store}}
	if r.workspace, err = replica.NewWorkspace(); err != nil {
		return summary, err
	}
	defer replica.CloseWorkspace(r.workspace)
	list := &selection{archive: source}
	var failure error
	err = pipeline.Run(ctx, 2*workers(), list.named(nil), r.prepare, func(batch []*transfer) error {
		r.commit(batch)
		for _, t := range batch {
			if failure = cmp.Or(failure, t.err); !errors.Is(t.err, context.Canceled) {
				summary.Counts[t.Status]++
				report(t.Verdict)
			}
		}
		return nil
	})
	if err = cmp.Or(err, list.err); err == nil {
		if summary.Counts[Copied]+summary.Counts[Repaired] > 0 {
			// On read-only media this is not logged, and the replica is none the worse.
			_, _ = source.Record(store.Event{Type: store.TypeReplication, Outcome: store.Success,
				Detail: fmt.Sprintf("%d copied to %s", summary.Counts[Copied]+summary.Counts[Repaired], names([]*store.Store{replica.Store}))})
		}
		err = mirrorLogs(source.Store, replica.Store, &own)
	}
	if summary.Metadata = own.Status; len(own.Findings) > 0 {
		report(own)
	}
	return summary, cmp.Or(err, failure, r.Unrecorded)
}

// transfer is one object on its way.
type transfer struct {
	Verdict
	object index.Object
	staged *store.Staged
	// unsound is the replica's own copy, if that needs repair.
	unsound *index.Object
	// listings are the source's, which may restrict who sees it.
	listings []store.Listing
	err      error
}

func (t *transfer) fail(err error) {
	if errors.Is(err, store.ErrNoSource) {
		t.Status = store.Damaged
		t.Findings = append(t.Findings, record.Finding{
			Code: record.NoSource, Severity: record.Error, Message: "it was not copied: " + oneLine(err) + ". Audit and repair the store first.",
		})
		return
	}
	t.Status, t.err, t.Findings = store.Unchecked, err, append(t.Findings, unreadableFinding(err))
}

func (r *replication) prepare(o index.Object) *transfer {
	t := &transfer{Verdict: newVerdict(r.source, &o, store.Quick), object: o}
	t.Status, t.Findings = Present, []record.Finding{}
	held, err := r.Held(o.Key)
	if err == nil {
		t.listings, err = archive.Query(r.source, func(c *index.Catalogue) []store.Listing { return c.Listings(o.ID) })
	}
	switch {
	case err != nil:
	case held == nil:
		t.staged, err = r.workspace.Rebuild(o.Key, o.ObjectSummary, r.sources, r.pace)
	case !r.quick || held.Fixity.Outcome.Bad() || !r.Store.Has(o.Key):
		quick := r.checker
		quick.depth = store.Quick
		if v := quick.check(*held); v.Status != store.OK || held.Fixity.Outcome.Bad() {
			t.Verdict, t.unsound = v, held
		}
	}
	if err != nil {
		if t.fail(err); t.Status == store.Damaged && !r.source.Store.Has(o.Key) {
			t.Status = store.Missing
		}
	}
	return t
}

// commit installs and logs a batch's new objects at once, and then repairs what needs it.
func (r *replication) commit(batch []*transfer) {
	fresh := slices.DeleteFunc(slices.Clone(batch), func(t *transfer) bool { return t.staged == nil })
	err := r.Store.Update(func(tx *store.Tx) error {
		var (
			pending []index.Object
			events  []store.Event
		)
		for _, t := range batch {
			if err := r.forwardListings(tx, t); err != nil {
				return err
			}
		}
		for _, t := range fresh {
			o := t.object
			id, err := archive.Query(r.Archive, func(c *index.Catalogue) string {
				if _, held := c.Object(o.Key); held {
					return "" // another process was quicker
				}
				id, _ := c.Place(o.ID, o.Key, o.ObjectSummary, pending)
				return id
			})
			if err == nil && id != "" {
				if id != o.ID {
					t.Findings = append(t.Findings, record.Newf(record.Warning, record.IDConflict, o.ID, "the replica has another package under this id, so it has this one as %s", id))
				}
				o.ID, t.Status, err = id, Copied, tx.Install(t.staged)
				pending = append(pending, o)
				events = append(events, archive.AdmissionEvents(store.TypeReplication, &t.staged.Admission, id, o.ObjectSummary, "from "+names(r.sources))...)
			}
			if err != nil {
				return err
			}
		}
		_, err := tx.Append(events...)
		return err
	})
	for _, t := range batch {
		if t.staged != nil {
			t.staged.Discard()
		}
		if err != nil && (t.staged != nil || t.listings != nil) {
			t.fail(err)
		}
	}
	for _, t := range batch {
		if t.unsound != nil && (t.Status != store.Unchecked || t.badSector) {
			if t.Verdict, t.err = r.repair(*t.unsound, t.Verdict); t.Status == store.OK {
				t.Status = Present
			}
		}
	}
}

// forwardListings logs those that the replica lacks. They come before the package, which must never show without them.
func (r *replication) forwardListings(tx *store.Tx, t *transfer) error {
	if t.listings == nil {
		return nil
	}
	events, err := archive.Query(r.Archive, func(c *index.Catalogue) (events []store.Event) {
		id, _ := c.Place(t.object.ID, t.object.Key, t.object.ObjectSummary, nil)
		for _, l := range t.listings {
			if !slices.ContainsFunc(c.Listings(id), l.Repeats) {
				events = append(events, archive.ListingEvent(id, l))
			}
		}
		return events
	})
	if err == nil {
		_, err = tx.Append(events...)
	}
	return err
}
