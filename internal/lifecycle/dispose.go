package lifecycle

import (
	"errors"
	"slices"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Kept is a package that is not destroyed, although it was named or has an approval.
type Kept struct {
	ID, Title string
	// Why wraps ErrForbidden, or is that of an unknown id.
	Why error
}

// Plan is what a disposal does, or has done.
type Plan struct {
	// Removals are to be logged. Unfinished have been, and their bytes are still to go. Finished were named, and are done.
	Removals, Unfinished, Finished []*archive.Removal
	Kept                           []Kept
}

// All returns the removals that are new, and then the others.
func (p *Plan) All() []*archive.Removal { return slices.Concat(p.Removals, p.Unfinished, p.Finished) }

func whyNotExpired(d Dates) lang.Phrase {
	switch {
	case d.Permanent:
		return lang.Phrasef("it is kept permanently")
	case d.RetentionEnd == "":
		return lang.Phrasef("its end of retention is not known (%s)", lang.Kept(d.Problem))
	}
	return lang.Phrasef("it is kept until %s", d.RetentionEnd)
}

// mayDestroy refuses a package unless it has an approval, has expired and is not held (Act 27, 50).
func mayDestroy(p *index.Package, today Day) error {
	s, dates := &p.Standing, DatesOf(p)
	switch {
	case s.Hold != nil:
		return forbidden(p.ID, lang.Text("destroying it"), "it is on hold from %s", lang.Kept(s.Sources.Hold))
	case p.Latest().Format == record.Evidence:
		return forbidden(p.ID, lang.Text("destroying it"), "it is a transfer's lists, and no record")
	case dates.Problem != "":
		return advice.Wrap(forbidden(p.ID, lang.Text("destroying it"), "%s", whyNotExpired(dates)), advice.SetRetention)
	case !dates.Expired(today):
		return forbidden(p.ID, lang.Text("destroying it"), "%s", whyNotExpired(dates))
	case s.Approval == nil:
		return advice.Wrap(forbidden(p.ID, lang.Text("destroying it"), "no approval of that stands"), advice.Approve)
	}
	return nil
}

// PlanDestruction says what Destroy would do, and changes nothing.
func PlanDestruction(a *archive.Archive, ids []string) (*Plan, error) {
	candidates, err := candidatesFor(a, ids)
	if err != nil {
		return nil, err
	}
	plan, _, err := planDestruction(a, candidates)
	if err != nil {
		return nil, err
	}
	return plan, plan.addEarlier(a, ids)
}

// Destroy destroys those of the packages that may be, with the records of any file among them. With no ids it takes all that have
// an approval. It also finishes the earlier disposals of those ids, or of all.
func Destroy(a *archive.Archive, ids []string) (plan *Plan, err error) {
	candidates, err := candidatesFor(a, ids)
	if err != nil {
		return nil, err
	}
	err = a.Decide(func() (events []store.Event, err error) {
		plan, events, err = planDestruction(a, candidates)
		if err != nil {
			return nil, err
		}
		return events, plan.addEarlier(a, ids)
	})
	if err != nil {
		return nil, err
	}
	return plan, a.Delete(slices.Concat(plan.Removals, plan.Unfinished))
}

// candidatesFor returns the ids to consider, each once.
func candidatesFor(a *archive.Archive, named []string) (ids []string, err error) {
	if len(named) == 0 {
		for p, err := range a.Packages() {
			if err != nil {
				return nil, err
			}
			if p.Standing.Approval != nil {
				ids = append(ids, p.ID)
			}
		}
		return ids, nil
	}
	for _, id := range named {
		ids = append(ids, norm.NFC.String(id))
	}
	for file, err := range a.Load(slices.Clone(ids)) {
		if err != nil {
			return nil, err
		}
		records, err := a.Records(file)
		if err != nil {
			return nil, err
		}
		for _, p := range records {
			if p.Standing.Approval != nil {
				ids = append(ids, p.ID)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(ids))), nil
}

func planDestruction(a *archive.Archive, ids []string) (*Plan, []store.Event, error) {
	plan, now := &Plan{}, a.Now()
	going := map[string]bool{}
	// Files wait until it is known which of their records go.
	var records, files []*index.Package
	for _, id := range ids {
		p, err := a.Package(id)
		_, disposed := errors.AsType[*archive.DisposedError](err)
		switch {
		case disposed:
			continue
		case errors.Is(err, archive.ErrUnknownID):
			plan.Kept = append(plan.Kept, Kept{ID: id, Why: err})
			continue
		case err != nil:
			return nil, nil, err
		}
		if err := mayDestroy(p, DayOf(now)); err != nil {
			plan.Kept = append(plan.Kept, Kept{p.ID, p.Card.Title, err})
		} else if p.Standing.IsFile() {
			files = append(files, p)
		} else {
			records, going[p.ID] = append(records, p), true
		}
	}
	for _, file := range files {
		members, err := a.Records(file)
		if err != nil {
			return nil, nil, err
		}
		staying := slices.IndexFunc(members, func(p *index.Package) bool { return !going[p.ID] })
		if staying >= 0 {
			plan.Kept = append(plan.Kept, Kept{file.ID, file.Card.Title, forbidden(file.ID, lang.Text("destroying it"), "its record %s stays", members[staying].ID)})
			continue
		}
		records, going[file.ID] = append(records, file), true
	}
	var events []store.Event
	for _, p := range records {
		approval := p.Standing.Approval
		removal := &archive.Removal{ID: p.ID, Disposal: archive.NewDisposal(store.Destroyed, store.NewWarrant(approval.By, approval.Reason, now), p, 0)}
		removal.Approved, removal.Expired = approval.Made, string(DatesOf(p).RetentionEnd)
		kept, err := keepRestrictions(a, p, removal.Warrant, going)
		if err != nil {
			return nil, nil, err
		}
		plan.Removals = append(plan.Removals, removal)
		events = append(append(events, kept...), removal.Event())
	}
	return plan, events, nil
}

// keepRestrictions returns decisions by which the packages that inherit restrictions from one keep them when it goes.
func keepRestrictions(a *archive.Archive, p *index.Package, w store.Warrant, going map[string]bool) (events []store.Event, err error) {
	dependents, err := a.Dependents(p)
	for _, dependent := range dependents {
		s := &dependent.Standing
		if going[dependent.ID] || s.Rights == s.Own {
			continue
		}
		d := store.Decision{Warrant: store.NewWarrant(w.By, w.Reason, w.Made), Revision: dependent.Revisions(), From: p.ID, OnlyRestricts: true}
		if s.Rights.Disclosure != s.Own.Disclosure || s.Rights.RestrictedPart != s.Own.RestrictedPart {
			d.Disclosure, d.Ground, d.RestrictedPart = s.Rights.Disclosure, s.Rights.Ground, s.Rights.RestrictedPart
		}
		if s.Rights.Security != s.Own.Security {
			d.Security = s.Rights.Security
		}
		if s.Rights.ViewingScope != s.Own.ViewingScope {
			d.ViewingScope = s.Rights.ViewingScope
		}
		events = append(events, d.Event(dependent.ID))
	}
	return events, err
}

// addEarlier adds the disposals that the ids have had. With no ids it adds all that are unfinished.
func (p *Plan) addEarlier(a *archive.Archive, ids []string) error {
	if len(ids) == 0 {
		for d, err := range a.AllDisposed() {
			if err != nil {
				return err
			}
			unfinished, err := a.Unfinished(d)
			if err != nil {
				return err
			}
			p.Unfinished = append(p.Unfinished, unfinished...)
		}
	}
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		if err := p.addEarlierOf(a, norm.NFC.String(id)); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) addEarlierOf(a *archive.Archive, id string) error {
	disposals, err := a.Disposals(id)
	if err != nil || disposals == nil {
		return err
	}
	d := archive.Disposed{ID: id, Disposals: disposals}
	unfinished, err := a.Unfinished(d)
	p.Unfinished = append(p.Unfinished, unfinished...)
	_, lookUpErr := a.Package(id)
	if unfinished == nil && errors.Is(lookUpErr, archive.ErrUnknownID) {
		p.Finished = append(p.Finished, &archive.Removal{ID: id, Disposal: *d.Last()})
	}
	return err
}
