package standing

import (
	"cmp"
	"slices"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// step is a listing or a decision, with the revision that it comes after.
type step struct {
	revision int
	listing  *store.Listing
	decision store.Decision
}

// stepsOf returns the listings and decisions among the entries of a record that has a number of revisions.
//
// A decision that saw a revision which is not there, because it was withdrawn or has not reached a replica, only restricts.
// It may have opened the record just because that revision was redacted.
func stepsOf(entries []Entry, revisions int) []step {
	var steps []step
	// present is the newest revision that has been there ever since, and seen the least that any later step saw.
	present, seen := revisions, revisions
	for _, e := range slices.Backward(entries) {
		switch {
		case e.Disposal != nil:
			present = min(present, e.Disposal.Remaining)
		case e.Listing != nil:
			seen = min(seen, max(1, e.Listing.Revision))
			steps = append(steps, step{revision: seen, listing: e.Listing})
		default:
			decision := *e.Decision
			// A release is about no revision.
			if decision.Revision > present && decision.Action != store.Release {
				decision.OnlyRestricts = true
			}
			seen = min(seen, max(1, decision.Revision))
			steps = append(steps, step{revision: seen, decision: decision})
		}
	}
	slices.Reverse(steps)
	return steps
}

func (f *fold) decide(d store.Decision) {
	source := Source(lang.Keptf("the decision of %s on %s", d.By, d.Made.In(record.KST).Format(time.DateOnly)))
	if d.Rights != (record.Rights{}) {
		f.decideRights(d, source)
	}
	if d.Retention != "" {
		if d.OnlyRestricts {
			f.setPeriod(record.LongerPeriod(f.Retention.Period, d.Retention), source)
		} else {
			f.Retention.Period, f.Sources.Retention = d.Retention, source
		}
		f.RetentionDecided = true
		f.Approval, f.Deferral = nil, nil
	}
	switch d.Action {
	case store.Destroy:
		if !d.OnlyRestricts && f.Hold == nil {
			f.Approval, f.Deferral = &d, nil
		}
	case store.Defer:
		f.Approval, f.Deferral = nil, &d
	case store.Hold:
		// Act 27-3: after a hold, a record must be deliberated again.
		f.Hold, f.Approval, f.Sources.Hold = &d, nil, source
	case store.Release:
		if !d.OnlyRestricts {
			f.Hold, f.Sources.Hold = nil, ""
		}
	case store.Revoke:
		f.Approval = nil
	}
}

func (f *fold) decideRights(d store.Decision, source Source) {
	if d.Restricts() {
		f.closeRevisions()
	}
	// A revision that has since lost its authority may have been the redacted one, just as a withdrawn one may.
	fellBack := cmp.Or(d.Current, d.Revision) > f.currentRevision
	if d.OnlyRestricts || fellBack {
		f.decided.add(d.Rights, source)
		f.Restrict(d.Rights, source)
		return
	}
	f.Reclassified = d.Made
	if d.Disclosure != "" {
		f.Rights.Disclosure, f.Rights.Ground, f.Sources.Disclosure = d.Disclosure, d.Ground, source
		f.decided.Disclosure, f.decided.Ground, f.decided.sources.Disclosure = d.Disclosure, d.Ground, source
		f.listed.liftDisclosure()
		f.vouched = f.applied
	}
	if d.SaysDisclosed() {
		f.Rights.RestrictedPart, f.decided.RestrictedPart = "", ""
	}
	if d.Security != "" {
		f.Rights.Security, f.Sources.Security = d.Security, source
		f.decided.Security, f.decided.sources.Security = d.Security, source
		f.listed.Security = ""
	}
	if d.ViewingScope != "" {
		f.Rights.ViewingScope, f.Sources.ViewingScope = d.ViewingScope, source
		f.decided.ViewingScope, f.decided.sources.ViewingScope = d.ViewingScope, source
		f.listed.ViewingScope = ""
	}
	f.Revisions[f.applied-1].Open = f.Rights.IsOpen() && f.applied <= f.currentRevision
}
