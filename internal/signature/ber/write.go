package ber

import (
	"crypto/x509"
	"encoding/asn1"
	"encoding/binary"
	"math/bits"
	"slices"
)

// Encode returns the DER of a value with the given content.
func Encode(tag byte, content ...[]byte) []byte {
	joined := slices.Concat(content...)
	return append(EncodeHeader(tag, int64(len(joined))), joined...)
}

// EncodeHeader returns what stands before content of a given length.
func EncodeHeader(tag byte, length int64) []byte {
	if length < 0x80 {
		return []byte{tag, byte(length)}
	}
	size := (bits.Len64(uint64(length)) + 7) / 8
	return append([]byte{tag, 0x80 | byte(size)}, binary.BigEndian.AppendUint64(nil, uint64(length))[8-size:]...)
}

// EncodeInt returns the DER of an integer.
func EncodeInt(n int64) []byte {
	der, _ := asn1.Marshal(n) // every integer has one
	return der
}

// EncodeOID returns the DER of an object identifier. It panics on one that is not in dotted form.
func EncodeOID(dotted string) []byte {
	oid, err := x509.ParseOID(dotted)
	if err != nil {
		panic(err)
	}
	content, _ := oid.MarshalBinary() // it never fails
	return Encode(OID, content)
}

// EncodeAlgorithm returns the DER of an AlgorithmIdentifier.
func EncodeAlgorithm(oid string, parameters ...[]byte) []byte {
	return Encode(Sequence, EncodeOID(oid), slices.Concat(parameters...))
}
