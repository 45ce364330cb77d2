package archive

import (
	"errors"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Replication copies from a source archive into a replica. It must be closed.
type Replication struct {
	source, replica *Archive
	workspace       *store.Workspace
	comparison      *comparison
	// changesAtStart is how many the source had logged. The replica may miss any that come later.
	changesAtStart int
}

// ReplicateTo begins a replication, by comparing the two stores' logs.
func (a *Archive) ReplicateTo(replica *Archive) (*Replication, error) {
	totals, err := a.Totals()
	if err != nil {
		return nil, err
	}
	r := &Replication{source: a, replica: replica, changesAtStart: totals.LoggedChanges}
	if err := r.compareLogs(); err != nil {
		return nil, err
	}
	r.workspace, err = replica.newWorkspace()
	return r, err
}

// Close removes what is left of its work.
func (r *Replication) Close() { r.replica.closeWorkspace(r.workspace) }

// Copy is one of the source's objects on its way to the replica.
type Copy struct {
	Object index.Object
	// Held is the replica's own object, if it had one already.
	Held *index.Object
	// PlacedAs is set by Commit, to the id under which it has put the object in the replica.
	PlacedAs string

	// Refused is set if the replica has disposed of it. Nothing is then copied.
	Refused *record.Finding

	staged *store.Staged
	// entries are the source's listings and decisions, which may restrict who sees it.
	entries []standing.Entry
}

// Changes reports whether a commit of the copy may write anything.
func (c *Copy) Changes() bool { return c.staged != nil || c.entries != nil }

// Prepare stages a verified copy of an object, unless the replica has it. The result can be committed even after an error.
func (r *Replication) Prepare(o index.Object, pace store.Pace) (*Copy, error) {
	c := &Copy{Object: o}
	var err error
	if c.Held, err = r.replica.held(o.Key); err != nil {
		return c, err
	}
	if c.Held == nil {
		disposal, err := query(r.replica, func(cat *index.Catalogue) *store.Disposal { return cat.DisposalOf(o.ID, &o) })
		if err != nil || c.refusedBy(disposal) {
			return c, err
		}
	}
	// The replica would show it without the restrictions that are lost, or open it by a decision that a lost one has replaced.
	if err := r.source.checkLog(); err != nil {
		if c.Held != nil && errors.Is(err, ErrEventsLost) {
			return c, nil
		}
		return c, err
	}
	c.entries, err = query(r.source, func(cat *index.Catalogue) []standing.Entry { return cat.Entries(o.ID) })
	if err == nil && c.Held == nil {
		c.staged, err = r.workspace.Rebuild(o.Key, o.ObjectSummary, []*store.Store{r.source.store}, pace)
	}
	return c, err
}

// refusedBy reports whether a disposal in the replica, which may be nil, keeps the object out.
func (c *Copy) refusedBy(d *store.Disposal) bool {
	if d != nil && !c.Object.Overrides(d.Made) {
		c.Refused = new(disposedFinding(record.Warning, c.Object.ID, d))
	}
	return c.Refused != nil
}

// Commit installs and logs a batch of copies at once.
func (r *Replication) Commit(batch []*Copy) error {
	err := r.replica.store.Update(func(tx *store.Tx) error {
		for _, c := range batch {
			if err := r.forwardEntries(tx, c); err != nil {
				return err
			}
		}
		return r.install(tx, batch)
	})
	for _, c := range batch {
		if c.staged != nil {
			c.staged.Discard()
		}
	}
	return err
}

func (r *Replication) install(tx *store.Tx, batch []*Copy) error {
	var (
		copies   []*Copy
		arriving []index.Object
		events   []store.Event
	)
	for _, c := range batch {
		if c.staged != nil {
			copies = append(copies, c)
			arriving = append(arriving, c.Object)
		}
	}
	placements, err := r.replica.place(arriving, func(p *placement) bool { return !copies[p.at].refusedBy(p.disposal) })
	if err != nil {
		return err
	}
	for i, c := range copies {
		if placements[i].duplicate || c.Refused != nil {
			continue // another process was quicker
		}
		if err := r.replica.upgradeFor(tx, &c.staged.Admission.Package); err != nil {
			return err
		}
		if err := tx.Install(c.staged); err != nil {
			return err
		}
		c.PlacedAs = placements[i].id
		events = append(events, admissionEvents(store.TypeReplication, &c.staged.Admission, c.PlacedAs, c.Object.ObjectSummary, "from "+namesOf(r.source.AsSource()))...)
	}
	_, err = tx.Append(events...)
	return err
}

// forwardEntries logs those that the replica lacks. They come before the package, which must never show without them.
func (r *Replication) forwardEntries(tx *store.Tx, c *Copy) error {
	if c.entries == nil {
		return nil
	}
	events, err := query(r.replica, func(cat *index.Catalogue) []store.Event {
		id, _ := cat.Place(c.Object.ID, c.Object.Key, c.Object.ObjectSummary, nil)
		return eventsLacking(id, c.entries, cat.Entries(id))
	})
	if err == nil {
		_, err = tx.Append(events...)
	}
	return err
}
