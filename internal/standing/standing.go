// Package standing works out a record's standing from its signed revisions, the transfer lists that brought it and the archive's decisions.
// It reads nothing: the same history always gives the same standing.
package standing

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// History is all that bears on one package's standing.
type History struct {
	// Objects are the stored packages of its id, oldest revision first. There is at least one.
	Objects []store.ObjectSummary
	// Entries are in the order of the log.
	Entries  []Entry
	Bindings Bindings
}

// Entry is something that the log says of a package, besides its objects. Just one field is set.
type Entry struct {
	Listing  *store.Listing  `json:",omitempty"`
	Decision *store.Decision `json:",omitempty"`
	Disposal *store.Disposal `json:",omitempty"`
}

// Is reports whether two entries are the same one, in any stores.
func (e Entry) Is(other Entry) bool {
	switch {
	case e.Listing != nil:
		return other.Listing != nil && e.Listing.Repeats(*other.Listing)
	case e.Decision != nil:
		return other.Decision != nil && e.Decision.Ref == other.Decision.Ref
	}
	return other.Disposal != nil && e.Disposal.Ref == other.Disposal.Ref
}

// Source says in words what set a value, such as "revision 2".
type Source string

// Sources has the source of each value that is set.
type Sources struct {
	Disclosure   Source `json:"disclosure,omitempty"`
	Security     Source `json:"security,omitempty"`
	ViewingScope Source `json:"viewingScope,omitempty"`
	Retention    Source `json:"retention,omitempty"`
	Hold         Source `json:"hold,omitempty"`
}

// note sets the source of each of the rights that has changed.
func (s *Sources) note(before, after record.Rights, source Source) {
	if after.Disclosure != before.Disclosure || after.RestrictedPart != before.RestrictedPart {
		s.Disclosure = source
	}
	if after.Security != before.Security {
		s.Security = source
	}
	if after.ViewingScope != before.ViewingScope {
		s.ViewingScope = source
	}
}

// Standing is what holds for a record now.
type Standing struct {
	Rights record.Rights
	// Own are the rights without what the record has from its file and its forks.
	Own       record.Rights
	Retention record.Retention
	// RetentionDecided is set if a decision has set the period.
	RetentionDecided bool
	// Hold, Approval and Deferral are the decisions of those kinds that stand, or nil.
	Hold, Approval, Deferral *store.Decision
	// HoldInherited is set if the hold is that of its file or a fork.
	HoldInherited bool
	// Reclassified is when the rights were last decided on, or changed by an authorised revision. It may be zero.
	Reclassified time.Time
	Sources      Sources
	// Doubts are the reasons for which the record is not open, whatever its rights say.
	Doubts []string
	// Current is the place, among the history's objects, of the one that stands for the record.
	// It is the newest, unless that replaces documents without authority.
	Current int
	// Revisions has one for each, from the first.
	Revisions []Revision
	// Places are where the last authorised revision, and each one after it, puts the record.
	Places []record.Place
	// Agency is the code that the first revision gives. Authority goes by that.
	Agency string
}

// Revision is what became of one revision.
type Revision struct {
	// Signers are the subjects of those who are proven to have signed it.
	Signers []string
	// Objection is why it has no authority. It is None once an authorised revision has been made of it.
	Objection Objection
	// Open is set if it may be read by anyone for as long as the record is open.
	Open bool
}

// IsHarmful reports whether it would have been refused.
func (r Revision) IsHarmful() bool { return r.Objection != None && r.Objection != Harmless }

// IsOpen reports whether anyone may read the record.
func (s *Standing) IsOpen() bool { return s.Rights.IsOpen() && len(s.Doubts) == 0 }

// WhyClosed says in words what keeps the record from being open.
func (s *Standing) WhyClosed() lang.Kept {
	reasons := slices.Clone(s.Doubts)
	add := func(closes bool, what string, source Source) {
		if closes {
			reasons = append(reasons, lang.Keptf("%v, from %v", what, cmp.Or(string(source), lang.Keptf("its revisions"))))
		}
	}
	r := s.Rights
	add(!r.SaysDisclosed() || r.RestrictedPart != "", strings.TrimSpace(cmp.Or(r.Disclosure, lang.Keptf("no disclosure"))+" "+r.RestrictedPart), s.Sources.Disclosure)
	add(record.Rights{Security: r.Security}.Restricts(), r.Security, s.Sources.Security)
	add(record.Rights{ViewingScope: r.ViewingScope}.Restricts(), r.ViewingScope, s.Sources.ViewingScope)
	return lang.Kept(strings.Join(reasons, "; "))
}

