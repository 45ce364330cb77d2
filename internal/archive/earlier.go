package archive

import (
	"cmp"
	"slices"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
)

// EarlierRevisions reads what a package keeps of the revisions that it does not carry in full.
type EarlierRevisions struct {
	lineage []string
	// history is nil if nothing can be read.
	history format.History
	reader  partReader
	watch   readWatch
	err     error
}

// OpenEarlier returns the package's earlier revisions, with buffers of their own. The caller closes them.
func (o *Opened) OpenEarlier(limits format.HistoryLimits) *EarlierRevisions {
	earlier := &EarlierRevisions{lineage: o.Lineage, reader: o.newReader()}
	f, ok := all.ReaderOf[format.HistoryReader](o.Format)
	if !ok || !o.isAsSigned() {
		return earlier
	}
	src := record.Source{Folder: o.Folder, Derived: &record.Derived{}, Admitted: o.Package}
	for _, file := range o.Files {
		file.Data = earlier.reader.Part(file.Part)
		src.Files = append(src.Files, file)
	}
	earlier.watch.over(&src)
	earlier.history, earlier.err = f.OpenHistory(&src, limits)
	return earlier
}

// OwnSignatures returns the signatures of revision n, without those of the earlier revisions in its history.
func (o *Opened) OwnSignatures(n int) []record.Signature {
	signatures := slices.Clone(o.Revision(n).Signatures)
	f, ok := all.ReaderOf[format.HistoryReader](o.Format)
	if !ok {
		return signatures
	}
	return slices.DeleteFunc(signatures, f.SignsEarlier)
}

// isAsSigned reports false if a file that the signature names may have other bytes than were signed.
func (o *Opened) isAsSigned() bool {
	for _, f := range o.Findings {
		switch f.Code {
		case record.DigestMismatch, record.SignatureMismatch, record.UnsupportedAlgorithm, record.Malformed, record.Limit:
			if f.Waived || f.Severity == record.Error {
				return false
			}
		}
	}
	return true
}

// Revision returns revision n of the package's lineage. It returns nil if that is not kept within the limits.
func (e *EarlierRevisions) Revision(n int) (*format.EarlierRevision, error) {
	if e.history != nil {
		found, ok := e.history.Revision(n, e.lineage[n-1])
		if ok {
			return &found, nil
		}
	}
	return nil, cmp.Or(e.watch.err, e.err)
}

// Close gives the buffers back.
func (e *EarlierRevisions) Close() { e.reader.Close() }
