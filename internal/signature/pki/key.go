package pki

import (
	"crypto"
	"crypto/dsa" //nolint:staticcheck // Old records are signed with it.
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/kcdsa"
)

// The sizes of RSA key that can be checked. The upper bound keeps a forged key from costing minutes.
const minRSABits, maxRSABits = 1024, 16384

// checkKey returns an ErrUnsupported error for a key with which no signature can be checked.
// It fills in a KCDSA key, which crypto/x509 leaves out.
func checkKey(c *x509.Certificate) error {
	switch key := c.PublicKey.(type) {
	case *rsa.PublicKey:
		return CheckRSAKey(key)
	case *dsa.PublicKey:
		return checkDSAKey(key)
	case *ecdsa.PublicKey, *kcdsa.PublicKey:
		return nil
	}
	info, _ := ber.Parse(c.RawSubjectPublicKeyInfo)
	oid := info.At(0, 0).OID()
	if algorithmOIDs[oid].Scheme != KCDSA {
		return lang.Errorf("the key of %s, of the kind %s, is %w", Name(c.RawSubject), oid, ErrUnsupported)
	}
	key, err := kcdsa.ParsePublicKey(c.RawSubjectPublicKeyInfo)
	if err != nil {
		return lang.Errorf("the key of %s is %w: %w", Name(c.RawSubject), ErrUnsupported, err)
	}
	c.PublicKey = key
	return nil
}

// CheckRSAKey returns an ErrUnsupported error for a key of a size that cannot be checked.
func CheckRSAKey(key *rsa.PublicKey) error {
	if bits := key.N.BitLen(); bits < minRSABits || bits > maxRSABits {
		return lang.Errorf("RSA with a key of %d bits is %w", bits, ErrUnsupported)
	}
	return nil
}

// checkIssued checks the signature of a certificate or CRL, whose algorithm crypto/x509 may not know.
// An algorithm that cannot be checked gives an ErrUnsupported error.
func checkIssued(issuer *x509.Certificate, known x509.SignatureAlgorithm, der []byte) error {
	whole, _ := ber.Parse(der)
	body, oid, value := whole.At(0).Raw, whole.At(1, 0).OID(), whole.At(2).Bits()
	if issuer.PublicKeyAlgorithm == x509.DSA {
		return checkIssuedWithDSA(issuer, oid, body, value)
	}
	hashes := []crypto.Hash{algorithmOIDs[oid].Hash}
	if _, korean := issuer.PublicKey.(*kcdsa.PublicKey); !korean {
		err := issuer.CheckSignature(known, body, value)
		if _, insecure := errors.AsType[x509.InsecureAlgorithmError](err); insecure || errors.Is(err, x509.ErrUnsupportedAlgorithm) {
			err = unsupported(oid)
		}
		return err
	}
	failure := errors.New("the KCDSA signature does not verify")
	if hashes[0] == 0 {
		// We have found no published identifier for KCDSA with SHA-2.
		hashes, failure = []crypto.Hash{crypto.SHA256, crypto.SHA224}, unsupported(oid)
	}
	for _, h := range hashes {
		if (Algorithm{KCDSA, h}).Verify(issuer.PublicKey, MessageOf(body), value) {
			return nil
		}
	}
	return failure
}
