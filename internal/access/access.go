// Package access decides what an audience may list, match, see and read, and keeps the record of who did read.
// Nothing else decides that: the views, the FUSE adapter, searches and exports all ask here.
package access

import (
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Audience is who is asking.
type Audience int

// The audiences, from the most trusted.
const (
	// Owner is whoever can read the store itself.
	Owner Audience = iota
	// Group is a member of a mount's restricted group.
	Group
	// Other is any other user of a mount that lets them in. They see the catalogue, and read what is open.
	Other
	// Public sees what is open, as if there were nothing else.
	Public
)

// PublicIf returns Public if it is asked for, and otherwise Owner.
func PublicIf(public bool) Audience {
	if public {
		return Public
	}
	return Owner
}

// IsOpen reports whether anyone may read a package, by its standing.
func IsOpen(p *index.Package) bool { return p.Standing.IsOpen() }

// Lists reports whether the audience may know that a package exists, and see its id and title.
func (a Audience) Lists(p *index.Package) bool { return a.ListsAll() || IsOpen(p) }

// ListsAll reports whether Lists holds for every package, so that a listing need look at none.
func (a Audience) ListsAll() bool { return a != Public }

// ReadsClosed reports whether the audience may read records that are not open.
func (a Audience) ReadsClosed() bool { return a == Owner || a == Group }

// Reads reports whether the audience may read a package's documents and metadata.
func (a Audience) Reads(p *index.Package) bool { return a.ReadsClosed() || IsOpen(p) }

// ReadsText reports whether the audience may read, search or count the text of a package's documents.
func (a Audience) ReadsText(p *index.Package) bool { return a.Reads(p) }

// Terms returns the texts of a package in which the audience's searches may look.
func (a Audience) Terms(p *index.Package) []string {
	if !a.Lists(p) {
		return nil
	}
	if !a.Reads(p) {
		return []string{record.Squeeze(p.ID), record.Squeeze(p.Card.Title)}
	}
	return p.Card.Terms()
}

// SeesTransfers reports whether the audience may know of transfers' lists, and of the rows that name a package.
func (a Audience) SeesTransfers() bool { return a != Public }

// SeesTotals reports whether the audience may know how much the store holds, and when that last changed.
func (a Audience) SeesTotals() bool { return a != Public }

// SeesOtherVerdicts reports whether a revision's fixity may mention the package's other revisions.
func (a Audience) SeesOtherVerdicts() bool { return a != Public }
