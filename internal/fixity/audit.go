package fixity

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// Options say what an audit covers.
type Options struct {
	// IDs limits the audit to these packages, and leaves the store's own files out.
	IDs []string
	// Quick checks stored digests only.
	Quick bool
	// Due limits it to objects last checked at least this long ago, and those last found damaged.
	Due time.Duration
	// Budget is how long it may go on starting checks. With Due or Budget, the longest unchecked go first.
	Budget time.Duration
	// Shard limits it to a share of the objects. The store's own files go with the first.
	Shard Shard
	// Head begins a hash that an earlier audit printed. The log must still have that event.
	Head string
	// ReadOnly logs no verdict, and leaves the times of the last checks as they are.
	ReadOnly bool
	// Pace, if set, is called before stored bytes are read.
	Pace store.Pace
}

// Summary is the outcome of an audit.
type Summary struct {
	// Counts has the number of stored revisions with each verdict.
	Counts map[store.Outcome]int
	// Metadata is the verdict on the log and the store's own files. It is empty if they were not checked.
	Metadata store.Outcome
	// Head is the log's, with this audit's events.
	Head store.Head
	// OutOfTime is set when the budget ended before the objects did.
	OutOfTime bool
	// Unrecorded is why verdicts could not be logged, if they could not.
	Unrecorded error
}

// Bad reports whether anything is damaged or missing.
func (s *Summary) Bad() bool {
	return s.Metadata.Bad() || s.Counts[store.Damaged]+s.Counts[store.Missing] > 0
}

// Incomplete reports whether anything could not be checked.
func (s *Summary) Incomplete() bool {
	return s.Metadata == store.Unchecked || s.Counts[store.Unchecked] > 0
}

// audit is one run of checks, whose verdicts are logged and then reported.
type audit struct {
	checker
	Summary
	report func(Verdict, store.Head)
	// keep is the archive's Record, or its Observe.
	keep func(...store.Event) (store.Head, error)
	// deadline, if set, is when no more checks are started.
	deadline time.Time
}

func newAudit(ctx context.Context, a *archive.Archive, opts Options, report func(Verdict, store.Head)) *audit {
	// A trust file that cannot be read is a finding of the store check, and must not stop the rest.
	trust, _ := a.Trust()
	run := &audit{checker: checker{Archive: a, trust: trust, depth: store.Full}, Summary: Summary{Counts: map[store.Outcome]int{}}, report: report}
	run.parity, _ = a.ParityPercent() // an index that fails stops the audit itself
	run.reading = make(chan struct{}, readers())
	run.keep = a.Record
	if opts.ReadOnly {
		run.keep = a.Observe
	}
	if opts.Quick {
		run.depth = store.Quick
	}
	run.pace = func(n int) error {
		if ctx.Err() != nil || opts.Pace == nil {
			return ctx.Err()
		}
		return opts.Pace(n)
	}
	return run
}

// Audit checks the store, and gives report each verdict with the log's head once it is recorded.
func Audit(ctx context.Context, a *archive.Archive, opts Options, report func(Verdict, store.Head)) (Summary, error) {
	// The store refuses to write through a linked log. The audit goes on, to report the link.
	opts.ReadOnly = opts.ReadOnly || a.HasLinkedLog()
	run := newAudit(ctx, a, opts, report)
	start := a.Now()
	if len(opts.IDs) == 0 && opts.Shard.K <= 1 || opts.Head != "" {
		if err := run.checkStore(opts.Head); err != nil {
			return run.Summary, err
		}
	}
	list, before := &selection{archive: a}, start.Add(-opts.Due)
	objects := where(func(o *index.Object) bool {
		return opts.Due == 0 || o.Fixity.Outcome.Bad() || list.isDue(o, run.depth, before)
	}, list.named(opts.IDs))
	if len(opts.IDs) == 0 && (opts.Due > 0 || opts.Budget > 0) {
		// Known damage is always due, or a scheduled audit would say that all is well. An object is met
		// again at the end of the list once it has been checked, and the time alone cannot tell within a millisecond.
		seen := map[string]bool{}
		objects = where(func(o *index.Object) bool {
			first := !seen[o.Key]
			if o.Fixity.Outcome.Bad() || !a.Now().After(start) {
				seen[o.Key] = true
			}
			return first
		}, list.damaged, list.due(run.depth, before))
	}
	if opts.Budget > 0 {
		run.deadline = start.Add(opts.Budget)
	}
	err := run.checkObjects(ctx, smallPerLarge*readers(), where(opts.Shard.has, objects))
	if run.Head.Hash == "" {
		run.Head, _ = a.Head()
	}
	return run.Summary, cmp.Or(err, list.err)
}

func workers() int { return runtime.GOMAXPROCS(0) }

// readers is how many packages an audit reads at once: more than there are cores, because each waits for the disk too.
func readers() int { return 2 * workers() }

// The check of a small object is mostly waiting for its dozen files and folders, so several take the place of a large one.
const smallBytes, smallPerLarge = 1 << 20, 4

func places(o *index.Object) int64 {
	if o.Size <= smallBytes {
		return 1
	}
	return smallPerLarge
}

func (run *audit) checkStore(head string) error {
	if err := run.VerifyIndex(); err != nil {
		return err
	}
	v, err := checkStore(run.Archive, head)
	if err == nil {
		run.record([]Verdict{v})
	}
	return err
}

func (run *audit) checkObjects(ctx context.Context, workers int, objects iter.Seq[index.Object]) error {
	// The oldest sound object is always checked, and each check is finished, so that any budget gets round the store in the end.
	type job struct {
		index.Object
		optional bool
	}
	var outOfTime atomic.Bool
	room := semaphore.NewWeighted(int64(max(workers, smallPerLarge)))
	inTime := func(yield func(job) bool) {
		started := false
		for o := range objects {
			sound := o.Fixity.Outcome == store.OK
			if room.Acquire(ctx, places(&o)) != nil || outOfTime.Load() || !yield(job{o, sound && started}) {
				return
			}
			started = started || sound
		}
	}
	defer func() { run.OutOfTime = outOfTime.Load() }()
	work := func(j job) *Verdict {
		defer room.Release(places(&j.Object))
		if j.optional && !run.deadline.IsZero() && run.Now().After(run.deadline) {
			outOfTime.Store(true)
			return nil
		}
		v := run.check(j.Object)
		if v.Status == Disposed || ctx.Err() != nil && !v.Status.Bad() {
			return nil // it is gone or was cut short, and has no verdict
		}
		return &v
	}
	return pipeline.RunGathering(ctx, run.GatherTime(), workers, inTime, work, func(batch []*Verdict) error {
		var verdicts []Verdict
		for _, v := range batch {
			if v != nil {
				verdicts = append(verdicts, *v)
			}
		}
		run.record(verdicts)
		return nil
	})
}

func (run *audit) record(verdicts []Verdict) {
	if len(verdicts) == 0 {
		return
	}
	events := make([]store.Event, len(verdicts))
	for i := range verdicts {
		events[i] = verdicts[i].event()
	}
	head, err := run.keep(events...)
	run.Head, run.Unrecorded = head, cmp.Or(run.Unrecorded, err)
	for _, v := range verdicts {
		if v.Object == "" {
			run.Metadata = v.Status
		} else {
			run.Counts[v.Status]++
		}
		run.report(v, head)
	}
}
