package index

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Object is one stored revision.
type Object struct {
	Key string
	ID  string
	store.ObjectSummary
	// Unlogged is set for an object found in the store with no event.
	Unlogged bool `json:",omitempty"`
	Fixity   Fixity
}

// Carries reports whether the object has revision n in full.
func (o *Object) Carries(n int) bool { return n <= o.Revision() && n > o.Revision()-o.Carried }

// Fixity is the last word on an object. A check that could not be made does not change it.
type Fixity struct {
	Outcome store.Outcome
	// Checked is the time of the last verdict, and Verified that of the last full check. Ingest counts as one.
	Checked, Verified time.Time
	Depth             store.Depth
	Findings          []record.Finding `json:",omitempty"`
}

// Fresh returns the fixity of an object that was verified whole at a time.
func Fresh(at time.Time) Fixity {
	return Fixity{Outcome: store.OK, Checked: at, Verified: at, Depth: store.Full}
}

type packageRow struct {
	Keys []string
	Description
}

// Description is what the catalogue has of a package besides its objects.
type Description struct {
	// Order is its place in the order of arrival, from 1.
	Order uint64
	// Card is that of the latest revision, whose object has the key CardOf.
	Card   record.Card
	CardOf string
	// Notable are its last events, other than admissions and checks that found nothing new.
	Notable []Event `json:",omitempty"`
}

// Event is a short form of one of the log's.
type Event struct {
	Time    time.Time
	Type    store.EventType
	Outcome store.Outcome
	Detail  string
}

// Package is an id with its objects, oldest revision first.
type Package struct {
	ID      string
	Objects []Object
	// Description's card has the rights and the retention of the Standing.
	Description
	Entries  []standing.Entry
	Standing standing.Standing
	// Terms are the store's own, or nil.
	Terms *store.Terms
}

func (p *Package) showStanding() {
	p.Card.Summary = p.Latest().Redated(p.Latest().Revision(), p.Card.Summary)
	p.Card.Rights = p.Standing.Rights
	p.Card.Retention = cmp.Or(p.Standing.Retention.Period, p.Card.Retention)
}

// Listings returns what transfers' lists have said of it.
func (p *Package) Listings() (listings []store.Listing) {
	for _, e := range p.Entries {
		if e.Listing != nil {
			listings = append(listings, *e.Listing)
		}
	}
	return listings
}

// NewPackage describes a package that is in no store.
func NewPackage(o Object, card record.Card, bindings standing.Bindings) *Package {
	p := &Package{ID: o.ID, Objects: []Object{o}, Description: Description{Card: card, CardOf: o.Key}}
	p.Standing = standing.Of(standing.History{Objects: []store.ObjectSummary{o.ObjectSummary}, Bindings: bindings})
	p.showStanding()
	return p
}

// Events returns the package's admissions, decisions and notable events, oldest first.
func (p *Package) Events() []Event {
	var events []Event
	for _, o := range p.Objects {
		events = append(events, Event{o.Admitted, store.TypeIngestion, store.Success, fmt.Sprint("revision ", o.Revision())})
	}
	for _, e := range p.Entries {
		if e.Decision != nil {
			events = append(events, Event{e.Decision.Made, store.TypeAppraisal, store.Success, e.Decision.String()})
		}
		if e.Disposal != nil {
			events = append(events, Event{e.Disposal.Made, store.TypeDeaccession, store.Success, e.Disposal.String()})
		}
	}
	events = append(events, p.Notable...)
	slices.SortStableFunc(events, func(a, b Event) int { return a.Time.Compare(b.Time) })
	return events
}

// Stamp returns a text that changes whenever anything here does.
func (p *Package) Stamp() string {
	s := &p.Standing
	stamp := fmt.Sprint(s.Rights, s.Retention, s.Sources, s.Doubts, s.Revisions, s.Current, p.Notable, len(p.Entries), p.Terms)
	for _, o := range p.Objects {
		stamp += fmt.Sprint(o.Admission, o.Fixity.Outcome, o.Fixity.Checked.UnixNano())
	}
	return record.Sum([]byte(stamp))
}

// Latest returns the object that stands for the record: the newest, unless that replaces documents without authority.
func (p *Package) Latest() *Object { return &p.Objects[p.Standing.Current] }

// LastStatement returns what the current revision says. It is empty if that could not be read.
func (p *Package) LastStatement() record.Statement {
	statements := p.Latest().Statements
	if len(statements) == 0 {
		return record.Statement{}
	}
	return statements[len(statements)-1]
}

// Revisions returns the number of the newest revision that is stored, with or without authority.
func (p *Package) Revisions() int { return p.Objects[len(p.Objects)-1].Revision() }

// Holder returns the object to take revision n from: the one received as that revision,
// or else the first that carries it. It is nil for a revision that is only known of.
func (p *Package) Holder(n int) *Object {
	var best *Object
	for i := range p.Objects {
		if o := &p.Objects[i]; o.Carries(n) && (best == nil || o.Revision() == best.Revision()) {
			best = o
		}
	}
	return best
}

// Outcome returns the worst of the objects' verdicts.
func (p *Package) Outcome() store.Outcome {
	if i := slices.IndexFunc(p.Objects, func(o Object) bool { return o.Fixity.Outcome.Bad() }); i >= 0 {
		return p.Objects[i].Fixity.Outcome
	}
	return store.OK
}

// LastCheck returns when the object last had a check of at least the given depth, Quick or Full.
func (o *Object) LastCheck(depth store.Depth) time.Time {
	if depth == store.Full {
		return o.Fixity.Verified
	}
	return o.Fixity.Checked
}
