package pki

import (
	"cmp"
	"crypto/x509"
	"slices"
	"strings"

	"archivefs/internal/lang"
)

// MaxCertificates bounds the certificates that come with one signature.
const MaxCertificates = 32

// Certificates are those that came with a signature, in no known order.
type Certificates struct {
	Usable []*x509.Certificate
	// unusable have a key that cannot be used here. They only explain why a chain fails.
	unusable []*x509.Certificate
	// Fault is why the first that is not usable is not. It matters only if no other is the signer's.
	Fault error
}

// Add reads one more.
func (cs *Certificates) Add(der []byte) {
	c, err := ParseCertificate(der)
	if cs.Fault = cmp.Or(cs.Fault, err); err == nil && !slices.ContainsFunc(cs.Usable, c.Equal) {
		cs.Usable = append(slices.Clip(cs.Usable), c)
	}
	if err != nil && c != nil {
		cs.unusable = append(slices.Clip(cs.unusable), c)
	}
}

// All returns those that could be read, usable or not.
func (cs *Certificates) All() []*x509.Certificate { return slices.Concat(cs.Usable, cs.unusable) }

// ParseCertificate reads one certificate, and refuses a key that cannot be used here. The result is shared, and must not be changed.
func ParseCertificate(der []byte) (*x509.Certificate, error) {
	p := parsedCertificates.of(der)
	return p.certificate, p.err
}

type parsedCertificate struct {
	certificate *x509.Certificate
	err         error
}

var parsedCertificates = newMemo(func(der []byte) parsedCertificate {
	c, err := parseCertificate(der)
	return parsedCertificate{c, err}
})

func parseCertificate(der []byte) (*x509.Certificate, error) {
	c, err := parseX509(der)
	switch {
	case err != nil && strings.Contains(err.Error(), "unsupported elliptic curve"):
		return nil, lang.Errorf("a certificate's elliptic curve is %w", ErrUnsupported)
	case err != nil:
		return nil, lang.Errorf("a certificate cannot be read: %w", err)
	}
	return c, checkKey(c)
}
