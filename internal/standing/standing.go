// Package standing works out a record's standing from its signed revisions and the transfer lists that brought it.
// It reads nothing: the same history always gives the same standing.
package standing

import (
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// History is all that bears on one package's standing.
type History struct {
	// Objects are the stored packages of its id, oldest revision first. There is at least one.
	Objects []store.ObjectSummary
	// Listings are in the order of the log.
	Listings []store.Listing
	Bindings Bindings
}

// Source says in words what set a value, such as "revision 2".
type Source string

// Sources has the source of each value that is set.
type Sources struct {
	Disclosure   Source `json:"disclosure,omitempty"`
	Security     Source `json:"security,omitempty"`
	ViewingScope Source `json:"viewingScope,omitempty"`
}

// Standing is what holds for a record now.
type Standing struct {
	Rights  record.Rights
	Sources Sources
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

// IsOpen reports whether anyone may read the record.
func (s *Standing) IsOpen() bool { return s.Rights.IsOpen() && len(s.Doubts) == 0 }

// RevisionIsOpen reports whether anyone may read revision n.
func (s *Standing) RevisionIsOpen(n int) bool { return s.IsOpen() && s.Revisions[n-1].Open }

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
	s.set(s.Rights.Tighten(rights), source)
}

// set changes the rights, and notes the source of each value that differs.
func (s *Standing) set(rights record.Rights, source Source) {
	if rights.Disclosure != s.Rights.Disclosure || rights.RestrictedPart != s.Rights.RestrictedPart {
		s.Sources.Disclosure = source
	}
	if rights.Security != s.Rights.Security {
		s.Sources.Security = source
	}
	if rights.ViewingScope != s.Rights.ViewingScope {
		s.Sources.ViewingScope = source
	}
	s.Rights = rights
}

// Of returns the standing that a history gives.
func Of(h History) Standing {
	f := fold{lineage: judge(h)}
	f.Revisions = make([]Revision, len(f.revisions))
	f.Agency = f.revisions[0].Agency
	f.Current = f.current(h.Objects)
	f.currentRevision = h.Objects[f.Current].Revision()
	for _, listing := range h.Listings {
		f.advance(max(1, listing.Revision))
		f.list(listing)
	}
	f.advance(len(f.revisions))
	f.Revisions[f.currentRevision-1].Open = true
	f.doubt(h.Objects[f.Current:])
	return f.Standing
}
