package history

import "archivefs/internal/store"

// BroughtBy splits off the revisions that an event of their package brought into this store: all up to its object's.
// The caller goes through the log in order, and passes the rest with the next event.
func BroughtBy(e *store.Event, revisions []Revision) (brought, rest []Revision) {
	if e.ObjectSummary == nil || e.Origin != "" {
		return nil, revisions
	}
	count := 0
	for count < len(revisions) && revisions[count].Number <= e.ObjectSummary.Revision() {
		count++
	}
	return revisions[:count], revisions[count:]
}
