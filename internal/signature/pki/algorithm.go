// Package pki makes and verifies signature values and time-stamp tokens, and judges their certificates as of the signing time.
package pki

import (
	"crypto"
	"crypto/dsa" //nolint:staticcheck // Old records are signed with it.
	"crypto/ecdsa"
	"crypto/rsa"
	"fmt"
	"math/big"
	"strings"
	"unicode"

	"archivefs/internal/lang"
	"archivefs/internal/signature/kcdsa"
)

// ErrUnsupported is wrapped by errors for an algorithm that is not implemented. It never means tampering.
var ErrUnsupported = lang.Errorf("not an algorithm that this release can check")

// Scheme is a kind of signature.
type Scheme string

// The schemes.
const (
	RSA    Scheme = "RSA"
	RSAPSS Scheme = "RSA-PSS"
	ECDSA  Scheme = "ECDSA"
	KCDSA  Scheme = "KCDSA"
	DSA    Scheme = "DSA"
)

// Algorithm is a signature scheme with its hash.
type Algorithm struct {
	Scheme Scheme
	Hash   crypto.Hash
}

func (a Algorithm) String() string { return fmt.Sprintf("%s with %s", a.Scheme, hashName(a.Hash)) }

// algorithmOIDs has a zero Hash where the identifier names only a kind of key.
var algorithmOIDs = map[string]Algorithm{
	"1.2.840.113549.1.1.1": {RSA, 0}, "1.2.840.113549.1.1.5": {RSA, crypto.SHA1}, "1.3.14.3.2.29": {RSA, crypto.SHA1},
	"1.2.840.113549.1.1.14": {RSA, crypto.SHA224}, "1.2.840.113549.1.1.11": {RSA, crypto.SHA256},
	"1.2.840.113549.1.1.12": {RSA, crypto.SHA384}, "1.2.840.113549.1.1.13": {RSA, crypto.SHA512},
	"1.2.840.113549.1.1.10": {RSAPSS, 0},
	"1.2.840.10045.2.1":     {ECDSA, 0}, "1.2.840.10045.4.1": {ECDSA, crypto.SHA1},
	"1.2.840.10045.4.3.1": {ECDSA, crypto.SHA224}, "1.2.840.10045.4.3.2": {ECDSA, crypto.SHA256},
	"1.2.840.10045.4.3.3": {ECDSA, crypto.SHA384}, "1.2.840.10045.4.3.4": {ECDSA, crypto.SHA512},
	"1.2.840.10040.4.1": {DSA, 0}, "1.2.840.10040.4.3": {DSA, crypto.SHA1}, "1.3.14.3.2.27": {DSA, crypto.SHA1},
	"2.16.840.1.101.3.4.3.1": {DSA, crypto.SHA224}, "2.16.840.1.101.3.4.3.2": {DSA, crypto.SHA256},
	"1.0.14888.3.0.2": {KCDSA, 0}, "1.2.410.200004.1.1": {KCDSA, 0}, "1.2.410.200004.1.21": {KCDSA, 0},
	"1.2.410.200004.1.8": {KCDSA, has160}, "1.2.410.200004.1.22": {KCDSA, has160},
	"1.2.410.200004.1.9": {KCDSA, crypto.SHA1}, "1.2.410.200004.1.23": {KCDSA, crypto.SHA1},
}

// schemeNames lists how each scheme's name reads once the hash's name is taken out.
var schemeNames = map[string]Scheme{
	"rsa": RSA, "rsaencryption": RSA, "rsapkcs1": RSA, "ecdsa": ECDSA, "dsa": DSA, "kcdsa": KCDSA, "kcdsa1": KCDSA,
	"rsamgf1": RSAPSS, "rsaandmgf1": RSAPSS, "rsapss": RSAPSS, "rsassapss": RSAPSS,
}

// dotted returns an OID written with dots or commas (AM177) in its usual form.
func dotted(id string) string {
	id = strings.TrimPrefix(strings.ToLower(strings.Join(strings.Fields(id), "")), "urn:oid:")
	return strings.ReplaceAll(id, ",", ".")
}

// squeezed returns a name, or the fragment of a URI, in lower case and without punctuation.
func squeezed(id string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, id[strings.LastIndexByte(id, '#')+1:])
}

func unsupported(id string) error { return lang.Errorf("%.80q is %w", id, ErrUnsupported) }

// ParseAlgorithm reads a signature algorithm's OID, name or XML Signature URI.
func ParseAlgorithm(id string) (Algorithm, error) {
	if a, ok := algorithmOIDs[dotted(id)]; ok && a.Hash != 0 {
		return a, nil
	}
	name := strings.Replace(squeezed(id), "with", "", 1)
	for hashName, h := range hashNames {
		rest := strings.Replace(name, hashName, "", 1)
		if scheme, ok := schemeNames[rest]; ok && rest != name && (Algorithm{scheme, h}).implemented() {
			return Algorithm{scheme, h}, nil
		}
	}
	return Algorithm{}, unsupported(id)
}

func (a Algorithm) implemented() bool {
	return a.Hash != crypto.MD5 && (a.Hash != has160 || a.Scheme == KCDSA)
}

// NamesOnlyKey reports whether an identifier names a kind of key and no hash.
func NamesOnlyKey(id string) bool {
	a, known := algorithmOIDs[dotted(id)]
	return known && a.Hash == 0 || schemeNames[squeezed(id)] != ""
}

// Verify reports whether value is key's signature of a message.
func (a Algorithm) Verify(key crypto.PublicKey, message *Message, value []byte) bool {
	var prefix []byte
	if key, ok := key.(*kcdsa.PublicKey); ok {
		prefix = key.Prefix(newHash(a.Hash))
	}
	digest := message.digest(a.Hash, prefix)
	if digest == nil {
		return false
	}
	switch key := key.(type) {
	case *rsa.PublicKey:
		if a.Scheme == RSAPSS {
			return rsa.VerifyPSS(key, a.Hash, digest, value, nil) == nil
		}
		return a.Scheme == RSA && rsa.VerifyPKCS1v15(key, a.Hash, digest, value) == nil
	case *ecdsa.PublicKey:
		// XML Signature puts r and s side by side; everything else wraps them in ASN.1.
		r, s := new(big.Int).SetBytes(value[:len(value)/2]), new(big.Int).SetBytes(value[len(value)/2:])
		return a.Scheme == ECDSA && (ecdsa.VerifyASN1(key, digest, value) || ecdsa.Verify(key, digest, r, s))
	case *dsa.PublicKey:
		return a.Scheme == DSA && verifyDSA(key, digest, value)
	case *kcdsa.PublicKey:
		return a.Scheme == KCDSA && key.Verify(newHash(a.Hash), digest, value)
	}
	return false
}
