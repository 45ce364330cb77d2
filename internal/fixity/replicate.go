package fixity

import (
	"cmp"
	"context"
	"errors"

	"archivefs/internal/advice"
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

// The statuses of an object that one of the stores has disposed of.
const (
	// Disposed is for one that the replica no longer has, and Waiting for one that it still has.
	Disposed store.Outcome = "disposed"
	Waiting  store.Outcome = "waiting"
)

// ReplicateOptions say how thorough a replication is.
type ReplicateOptions struct {
	// Quick leaves unread the objects that the replica has and last found sound.
	Quick bool
	// Dispose removes from the replica what the source has destroyed or withdrawn.
	Dispose bool
	Pace    store.Pace
}

// replication is one run. Its repairer works on the replica, with the store as its source.
type replication struct {
	repairer
	copier *archive.Replication
	source *archive.Archive
	quick  bool
}

// Replicate gives the replica every object, the trust and a mirror of the log. Bytes are verified as they are
// read and again once written, so nothing bad is ever copied; a run that is cut short keeps what it has done.
func Replicate(ctx context.Context, source, replica *archive.Archive, opts ReplicateOptions, report func(Verdict)) (Summary, error) {
	summary := Summary{Counts: map[store.Outcome]int{}}
	metadata := Verdict{Status: store.OK, Depth: store.Quick, Time: source.Now(), Findings: []record.Finding{}}
	survey, err := source.Survey()
	if err != nil {
		return summary, err
	}
	metadata.addUnlisted(survey)
	_, _ = source.Adopt(survey.Orphans) // in the index at least, which is enough to copy them
	copier, err := source.ReplicateTo(replica)
	if err != nil {
		return summary, err
	}
	defer copier.Close()
	findings, err := copier.CopyTrust()
	if err != nil {
		return summary, err
	}
	metadata.add(copier.Ahead()...)
	metadata.add(findings...)
	progress := archive.Progress{Lacking: len(findings)}

	// Before the copying, so that a revision which follows a withdrawal finds its place.
	failure := carryDisposals(copier, source.Now(), opts.Dispose, func(v Verdict) {
		summary.Counts[v.Status]++
		report(v)
	})

	r := &replication{copier: copier, source: source, quick: opts.Quick}
	r.repairer = repairer{newAudit(ctx, replica, Options{Pace: opts.Pace}, func(Verdict, store.Head) {}), []archive.Source{source.AsSource()}}
	list := &selection{archive: source}
	err = pipeline.RunGathering(ctx, replica.GatherTime(), 2*workers(), list.named(nil), r.prepare, func(batch []*transfer) error {
		r.commit(batch)
		for _, t := range batch {
			failure = cmp.Or(failure, t.err)
			if !errors.Is(t.err, context.Canceled) {
				summary.Counts[t.Status]++
				report(t.Verdict)
			}
		}
		return nil
	})
	err = cmp.Or(err, list.err, ctx.Err())
	progress.Copied = summary.Counts[Copied] + summary.Counts[Repaired]
	for _, status := range []store.Outcome{Waiting, store.Damaged, store.Missing, store.Unchecked} {
		progress.Lacking += summary.Counts[status]
	}
	progress.CutShort = err != nil || failure != nil && progress.Lacking == 0
	copier.Record(progress)
	if err == nil {
		findings, err = copier.MirrorLogs()
		metadata.add(findings...)
	}
	summary.Metadata = metadata.Status
	if len(metadata.Findings) > 0 {
		report(metadata)
	}
	return summary, cmp.Or(err, failure, r.Unrecorded)
}

// transfer is one object on its way.
type transfer struct {
	Verdict
	copy *archive.Copy
	// unsound is set if the replica's own copy needs repair.
	unsound bool
	err     error
}

func (t *transfer) fail(err error) {
	if unread, ok := errors.AsType[*store.UnreadError](err); ok {
		err = unread
	}
	if errors.Is(err, store.ErrNoSource) || errors.Is(err, archive.ErrEventsLost) {
		t.Status = store.Damaged
		t.Findings = append(t.Findings, record.Finding{
			Code: record.NoSource, Severity: record.Error, Message: "it was not copied: " + oneLine(err) + ". Audit and repair the store first.",
		})
		return
	}
	t.Status, t.err, t.Findings = store.Unchecked, err, append(t.Findings, unreadableFinding(err))
}

func (r *replication) prepare(o index.Object) *transfer {
	t := &transfer{Verdict: newVerdict(r.source, &o, store.Quick)}
	t.Status, t.Findings = Present, []record.Finding{}
	var err error
	if t.copy, err = r.copier.Prepare(o, r.pace); err != nil {
		t.fail(err)
		if t.Status == store.Damaged && !r.source.Has(o.Key) {
			t.Status = store.Missing
		}
		if t.Status.Bad() && isGone(r.source, o.Key) {
			t.Status, t.Findings = Disposed, []record.Finding{}
		}
		return t
	}
	held := t.copy.Held
	if held == nil || r.quick && !held.Fixity.Outcome.Bad() && r.Has(o.Key) {
		return t
	}
	quick := r.checker
	quick.depth = store.Quick
	v := quick.check(*held)
	if v.Status != store.OK || held.Fixity.Outcome.Bad() {
		t.Verdict, t.unsound = v, true
	}
	return t
}

// commit installs and logs a batch's new objects at once, and then repairs what needs it.
func (r *replication) commit(batch []*transfer) {
	var copies []*archive.Copy
	for _, t := range batch {
		copies = append(copies, t.copy)
	}
	err := r.copier.Commit(copies)
	for _, t := range batch {
		switch {
		case err != nil && t.copy.Changes():
			t.fail(err)
		case t.copy.Refused != nil:
			t.Status = Disposed
			t.Findings = append(t.Findings, t.copy.Refused.WithRemedy(advice.CarryDisposalBack))
		case t.copy.PlacedAs != "":
			t.Status = Copied
			if t.copy.PlacedAs != t.ID {
				const beside = "the replica has another package under this id, so it has this one as %s"
				t.Findings = append(t.Findings, record.Newf(record.Warning, record.IDConflict, t.ID, beside, t.copy.PlacedAs))
			}
		}
		if t.unsound && (t.Status != store.Unchecked || t.badSector) {
			t.Verdict, t.err = r.repair(*t.copy.Held, t.Verdict)
			if t.Status == store.OK {
				t.Status = Present
			}
		}
	}
}
