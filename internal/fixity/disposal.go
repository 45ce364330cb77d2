package fixity

import (
	"cmp"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// carryDisposals gives report a verdict for each object that the source has disposed of, and the replica had.
func carryDisposals(copier *archive.Replication, now time.Time, remove bool, report func(Verdict)) error {
	carried, err := copier.CarryDisposals(remove)
	for _, c := range carried {
		for _, o := range c.Objects {
			v := Verdict{ID: c.ID, Status: Disposed, Revision: o.Revision, Title: c.Title, Object: o.Key, Depth: store.Quick, Time: now, Findings: []record.Finding{}}
			switch {
			case c.Waiting != "":
				v.Status = Waiting
				waiting := record.Newf(record.Warning, record.Disposed, c.ID, "it was %s here, and %s", c.Kind, c.Waiting)
				v.Findings = append(v.Findings, waiting.WithRemedy(advice.CarryDisposal))
			case c.Err != nil || err != nil:
				v.Status = store.Unchecked
				v.Findings = append(v.Findings, record.Newf(record.Warning, record.Disposed, c.ID, "its bytes are still in the replica: %s", oneLine(cmp.Or(c.Err, err))))
			}
			report(v)
		}
	}
	return err
}

// isGone reports whether an object that was looked up a while ago has since been disposed of.
func isGone(a *archive.Archive, key string) bool {
	now, err := a.Lookup(key)
	return err == nil && now == nil
}

func undeletedFinding(t index.Tombstone) record.Finding {
	const text = "it was %s on %s, but its bytes are still here, as in a backup that does not mirror deletions or after a crash"
	f := record.Newf(record.Warning, record.Disposed, t.ID, text, t.Kind, t.Disposal.Made.In(record.KST).Format(time.DateOnly))
	f.File = store.ObjectDir(t.Key)
	return f.WithRemedy(advice.FinishDisposal)
}
