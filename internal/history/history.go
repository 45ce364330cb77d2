// Package history says why each revision of a package was made, and what it changed.
package history

import (
	"cmp"
	"fmt"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

const (
	// MaxMetadata bounds the bytes of one revision's metadata that are compared.
	MaxMetadata = 1 << 20
	// maxChanges bounds the changes, and the reasons, that are listed for one revision.
	maxChanges = 50
)

// Archive is where packages are opened. An *archive.Archive is one.
type Archive interface {
	OpenStored(*index.Object) (*archive.Opened, error)
}

// Options narrow a history. The zero value gives all of it.
type Options struct {
	// Last is the newest revision to give, and Count how many at most.
	Last, Count int
	// OpenOnly leaves out each revision that not everyone may read, and compares no other with it.
	OpenOnly bool
	// MaxConverted bounds the bytes of a NEO2 inside a NEO3, which must be read whole to find its revisions.
	MaxConverted int64
	// Trees, if set, spares the reading of metadata that an earlier history has read.
	Trees *Trees
}

// Revision is one revision, set against the one before it.
type Revision struct {
	Number int `json:"revision"`
	// Format and Title are empty if nothing of it can be read.
	Format record.Format `json:"format,omitempty"`
	Title  string        `json:"title,omitempty"`
	// Time is when it was signed or, for one that is not carried, when its metadata says that it was made.
	Time time.Time `json:"time,omitzero"`
	// Carried is set if the store has it in full, and not only in a later revision's history.
	Carried bool     `json:"carried"`
	Reasons []Reason `json:"reasons,omitempty"`
	Changes []Change `json:"changes,omitempty"`
	// Truncated is set if it has more reasons or changes than are listed.
	Truncated bool `json:"truncated,omitempty"`
	// Incomplete is set if its metadata, or that of the revision before, was too large, unreadable or left out.
	Incomplete bool `json:"incomplete,omitempty"`
}

// Of returns a package's revisions, oldest first. A first revision alone has no history, and nothing is opened for it.
// It says as much as it can: the error is the first failure to read, and the results hold despite it.
func Of(a Archive, p *index.Package, opts Options) ([]Revision, error) {
	last := cmp.Or(opts.Last, p.Revisions())
	if last < 2 {
		return nil, nil
	}
	first := 1
	if opts.Count > 0 {
		first = max(1, last-opts.Count+1)
	}
	l := newLoader(a, p, opts)
	defer l.close()
	var revisions []Revision
	var before *state
	var failure error
	for n := max(1, first-1); n <= last; n++ {
		if opts.OpenOnly && !l.isOpen(n) {
			before = nil
			continue
		}
		after, err := l.load(n)
		if err != nil && failure == nil {
			failure = fmt.Errorf("cannot read the history of %s at revision %d: %w", p.ID, n, err)
		}
		if n >= first {
			revisions = append(revisions, describe(n, before, after))
		}
		before = after
	}
	return revisions, failure
}

// describe sets a revision against the one before, which is nil if it may not be read.
func describe(n int, before, after *state) Revision {
	r := Revision{Number: n, Format: after.format, Title: after.summary.Title, Time: after.time(), Carried: after.carried}
	if n == 1 {
		return r
	}
	if before == nil {
		before = &state{}
	}
	events := addedEvents(before, after)
	r.Reasons = reasonsOf(after, events[:min(len(events), maxChanges)])
	changes := changesBetween(before, after, events)
	r.Changes = changes[:min(len(changes), maxChanges)]
	r.Truncated = len(changes) > maxChanges || len(events) > maxChanges
	r.Incomplete = before.metadata == nil || after.metadata == nil
	return r
}