// RevisionIsOpen reports whether anyone may read revision n.
func (s *Standing) RevisionIsOpen(n int) bool { return s.IsOpen() && s.Revisions[n-1].Open }

// IsFile reports whether it is the standing of a file's own package.
func (s *Standing) IsFile() bool { return s.Places[0].IsFile }

// IsIn reports whether it is the standing of one of a file's records.
func (s *Standing) IsIn(file *Standing) bool {
	for _, place := range s.Places {
		if !place.IsFile && slices.ContainsFunc(file.Places, func(p record.Place) bool { return p.IsFile && p.Holds(place) }) {
			return true
		}
	}
	return false
}

// Unauthorised counts the revisions that have an objection.
func (s *Standing) Unauthorised() (count int) {
	for _, r := range s.Revisions {
		if r.Objection != None {
			count++
		}
	}
	return count
}

// Restrict adds restrictions, where they are stricter than those that hold.
func (s *Standing) Restrict(rights record.Rights, source Source) {
	s.set(stricter(s.Rights, rights), source)
}

// stricter is Rights.Tighten for a record, which is closed if it has no disclosure. 부분공개 would open a part of it.
func stricter(rights, other record.Rights) record.Rights {
	after := rights.Tighten(other)
	if after.Loosens(rights) {
		after.Disclosure, after.Ground = rights.Disclosure, rights.Ground
	}
	return after
}

// InheritFromFork adds the restrictions and the hold of another package that names the same id.
func (s *Standing) InheritFromFork(fork *Standing, id string) {
	source := Source(lang.Keptf("the package %s", id))
	s.Restrict(fork.Rights, source)
	s.inheritHold(fork, source)
}

// InheritFromFile adds what a file (철) says for all its records.
func (s *Standing) InheritFromFile(file *Standing, id string) {
	source := Source(lang.Keptf("the file %s", id))
	s.Restrict(record.Rights{Security: file.Rights.Security, ViewingScope: file.Rights.ViewingScope}, source)
	s.inheritHold(file, source)
	switch {
	case !file.Retention.HasPeriod() || s.RetentionDecided:
	case !s.Retention.HasPeriod():
		s.setPeriod(file.Retention.Period, source)
	case file.RetentionDecided:
		// The records that the file had at the decision have a decision of their own. This one came later, and was not appraised.
		s.setPeriod(record.LongerPeriod(s.Retention.Period, file.Retention.Period), source)
	}
}

func (s *Standing) inheritHold(other *Standing, source Source) {
	if s.Hold == nil && other.Hold != nil {
		s.Hold, s.HoldInherited, s.Sources.Hold = other.Hold, true, source
		s.Approval = nil
	}
}

func (s *Standing) setPeriod(period string, source Source) {
	if period != s.Retention.Period {
		s.Retention.Period, s.Sources.Retention = period, source
	}
}

// set changes the rights, and notes the source of each value that differs.
func (s *Standing) set(rights record.Rights, source Source) {
	s.Sources.note(s.Rights, rights, source)
	s.Rights = rights
}

// Of returns the standing that a history gives.
func Of(h History) Standing {
	f := fold{lineage: judge(h)}
	f.Revisions = make([]Revision, len(f.revisions))
	f.Agency = f.revisions[0].Agency
	f.Current = f.current(h.Objects)
	f.currentRevision = h.Objects[f.Current].Revision()
	for _, step := range stepsOf(h.Entries, len(f.revisions)) {
		f.advance(step.revision)
		if step.listing != nil {
			f.list(*step.listing)
		} else {
			f.decide(step.decision)
		}
	}
	f.advance(len(f.revisions))
	f.Own = f.Rights
	f.Revisions[f.currentRevision-1].Open = true
	f.doubt(h.Objects[f.Current:])
	return f.Standing
}
