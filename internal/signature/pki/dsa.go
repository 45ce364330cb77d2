package pki

import (
	"crypto/dsa" //nolint:staticcheck // Old records are signed with it. Nothing here signs with it.
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"
)

// The sizes of DSA key that can be checked (FIPS 186-4, 4.2).
const minDSABits, maxDSABits, minDSAOrderBits, maxDSAOrderBits = 1024, 3072, 160, 256

func checkDSAKey(key *dsa.PublicKey) error {
	bits, orderBits := key.P.BitLen(), key.Q.BitLen()
	if bits < minDSABits || bits > maxDSABits || orderBits < minDSAOrderBits || orderBits > maxDSAOrderBits {
		return fmt.Errorf("DSA with a key of %d and %d bits is %w", bits, orderBits, ErrUnsupported)
	}
	inRange := func(n *big.Int) bool { return n.BitLen() > 1 && n.Cmp(key.P) < 0 }
	if !inRange(key.G) || !inRange(key.Y) {
		return errors.New("a certificate's DSA key is not possible")
	}
	return nil
}

// verifyDSA takes r and s in ASN.1, or side by side as in XML Signature.
func verifyDSA(key *dsa.PublicKey, digest, value []byte) bool {
	digest = digest[:min(len(digest), key.Q.BitLen()/8)]
	var pair struct{ R, S *big.Int }
	rest, err := asn1.Unmarshal(value, &pair)
	if err == nil && len(rest) == 0 && dsa.Verify(key, digest, pair.R, pair.S) {
		return true
	}
	half := len(value) / 2
	return dsa.Verify(key, digest, new(big.Int).SetBytes(value[:half]), new(big.Int).SetBytes(value[half:]))
}

// checkIssuedWithDSA is checkIssued for an issuer whose key crypto/x509 reads, but does not use.
func checkIssuedWithDSA(issuer *x509.Certificate, oid string, body, value []byte) error {
	algorithm, err := ParseAlgorithm(oid)
	if err == nil && !algorithm.Verify(issuer.PublicKey, MessageOf(body), value) {
		return errors.New("the DSA signature does not verify")
	}
	return err
}
