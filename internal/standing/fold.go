package standing

import (
	"slices"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// fold applies revisions, listings and decisions in their order.
type fold struct {
	Standing
	lineage
	// applied counts the revisions so far, and currentRevision is the one that stands for the record in the end.
	applied, currentRevision int
	// listed and decided are what lists and decisions have said, and nothing has lifted.
	listed, decided lasting
	// listedThrough is the newest revision that a restricting list has seen. Only a later one lifts anything of a list's.
	listedThrough int
	// vouched is the newest revision that a decision on disclosure has seen. No doubt about it is left.
	vouched int
}

// lasting are rights that are imposed again after a revision, each with its source.
type lasting struct {
	record.Rights
	sources Sources
}

func (l *lasting) add(rights record.Rights, source Source) {
	after := l.Tighten(rights)
	l.sources.note(l.Rights, after, source)
	l.Rights = after
}

func (l *lasting) liftDisclosure() { l.Disclosure, l.Ground, l.RestrictedPart = "", "", "" }

func (f *fold) impose(l lasting) {
	f.Restrict(record.Rights{Disclosure: l.Disclosure, Ground: l.Ground, RestrictedPart: l.RestrictedPart}, l.sources.Disclosure)
	f.Restrict(record.Rights{Security: l.Security}, l.sources.Security)
	f.Restrict(record.Rights{ViewingScope: l.ViewingScope}, l.sources.ViewingScope)
	if l.Ground != "" && record.IsOneOf(f.Rights.Disclosure, l.Disclosure) {
		f.Rights.Ground = l.Ground
	}
}

// advance applies the revisions up to the nth.
func (f *fold) advance(n int) {
	for f.applied < min(n, len(f.revisions)) {
		f.revise(f.applied + 1)
		f.applied++
	}
}

func (f *fold) revise(n int) {
	r := &f.revisions[n-1]
	source := Source(lang.Keptf("revision %d", n))
	if n == 1 || r.authorised {
		if n > 1 && n > f.listedThrough {
			f.liftListed(n)
		}
		if n > 1 && r.Rights != f.revisions[n-2].Rights && r.Signed.After(f.Reclassified) {
			f.Reclassified = r.Signed
		}
		f.set(r.Rights, source)
		f.impose(f.listed)
		f.impose(f.decided)
		f.Places = nil
	} else {
		f.set(tightened(f.Rights, r.Rights), source)
	}
	f.retain(n, source)
	f.Approval = nil // whoever approved has not seen this revision
	if !slices.Contains(f.Places, r.Place) {
		f.Places = append(f.Places, r.Place)
	}
	f.Revisions[n-1] = Revision{Signers: subjects(r.Signers), Objection: r.objection, Open: f.Rights.IsOpen() && n <= f.currentRevision}
}

// liftListed drops what the authorised revision n overrides of earlier lists.
func (f *fold) liftListed(n int) {
	f.listed.liftDisclosure()
	// A list's viewing scope yields to a revision that sets another, and not to one that merely repeats its own.
	if f.revisions[n-1].ViewingScope != f.revisions[n-2].ViewingScope {
		f.listed.ViewingScope = ""
	}
}

// retain applies what revision n says of retention. Without authority it may only keep the record longer.
func (f *fold) retain(n int, source Source) {
	r := &f.revisions[n-1]
	period := f.Retention.Period
	switch {
	case n == 1 || r.authorised && !f.RetentionDecided:
		period = r.Period
	case r.Period != f.revisions[n-2].Period:
		period = record.LongerPeriod(period, r.Period)
	}
	f.setPeriod(period, source)
	if n == 1 || r.authorised || r.Completed().After(f.Retention.Completed()) && f.Retention.DateFault == "" {
		f.Retention.Created, f.Retention.Ended, f.Retention.DateFault = r.Created, r.Ended, r.DateFault
	}
}

// tightened is stricter for a revision, whose silence on disclosure closes the record.
func tightened(before, stated record.Rights) record.Rights {
	after := stricter(before, stated)
	if stated.Disclosure == "" && after.SaysDisclosed() {
		after.Disclosure = ""
	}
	return after
}

func (f *fold) list(l store.Listing) {
	source := Source(lang.Keptf("the transfer list %s", l.Row))
	f.Restrict(l.Rights, source)
	f.listed.add(l.Rights, source)
	if l.Restricts() {
		f.listedThrough = max(f.listedThrough, l.Revision)
		f.closeRevisions()
	}
}

// closeRevisions keeps closed all the revisions so far, even if a later one opens the record.
func (f *fold) closeRevisions() {
	for i := range f.applied {
		f.Revisions[i].Open = false
	}
}

// doubt notes what cannot be relied on. objects are the current one and those after it.
func (f *fold) doubt(objects []store.ObjectSummary) {
	add := func(doubt string) { f.Doubts = append(f.Doubts, doubt) }
	for _, o := range objects {
		if len(o.Statements) != o.Revision() {
			add(lang.Keptf("what revision %d states could not be read", o.Revision()))
		}
		if o.Revision() <= f.vouched {
			continue
		}
		for _, code := range o.Unproven() {
			add(lang.Keptf("revision %d was admitted under a waiver of %s, so its signer is not proven", o.Revision(), code))
		}
	}
	switch {
	case f.Doubts != nil || f.vouched >= f.currentRevision:
	case f.disputed:
		add(lang.Keptf("its packages disagree on who signed revision %d", 1))
	case f.lastAuthorised == 0:
		add(lang.Keptf("no revision up to %d has an authorised signer", len(f.revisions)))
	case f.currentRevision >= f.firstReplacing() || f.currentRevision < f.lastAuthorised:
		add(lang.Keptf("revision %d replaces documents without authority, and the last authorised one is not stored by itself", f.firstReplacing()))
	}
}
