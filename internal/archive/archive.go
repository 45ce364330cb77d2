// Package archive has the operations that both programs call: verify, ingest, trust and open.
// It is the one place that knows the formats, the store and the index together, and it keeps the last two to itself.
package archive

import (
	"time"

	"golang.org/x/time/rate"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/lang"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// ErrIndexInStore is returned for an index folder inside the store.
var ErrIndexInStore = advice.Wrap(lang.Errorf("the index is a cache and must lie outside the store"), advice.ChooseIndex)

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
	Warn func(error)

	store *store.Store
	index *index.Index
	texts *fulltext.DB

	indexDir string
	caching  *rate.Limiter
	// lag is how old a look-up's news of a log in a bucket may be.
	lag time.Duration
}

func (c Config) clock() func() time.Time {
	if c.Now == nil {
		return time.Now
	}
	return c.Now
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
	return &Archive{store: s, texts: fulltext.New(dir), index: index.New(s, dir, (&describer{store: s}).claims, c.Warn), Warn: c.Warn, indexDir: dir, caching: cachingRate(c.Store)}, nil
}

// Lagging returns the same archive, with look-ups that may miss what others have logged in a bucket within the last lag.
// It is for showing records. A check must not use it, or it could take a record just destroyed for a missing one.
func (a *Archive) Lagging(lag time.Duration) *Archive {
	lagging := *a
	lagging.lag = lag
	return &lagging
}

// GatherTime is how long a result should wait for others, so that one append to the log serves many.
func (a *Archive) GatherTime() time.Duration {
	if a.store.RewritesSegments() {
		return 2 * time.Second
	}
	return pipeline.GatherTime
}

// Close gives up the index.
func (a *Archive) Close() {
	a.index.Close()
	a.texts.Close()
}

// IndexDir returns the folder of the index, or "" if there is none to keep it in.
func (a *Archive) IndexDir() string { return a.indexDir }

// CheckWritable takes the writers' lock, and gives it back.
func (a *Archive) CheckWritable() error { return a.store.Update(func(*store.Tx) error { return nil }) }

// ID returns the store's id.
func (a *Archive) ID() string { return a.store.ID }

// Format returns the store's format version.
func (a *Archive) Format() int { return a.store.CurrentFormat() }

// Path returns the store's folder, or its bucket.
func (a *Archive) Path() string { return a.store.Path() }

// Created returns when the store was made.
func (a *Archive) Created() time.Time { return a.store.Created() }

// Now returns the time, as events record it.
func (a *Archive) Now() time.Time { return a.store.Now() }

// IsStore reports whether there is a store in a folder.
func IsStore(fsys disk.FS) bool {
	_, err := store.Open(disk.ReadOnly(fsys), time.Now)
	return err == nil
}
