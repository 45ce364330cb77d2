package pki

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/x509"
	"encoding/asn1"
	"slices"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
)

// Signer is an RSA or ECDSA key with its certificate. It signs with SHA-256.
type Signer struct {
	Key         crypto.Signer
	Certificate *x509.Certificate
	// Chain has the certificates of the CAs above it.
	Chain []*x509.Certificate
	// Stamp, if set, gets a time-stamp token for data.
	Stamp func(data []byte) ([]byte, error)
}

// Certificates returns the signer's, and then the chain.
func (s *Signer) Certificates() []*x509.Certificate {
	return append([]*x509.Certificate{s.Certificate}, s.Chain...)
}

// Check returns an error if its certificates would be refused for a purpose at a time.
func (s *Signer) Check(purpose Purpose, now time.Time) error {
	var report record.Report
	trust := &Trust{anchors: s.Certificates()}
	faults := trust.judge(&report, "the signing certificate", s.Certificate, nil, keyUse{purpose, When{Time: now}})
	if len(faults) > 0 {
		return lang.Errorf("the signing certificate: %s.", faults)
	}
	return report.Err()
}

// Scheme returns the kind of signature that it makes.
func (s *Signer) Scheme() Scheme {
	if _, ok := s.Key.Public().(*ecdsa.PublicKey); ok {
		return ECDSA
	}
	return RSA
}

// OID returns the identifier of its signature algorithm.
func (s *Signer) OID() string {
	return map[Scheme]string{RSA: "1.2.840.113549.1.1.11", ECDSA: "1.2.840.10045.4.3.2"}[s.Scheme()]
}

// Sign signs a SHA-256 digest.
func (s *Signer) Sign(digest []byte) ([]byte, error) {
	return s.Key.Sign(rand.Reader, digest, crypto.SHA256)
}

// IssuerAndSerial returns the DER by which CMS names a certificate.
func IssuerAndSerial(c *x509.Certificate) []byte {
	serial, _ := asn1.Marshal(c.SerialNumber) // every integer has one
	return ber.Encode(ber.Sequence, c.RawIssuer, serial)
}

// SignCMS returns SignedData with content inside it. hint describes the content, and is signed too.
func (s *Signer) SignCMS(content []byte, hint string, now time.Time) ([]byte, error) {
	attribute := func(oid string, value []byte) []byte { return ber.EncodeAlgorithm(oid, ber.Encode(ber.Set, value)) }
	when, err := asn1.Marshal(now.UTC())
	if err != nil {
		return nil, err
	}
	attributes := [][]byte{
		attribute(oidContentType, ber.EncodeOID(OIDData)), attribute(oidSigningTime, when),
		attribute(oidMessageDigest, ber.Encode(ber.OctetString, Digest(crypto.SHA256, content))),
		attribute(oidContentHint, ber.Encode(ber.Sequence, ber.Encode(ber.UTF8String, []byte(hint)), ber.EncodeOID(OIDData))),
	}
	slices.SortFunc(attributes, bytes.Compare) // DER sorts a set
	value, err := s.Sign(Digest(crypto.SHA256, ber.Encode(ber.Set, attributes...)))
	var unsigned []byte
	if err == nil && s.Stamp != nil {
		unsigned, err = s.Stamp(value)
		unsigned = ber.Encode(ber.Context+1, attribute(oidTimeStamp, unsigned))
	}
	if err != nil {
		return nil, err
	}
	var certificates [][]byte
	for _, c := range s.Certificates() {
		certificates = append(certificates, c.Raw)
	}
	slices.SortFunc(certificates, bytes.Compare)
	info := ber.Encode(ber.Sequence, ber.EncodeInt(1), IssuerAndSerial(s.Certificate), ber.EncodeAlgorithm(OIDSHA256),
		ber.Encode(ber.Context, attributes...), ber.EncodeAlgorithm(s.OID()), ber.Encode(ber.OctetString, value), unsigned)
	return ber.EncodeAlgorithm(oidSignedData, ber.Encode(ber.Context, ber.Encode(ber.Sequence,
		ber.EncodeInt(1), ber.Encode(ber.Set, ber.EncodeAlgorithm(OIDSHA256)),
		ber.EncodeAlgorithm(OIDData, ber.Encode(ber.Context, ber.Encode(ber.OctetString, content))),
		ber.Encode(ber.Context, certificates...), ber.Encode(ber.Set, info)))), nil
}
