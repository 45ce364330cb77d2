package index

import (
	"time"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Totals count what the store holds.
type Totals struct {
	Packages, Objects uint64
	Bytes             int64
	// Formats counts the objects of each format. Waived counts those with any waiver, and Waivers those with each.
	Formats map[record.Format]int
	Waived  int
	Waivers map[record.Code]int
	// LogWaivers is how often lost events have been given up.
	LogWaivers int
	// Changes counts the changes to cards. Epoch differs after a change to them all, and for each build of the index.
	Changes uint64
	Epoch   string
	// Changed is when the last object was admitted.
	Changed time.Time
	// StoreChecked is when the log and the store's own files were last audited, or else written.
	StoreChecked time.Time
	// StoreDamaged is the verdict of that audit.
	StoreDamaged bool
	// EventsLost is set while the log has a break, not waived, at which the index has missed events.
	EventsLost bool
	// Upgraded is set once the log has the store's upgrade to the latest format.
	Upgraded bool
	// Parity is the percentage that the store keeps.
	Parity int
	// Terms are nil until the store has set its own.
	Terms *store.Terms
	// Replicas are those not retired, the last replicated to at the end. LoggedChanges counts the events that they must follow.
	Replicas      []Replica
	LoggedChanges int
}

// count adds an object to the counts by kind, or with -1 takes it away.
func (t *Totals) count(o *Object, n int) {
	t.Formats = tally(t.Formats, o.Format, n)
	for _, code := range o.Waived {
		t.Waivers = tally(t.Waivers, code, n)
	}
	if len(o.Waived) > 0 {
		t.Waived += n
	}
}

func tally[K comparable](counts map[K]int, key K, n int) map[K]int {
	if counts == nil {
		counts = map[K]int{}
	}
	if counts[key] += n; counts[key] == 0 {
		delete(counts, key)
	}
	return counts
}

// Overview is the last word on a whole store.
type Overview struct {
	Totals
	// Damaged and Missing count the objects last found so.
	Damaged, Missing int
	// Oldest is the object that has gone longest without a full check, or nil in an empty store.
	Oldest *Object
}

// Bad reports whether anything was last found damaged or missing.
func (v *Overview) Bad() bool { return v.Damaged+v.Missing > 0 || v.StoreDamaged }

// Overview returns it.
func (c *Catalogue) Overview() *Overview {
	v := &Overview{Totals: c.Totals()}
	v.StoreDamaged = v.StoreDamaged || v.EventsLost
	for _, o := range c.Damaged() {
		if o.Fixity.Outcome == store.Missing {
			v.Missing++
		} else {
			v.Damaged++
		}
	}
	for _, o := range c.LongestUnchecked(store.Full, "", 1) {
		v.Oldest = &o
	}
	return v
}

// MarkDamaged notes that someone has met damage in the log, outside any audit.
func (c *Catalogue) MarkDamaged() {
	c.state.StoreDamaged = true
	c.txn.pending++
}
