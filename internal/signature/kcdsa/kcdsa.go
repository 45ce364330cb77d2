// Package kcdsa verifies the Korean certificate-based digital signatures of TTAK.KO-12.0001,
// and has the hash that the older ones use.
package kcdsa

import (
	"errors"
	"hash"
	"math/big"

	"archivefs/internal/signature/ber"
)

// PublicKey is a signer's key with its domain.
type PublicKey struct{ P, Q, G, Y *big.Int }

// ParsePublicKey reads a SubjectPublicKeyInfo: parameters that begin with p, q and g, and the integer y.
func ParsePublicKey(der []byte) (*PublicKey, error) {
	const minBits, maxBits, minOrder, maxOrder = 1024, 4096, 160, 512
	info, _ := ber.Parse(der)
	domain := info.At(0, 1)
	y, _ := ber.Parse(info.At(1).Bits())
	k := &PublicKey{domain.At(0).Int(), domain.At(1).Int(), domain.At(2).Int(), y.Int()}
	inGroup := func(n *big.Int) bool { return n.BitLen() > 1 && n.Cmp(k.P) < 0 }
	if k.P.BitLen() < minBits || k.P.BitLen() > maxBits || k.Q.BitLen() < minOrder || k.Q.BitLen() > maxOrder || !inGroup(k.G) || !inGroup(k.Y) {
		return nil, errors.New("its KCDSA parameters are absent or out of range")
	}
	return k, nil
}

// Prefix returns what the signer hashes before the message: as much of the end of y as fills one block.
func (k *PublicKey) Prefix(h hash.Hash) []byte {
	y := k.Y.FillBytes(make([]byte, max(h.BlockSize(), byteLen(k.Y))))
	return y[len(y)-h.BlockSize():]
}

func byteLen(n *big.Int) int { return (n.BitLen() + 7) / 8 }

// Verify reports whether signature signs the digest, under a new hash h, of Prefix and the message.
// A signature is r and s side by side, or in a SEQUENCE in which r is an INTEGER or a BIT STRING.
func (k *PublicKey) Verify(h hash.Hash, digest, signature []byte) bool {
	if pair, err := ber.Parse(signature); err == nil && pair.Tag == ber.Sequence && len(pair.Children) == 2 && len(pair.Raw) == len(signature) {
		return k.verify(h, digest, pair.At(0).Int(), pair.At(1).Int())
	}
	split := max(0, len(signature)-byteLen(k.Q))
	return k.verify(h, digest, new(big.Int).SetBytes(signature[:split]), new(big.Int).SetBytes(signature[split:]))
}

func (k *PublicKey) verify(h hash.Hash, digest []byte, r, s *big.Int) bool {
	if s.Sign() <= 0 || s.Cmp(k.Q) >= 0 {
		return false
	}
	// A hash longer than q gives only its last bytes.
	truncated := func(sum []byte) *big.Int { return new(big.Int).SetBytes(sum[max(0, len(sum)-byteLen(k.Q)):]) }
	e := new(big.Int).Xor(r, truncated(digest))
	w := new(big.Int).Exp(k.Y, s, k.P)
	w.Mul(w, e.Exp(k.G, e.Mod(e, k.Q), k.P)).Mod(w, k.P)
	h.Write(w.FillBytes(make([]byte, byteLen(k.P))))
	return truncated(h.Sum(nil)).Cmp(r) == 0
}
