// Package record is the model that the formats, the store and the views share:
// what a package says about itself, which files it yields, and what was found wrong with it.
//
// The JSON names here are part of the store format (docs/store.md).
package record

import (
	"cmp"
	"strings"
	"time"

	"archivefs/internal/lang"
)

// Format names a package format.
type Format string

// The formats that can be read. Unknown is admitted only under a waiver.
const (
	NEO2    Format = "neo2"
	NEO3    Format = "neo3"
	AIP     Format = "aip"
	VERS    Format = "vers"
	Bag     Format = "bagit"
	Unknown Format = "unknown"
	// Evidence is the lists of a batch, which are kept and are no package.
	Evidence Format = "exchange"
	// Listed is a file or a record that a transfer's lists describe, and that has no package. It is on paper, or another medium.
	Listed Format = "listed"
)

// Package is everything a reader learned from one received package.
type Package struct {
	Format Format `json:"format"`
	// ID is empty when the package names no identifier.
	ID string `json:"id"`
	// Lineage has a fingerprint for each revision, oldest first. A package is a
	// later revision of another when the other's lineage is a proper prefix of its own.
	Lineage []string `json:"lineage"`
	// Revisions are those the package carries in full: the last len(Revisions) of Lineage.
	Revisions []Revision `json:"revisions"`
	// ClosedHistory is set if it has parts of an earlier revision, which it does not carry, that is not open.
	ClosedHistory bool `json:"closedHistory,omitempty"`
	Claims
	// Extended is set if release 0.1.0 would misread the package, or call it damaged. A store that holds one has format 2.
	Extended bool `json:"extended,omitempty"`
}

// Claims are what the standing of a record is worked out from. Release 0.1.0 did not record them.
type Claims struct {
	// Statements has one for each revision of the lineage.
	Statements []Statement `json:"statements,omitempty"`
	// Documents are those of the last revision.
	Documents DocumentSet `json:"documents,omitempty"`
}

// Latest returns the newest revision, or an empty one when nothing could be read.
func (p *Package) Latest() *Revision { return p.Revision(len(p.Lineage)) }

// Revision returns the revision with a number, from 1, or an empty one if the package does not carry it.
func (p *Package) Revision(n int) *Revision {
	i := n - 1 - (len(p.Lineage) - len(p.Revisions))
	if i < 0 || i >= len(p.Revisions) {
		return &Revision{}
	}
	return &p.Revisions[i]
}

// Metadata returns the revision's metadata.xml, or false if it has none.
func (r *Revision) Metadata() (Content, bool) {
	for _, e := range r.Entries {
		if e.Folder == Top {
			return e.Content, true
		}
	}
	return Content{}, false
}

// Revision is one signed state of a record or file.
type Revision struct {
	Summary    Summary     `json:"summary"`
	Entries    []Entry     `json:"entries"`
	Signatures []Signature `json:"signatures"`
	External   []External  `json:"external,omitempty"`
}

// Level tells a record (건) from the file (철) that gathers records.
type Level string

// The levels of description.
const (
	LevelRecord Level = "record"
	LevelFile   Level = "file"
)

// Summary is the description common to all formats. Values are as the package spells them.
type Summary struct {
	Level       Level     `json:"level,omitempty"`
	Title       string    `json:"title"`
	Description string    `json:"description,omitempty"`
	Agency      string    `json:"agency,omitempty"`
	AgencyCode  string    `json:"agencyCode,omitempty"`
	SeriesID    string    `json:"seriesId,omitempty"`
	FileID      string    `json:"fileId,omitempty"`
	FileTitle   string    `json:"fileTitle,omitempty"`
	RecordID    string    `json:"recordId,omitempty"`
	Created     time.Time `json:"created,omitzero"`
	Retention   string    `json:"retention,omitempty"`
	Ended       time.Time `json:"ended,omitzero"`
	// The precisions are set where Created or Ended is only the start of a year or a month.
	CreatedPrecision Precision `json:"createdPrecision,omitempty"`
	EndedPrecision   Precision `json:"endedPrecision,omitempty"`
	// DateFault says why Created and Ended cannot be relied on, if they cannot.
	DateFault string    `json:"dateFault,omitempty"`
	Section   string    `json:"section,omitempty"`
	Kind      string    `json:"kind,omitempty"`
	Language  string    `json:"language,omitempty"`
	Functions []string  `json:"functions,omitempty"`
	Keywords  []string  `json:"keywords,omitempty"`
	People    []string  `json:"people,omitempty"`
	SubFiles  []SubFile `json:"subFiles,omitempty"`
	// Medium and Location say what a Listed record is on, and on which shelf.
	Medium   string `json:"medium,omitempty"`
	Location string `json:"location,omitempty"`
	Rights
}

// Date returns the day on which it was produced, or as much as is known of it, or "".
func (s *Summary) Date() string { return s.Dates().Created.Day() }

// Year returns the year in which it was produced, or 0.
func (s *Summary) Year() int {
	if s.Created.IsZero() {
		return 0
	}
	return AsStated(s.Created).Year()
}

// ID returns the id of the record or file described. It is the same for NEO2 and NEO3.
// The series is part of it because AM36 and AM38 are unique only within one.
func (s *Summary) ID() string {
	if s.Level == LevelFile {
		return NewID(s.AgencyCode, s.SeriesID, s.FileID)
	}
	return NewID(s.AgencyCode, s.SeriesID, cmp.Or(s.FileID, "unknown"), s.RecordID)
}

// SubFile is a division (분철) of a file.
type SubFile struct {
	ID    string `json:"id"`
	Title string `json:"title"`
}

// External is a document that a logical package describes but does not contain.
type External struct {
	ID       string `json:"id"`
	Title    string `json:"title,omitempty"`
	Resolved bool   `json:"resolved"`
}

func (e External) String() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e External) In(l lang.Language) string {
	name := strings.TrimSpace(e.ID + " " + e.Title)
	if e.Resolved {
		return l.Sprintf("%s (given at ingest, and stored)", name)
	}
	return l.Sprintf("%s (outside the package, and not in the store)", name)
}
