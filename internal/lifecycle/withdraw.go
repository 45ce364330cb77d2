package lifecycle

import (
	"errors"
	"slices"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// Withdrawal asks for a package to be taken out, whatever its retention.
type Withdrawal struct {
	ID string
	// Revision, unless it is 0, is the latest one stored. Only that is then taken out.
	Revision   int
	By, Reason string
}

// PlanWithdrawal says what Withdraw would do, and changes nothing.
func PlanWithdrawal(a *archive.Archive, w Withdrawal) (*Plan, error) {
	plan, _, err := planWithdrawal(a, w)
	return plan, err
}

// Withdraw takes a package or its latest revision out of the store, or finishes doing so.
func Withdraw(a *archive.Archive, w Withdrawal) (plan *Plan, err error) {
	err = a.Decide(func() (events []store.Event, err error) {
		plan, events, err = planWithdrawal(a, w)
		return events, err
	})
	if err != nil {
		return nil, err
	}
	return plan, a.Delete(slices.Concat(plan.Removals, plan.Unfinished))
}

func planWithdrawal(a *archive.Archive, w Withdrawal) (*Plan, []store.Event, error) {
	warrant, err := warrantOf(w.By, w.Reason)
	if err != nil {
		return nil, nil, err
	}
	plan := &Plan{}
	if err := plan.addEarlierOf(a, norm.NFC.String(w.ID)); err != nil {
		return nil, nil, err
	}
	p, err := a.Package(w.ID)
	_, disposed := errors.AsType[*archive.DisposedError](err)
	if disposed {
		return plan, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	earlier := withdrawalOf(p, w.Revision)
	if earlier != nil {
		if plan.Unfinished == nil {
			plan.Finished = []*archive.Removal{{ID: p.ID, Disposal: *earlier}}
		}
		return plan, nil, nil
	}
	remaining, err := remainingAfter(p, w.Revision)
	if err != nil {
		return nil, nil, err
	}
	warrant = store.NewWarrant(warrant.By, warrant.Reason, a.Now())
	removal := &archive.Removal{ID: p.ID, Disposal: archive.NewDisposal(store.Withdrawn, warrant, p, remaining)}
	plan.Removals = []*archive.Removal{removal}
	kept, err := keepRestrictions(a, p, warrant, nil)
	return plan, append(kept, removal.Event()), err
}

// withdrawalOf returns the disposal that has taken out a revision which the package no longer has, or nil.
func withdrawalOf(p *index.Package, revision int) *store.Disposal {
	for _, e := range slices.Backward(p.Entries) {
		if e.Disposal != nil && revision > p.Revisions() && e.Disposal.Objects[0].Revision == revision {
			return e.Disposal
		}
	}
	return nil
}

// remainingAfter returns the newest revision that a withdrawal would leave, or 0.
func remainingAfter(p *index.Package, revision int) (remaining int, err error) {
	switch {
	case p.Standing.Hold != nil:
		return 0, advice.Wrap(forbidden(p.ID, lang.Text("withdrawing it"), "it is on hold from %s", lang.Kept(p.Standing.Sources.Hold)), advice.ReleaseHold)
	case revision == 0:
		return 0, nil
	case revision != p.Revisions():
		step := lang.Phrasef("withdrawing revision %d", revision)
		return 0, forbidden(p.ID, step, "the latest that is stored is %d, and each revision has the earlier ones inside it", p.Revisions())
	}
	for _, o := range p.Objects {
		if o.Revision() < revision {
			remaining = o.Revision()
		}
	}
	if remaining == 0 && revision > 1 {
		return 0, advice.Wrap(forbidden(p.ID, lang.Text("withdrawing that revision alone"), "the earlier ones are stored only inside it"), advice.WithdrawWhole)
	}
	return remaining, nil
}
