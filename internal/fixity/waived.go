package fixity

import (
	"slices"
	"strings"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// withoutFurtherReading drops what this release finds only because it reads further than release 0.1.0, which admitted
// the package. That is no damage: the bytes are those admitted, and a waiver already says that they prove nothing.
func withoutFurtherReading(findings []record.Finding, a *store.Admission) []record.Finding {
	if a.Package.Statements != nil {
		return findings // a later release admitted it
	}
	waivers := a.Waivers()
	return slices.DeleteFunc(findings, func(f record.Finding) bool {
		if f.Code == record.UntrustedSigner || f.Code == record.CertificateInvalid {
			return false
		}
		return slices.ContainsFunc(waivers, func(waiver record.Finding) bool {
			return isReadFurther(a.Package.Format, len(a.Package.Revisions), waiver, f)
		})
	})
}

// isReadFurther reports whether a finding may lie in what release 0.1.0 left unread under a waiver, when it read some revisions of a package.
func isReadFurther(format record.Format, revisions int, waiver, f record.Finding) bool {
	// VERS and NEO3 now have other readings of their documents, members and links.
	readsOtherwise := revisions == 0 || format != record.NEO2 && format != record.AIP
	switch waiver.Code {
	case record.Malformed, record.Limit, record.UnsupportedAlgorithm:
		// In NEO2 and AIP only more certificates and algorithms are read, so a finding stands where the waiver does.
		return readsOtherwise || isWithin(f.Where, waiver.Where) || isWithin(waiver.Where, f.Where)
	case record.DigestMismatch, record.Unsigned:
		return readsOtherwise
	}
	return false
}

// isWithin reports whether a place in a package is another, or a part of it.
func isWithin(inner, outer string) bool {
	rest, found := strings.CutPrefix(inner, outer)
	return found && (rest == "" || strings.ContainsAny(rest[:1], "/, "))
}
