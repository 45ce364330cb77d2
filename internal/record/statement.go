package record

import (
	"slices"
	"strings"
	"time"
)

// maxStatementText bounds, in bytes, each text of a statement.
const maxStatementText = 512

// Statement is what one revision says of a record's standing, and who says it.
type Statement struct {
	Rights
	Place
	Retention
	Partial PartialDates `json:"partialDates,omitzero"`
	// Signers are those whose signatures verified. A lock is no statement, so its signer is not among them.
	Signers []Signer `json:"signers,omitempty"`
	// Signed is the earliest time of those signatures.
	Signed time.Time `json:"signed,omitzero"`
	// Replaces is set if it drops or replaces a document of the revision before it in the same package.
	Replaces bool `json:"replaces,omitempty"`
}

// Place is where a record or a file (철) belongs.
type Place struct {
	Agency string `json:"agency,omitempty"`
	Series string `json:"series,omitempty"`
	File   string `json:"file,omitempty"`
	// IsFile is set for the file's own package.
	IsFile bool `json:"isFile,omitempty"`
}

// Holds reports whether a record at a place is in the file at p. An agency or a series that either leaves out matches any.
func (p Place) Holds(other Place) bool {
	matches := func(a, b string) bool { return a == "" || b == "" || IsOneOf(a, b) }
	return p.File != "" && IsOneOf(p.File, other.File) && matches(p.Agency, other.Agency) && matches(p.Series, other.Series)
}

// Signer is someone whose signature verified.
type Signer struct {
	Subject string `json:"subject"`
	// Keys identify the signer's key, and then those of the CAs above it.
	Keys []KeyID `json:"keys,omitempty"`
}

// NewStatement returns what a revision with a summary and signatures states.
func NewStatement(summary *Summary, signatures []Signature) Statement {
	s := Statement{
		Rights:    summary.Rights,
		Place:     Place{Agency: summary.AgencyCode, Series: summary.SeriesID, File: summary.FileID, IsFile: summary.Level == LevelFile},
		Retention: Retention{Period: summary.Retention, Created: summary.Dates().Created.Last(), Ended: summary.Dates().Ended.Last(), DateFault: summary.DateFault},
		Partial:   summary.Dates().partial(),
	}
	for _, text := range []*string{&s.Disclosure, &s.Ground, &s.RestrictedPart, &s.Security, &s.ViewingScope, &s.Agency, &s.Series, &s.File, &s.Period} {
		*text = shorten(*text, maxStatementText)
	}
	for _, signature := range signatures {
		if signature.Lock || signature.Rule == "" || signature.Signer == "" {
			continue
		}
		s.Signers = append(s.Signers, Signer{Subject: signature.Signer, Keys: signature.Keys})
		if !signature.Time.IsZero() && (s.Signed.IsZero() || signature.Time.Before(s.Signed)) {
			s.Signed = signature.Time.UTC()
		}
	}
	return s
}

// StateRevisions sets the statements and the documents of a package that carries all its revisions.
func (p *Package) StateRevisions() {
	p.Statements = nil
	var before []DocumentID
	for i := range p.Revisions {
		revision := &p.Revisions[i]
		documents := revision.DocumentIDs()
		s := NewStatement(&revision.Summary, revision.Signatures)
		s.Replaces = !includesAll(documents, before)
		p.Statements = append(p.Statements, s)
		before = documents
	}
	p.Documents = NewDocumentSet(before)
}

// DocumentID identifies a document by its name and its content.
type DocumentID string

// NewDocumentID returns the id of a document.
func NewDocumentID(name, digest string) DocumentID {
	const digits = 32
	return DocumentID(Sum([]byte(name + "\x00" + digest))[:digits])
}

// DocumentIDs returns the ids of the originals and the copies.
func (r *Revision) DocumentIDs() []DocumentID {
	var ids []DocumentID
	for _, e := range r.Entries {
		if e.IsDocument() {
			ids = append(ids, NewDocumentID(e.Path(), e.SHA256))
		}
	}
	return ids
}

// DocumentSet has the ids of a revision's documents. Of very many it has one id for them all, so any change reads as a replacement.
type DocumentSet []DocumentID

// NewDocumentSet returns the set of some ids.
func NewDocumentSet(ids []DocumentID) DocumentSet {
	const most = 256
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) <= most {
		return ids
	}
	var all strings.Builder
	for _, id := range ids {
		all.WriteString(string(id))
	}
	return DocumentSet{NewDocumentID("", all.String())}
}

// Keeps reports whether s has every document of an earlier revision.
func (s DocumentSet) Keeps(earlier DocumentSet) bool { return includesAll(s, earlier) }

func includesAll(ids, wanted []DocumentID) bool {
	present := map[DocumentID]bool{}
	for _, id := range ids {
		present[id] = true
	}
	return !slices.ContainsFunc(wanted, func(id DocumentID) bool { return !present[id] })
}
