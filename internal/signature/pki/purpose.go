package pki

import (
	"crypto/x509"
	"slices"
)

// Purpose is what a key is used for.
type Purpose int

const (
	// Signing is the signing of a record, a seal or a DIP.
	Signing Purpose = iota
	// TLS is the authentication of either end of a connection.
	TLS
	timeStamping
)

// keyUse is what a key was used for, and when.
type keyUse struct {
	purpose Purpose
	at      When
}

// OnlyForTLSOrTimeStamps reports whether a certificate's extended usages rule out signing records (RFC 5280, 4.2.1.12).
// Any other usage allows it, because Korean CAs name usages of their own.
func OnlyForTLSOrTimeStamps(c *x509.Certificate) bool {
	if len(c.ExtKeyUsage) == 0 || len(c.UnknownExtKeyUsage) > 0 {
		return false
	}
	return !slices.ContainsFunc(c.ExtKeyUsage, func(usage x509.ExtKeyUsage) bool {
		return usage != x509.ExtKeyUsageServerAuth && usage != x509.ExtKeyUsageClientAuth && usage != x509.ExtKeyUsageTimeStamping
	})
}
