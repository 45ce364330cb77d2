// Package archive has the operations that both programs call: verify, ingest, trust and open.
// It is the one place that knows the formats, the store and the index together.
package archive

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/time/rate"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/store"
)

// pageSize is how many rows are taken from the index in one turn with it.
const pageSize = 256

// ErrUnknownID is wrapped by errors for a package, revision or agency that the store does not have.
var ErrUnknownID = errors.New("no such package")

// UnknownID is the error for an id that the store does not have.
type UnknownID string

func (id UnknownID) Error() string { return fmt.Sprintf("%v: %q", ErrUnknownID, string(id)) }

// Unwrap returns ErrUnknownID.
func (UnknownID) Unwrap() error { return ErrUnknownID }

// ErrIndexInStore is returned for an index folder inside the store.
var ErrIndexInStore = advice.Wrap(errors.New("the index is a cache and must lie outside the store"), advice.ChooseIndex)

// Config says where an archive is.
type Config struct {
	Store disk.FS
	// Index is the folder to keep the index in. Empty is the user's cache directory.
	Index string
	// Now is the clock. Nil is time.Now.
	Now func() time.Time
	// Warn is told of trouble that does not stop the work. It may be nil.
	Warn func(error)
}

// Archive is a store with its index. It is safe for concurrent use.
type Archive struct {
	Store *store.Store
	Index *index.Index
	Warn  func(error)

	indexDir string
	caching  *rate.Limiter
}

func (c Config) clock() func() time.Time {
	if c.Now == nil {
		return time.Now
	}
	return c.Now
}

// Init makes a store. It reports false if there already was one.
func Init(c Config) (store.Info, bool, error) {
	s, created, err := store.Init(c.storeFS(), c.clock())
	if err != nil {
		return store.Info{}, false, err
	}
	return s.Info, created, nil
}

// Open opens an archive, which must be closed. It writes nothing to the store.
func Open(c Config) (*Archive, error) { return open(store.Open, c) }

// OpenDamaged is Open for a repair; see store.OpenDamaged.
func OpenDamaged(c Config) (*Archive, error) { return open(store.OpenDamaged, c) }

func open(openStore func(disk.FS, func() time.Time) (*store.Store, error), c Config) (*Archive, error) {
	s, err := openStore(c.storeFS(), c.clock())
	if err != nil {
		return nil, err
	}
	if c.Warn == nil {
		c.Warn = func(error) {}
	}
	dir := index.Dir(c.Index, s)
	if dir != "" && disk.Contains(s.Path(), dir) {
		return nil, ErrIndexInStore
	}
	return &Archive{Store: s, Index: index.New(s, dir, c.Warn), Warn: c.Warn, indexDir: dir, caching: cachingRate(c.Store)}, nil
}

// Close gives up the index.
func (a *Archive) Close() { a.Index.Close() }

// Query runs a look-up in the up-to-date catalogue.
func Query[T any](a *Archive, query func(*index.Catalogue) T) (T, error) {
	var result T
	err := a.Index.Use(func(c *index.Catalogue) error {
		result = query(c)
		return nil
	})
	return result, err
}

// Package returns the package with an id, given in any normal form.
func (a *Archive) Package(id string) (*index.Package, error) {
	p, err := Query(a, func(c *index.Catalogue) *index.Package { return c.Package(norm.NFC.String(id)) })
	if err == nil && p == nil {
		err = advice.Wrap(UnknownID(id), advice.FindID)
	}
	return p, err
}

// Overview returns the last word on the store. It reads no package.
func (a *Archive) Overview() (*index.Overview, error) {
	if err := a.Index.Verify(); err != nil {
		return nil, err
	}
	return Query(a, (*index.Catalogue).Overview)
}

// Lookup returns the object with a key, or nil.
func (a *Archive) Lookup(key string) (*index.Object, error) {
	return Query(a, func(c *index.Catalogue) *index.Object {
		if o, ok := c.Object(key); ok {
			return &o
		}
		return nil
	})
}

// Packages yields every package in order of id. The index is not held while the caller works.
func (a *Archive) Packages() iter.Seq2[*index.Package, error] {
	return func(yield func(*index.Package, error) bool) {
		if err := a.Index.Verify(); err != nil {
			yield(nil, err)
			return
		}
		for after := ""; ; {
			page, err := Query(a, func(c *index.Catalogue) []*index.Package { return c.Packages(after, pageSize) })
			if err != nil {
				yield(nil, err)
			}
			if err != nil || len(page) == 0 {
				return
			}
			for _, p := range page {
				if after = p.ID; !yield(p, nil) {
					return
				}
			}
		}
	}
}

// Events yields the log's events, oldest first. Given ids it yields those packages', beginning
// with any in the mirrored logs of the stores that they came from. Damaged lines are passed over with a warning.
func (a *Archive) Events(ids ...string) iter.Seq2[*store.Event, error] {
	return func(yield func(*store.Event, error) bool) {
		var logs []store.Log
		if len(ids) > 0 {
			logs, _ = a.Store.Mirrors() // an audit reports any that cannot be listed
		}
		for i, log := range append(logs, a.Store.Log()) {
			for line, err := range log.Lines(store.Cursor{}) {
				switch e := line.Event; {
				case err != nil:
					yield(nil, err)
					return
				case e == nil:
					a.Warn(advice.Wrap(fmt.Errorf("the log segment %s has a damaged line at offset %d", line.Segment, line.Offset), advice.RunAudit))
				case len(ids) == 0 || slices.Contains(ids, e.ID):
					if i < len(logs) {
						e.Origin = log.Origin
					}
					if !yield(e, nil) {
						return
					}
				}
			}
		}
	}
}

// Record logs verdicts, and returns the log's new head. If the store cannot
// be written they go to the index alone, and the error says why.
func (a *Archive) Record(events ...store.Event) (head store.Head, err error) {
	err = a.Store.Update(func(tx *store.Tx) error {
		head, err = tx.Append(events...)
		return err
	})
	if err == nil {
		return head, nil
	}
	head, _ = a.Store.Head()
	err = fmt.Errorf("cannot record the result in the log: %w", err)
	return head, errors.Join(err, a.Index.Use(func(c *index.Catalogue) error {
		for _, e := range events {
			c.Apply(&e)
		}
		return nil
	}))
}

// IndexDir returns the folder of the index, or "" if there is none to keep it in.
func (a *Archive) IndexDir() string { return a.indexDir }

// CheckWritable takes the writers' lock, and gives it back.
func (a *Archive) CheckWritable() error { return a.Store.Update(func(*store.Tx) error { return nil }) }
