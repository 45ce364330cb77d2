package pki

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"strings"
	"unicode/utf8"

	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
)

// Older CAs put underscores and CP949 in the PrintableStrings of names, which OpenSSL reads and crypto/x509 refuses.
// So crypto/x509 is given a copy in which those are tagged as T61Strings, where it allows any byte. Every raw field
// is then set from the original, over which signatures, fingerprints and identities are computed.

// parseX509 is x509.ParseCertificate, with names read as OpenSSL reads them.
func parseX509(der []byte) (*x509.Certificate, error) {
	whole, _ := ber.Parse(der)
	issuer, subject := namesIn(whole)
	c, err := x509.ParseCertificate(withLenientNames(der))
	if err != nil {
		return nil, err
	}
	c.Raw, c.RawTBSCertificate, c.RawIssuer, c.RawSubject = whole.Raw, whole.At(0).Raw, issuer.Raw, subject.Raw
	c.Issuer, c.Subject = nameFields(c.RawIssuer, c.Issuer), nameFields(c.RawSubject, c.Subject)
	return c, nil
}

// parseCRL is x509.ParseRevocationList, with the issuer's name read as OpenSSL reads it.
func parseCRL(der []byte) (*x509.RevocationList, error) {
	whole, _ := ber.Parse(der)
	issuer, _ := namesIn(whole)
	crl, err := x509.ParseRevocationList(withLenientNames(der))
	if err != nil {
		return nil, err
	}
	crl.Raw, crl.RawTBSRevocationList, crl.RawIssuer = whole.Raw, whole.At(0).Raw, issuer.Raw
	crl.Issuer = nameFields(crl.RawIssuer, crl.Issuer)
	return crl, nil
}

// namesIn returns the names in a certificate or CRL, which follow the signature's algorithm (RFC 5280, 4.1 and 5.1).
// A CRL has a time where a certificate has its subject.
func namesIn(whole ber.Value) (issuer, subject ber.Value) {
	body := whole.At(0)
	for i, field := range body.Children {
		if field.Tag == ber.Sequence {
			return body.At(i + 1), body.At(i + 3)
		}
	}
	return issuer, subject
}

// withLenientNames returns a copy of a certificate or CRL that crypto/x509 can read.
// It returns nil for what is not ASN.1, so that nothing is read of which the raw fields cannot be found.
func withLenientNames(der []byte) []byte {
	der = bytes.Clone(der)
	whole, err := ber.Parse(der)
	if err != nil {
		return nil
	}
	issuer, subject := namesIn(whole)
	retag(issuer)
	retag(subject)
	return der
}

// retag makes T61Strings of a name's PrintableStrings, in place.
func retag(name ber.Value) {
	for _, set := range name.Children {
		for _, attribute := range set.Children {
			value := attribute.At(1)
			if value.Tag == asn1.TagPrintableString {
				value.Raw[0] = asn1.TagT61String
			}
		}
	}
}

// parseName reads a distinguished name, with its Hangul.
func parseName(der []byte) (pkix.RDNSequence, error) {
	tree, err := ber.Parse(bytes.Clone(der))
	if err != nil {
		return nil, err
	}
	retag(tree)
	var name pkix.RDNSequence
	if _, err := asn1.Unmarshal(tree.Raw, &name); err != nil {
		return nil, err
	}
	for i, set := range name {
		for j := range set {
			value := tree.At(i, j, 1)
			if value.Tag != asn1.TagT61String && value.Tag != asn1.TagPrintableString {
				continue
			}
			text, isKorean := koreanText(value.Content)
			if isKorean {
				set[j].Value = text
			}
		}
	}
	return name, nil
}

// nameFields returns a name's fields with their Hangul, or else as crypto/x509 has read them.
func nameFields(der []byte, read pkix.Name) pkix.Name {
	sequence, err := parseName(der)
	if err != nil {
		return read
	}
	var name pkix.Name
	name.FillFromRDNSequence(&sequence)
	return name
}

// koreanText reads bytes of no stated encoding as UTF-8 or CP949, if that gives Hangul. Any others are Latin-1.
func koreanText(raw []byte) (string, bool) {
	if utf8.Valid(raw) && strings.ContainsFunc(string(raw), func(r rune) bool { return r >= '가' && r <= '힣' }) {
		return string(raw), true
	}
	text, isCP949 := record.DecodeCP949(string(raw))
	return text, isCP949 && hasCommonSyllable(raw)
}

// hasCommonSyllable looks for one of the 2,350 syllables of KS X 1001. The rest of CP949 proves nothing,
// since it takes most accented capitals of Latin-1, with the letter after them, for a syllable.
func hasCommonSyllable(cp949 []byte) bool {
	for i := 0; i+1 < len(cp949); i++ {
		if cp949[i] >= 0xB0 && cp949[i] <= 0xC8 && cp949[i+1] >= 0xA1 {
			return true
		}
		if cp949[i] >= utf8.RuneSelf {
			i++
		}
	}
	return false
}

// isExtended reports whether release 0.1.0 could not use a certificate, for its names or its DSA key.
func isExtended(c *x509.Certificate) bool {
	return c.PublicKeyAlgorithm == x509.DSA || needsLenience.of(c.Raw)
}

var needsLenience = newMemo(func(der []byte) bool {
	_, err := x509.ParseCertificate(der)
	return err != nil
})
