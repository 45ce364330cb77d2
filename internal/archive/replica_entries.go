package archive

import (
	"slices"

	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// eventsLacking returns the events for the source's listings and decisions that are not among the replica's.
// After a disposal that the replica has yet to make, it leaves out what would open: that is not about what the replica has.
func eventsLacking(id string, source, replica []standing.Entry) (events []store.Event) {
	waiting := false
	for i, e := range source {
		switch {
		case slices.ContainsFunc(replica, e.Is):
		case e.Disposal != nil:
			waiting = true
		case e.Listing != nil:
			events = append(events, listingEvent(id, *e.Listing))
		case waiting && !e.Decision.Restricts() && e.Decision.Action != store.Hold:
		default:
			decision := *e.Decision
			if isOvertaken(&decision, source[:i], replica) {
				decision.OnlyRestricts = true
			}
			events = append(events, decision.Event(id))
		}
	}
	return events
}

// isOvertaken reports whether the replica has a decision that was made after d. In its log d will come last, and must not undo that.
// earlier are the entries before d in its own store.
func isOvertaken(d *store.Decision, earlier, replica []standing.Entry) bool {
	return slices.ContainsFunc(replica, func(e standing.Entry) bool {
		return e.Decision != nil && !slices.ContainsFunc(earlier, e.Is) && !e.Decision.Made.Before(d.Made)
	})
}
