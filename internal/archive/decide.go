package archive

import (
	"context"
	"fmt"
	"slices"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Decide logs the events that decide returns, which may be decisions and disposals. It holds the store's lock meanwhile,
// so what decide reads of the archive still holds when they are logged. It refuses to go by a damaged log.
func (a *Archive) Decide(decide func() ([]store.Event, error)) error {
	a.index.ExpectWrites()
	return a.store.Update(func(tx *store.Tx) error {
		if err := a.checkLog(); err != nil {
			return err
		}
		events, err := decide()
		if err != nil {
			return err
		}
		if len(events) == 0 {
			return tx.SyncLog() // the work may be done only by events that a killed process never synced
		}
		return a.appendUpgraded(tx, events...)
	})
}

// Records returns the packages of the records in a file. It returns none for a package that is not a file's.
func (a *Archive) Records(file *index.Package) ([]*index.Package, error) {
	if !file.Standing.IsFile() {
		return nil, nil
	}
	return query(a, func(c *index.Catalogue) []*index.Package { return c.Records(file) })
}

// Dependents returns the packages that inherit from one: its forks, and a file's records.
func (a *Archive) Dependents(p *index.Package) ([]*index.Package, error) {
	return query(a, func(c *index.Catalogue) []*index.Package { return append(c.Forks(p.ID), c.Records(p)...) })
}

// SetTerms logs the store's own terms.
func (a *Archive) SetTerms(terms store.Terms) error {
	return a.store.Update(func(tx *store.Tx) error {
		_, err := tx.Append(store.Event{Type: store.TypePolicy, Outcome: store.Success, Terms: &terms, Detail: fmt.Sprintf("terms set: %+v", terms)})
		return err
	})
}

// NewGroup returns an empty group, which must be discarded.
func (t *Intake) NewGroup() *Group { return &Group{in: t.in} }

// AddRevision copies and verifies the revision at a path, which was made of a stored object.
// It takes the faults that it inherits from that. resolver gives its external documents.
func (g *Group) AddRevision(ctx context.Context, path string, of *index.Object, resolver Resolver) Result {
	in := *g.in
	in.Resolver = resolver
	in.Policy = Policy{Accept: slices.DeleteFunc(slices.Clone(of.Waived), func(code record.Code) bool {
		return code == record.UnauthorizedSigner || code == record.IDConflict || code == record.Disposed
	})}
	c := in.prepare(ctx, single(path))
	c.Path = "a revision made by the archive"
	g.candidates = append(g.candidates, c)
	return c.Result
}

// CommitWith admits all of a group, and then logs the decisions that decide returns under the store's lock.
// If the store refuses any package it does neither, and reports false.
func (g *Group) CommitWith(decide func() ([]store.Event, error)) (admitted bool, err error) {
	sealed := sealedOf(g.candidates)
	err = g.in.update(sealed, func(tx *store.Tx) error {
		placements, err := g.in.placeAll(sealed)
		refused := slices.ContainsFunc(g.candidates, func(c *candidate) bool { return record.Refuses(c.Findings) })
		if err != nil || refused {
			return err
		}
		decisions, err := decide()
		if err == nil && len(decisions) > 0 {
			err = g.in.upgrade(tx)
		}
		if err != nil {
			return err
		}
		admitted = true
		return g.in.admitAll(tx, sealed, placements, decisions)
	})
	return admitted && err == nil, err
}
