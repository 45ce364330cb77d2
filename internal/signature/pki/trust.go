package pki

import (
	"crypto/x509"
)

// Trust is the certificates that an archive trusts, and the CRLs that it knows. The zero value trusts nothing.
type Trust struct {
	anchors []*x509.Certificate
	crls    []*x509.RevocationList
}

// NewTrust trusts every certificate among items.
func NewTrust(items ...Item) *Trust {
	t := &Trust{}
	for _, item := range items {
		if item.CRL != nil {
			t.crls = append(t.crls, item.CRL)
		} else {
			t.anchors = append(t.anchors, item.Certificate)
		}
	}
	return t
}

// Certificates returns the trusted certificates.
func (t *Trust) Certificates() []*x509.Certificate { return t.anchors }
