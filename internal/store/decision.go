package store

import (
	"crypto/rand"
	"fmt"
	"strings"
	"time"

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
func (d *Decision) Changes() string {

	var changes []string
	for _, value := range [][2]string{{"disclosure", d.DisclosureWithGround()}, {"security", d.Security}, {"viewing scope", d.ViewingScope}, {"retention", d.Retention}} {
		if value[1] != "" {
			changes = append(changes, value[0]+" "+value[1])
		}
	}
	switch d.Action {
	case Destroy:
		changes = append(changes, "destruction approved")
	case Defer:
		changes = append(changes, "appraisal deferred")
	case Hold:
		changes = append(changes, "put on hold")
	case Release:
		changes = append(changes, "hold released")
	case Revoke:
		changes = append(changes, "approval revoked by a hold")
	}
	text := strings.Join(changes, ", ")
	if d.From != "" {
		text += ", through " + d.From
	}
	return text
}

func (d *Decision) String() string { return fmt.Sprintf("%s; by %s: %s", d.Changes(), d.By, d.Reason) }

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
