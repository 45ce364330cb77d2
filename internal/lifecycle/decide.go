package lifecycle

import (
	"cmp"
	"errors"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Decided is a decision that has been logged for a package.
type Decided struct {
	ID string
	store.Decision
	// Signed is the number of the revision that was made for it, or 0.
	Signed   int
	Warnings []lang.Phrase
}

// Refusal is the error for requests of which none was applied. It has the fault of each that had one.
type Refusal struct{ Faults []error }

func (r *Refusal) Error() string { return r.In(lang.English) }

// In implements lang.Translatable.
func (r *Refusal) In(l lang.Language) string {
	return l.Error(r.Faults[0])
}

// Unwrap returns the faults.
func (r *Refusal) Unwrap() []error { return r.Faults }

// Decide checks all the requests, and then logs them all. One on a file (철) covers its records, except in their rights.
func Decide(a *archive.Archive, requests []Request) (decided []Decided, err error) {
	err = a.Decide(func() ([]store.Event, error) {
		decided, err = plan(a, requests)
		return eventsOf(decided), err
	})
	if err != nil {
		return nil, err
	}
	return decided, warnOfStillClosed(a, decided)
}

func eventsOf(decided []Decided) []store.Event {
	events := make([]store.Event, len(decided))
	for i, d := range decided {
		events[i] = d.Event(d.ID)
	}
	return events
}

// planner turns requests into the decisions to log.
type planner struct {
	archive *archive.Archive
	now     time.Time
	// inherited are the decisions that come through another package. They go first, so that a record's own has the last word.
	inherited, own []Decided
	// asked has all that has been asked for each id so far.
	asked map[string]store.Decision
}

func plan(a *archive.Archive, requests []Request) ([]Decided, error) {
	pl := planner{archive: a, now: a.Now(), asked: map[string]store.Decision{}}
	var refusal Refusal
	for _, r := range requests {
		err := pl.add(r)
		switch {
		case err == nil:
		case !draft.IsFault(err) && !errors.Is(err, ErrForbidden) && !errors.Is(err, archive.ErrUnknownID):
			return nil, err
		case !r.Where.IsZero():
			refusal.Faults = append(refusal.Faults, lang.Errorf("%s: %w", r.Where, err))
		default:
			refusal.Faults = append(refusal.Faults, err)
		}
	}
	if refusal.Faults != nil {
		return nil, &refusal
	}
	return append(pl.inherited, pl.own...), nil
}

func (pl *planner) decided(p *index.Package, d store.Decision) Decided {
	d.Warrant = store.NewWarrant(d.By, d.Reason, pl.now)
	d.Revision = p.Revisions()
	if p.Latest().Revision() < d.Revision {
		d.Current = p.Latest().Revision()
	}
	return Decided{ID: p.ID, Decision: d}
}

func (pl *planner) add(r Request) error {
	p, err := pl.archive.Package(r.ID)
	if err != nil {
		return err
	}
	before := pl.asked[p.ID]
	if before == r.Decision {
		return nil
	}
	if err := cmp.Or(checkAgreement(p.ID, before, r.Decision), check(p, r.Decision)); err != nil {
		return err
	}
	pl.asked[p.ID] = merged(before, r.Decision)
	own := pl.decided(p, r.Decision)
	own.Warnings = warningsFor(p, r.Decision, DayOf(pl.now))
	if r.Action == store.Hold {
		err = pl.revokeApprovals(p, r.Decision)
	} else {
		err = pl.coverRecords(p, &own)
	}
	pl.own = append(pl.own, own)
	return err
}

// checkAgreement refuses two requests for one package that decide one thing in two ways.
func checkAgreement(id string, a, b store.Decision) error {
	differ := func(x, y string) bool { return x != "" && y != "" && x != y }
	if differ(a.Disclosure+a.Ground, b.Disclosure+b.Ground) || differ(a.Security, b.Security) || differ(a.ViewingScope, b.ViewingScope) ||
		differ(a.Retention+string(a.Action), b.Retention+string(b.Action)) {
		return draft.Faultf("%s: it is given both %q and %q", id, a.Changes(), b.Changes())
	}
	return nil
}

// merged returns what two decisions say together.
func merged(a, b store.Decision) store.Decision {
	if b.Disclosure == "" {
		b.Disclosure, b.Ground = a.Disclosure, a.Ground
	}
	b.Security = cmp.Or(b.Security, a.Security)
	b.ViewingScope = cmp.Or(b.ViewingScope, a.ViewingScope)
	b.Retention = cmp.Or(b.Retention, a.Retention)
	b.Action = cmp.Or(b.Action, a.Action)
	return b
}

// check refuses a decision that a package cannot have.
func check(p *index.Package, d store.Decision) error {
	s := &p.Standing
	period, _ := record.ParsePeriod(cmp.Or(d.Retention, s.Retention.Period))
	isHold := d.Action == store.Hold || d.Action == store.Release
	switch {
	case p.Latest().Format == record.Evidence && !isHold:
		return forbidden(p.ID, lang.Text("a decision"), "it is a transfer's lists, and no record")
	case d.Retention != "" && !period.Until.IsZero() && p.Latest().Format != record.AIP:
		return draft.Faultf("%s: only an AIP's retention is a date", p.ID)
	case d.Action == store.Destroy && s.Hold != nil:
		return advice.Wrap(forbidden(p.ID, lang.Text("approving its destruction"), "it is on hold from %s", lang.Kept(s.Sources.Hold)), advice.ReleaseHold)
	case d.Action == store.Destroy && period.Permanent:
		return forbidden(p.ID, lang.Text("approving its destruction"), "it is kept permanently")
	case d.Action == store.Release && s.Hold == nil:
		return forbidden(p.ID, lang.Text("a release"), "it is not on hold")
	case d.Action == store.Release && s.HoldInherited:
		return forbidden(p.ID, lang.Text("a release"), "its hold is that of %s", lang.Kept(s.Sources.Hold))
	}
	return nil
}

func warningsFor(p *index.Package, d store.Decision, today Day) (warnings []lang.Phrase) {
	if d.Disclosure != "" && !d.SaysDisclosed() && d.Ground == "" {
		warnings = append(warnings, lang.Phrasef("the law asks for the number of the ground, as in %s(5호)", d.Disclosure))
	}
	if d.Disclosure != "" && p.Standing.IsFile() {
		warnings = append(warnings, lang.Phrasef("disclosure is set for each record, so this does not reach the file's records"))
	}
	dates := DatesOf(p)
	if d.Action == store.Destroy && d.Retention == "" && p.Standing.Deferral == nil && !dates.Expired(today) {
		warnings = append(warnings, lang.Phrasef("it cannot be destroyed yet: %s", whyNotExpired(dates)))
	}
	return warnings
}

// revokeApprovals ends those of the packages that a hold reaches, so that they do not stand again after its release.
func (pl *planner) revokeApprovals(p *index.Package, hold store.Decision) error {
	dependents, err := pl.archive.Dependents(p)
	for _, dependent := range dependents {
		if dependent.Standing.Approval != nil {
			pl.inherited = append(pl.inherited, pl.decided(dependent, store.Decision{Warrant: hold.Warrant, Action: store.Revoke, From: p.ID}))
		}
	}
	return err
}

// coverRecords repeats a file's retention, deferral or approval for each record in it that can have that.
func (pl *planner) coverRecords(file *index.Package, own *Decided) error {
	if own.Action == store.Release || own.Action == "" && own.Retention == "" {
		return nil
	}
	records, err := pl.archive.Records(file)
	for _, p := range records {
		d := store.Decision{Warrant: own.Warrant, Retention: own.Retention, Action: own.Action, From: file.ID}
		if err := check(p, d); err != nil {
			own.Warnings = append(own.Warnings, lang.Phrasef("it does not cover %v", err))
			continue
		}
		pl.inherited = append(pl.inherited, pl.decided(p, d))
	}
	return err
}

// warnOfStillClosed says so where a decision for 공개 has not opened a record.
func warnOfStillClosed(a *archive.Archive, decided []Decided) error {
	for i := range decided {
		d := &decided[i]
		if !d.SaysDisclosed() {
			continue
		}
		p, err := a.Package(d.ID)
		if err != nil {
			return err
		}
		if !p.Standing.IsOpen() {
			d.Warnings = append(d.Warnings, lang.Phrasef("it is still not open: %s", p.Standing.WhyClosed()))
		}
	}
	return nil
}
