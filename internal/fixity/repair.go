package fixity

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// Repaired is the status of something that was damaged or missing, and has been restored and verified.
const Repaired store.Outcome = "repaired"

// RepairOptions say what a repair covers.
type RepairOptions struct {
	Sources []archive.Source
	// IDs limits it to these packages, and Known to those already found damaged. Otherwise all are read.
	IDs   []string
	Known bool
	// AcceptBreaks waives the breaks in the log that remain.
	AcceptBreaks bool
	Pace         store.Pace
}

// repairer restores objects.
type repairer struct {
	*audit
	sources []archive.Source
}

// Repair restores what is damaged or missing from the sources. report is given a verdict for
// everything that was not sound: Repaired, or what it still is. What cannot be restored is left untouched.
func Repair(ctx context.Context, a *archive.Archive, opts RepairOptions, report func(Verdict)) (Summary, error) {
	// Fail before the reading, which can take days, if nothing could be written after it.
	if err := a.CheckWritable(); err != nil {
		return Summary{}, err
	}
	metadata := Verdict{Status: store.OK, Depth: store.Quick, Time: a.Now()}
	if len(opts.IDs) == 0 {
		var err error
		if metadata, err = repairMetadata(a, opts); err != nil {
			return Summary{}, err
		}
	}
	ahead, err := a.CompareWith(opts.Sources)
	if err != nil {
		a.Warn(err)
	}
	metadata.Findings = append(metadata.Findings, ahead...)
	if metadata.Status != store.OK || len(ahead) > 0 {
		report(metadata)
	}
	r := &repairer{newAudit(ctx, a, Options{Pace: opts.Pace}, func(Verdict, store.Head) {}), opts.Sources}
	summary := Summary{Metadata: metadata.Status, Counts: map[store.Outcome]int{}}
	list := &selection{archive: a}
	objects := list.named(opts.IDs)
	if opts.Known {
		objects = where(func(o *index.Object) bool { return len(opts.IDs) == 0 || slices.Contains(opts.IDs, o.ID) }, list.damaged)
	}
	type examined struct {
		object  index.Object
		verdict Verdict
	}
	quick := r.checker
	quick.depth, quick.parity = store.Quick, 0
	var failure error
	err = pipeline.Run(ctx, workers(), objects, func(o index.Object) examined { return examined{o, quick.check(o)} }, func(batch []examined) error {
		for _, e := range batch {
			v := e.verdict
			if ctx.Err() != nil {
				return nil
			} else if v.Status.Bad() || v.badSector || e.object.Fixity.Outcome.Bad() {
				var err error
				v, err = r.repair(e.object, v)
				failure = cmp.Or(failure, err)
			}
			if summary.Counts[v.Status]++; v.Status != store.OK {
				report(v)
			}
		}
		return nil
	})
	return summary, cmp.Or(err, list.err, failure, r.Unrecorded)
}

// repair restores one object, given the verdict on it. Its error is for work that could not be done.
func (r *repairer) repair(o index.Object, v Verdict) (Verdict, error) {
	var restored []record.Finding
	if v.Status != store.OK {
		var err error
		restored, err = r.RestoreObject(&o, r.sources, r.pace)
		if errors.Is(err, archive.ErrDisposed) || v.Status == Disposed {
			v.Status, v.Findings = Disposed, []record.Finding{}
			return v, nil
		}
		if err != nil {
			finding := record.Finding{Code: record.Unreadable, Severity: record.Error, Message: "it was not repaired: " + oneLine(err) + "."}
			if errors.Is(err, store.ErrNoSource) {
				finding.Code, err = record.NoSource, nil
			}
			v.Findings = append(v.Findings, finding)
			return v, err
		}
	}
	// Also for one that is whole again by other means, so that its verdict says so.
	v = r.check(o)
	if r.record([]Verdict{v}); v.Status == store.OK && len(restored) > 0 {
		v.Status = Repaired
	}
	v.Findings = append(restored, v.Findings...)
	return v, nil
}

func oneLine(err error) string { return strings.ReplaceAll(err.Error(), "\n", "; ") }
