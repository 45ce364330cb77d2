package format

import (
	"github.com/beevik/etree"

	"archivefs/internal/record"
)

// HistoryReader is a format whose packages keep the metadata of earlier revisions that they do not carry in full.
type HistoryReader interface {
	Format
	// OpenHistory lists the files of a package that Read has described. It verifies no signature.
	OpenHistory(src *record.Source, limits HistoryLimits) (History, error)
	// StatedDocuments returns the documents that a revision's metadata describes.
	StatedDocuments(metadata *etree.Element) []StatedDocument
	// SignsEarlier reports whether one of the signatures that Read gave is that of an earlier revision.
	SignsEarlier(s record.Signature) bool
}

// HistoryLimits are sizes in bytes, above which a file of the history is left unread.
type HistoryLimits struct {
	Metadata int64
	// Package is for a whole package of another format, which must be read to its end. Zero is no limit.
	Package int64
}

// History is what one package keeps of its earlier revisions.
type History interface {
	// Revision returns revision n, from 1, if a file within the limits has its fingerprint. Read gives
	// fingerprints only to what the signature covers, so nothing else can be taken for a revision.
	Revision(n int, fingerprint string) (EarlierRevision, bool)
}

// EarlierRevision is a revision as a later package keeps it.
type EarlierRevision struct {
	Format  record.Format
	Summary record.Summary
	// Metadata is nil if it passes the limit.
	Metadata *etree.Element
	// Entries are set if it is kept as a whole package. They cannot be opened.
	Entries []record.Entry
}

// StatedDocument is a document as metadata describes it.
type StatedDocument struct {
	Name string
	// Digest is in hex, of whichever hash the metadata uses. It is empty if none is stated.
	Digest string
}
