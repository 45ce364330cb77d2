package lifecycle

import (
	"slices"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/standing"
)

// ErrPassedOver is wrapped by the error for a package that has no fault, and yet is not to be given copies.
var ErrPassedOver = lang.Errorf("it is passed over")

// checkPreservable says why a package is not to have a revision with copies.
func checkPreservable(p *index.Package, from *archive.Opened) error {
	switch {
	case !hasRevisions(p):
		return lang.Errorf("%w, since its format, %s, has no revisions", ErrPassedOver, p.Latest().Format)
	case len(from.Latest().External) > 0:
		return lang.Errorf("%w, since a logical package holds no documents", ErrPassedOver)
	case p.Standing.Approval != nil:
		err := lang.Errorf("%w, since its destruction was approved on %s, and a revision would end that approval", ErrPassedOver, DayOf(p.Standing.Approval.Made))
		return advice.Wrap(err, advice.EndApproval)
	}
	return checkOpensNothing(p, from.Latest())
}

// checkOpensNothing refuses where an authorised revision would, by its signature alone, let someone read more or destroy sooner.
func checkOpensNothing(p *index.Package, latest *record.Revision) error {
	s := &p.Standing
	refuse := func(why lang.Phrase, remedy advice.Remedy) error {
		return advice.Wrap(lang.Errorf("signing it %w, since %s", ErrForbidden, why), remedy)
	}
	switch {
	case slices.ContainsFunc(s.Revisions, standing.Revision.IsHarmful):
		return refuse(lang.Phrasef("it has a revision without authority"), advice.SettleSigners)
	case len(s.Doubts) > 0:
		return refuse(lang.Phrasef("that would end a doubt which keeps it closed: %s", lang.Kept(s.Doubts[0])), advice.DecideRights)
	case len(s.Places) > 1:
		return refuse(lang.Phrasef("a revision without authority has moved it, and it would lose the restrictions of its file"), advice.SettleSigners)
	case hasUnvouchedRedactions(p, latest):
		return refuse(lang.Phrasef("that would release a redacted copy which a revision without authority may have added"), advice.SettleSigners)
	case hasUnvouchedRetention(p):
		return refuse(lang.Phrasef("that would confirm the retention or the dates that a revision without authority has set"), advice.SettleSigners)
	case awaitsRevision(p):
		return refuse(lang.Phrasef("a decision on it is about a revision that this store lacks"), advice.ReplicateFirst)
	}
	return nil
}

func hasUnvouchedRedactions(p *index.Package, latest *record.Revision) bool {
	if !slices.ContainsFunc(latest.Entries, func(e record.Entry) bool { return e.Redacted }) {
		return false
	}
	vouching, _, err := access.VouchingRevision(p)
	return err != nil || vouching < p.Latest().Revision()
}

// hasUnvouchedRetention reports whether the last revision says otherwise of retention than the last authorised one.
func hasUnvouchedRetention(p *index.Package) bool {
	statements := p.Latest().Statements
	n := len(statements) - 1
	for n > 0 && p.Standing.Revisions[n].Objection != standing.None {
		n--
	}
	last, authorised := p.LastStatement(), statements[n]
	return last.Period != authorised.Period || !last.Completed().Equal(authorised.Completed())
}

// awaitsRevision reports whether a decision has seen a revision that has not arrived. A new one would pass for that.
func awaitsRevision(p *index.Package) bool {
	for _, e := range slices.Backward(p.Entries) {
		if e.Disposal != nil {
			return false // the decisions before it only restrict, for good
		}
		if e.Decision != nil && e.Decision.Revision > p.Revisions() {
			return true
		}
	}
	return false
}
