package archive

import (
	"iter"
	"slices"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// pageSize is how many rows are taken from the index in one turn with it.
const pageSize = 256

// ErrUnknownID is wrapped by errors for a package, revision or agency that the store does not have.
var ErrUnknownID = lang.Errorf("no such package")

// UnknownID is the error for an id that the store does not have.
type UnknownID string

func (id UnknownID) Error() string { return id.In(lang.English) }

// In implements lang.Translatable.
func (id UnknownID) In(l lang.Language) string {
	return l.Sprintf("%v: %q", ErrUnknownID, string(id))
}

// Unwrap returns ErrUnknownID.
func (UnknownID) Unwrap() error { return ErrUnknownID }

// query runs a look-up in the up-to-date catalogue.
func query[T any](a *Archive, lookUp func(*index.Catalogue) T) (T, error) {
	var result T
	err := a.index.UseLagging(a.lag, func(c *index.Catalogue) error {
		result = lookUp(c)
		return nil
	})
	return result, err
}

// Package returns the package with an id, given in any normal form.
func (a *Archive) Package(id string) (*index.Package, error) {
	p, err := query(a, func(c *index.Catalogue) *index.Package { return c.Package(norm.NFC.String(id)) })
	if err == nil && p == nil {
		err = a.unknown(norm.NFC.String(id))
	}
	return p, err
}

// Overview returns the last word on the store. It reads no package.
func (a *Archive) Overview() (*index.Overview, error) {
	if err := a.index.Verify(); err != nil {
		return nil, err
	}
	return query(a, (*index.Catalogue).Overview)
}

// Lookup returns the object with a key, or nil.
func (a *Archive) Lookup(key string) (*index.Object, error) {
	return query(a, func(c *index.Catalogue) *index.Object {
		if o, ok := c.Object(key); ok {
			return &o
		}
		return nil
	})
}

// Packages yields every package in order of id.
func (a *Archive) Packages() iter.Seq2[*index.Package, error] {
	return inOrderOfID(a, (*index.Catalogue).Packages, func(p *index.Package) string { return p.ID })
}

// Objects yields the objects of them all, in the same order.
func (a *Archive) Objects() iter.Seq2[index.Object, error] {
	return inOrderOfID(a, (*index.Catalogue).Objects, func(o index.Object) string { return o.ID })
}

// inOrderOfID lists a page at a time, so that other processes get their turns at the index.
func inOrderOfID[T any](a *Archive, list func(c *index.Catalogue, after string, limit int) []T, idOf func(T) string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		if err := a.index.Verify(); err != nil {
			yield(none, err)
			return
		}
		for after := ""; ; {
			page, err := query(a, func(c *index.Catalogue) []T { return list(c, after, pageSize) })
			if err != nil {
				yield(none, err)
			}
			if err != nil || len(page) == 0 {
				return
			}
			for _, item := range page {
				if after = idOf(item); !yield(item, nil) {
					return
				}
			}
		}
	}
}

// VerifyIndex reads the whole index, and builds it again if it is damaged.
func (a *Archive) VerifyIndex() error { return a.index.Verify() }

// RebuildIndex throws the index away, and builds it again from the store.
func (a *Archive) RebuildIndex() error { return a.index.Rebuild() }

// Totals returns the store's counts.
func (a *Archive) Totals() (index.Totals, error) { return query(a, (*index.Catalogue).Totals) }

// QuickOverview is Overview without the reading of the whole index, for those who ask often.
func (a *Archive) QuickOverview() (*index.Overview, error) {
	return query(a, (*index.Catalogue).Overview)
}

// Load yields the packages with the given ids, passing over any that the store lacks.
func (a *Archive) Load(ids []string) iter.Seq2[*index.Package, error] {
	return func(yield func(*index.Package, error) bool) {
		for ids := range slices.Chunk(ids, pageSize) {
			page, err := query(a, func(c *index.Catalogue) (page []*index.Package) {
				for _, id := range ids {
					page = append(page, c.Package(id))
				}
				return page
			})
			if err != nil {
				yield(nil, err)
				return
			}
			for _, p := range page {
				if p != nil && !yield(p, nil) {
					return
				}
			}
		}
	}
}

// IDs returns up to limit ids that begin with prefix, in order.
func (a *Archive) IDs(prefix string, limit int) ([]string, error) {
	return query(a, func(c *index.Catalogue) []string { return c.IDs(prefix, "", limit) })
}

// Arrivals returns up to limit ids that arrived after the given place in the order of arrival.
func (a *Archive) Arrivals(after uint64, limit int) ([]index.Arrival, error) {
	return query(a, func(c *index.Catalogue) []index.Arrival { return c.Arrivals(after, limit) })
}

// ChangeCursor is how far a reader has followed the changes to the catalogue. Its zero value is before the first.
type ChangeCursor struct {
	// Epoch differs for each build of the index, and after a change to every package. Numbers count only within one.
	Epoch  string
	Number uint64
}

// Changes returns some of the packages that have changed since a cursor, and the cursor after them.
// If the epoch of that differs, the changes start from the first.
func (a *Archive) Changes(after ChangeCursor) (changed []*index.Package, next ChangeCursor, err error) {
	err = a.index.Use(func(c *index.Catalogue) error {
		changed, next = nil, after
		if c.Totals().Epoch != after.Epoch {
			next = ChangeCursor{Epoch: c.Totals().Epoch}
		}
		for _, change := range c.Changes(next.Number, pageSize) {
			if change.Package != nil {
				changed = append(changed, change.Package)
			}
			next.Number = change.Number
		}
		return nil
	})
	return changed, next, err
}

// Candidates returns, in order, ids among which are all whose terms have each of the squeezed words.
func (a *Archive) Candidates(words []string) ([]string, error) {
	return query(a, func(c *index.Catalogue) []string { return c.Candidates(words) })
}

// FewCandidates returns the ids that may have a squeezed word, or none if there are as many as limit.
func (a *Archive) FewCandidates(word string, limit int) ([]string, error) {
	return query(a, func(c *index.Catalogue) []string { return c.Few(word, limit) })
}

// KeptLists returns the ids under which the lists of batches are kept.
func (a *Archive) KeptLists() ([]string, error) { return query(a, (*index.Catalogue).Evidence) }

// Damaged returns the objects that were last found damaged or missing, in order of id.
func (a *Archive) Damaged() ([]index.Object, error) { return query(a, (*index.Catalogue).Damaged) }

// LongestUnchecked returns up to limit objects in order of their Place, from the first above after.
func (a *Archive) LongestUnchecked(depth store.Depth, after string, limit int) ([]index.Object, error) {
	return query(a, func(c *index.Catalogue) []index.Object { return c.LongestUnchecked(depth, after, limit) })
}
