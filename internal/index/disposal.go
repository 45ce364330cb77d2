package index

import (
	"slices"
	"strings"

	"github.com/dgraph-io/badger/v4"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Tombstone is what is known of an object that has been disposed of.
type Tombstone struct {
	ID, Key  string
	Disposal store.Warrant
	Kind     store.DisposalKind
	// Deleted is set once the log says that its bytes are gone.
	Deleted bool
}

func tombstoneKey(dir string) string {
	return tombstonePrefix + strings.TrimPrefix(folderKey(dir), folderPrefix)
}

// TombstoneIn returns that of the object whose folder was dir, or nil.
func (c *Catalogue) TombstoneIn(dir string) *Tombstone {
	if c.state.Disposals == 0 {
		return nil
	}
	t, ok := load[Tombstone](&c.txn, tombstoneKey(dir))
	if !ok {
		return nil
	}
	return &t
}

// revive forgets the tombstone of an object that has been admitted again.
func (c *Catalogue) revive(key string) {
	dir := store.ObjectDir(key)
	if c.TombstoneIn(dir) != nil {
		c.txn.delete(tombstoneKey(dir))
	}
}

// DisposedIDs returns, in order, up to limit of the ids that have had a disposal, from the first above after.
func (c *Catalogue) DisposedIDs(after string, limit int) (ids []string) {
	for _, p := range c.txn.scan(disposedPrefix, after, limit) {
		ids = append(ids, p.key)
	}
	return ids
}

// Disposals returns those of an id, oldest first.
func (c *Catalogue) Disposals(id string) (disposals []store.Disposal) {
	for _, e := range c.entriesOf(id, nil) {
		if e.Disposal != nil {
			disposals = append(disposals, *e.Disposal)
		}
	}
	return disposals
}

// DisposalCount returns how many disposals the store has had.
func (c *Catalogue) DisposalCount() int { return c.state.Disposals }

// DisposalOf returns the disposal that an object would undo if it were stored under an id, or nil. It would undo one that
// took out its bytes, any of its revisions, or a record of that id whose retention had ended.
func (c *Catalogue) DisposalOf(id string, o *Object) *store.Disposal {
	if c.state.Disposals == 0 {
		return nil
	}
	tombstone := c.TombstoneIn(store.ObjectDir(o.Key))
	if tombstone != nil {
		return c.lastDisposal(tombstone.ID)
	}
	stored := c.packageAlone(id)
	var present []string
	if stored != nil {
		present = stored.Objects[len(stored.Objects)-1].Lineage
	}
	for _, fingerprint := range o.Lineage {
		was, gone := c.txn.get(gonePrefix + fingerprint)
		if gone && !slices.Contains(present, fingerprint) {
			return c.lastDisposal(string(was))
		}
	}
	last := c.lastDisposal(id)
	if stored == nil && last != nil && last.Kind == store.Destroyed {
		return last
	}
	return nil
}

func (c *Catalogue) lastDisposal(id string) *store.Disposal {
	disposals := c.Disposals(id)
	if len(disposals) == 0 {
		return nil
	}
	return &disposals[len(disposals)-1]
}

// dispose applies a deaccession or a deletion. Each has the whole disposal, so either is enough if the other is lost.
func (c *Catalogue) dispose(e *store.Event) {
	d := e.Disposal
	known := slices.ContainsFunc(c.Disposals(e.ID), func(other store.Disposal) bool { return other.Ref == d.Ref })
	if !known {
		c.addEntry(e)
		c.state.Disposals++
		c.txn.set(disposedPrefix+e.ID, nil)
		for _, fingerprint := range d.Fingerprints {
			c.txn.set(gonePrefix+fingerprint, []byte(e.ID))
		}
	}
	for _, disposed := range d.Objects {
		o, stored := c.Object(disposed.Key)
		if stored && (known || !d.Takes(o.Key, &o.ObjectSummary)) {
			continue // it has been admitted again
		}
		if stored {
			c.remove(&o)
		}
		tombstone := Tombstone{ID: e.ID, Key: disposed.Key, Disposal: d.Warrant, Kind: d.Kind, Deleted: e.Type == store.TypeDeletion}
		save(&c.txn, tombstoneKey(store.ObjectDir(disposed.Key)), tombstone)
	}
}

// remove takes an object out of the catalogue, and with the last its package.
func (c *Catalogue) remove(o *Object) {
	at := ref(o.ID, o.Key)
	for _, key := range append(o.dueKeys(), objectPrefix+at, folderKey(store.ObjectDir(o.Key)), damagedPrefix+at, cardPrefix+at) {
		c.txn.delete(key)
	}
	c.state.count(o, -1)
	c.state.Objects--
	c.state.Bytes -= o.Size
	c.state.DropAdmissions = c.state.DropAdmissions || c.Admission(o.Admission) != nil
	delete(c.files, o.ID)
	row, _ := load[packageRow](&c.txn, packagePrefix+o.ID)
	row.Keys = slices.DeleteFunc(row.Keys, func(key string) bool { return key == o.Key })
	if len(row.Keys) == 0 {
		c.removePackage(o, &row)
		return
	}
	if row.CardOf == o.Key {
		var left []Object
		for _, key := range slices.Backward(row.Keys) {
			left = append(left, c.mustObject(ref(o.ID, key)))
		}
		row.CardOf = slices.MaxFunc(left, byRevision).Key
		row.Card, _ = load[record.Card](&c.txn, cardPrefix+ref(o.ID, row.CardOf))
	}
	save(&c.txn, packagePrefix+o.ID, row)
}

func (c *Catalogue) removePackage(last *Object, row *packageRow) {
	c.txn.delete(packagePrefix + last.ID)
	if last.Format == record.Evidence {
		c.txn.delete(evidencePrefix + last.ID)
		return
	}
	c.txn.set(orderPrefix+orderKey(row.Order), nil)
	c.state.Packages--
	c.changedAll()
}

// dropAdmissions empties their cache if it has a disposed one. A deleted value would stay in badger's files until some later compaction.
func (c *Catalogue) dropAdmissions() {
	if !c.state.DropAdmissions {
		return
	}
	c.txn.do(func() error {
		if c.db.Opts().ReadOnly {
			return badger.ErrReadOnlyTxn
		}
		return c.db.DropPrefix([]byte(admissionPrefix))
	})
	c.state.DropAdmissions = false
	c.txn.pending++
	c.commit()
}
