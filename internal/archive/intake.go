package archive

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"runtime"
	"slices"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/standing"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// Intake admits packages in groups, each whole or not at all. It must be closed.
type Intake struct{ in *ingest }

// NewIntake begins one.
func (a *Archive) NewIntake(opts Options) (*Intake, error) {
	a.index.ExpectWrites()
	trust, err := a.Trust()
	if err != nil {
		return nil, err
	}
	workspace, err := a.newWorkspace()
	return &Intake{&ingest{Archive: a, Options: opts, trust: trust, workspace: workspace}}, err
}

// Close removes what is left of its work.
func (t *Intake) Close() { t.in.closeWorkspace(t.in.workspace) }

// each does work on the package at each path, in parallel, and returns the outcomes in order.
func each[T any](ctx context.Context, paths []string, work func(*received) T) (all []T, err error) {
	err = pipeline.Run(ctx, 2*runtime.GOMAXPROCS(0), slices.Values(paths), func(path string) T { return work(single(path)) }, func(batch []T) error {
		all = append(all, batch...)
		return nil
	})
	return all, err
}

// VerifyEach returns a result for each path, or an error if any could not be checked.
func VerifyEach(ctx context.Context, paths []string, trust *pki.Trust, opts Options) ([]Result, error) {
	results, err := each(ctx, paths, func(r *received) Result { return verify(ctx, r, trust, opts) })
	for _, r := range results {
		err = cmp.Or(err, r.Err)
	}
	return results, err
}

// Group is packages that have been copied and verified, and not yet admitted.
type Group struct {
	in         *ingest
	candidates []*candidate
}

// Prepare makes a group of the package at each path. It fails if any could not be checked. The group must be discarded.
func (t *Intake) Prepare(ctx context.Context, paths []string) (*Group, error) {
	candidates, err := each(ctx, paths, func(r *received) *candidate { return t.in.prepare(ctx, r) })
	for _, c := range candidates {
		err = cmp.Or(err, c.Err)
	}
	return &Group{t.in, candidates}, err
}

// Results returns the outcome so far for each package.
func (g *Group) Results() (results []Result) {
	for _, c := range g.candidates {
		results = append(results, c.Result)
	}
	return results
}

// Particulars reads those of the group's ith package, which must have been verified. A duplicate's come from the store.
func (g *Group) Particulars(i int) (record.Particulars, error) {
	c := g.candidates[i]
	if c.sealed {
		opened := &Opened{Package: c.Package, newReader: func() partReader { return stagedParts{c.staged} }}
		return opened.Particulars()
	}
	p, err := g.in.Package(c.ID)
	if err != nil {
		return record.Particulars{}, err
	}
	opened, err := g.in.OpenStored(p.Latest())
	if err != nil {
		return record.Particulars{}, err
	}
	defer opened.Close()
	return opened.Particulars()
}

type stagedParts struct{ *store.Staged }

func (stagedParts) Close() {}

// Discard removes the copies that were not admitted. g may be nil.
func (g *Group) Discard() {
	for i := 0; g != nil && i < len(g.candidates); i++ {
		if c := g.candidates[i]; c.staged != nil {
			c.staged.Discard()
		}
	}
}

// Commit logs a listing for each package, and then admits them all, unless admit is false or the store refuses one.
// The listings come first, so that no crash shows a package without its restrictions. Of a group that is
// not admitted, the packages that the store already has still get theirs.
func (g *Group) Commit(admit bool, listings []store.Listing) error {
	sealed := sealedOf(g.candidates)
	return g.in.update(sealed, func(tx *store.Tx) error {
		placements, err := g.in.placeAll(sealed)
		if err != nil {
			return err
		}
		admit = admit && !slices.ContainsFunc(sealed, func(c *candidate) bool { return record.Refuses(c.Findings) })
		if admit {
			for i, c := range sealed {
				c.ID = placements[i].id
			}
		}
		events, err := query(g.in.Archive, func(cat *index.Catalogue) (events []store.Event) {
			for i, c := range g.candidates {
				if (admit || c.Status == Duplicate) && !slices.ContainsFunc(cat.Entries(c.ID), standing.Entry{Listing: &listings[i]}.Is) {
					listing := listings[i]
					listing.Revision = g.newestRevision(cat, c.ID, admit)
					listing.Returned = !admit
					events = append(events, listingEvent(c.ID, listing))
				}
			}
			return events
		})
		if err != nil {
			return err
		}
		if _, err := tx.Append(events...); err != nil || !admit {
			return err
		}
		return g.in.admitAll(tx, sealed, placements, nil)
	})
}

// newestRevision returns the number that a package will have reached once the group is committed.
func (g *Group) newestRevision(cat *index.Catalogue, id string, admit bool) (newest int) {
	stored := cat.Package(id)
	if stored != nil {
		newest = stored.Revisions()
	}
	for _, c := range g.candidates {
		if admit && c.ID == id {
			newest = max(newest, c.Revision)
		}
	}
	return newest
}

// listingEvent returns the event that says that a list names a package.
func listingEvent(id string, l store.Listing) store.Event {
	return store.Event{Type: store.TypeTransfer, Outcome: store.Success, ID: id, Listing: &l, Detail: fmt.Sprintf("listed in %s; kept as %s", l.Row, l.Evidence)}
}

// Keep stores files that are no package as one object of evidence, under fixity like any other, and returns its id.
// That is the name and a digest, so keeping the same again changes nothing.
func (t *Intake) Keep(ctx context.Context, name string, paths []string) (string, error) {
	c, meter := &candidate{Result: Result{Path: filepath.Dir(paths[0])}}, &meter{ctx: ctx}
	var err error
	if c.staged, err = t.in.workspace.Stage(); err != nil {
		return "", err
	}
	defer c.staged.Discard()
	admission := &c.staged.Admission
	admission.Name, admission.Folder = name, true
	var inObject []string
	for _, file := range paths {
		inObject = append(inObject, path.Join(store.PackageDir, name, filepath.Base(file)))
	}
	for i, part := range store.PortableParts(inObject...) {
		base := filepath.Base(paths[i])
		if _, err := copyIn(c.staged, part, receivedFile{name: base, rawName: base, path: paths[i]}, meter); err != nil {
			return "", err
		}
	}
	if held, err := t.in.alreadyHeld(c, meter); held || err != nil {
		return c.ID, err
	}
	pkg := &record.Package{Format: record.Evidence, ID: name + "~" + admission.Digest()[:8], Revisions: []record.Revision{{Summary: record.Summary{Title: name}}}}
	if err := t.in.seal(c, pkg, nil); err != nil {
		return "", err
	}
	t.in.commit([]*candidate{c})
	return c.ID, c.Err
}
