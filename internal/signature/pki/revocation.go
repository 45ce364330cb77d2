package pki

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"slices"
	"time"
)

// The reason codes of RFC 5280, 5.3.1 that change what an entry means.
const (
	keyCompromise   = 1
	caCompromise    = 2
	certificateHold = 6
	removeFromCRL   = 8
)

// The extensions of RFC 5280, 5.2.4, 5.2.5 and 5.3.1.
const (
	oidDeltaCRLIndicator        = "2.5.29.27"
	oidIssuingDistributionPoint = "2.5.29.28"
	oidReasonCode               = "2.5.29.21"
)

// revocationStatus is what the known CRLs say of a certificate.
type revocationStatus struct {
	revoked bool
	// since is the earliest revocation that stands.
	since time.Time
	// compromised is set if the key may be in other hands.
	compromised bool
}

// revocation returns what the CRLs signed by issuer say of c.
func (t *Trust) revocation(c, issuer *x509.Certificate) revocationStatus {
	var status revocationStatus
	for _, crl := range t.crls {
		if !sameName(crl.RawIssuer, c.RawIssuer) {
			continue
		}
		for _, entry := range entriesFor(crl, c) {
			if entry.ReasonCode == removeFromCRL || !signedBy(crl, issuer) {
				continue
			}
			if entry.ReasonCode == certificateHold && t.holdEnded(c, issuer, crl) {
				continue
			}
			if !status.revoked || entry.RevocationTime.Before(status.since) {
				status.since = entry.RevocationTime
			}
			status.revoked = true
			status.compromised = status.compromised || mayBeCompromise(entry)
		}
	}
	return status
}

// mayBeCompromise follows RFC 3161, 4, which tells an absent reason code from an explicit "unspecified".
func mayBeCompromise(entry x509.RevocationListEntry) bool {
	return entry.ReasonCode == keyCompromise || entry.ReasonCode == caCompromise || extensionValue(entry.Extensions, oidReasonCode) == nil
}

// holdEnded reports whether a later CRL releases c from the hold that held lists.
func (t *Trust) holdEnded(c, issuer *x509.Certificate, held *x509.RevocationList) bool {
	return slices.ContainsFunc(t.crls, func(crl *x509.RevocationList) bool {
		return isLater(crl, held) && sameScope(crl, held) && releases(crl, c) && signedBy(crl, issuer)
	})
}

// releases reports whether a CRL says that a certificate in its scope is not on hold.
func releases(crl *x509.RevocationList, c *x509.Certificate) bool {
	if crl.ThisUpdate.After(c.NotAfter) {
		return false // RFC 5280, 3.3 and 5.3.1: an entry is also dropped because its certificate has expired
	}
	entries := entriesFor(crl, c)
	if len(entries) == 0 {
		// RFC 5280, 5.2.4: a delta CRL lists only changes, so its silence says nothing.
		return extensionValue(crl.Extensions, oidDeltaCRLIndicator) == nil
	}
	return !slices.ContainsFunc(entries, func(entry x509.RevocationListEntry) bool { return entry.ReasonCode != removeFromCRL })
}

// isLater orders two CRLs of one scope by date, and within a second by number (RFC 5280, 5.2.3).
func isLater(a, b *x509.RevocationList) bool {
	if a.ThisUpdate.Equal(b.ThisUpdate) && a.Number != nil && b.Number != nil {
		return a.Number.Cmp(b.Number) > 0
	}
	return a.ThisUpdate.After(b.ThisUpdate)
}

// sameScope reports whether two CRLs cover the same certificates and reasons (RFC 5280, 5.2.5).
func sameScope(a, b *x509.RevocationList) bool {
	return sameName(a.RawIssuer, b.RawIssuer) &&
		bytes.Equal(extensionValue(a.Extensions, oidIssuingDistributionPoint), extensionValue(b.Extensions, oidIssuingDistributionPoint))
}

func signedBy(crl *x509.RevocationList, issuer *x509.Certificate) bool {
	return checkIssued(issuer, crl.SignatureAlgorithm, crl.Raw) == nil
}

func entriesFor(crl *x509.RevocationList, c *x509.Certificate) []x509.RevocationListEntry {
	var entries []x509.RevocationListEntry
	for _, entry := range crl.RevokedCertificateEntries {
		if entry.SerialNumber.Cmp(c.SerialNumber) == 0 {
			entries = append(entries, entry)
		}
	}
	return entries
}

// extensionValue returns nil for an extension that is absent.
func extensionValue(extensions []pkix.Extension, oid string) []byte {
	for _, extension := range extensions {
		if extension.Id.String() == oid {
			return extension.Value
		}
	}
	return nil
}
