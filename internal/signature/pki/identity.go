package pki

import (
	"crypto/x509"
	"slices"

	"archivefs/internal/record"
)

// KeyID returns the identity of a certificate's subject and key. A CA that is certified again, or by another, keeps its own.
func KeyID(c *x509.Certificate) record.KeyID {
	const digits = 32
	return record.KeyID(record.Sum(slices.Concat(c.RawSubject, c.RawSubjectPublicKeyInfo))[:digits])
}

// Keys returns the identity of a signer, and then those of the CAs on its chains to a trusted certificate.
// It returns none for a signer that has no such chain, or is nil.
func (t *Trust) Keys(signer *x509.Certificate, others []*x509.Certificate) []record.KeyID {
	if signer == nil {
		return nil
	}
	search := chainSearch{trust: t, pool: slices.Concat(t.anchors, others), checks: maxLinkChecks}
	search.extend([]*x509.Certificate{signer})
	var keys []record.KeyID
	for _, chain := range search.chains {
		for _, c := range chain {
			id := KeyID(c)
			if !slices.Contains(keys, id) {
				keys = append(keys, id)
			}
		}
	}
	return keys
}
