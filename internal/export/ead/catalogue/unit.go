// Package catalogue writes a finding aid as static HTML with a search box: one page, or a folder of pages.
// It takes units as they come, and holds only the pages that are unfinished.
package catalogue

import "archivefs/internal/lang"

// Level is a level of description.
type Level string

// The levels, by their names in EAD.
const (
	Collection Level = "collection"
	Agency     Level = "recordgrp"
	Series     Level = "series"
	File       Level = "file"
	Record     Level = "item"
)

// Name returns what the level is called.
func (l Level) Name() lang.Text {
	switch l {
	case Agency:
		return lang.Text("Record group")
	case Series:
		return lang.Text("Series")
	case File:
		return lang.Text("Record file")
	case Record:
		return lang.Text("Record item")
	}
	return lang.Text("Whole collection")
}

// Label returns the level's Korean name.
func (l Level) Label() string { return l.Name().In(lang.Korean) }

// Header describes the catalogue itself.
type Header struct {
	Title, Publisher string
	Fields           []Field
}

// Unit is a unit of description. All its strings are plain text.
type Unit struct {
	Level           Level
	ID, Title, Date string
	Extent          []string
	Fields          []Field
	// Summary is the URL of the unit's own package's page, if it has one.
	Summary   string
	Documents []Link
}

// Field is an element of description. One with no values is named as not stated, where a higher unit has some.
type Field struct {
	// Name is in English, and identifies the field at every level.
	Name, Label string
	Values      []string
	// Prose is set if the values are paragraphs, not terms.
	Prose bool
	// Searched is set if a search matches the values.
	Searched bool
}

// Link leads to a document. Href must be an escaped URL that the user trusts.
// A relative one starts from the folder that holds the Page or the Folder.
type Link struct{ Title, Href string }

// Writer takes the units of one finding aid, depth first. Records are in files, and files in series.
type Writer interface {
	// Begin comes before the first unit.
	Begin(Header)
	// Open begins a unit within the one that is open.
	Open(Unit)
	// Close ends the unit that was opened last. The catalogue is complete when the top is closed.
	Close()
	// Err returns the first error, after which nothing more was written.
	Err() error
}
