package pki

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"slices"
	"time"

	"archivefs/internal/record"
)

// Signature is a signature value, with what is needed to check it against a message.
type Signature struct {
	Algorithm    Algorithm
	Certificates Certificates
	// Time is the signing time that a CMS signature carries among its signed attributes.
	Time time.Time
	// Content and Hint are what a CMS signature has inside it, and its signed description of that.
	Content []byte
	Hint    string
	// Tokens are time-stamp tokens over the value, which no signature covers.
	Tokens [][]byte

	value []byte
	// A CMS signature with signed attributes signs those, and they hold the message's digest.
	attributes, messageDigest []byte
}

// NewSignature describes a bare signature value.
func NewSignature(algorithm Algorithm, value []byte, certificates Certificates) *Signature {
	return &Signature{Algorithm: algorithm, value: value, Certificates: certificates}
}

// MadeBy reports whether key signed a message.
func (s *Signature) MadeBy(key crypto.PublicKey, message *Message) bool {
	if s.attributes != nil {
		if !bytes.Equal(message.digest(s.Algorithm.Hash, nil), s.messageDigest) {
			return false
		}
		message = MessageOf(s.attributes)
	}
	return s.Algorithm.Verify(key, message, s.value)
}

// Signers returns the certificates whose key signed a message. A key that was certified
// again has several. The trusted certificates are tried for a signature that brings none.
func (s *Signature) Signers(message *Message, trust *Trust) []*x509.Certificate {
	candidates := s.Certificates.Usable
	if s.BringsNoCertificate() {
		candidates = trust.anchors
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(c *x509.Certificate) bool { return !s.MadeBy(c.PublicKey, message) })
}

// BringsNoCertificate reports whether none came with the signature, usable or not.
func (s *Signature) BringsNoCertificate() bool {
	return len(s.Certificates.Usable) == 0 && s.Certificates.Fault == nil
}

// Describe records who signed, with what and when. signer may be nil.
func (s *Signature) Describe(where, rule string, signer *x509.Certificate, at When) record.Signature {
	described := record.Signature{
		Where: where, Rule: rule, Algorithm: s.Algorithm.String(), Time: at.Time, TimeProven: at.Authority != "", TimeAuthority: at.Authority,
	}
	if signer != nil {
		described.Signer, described.Issuer, described.Serial = Name(signer.RawSubject), Name(signer.RawIssuer), Serial(signer)
	}
	return described
}

// Serial returns a certificate's serial number in hex, with an even number of digits.
func Serial(c *x509.Certificate) string {
	digits := c.SerialNumber.Text(16)
	if len(digits)%2 == 1 && c.SerialNumber.Sign() >= 0 {
		return "0" + digits
	}
	return digits
}

// WarnIfWeak reports a hash that is too weak against collisions.
func WarnIfWeak(report *record.Report, where string, h crypto.Hash) {
	if isWeak(h) {
		report.Warnf(record.WeakAlgorithm, where, "it relies on %s, which is too weak against collisions", hashName(h))
	}
}
