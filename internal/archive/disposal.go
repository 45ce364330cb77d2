package archive

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Disposed is an id that has had a package or a revision taken out.
type Disposed struct {
	ID        string
	Disposals []store.Disposal
	// Gone is set if the store has nothing under the id now.
	Gone bool
}

// Last returns its latest disposal.
func (d *Disposed) Last() *store.Disposal { return &d.Disposals[len(d.Disposals)-1] }

// DisposedError is the error for an id whose package has been disposed of.
type DisposedError struct{ Disposed }

func (e *DisposedError) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e *DisposedError) In(l lang.Language) string {
	return l.Sprintf("%s was %s on %s", e.ID, lang.Word(e.Last().Kind), e.Last().Made.In(record.KST).Format(time.DateOnly))
}

// Unwrap returns ErrUnknownID.
func (*DisposedError) Unwrap() error { return ErrUnknownID }

// unknown returns the error for an id that has no package.
func (a *Archive) unknown(id string) error {
	disposals, err := a.Disposals(id)
	switch {
	case err != nil:
		return err
	case disposals == nil:
		return advice.Wrap(UnknownID(id), advice.FindID)
	}
	return &DisposedError{Disposed{ID: id, Disposals: disposals, Gone: true}}
}

// Disposals returns those of an id, oldest first.
func (a *Archive) Disposals(id string) ([]store.Disposal, error) {
	return query(a, func(c *index.Catalogue) []store.Disposal { return c.Disposals(id) })
}

// AllDisposed yields every id that has had a disposal, in order.
func (a *Archive) AllDisposed() iter.Seq2[Disposed, error] {
	return func(yield func(Disposed, error) bool) {
		for after := ""; ; {
			page, err := query(a, func(c *index.Catalogue) (page []Disposed) {
				for _, id := range c.DisposedIDs(after, pageSize) {
					page = append(page, Disposed{ID: id, Disposals: c.Disposals(id), Gone: c.Package(id) == nil})
				}
				return page
			})
			if err != nil {
				yield(Disposed{}, err)
			}
			if err != nil || len(page) == 0 {
				return
			}
			for _, d := range page {
				after = d.ID
				if !yield(d, nil) {
					return
				}
			}
		}
	}
}

func (a *Archive) tombstoneIn(dir string) (*index.Tombstone, error) {
	return query(a, func(c *index.Catalogue) *index.Tombstone { return c.TombstoneIn(dir) })
}

func disposedFinding(severity record.Severity, id string, d *store.Disposal) record.Finding {
	const text = "this record, or a revision that the package has in it, was %s on %s, by %s"
	return record.Newf(severity, record.Disposed, id, text, d.Kind, d.Made.In(record.KST).Format(time.DateOnly), d.By)
}

// NewDisposal describes the removal of a package's objects after a revision. With 0 that is all of them.
func NewDisposal(kind store.DisposalKind, warrant store.Warrant, p *index.Package, remaining int) store.Disposal {
	newest := p.Objects[len(p.Objects)-1]
	d := store.Disposal{Kind: kind, Warrant: warrant, Title: newest.Title, Remaining: remaining, Fingerprints: newest.Lineage[remaining:]}
	for _, o := range p.Objects {
		if o.Revision() > remaining {
			d.Objects = append(d.Objects, store.DisposedObject{Key: o.Key, Digest: o.Digest, Revision: o.Revision(), Size: o.Size})
		}
	}
	return d
}

// Removal is a disposal of one package's objects.
type Removal struct {
	ID string
	store.Disposal
	// Err is set by Delete, to why some of its bytes are still there.
	Err error
}

// Event returns the event that takes its objects out of the store. Their bytes stay until Delete.
func (r *Removal) Event() store.Event {
	return store.Event{Type: store.TypeDeaccession, Outcome: store.Success, ID: r.ID, Disposal: &r.Disposal, Detail: r.String()}
}

// Unfinished returns those of an id's disposals whose deletion is not logged, or whose bytes are there all the same, as in a backup.
func (a *Archive) Unfinished(d Disposed) (unfinished []*Removal, err error) {
	for _, disposal := range d.Disposals {
		tombstones, err := a.tombstonesOf(&disposal)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(tombstones, func(t index.Tombstone) bool { return !t.Deleted || a.store.Has(t.Key) || a.store.HasParityOf(t.Key) }) {
			unfinished = append(unfinished, &Removal{ID: d.ID, Disposal: disposal})
		}
	}
	return unfinished, nil
}

// tombstonesOf leaves out the objects that have been admitted again.
func (a *Archive) tombstonesOf(d *store.Disposal) ([]index.Tombstone, error) {
	return query(a, func(c *index.Catalogue) (tombstones []index.Tombstone) {
		for _, o := range d.Objects {
			t := c.TombstoneIn(store.ObjectDir(o.Key))
			if t != nil && t.Disposal.Ref == d.Ref {
				tombstones = append(tombstones, *t)
			}
		}
		return tombstones
	})
}

// Delete removes the bytes of disposals that are in the log, and logs that. One that fails has its Err set, and does not stop the rest.
func (a *Archive) Delete(removals []*Removal) error {
	if len(removals) == 0 {
		return nil
	}
	// This clears what a crash has left in staging/, which may be a copy of one of them.
	workspace, err := a.newWorkspace()
	if err != nil {
		return err
	}
	if err := workspace.Close(); err != nil {
		return err
	}
	for batch := range slices.Chunk(removals, pageSize) {
		if err := a.store.Update(func(tx *store.Tx) error { return a.deleteAll(tx, batch) }); err != nil {
			return err
		}
	}
	// The index drops what it has of them as soon as it is used.
	if _, err := a.Totals(); err != nil {
		return err
	}
	return a.SweepTexts()
}

func (a *Archive) deleteAll(tx *store.Tx, batch []*Removal) error {
	if err := tx.SyncLog(); err != nil {
		return err
	}
	var events []store.Event
	for _, r := range batch {
		tombstones, err := a.tombstonesOf(&r.Disposal)
		if err != nil {
			return err
		}
		for _, t := range tombstones {
			r.Err = errors.Join(r.Err, tx.Purge(t.Key))
		}
		if r.Err == nil {
			events = append(events, store.Event{Type: store.TypeDeletion, Outcome: store.Success, ID: r.ID, Disposal: &r.Disposal, Detail: "the bytes are gone"})
		}
	}
	_, err := tx.Append(events...)
	return err
}

// KnownID returns the normal form of an id that the store has, or has disposed of.
func (a *Archive) KnownID(id string) (string, error) {
	p, err := a.Package(id)
	gone, disposed := errors.AsType[*DisposedError](err)
	switch {
	case disposed:
		return gone.ID, nil
	case err != nil:
		return "", err
	}
	return p.ID, nil
}

// DigestOfRevision returns the id, and the digest of the package that has or had a revision. 0 is the latest.
func (a *Archive) DigestOfRevision(id string, revision int) (known, digest string, err error) {
	p, err := a.Package(id)
	if err == nil {
		held := p.Holder(cmp.Or(revision, p.Latest().Revision()))
		if held != nil {
			return p.ID, held.Digest, nil
		}
	}
	if known, err = a.KnownID(id); err != nil {
		return "", "", err
	}
	disposals, err := a.Disposals(known)
	for _, d := range slices.Backward(disposals) {
		for _, o := range slices.Backward(d.Objects) {
			if revision == 0 || o.Revision == revision {
				return known, o.Digest, nil
			}
		}
	}
	return "", "", cmp.Or(err, lang.Errorf("%w: %s has no revision %d in the store", ErrUnknownID, known, revision))
}
