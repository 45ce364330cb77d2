package pki

import (
	"crypto/x509"
	"slices"

	"archivefs/internal/signature/ber"
)

const (
	oidSubjectAltName  = "2.5.29.17"
	oidNameConstraints = "2.5.29.30"
)

// unknownCritical returns a critical extension that nothing here acts on, or "". crypto/x509 counts
// two more as unknown when they have the kinds of name that Korean certificates use.
func unknownCritical(c *x509.Certificate) string {
	for _, id := range c.UnhandledCriticalExtensions {
		if oid := id.String(); oid != oidSubjectAltName && oid != oidNameConstraints {
			return oid
		}
	}
	return ""
}

// mayName reports whether a CA's name constraints allow a subject (RFC 5280, 4.2.1.10).
// Only directory names count, since a signer is known by no other.
func mayName(ca, c *x509.Certificate) bool {
	const directoryName = ber.Context + 4
	// within reports whether any subtree is a directory name, and whether the subject is below one.
	within := func(subtrees ber.Value) (constrained, inside bool) {
		subject, _ := ber.Parse(c.RawSubject)
		for _, subtree := range subtrees.Children {
			if base := subtree.At(0); base.Tag == directoryName {
				rdns := base.At(0).Children
				constrained = true
				inside = inside || len(rdns) <= len(subject.Children) && slices.EqualFunc(rdns, subject.Children[:len(rdns)], sameRDN)
			}
		}
		return constrained, inside
	}
	for _, extension := range ca.Extensions {
		if extension.Id.String() == oidNameConstraints {
			constraints, _ := ber.Parse(extension.Value)
			constrained, permitted := within(constraints.Find(ber.Context))
			_, excluded := within(constraints.Find(ber.Context + 1))
			return (permitted || !constrained) && !excluded
		}
	}
	return true
}

func sameRDN(a, b ber.Value) bool {
	return sameName(ber.Encode(ber.Sequence, a.Raw), ber.Encode(ber.Sequence, b.Raw))
}
