package index

import (
	"time"

	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// loggedEntry is an entry with the time of its event.
type loggedEntry struct {
	standing.Entry
	Logged time.Time
}

func (c *Catalogue) addEntry(e *store.Event) {
	entry := loggedEntry{standing.Entry{Listing: e.Listing, Decision: e.Decision, Disposal: e.Disposal}, e.Time}
	entries, _ := load[[]loggedEntry](&c.txn, entryPrefix+e.ID)
	save(&c.txn, entryPrefix+e.ID, append(entries, entry))
	c.changedIfKnown(e.ID)
}

// Entries returns the listings, decisions and disposals of an id, which the store need not have.
func (c *Catalogue) Entries(id string) []standing.Entry {
	p := c.packageAlone(id)
	if p == nil {
		return c.entriesOf(id, nil)
	}
	return p.Entries
}

func (c *Catalogue) entriesOf(id string, objects []Object) []standing.Entry {
	logged, _ := load[[]loggedEntry](&c.txn, entryPrefix+id)
	var entries []standing.Entry
	for _, e := range logged {
		if e.Listing != nil && e.Listing.Revision == 0 {
			e.Listing.Revision = revisionAt(e.Logged, objects)
		}
		entries = append(entries, e.Entry)
	}
	return entries
}

// revisionAt returns the revision that a listing of release 0.1.0 is about. A package is admitted before it is listed.
func revisionAt(logged time.Time, objects []Object) (revision int) {
	for i, o := range objects {
		if i == 0 || !o.Admitted.After(logged) {
			revision = o.Revision()
		}
	}
	return revision
}
