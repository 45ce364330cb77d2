package neo

import (
	"bytes"
	"crypto/x509"
	"slices"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

// noFileID is written as the file's identifier where nobody gave one.
const noFileID = "unknown"

// warnIfInNoFile reports a record that does not name its file (철), which only that identifier links it to (4.5).
func (r *reader) warnIfInNoFile(l *layer, s *record.Summary) {
	if s.Level == record.LevelRecord && record.IsOneOf(s.FileID, "", noFileID, schema.Unknown) {
		r.report.Warnf(record.NoFileID, l.where("FileID"), "the record does not name the file (철) that it is in (4.5)")
	}
}

// warnIfSelfLocked reports a lock that was made with the key of one of the signatures. Only the 2008 form is known
// to ask for another key, and only the outermost lock counts (5.4.3).
func (r *reader) warnIfSelfLocked(l *layer, where string, locker *x509.Certificate, signers []*x509.Certificate) {
	if !r.form.tabled || l.holder != r.doc.Root() || locker == nil {
		return
	}
	sameKey := func(signer *x509.Certificate) bool {
		return signer != nil && bytes.Equal(signer.RawSubjectPublicKeyInfo, locker.RawSubjectPublicKeyInfo)
	}
	if slices.ContainsFunc(signers, sameKey) {
		r.report.Warnf(record.SelfLocked, where, "it was made with the agency's signing key, not the system's own (5.4.3)")
	}
}
