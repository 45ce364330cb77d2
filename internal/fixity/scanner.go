package fixity

import (
	"cmp"
	"context"
	"time"

	"archivefs/internal/index"
	"archivefs/internal/store"
)

const (
	// longestSleep bounds how late the scanner notices a change of clock.
	longestSleep = time.Minute
	// retryTime is how long the scanner leaves alone an object that it could not read, or repair.
	retryTime = time.Hour
)

// Scan keeps verifying the store until ctx ends, longest unchecked first. Its place is the
// verdicts in the log, so it goes on where it stopped, and shares the work with audits.
func (s *Scrubber) Scan(ctx context.Context) {
	for warned := ""; ; {
		next, err := s.Round(ctx)
		if err != nil && err.Error() != warned {
			warned = err.Error()
			s.warn(err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(min(next, s.Every, longestSleep)):
		}
	}
}

// Round checks what is due, and returns how long it is until more will be.
func (s *Scrubber) Round(ctx context.Context) (time.Duration, error) {
	a, start := s.Archive, s.Archive.Now()
	if s.troubled == nil {
		s.troubled = map[string]time.Time{}
	}
	skip := map[string]bool{}
	for key, when := range s.troubled {
		skip[key] = start.Sub(when) < min(retryTime, s.Every) && !index.IsFuture(when, start)
		if !skip[key] {
			delete(s.troubled, key)
		}
	}
	run := newAudit(ctx, a, Options{Pace: s.pace(ctx)}, func(v Verdict, _ store.Head) { s.found(ctx, v) })
	list, before := &selection{archive: a}, start.Add(-s.Every)
	// With parity or a replica, damage that others have found is taken up too.
	canRepair := s.canRepair()
	mendable := where(func(o *index.Object) bool { return canRepair && !list.isDue(o, store.Full, before) }, list.damaged)
	objects := where(func(o *index.Object) bool { return !skip[o.Key] }, mendable, list.due(store.Full, before))
	if err := run.checkObjects(ctx, 1, objects); err != nil || list.err != nil {
		return s.Every, cmp.Or(err, list.err)
	}
	totals, err := a.Totals()
	if err == nil && (!totals.StoreChecked.After(before) || index.IsFuture(totals.StoreChecked, a.Now())) {
		err = run.checkStore("")
	}
	wait := s.Every
	if !list.next.IsZero() {
		wait = list.next.Add(s.Every).Sub(a.Now())
	}
	return wait, cmp.Or(err, run.Unrecorded)
}

// found acts on one of the scanner's verdicts.
func (s *Scrubber) found(ctx context.Context, v Verdict) {
	if s.Report(v); v.Status != store.OK {
		s.troubled[v.Object] = v.Time
	}
	if v.Status.Bad() || v.badSector {
		s.mu.Lock()
		defer s.mu.Unlock()
		if o, _ := s.Archive.Lookup(v.Object); o != nil || v.Object == "" {
			s.repair(ctx, *cmp.Or(o, &index.Object{}), v)
		}
	}
}
