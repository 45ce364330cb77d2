package analysis

import (
	"slices"
	"sync"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/index/fulltext"
)

// A batch is written once it has this much text, this many changes, or has waited this long.
const (
	batchBytes   = 2 << 20
	batchChanges = 2000
	batchTime    = 2 * time.Second
)

// change is one step of a batch.
type change struct {
	// of is the object that it is about, if any. It is dropped if that no longer stands for its package.
	of    fulltext.Object
	size  int
	apply func(fulltext.Tx)
}

// batch gathers changes, so that the cache is locked only for moments, and never while a document is read.
type batch struct {
	archive *archive.Archive
	// texts is a connection of its own, so that a mount's look-ups do not wait for it.
	texts *fulltext.DB

	mu      sync.Mutex
	changes []change
	size    int
	begun   time.Time
	// failure keeps anything from being written after a lost batch, which a later cursor would pass over.
	failure error
}

func newBatch(a *archive.Archive) *batch {
	return &batch{archive: a, texts: fulltext.New(a.IndexDir())}
}

func (b *batch) add(c change) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.changes == nil {
		b.begun = time.Now()
	}
	b.changes = append(b.changes, c)
	b.size += c.size
	if b.size >= batchBytes || len(b.changes) >= batchChanges || time.Since(b.begun) >= batchTime {
		b.flush()
	}
	return b.failure
}

// close writes what is left. It returns a failure only if add has not.
func (b *batch) close() error {
	defer b.texts.Close()
	if b.failure != nil {
		return nil
	}
	b.flush()
	return b.failure
}

func (b *batch) flush() {
	if b.changes != nil && b.failure == nil {
		b.failure = b.texts.Update(b.apply)
	}
	b.changes, b.size = nil, 0
}

// apply asks what is stored only once it has the cache's lock. A disposal is thus either seen here, or sweeps the cache afterwards.
func (b *batch) apply(tx fulltext.Tx) error {
	var ids []string
	for _, c := range b.changes {
		ids = append(ids, c.of.ID)
	}
	slices.Sort(ids)
	current := map[fulltext.Object]bool{{}: true}
	for p, err := range b.archive.Load(slices.Compact(ids)) {
		if err != nil {
			return err
		}
		current[objectOf(p)] = true
	}
	for _, c := range b.changes {
		if current[c.of] {
			c.apply(tx)
		}
	}
	return nil
}
