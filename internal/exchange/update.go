package exchange

import (
	"cmp"
	"slices"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
	"archivefs/internal/standing"
)

const unviewable = "열람불가"

// hasMoved reports whether there has been a revision or a decision that the rows do not know of.
func (s *subject) hasMoved(since *received) bool {
	decided := slices.ContainsFunc(s.Entries, func(e standing.Entry) bool { return e.Decision != nil })
	return since == nil || decided || s.Revisions() > since.listing.Revision
}

func (s *subject) isListed() bool { return s.Latest().Format == record.Listed }

// agreeWithPackage brings received rows up to a package that has been revised since.
func (s *subject) agreeWithPackage(r *rows) {
	if titleDifference(r, s.latest) != nil {
		s.setTitle(r)
	}
	if totalDifferences(r, s.latest) != nil {
		s.setTotals(r)
	}
	if documentDifferences(r, s.latest) != nil {
		r.details = slices.DeleteFunc(r.details, func(row *table.Row) bool { return row.Table == table.TransDFILE })
		s.addDocuments(r)
	}
}

// stated returns the rights that the receiver will find in the package. A record that has none has only its row's.
func (s *subject) stated(row *table.Row) record.Rights {
	if s.isListed() {
		return record.Rights{Disclosure: row.Meaning(table.Disclosure)}
	}
	return s.latest.Summary.Rights
}

// updateFile gives a file's row its standing.
func (s *subject) updateFile(r *rows, moved bool, now time.Time) {
	rights := s.Standing.Rights
	conveyed := s.stated(r.Row).Tighten(rightsIn(r.Row, r.Row))
	if moved || conveyed.Tighten(rights).ViewingScope != conveyed.ViewingScope {
		setKnown(r.Row, table.Viewing, rights.ViewingScope)
	}
	// A file's row has no field for a security level.
	if conveyed.Tighten(rights).Security != conveyed.Security {
		r.SetMeaning(table.Viewing, unviewable)
	}
	before, code := r.Meaning(table.Retention), periodCode(r.Row, table.Retention, s.Standing.Retention.Period)
	if !moved || code == "" || code == r.Get(table.Retention) {
		return
	}
	r.Set(table.Retention, code)
	if before != "" {
		r.Set(table.Reappraised, before+" → "+r.Meaning(table.Retention))
		r.SetDate(table.ChangedOn, record.Date{Time: s.reappraised(now).UTC()})
	}
}

// reappraised returns when the retention was last decided, or else now.
func (s *subject) reappraised(now time.Time) time.Time {
	for _, e := range slices.Backward(s.Entries) {
		if e.Decision != nil && e.Decision.Retention != "" {
			return e.Decision.Made
		}
	}
	return now
}

// updateRecord gives a record's row its standing. inherited is what the file's package and row say for their records.
func (s *subject) updateRecord(r *rows, inherited record.Rights, moved bool, now time.Time) {
	rights := s.Standing.Rights
	conveyed := func() record.Rights { return s.stated(r.Row).Tighten(rightsIn(r.Row, r.Row)).Tighten(inherited) }
	before := r.Meaning(table.Disclosure)
	if moved || conveyed().Tighten(rights) != conveyed() {
		setRights(r.Row, rights)
	}
	// What is closed here must stay closed, also where the lists have no code for the reason.
	if !access.IsOpen(s.Package) && conveyed().IsOpen() {
		r.SetMeaning(table.Viewing, unviewable)
	}
	unexplained := disclosureDifference(r, s.latest) != nil && r.Get(table.Reclassified) == ""
	if unexplained || before != "" && before != r.Meaning(table.Disclosure) {
		if before == "" || before == r.Meaning(table.Disclosure) {
			before = disclosureWord(s.latest.Summary.Disclosure)
		}
		r.Set(table.Reclassified, before+" → "+r.Meaning(table.Disclosure))
		r.SetDate(table.ChangedOn, record.Date{Time: cmp.Or(s.Standing.Reclassified, now).UTC()})
	}
}
