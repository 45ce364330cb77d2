package store

import (
	"crypto/rand"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Warrant says who has decided something, why and when.
type Warrant struct {
	// Ref tells it from every other, in any store.
	Ref    string    `json:"ref"`
	By     string    `json:"by"`
	Reason string    `json:"reason"`
	Made   time.Time `json:"made"`
}

// NewWarrant returns one with a Ref of its own.
func NewWarrant(by, reason string, now time.Time) Warrant {
	return Warrant{Ref: rand.Text()[:16], By: by, Reason: reason, Made: now}
}

// Action is what a decision does besides setting values.
type Action string

// The actions.
const (
	// Destroy approves destruction (폐기), and Defer puts that question off (보류).
	Destroy Action = "destroy"
	Defer   Action = "defer"
	// Hold forbids destruction and withdrawal (폐기 금지), until a Release.
	Hold    Action = "hold"
	Release Action = "release"
	// Revoke ends an approval, because the record's file, or a package beside it, has been put on hold.
	Revoke Action = "revoke"
)

// Decision is the archive's own word on a record. The values that it leaves empty stay as they are.
type Decision struct {
	Warrant
	// Revision is the newest that the record had.
	Revision int `json:"revision"`
	// Current is the revision that stood for the record, if that was an earlier one.
	Current int `json:"current,omitempty"`
	record.Rights
	Retention string `json:"retention,omitempty"`
	Action    Action `json:"action,omitempty"`
	// From is the id of the package that was decided on, if that is another.
	From string `json:"from,omitempty"`
	// OnlyRestricts is set if it may not open the record, shorten its retention, release it or approve its destruction.
	OnlyRestricts bool `json:"onlyRestricts,omitempty"`
}

// Changes says in words what it decides.
func (d *Decision) Changes() (changes lang.List) {
	add := func(value string, change lang.Phrase) {
		if value != "" {
			changes = append(changes, change)
		}
	}
	add(d.DisclosureWithGround(), lang.Phrasef("disclosure %s", d.DisclosureWithGround()))
	add(d.Security, lang.Phrasef("security %s", d.Security))
	add(d.ViewingScope, lang.Phrasef("viewing scope %s", d.ViewingScope))
	add(d.Retention, lang.Phrasef("retention %s", d.Retention))
	switch d.Action {
	case Destroy:
		changes = append(changes, lang.Text("destruction approved"))
	case Defer:
		changes = append(changes, lang.Text("appraisal deferred"))
	case Hold:
		changes = append(changes, lang.Text("put on hold"))
	case Release:
		changes = append(changes, lang.Text("hold released"))
	case Revoke:
		changes = append(changes, lang.Text("approval revoked by a hold"))
	}
	add(d.From, lang.Phrasef("through %s", d.From))
	return changes
}

func (d *Decision) String() string { return d.In(lang.English) }

// In implements lang.Translatable.
func (d *Decision) In(l lang.Language) string {
	return l.Sprintf("%s; by %s: %s", d.Changes(), d.By, d.Reason)
}

// Event returns the event that logs the decision for a package.
func (d Decision) Event(id string) Event {
	return Event{Type: TypeAppraisal, Outcome: Success, ID: id, Decision: &d, Detail: d.String()}
}

// Terms are the numbers of years that the law sets for a store's kind of office. docs/lifecycle.md explains each.
type Terms struct {
	// StartMonth is the month on whose first day periods begin to run.
	StartMonth    int `json:"startMonth"`
	SemiPermanent int `json:"semiPermanent"`
	Deferral      int `json:"deferral"`
	Review        int `json:"review"`
	Opening       int `json:"opening"`
	TransferFrom  int `json:"transferFrom"`
	TransferAfter int `json:"transferAfter"`
}
