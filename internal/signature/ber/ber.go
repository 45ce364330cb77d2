// Package ber reads BER and writes DER, as far as CMS needs. encoding/asn1 reads only DER,
// and signing libraries that stream write indefinite lengths and strings in pieces.
package ber

import (
	"encoding/asn1"
	"errors"
	"math/big"
	"slices"
)

// The identifier bytes that are used here.
const (
	Integer     = 0x02
	BitString   = 0x03
	OctetString = 0x04
	Null        = 0x05
	OID         = 0x06
	UTF8String  = 0x0C
	Sequence    = 0x30
	Set         = 0x31
	// Context is [0], and Context+n is [n]. Primitive is the same for a value with no children.
	Context   = 0xA0
	Primitive = 0x80

	constructed = 0x20
	maxDepth    = 64
	// Indefinite is the length of a value that ends with two zero bytes.
	Indefinite = -1
)

// ErrSyntax is returned for bytes that are not BER.
var ErrSyntax = errors.New("it is not valid ASN.1, or is cut short")

// Value is one value. Its methods may be called on the zero Value, which stands for one that is absent.
type Value struct {
	Tag byte
	// Raw is the whole encoding, and Content that within the header.
	Raw, Content []byte
	Children     []Value
}

// Header reads a value's tag and length, and returns the header's own size. That is 0 if data has no whole header.
func Header(data []byte) (tag byte, length int64, size int) {
	const longForm, highTag = 0x80, 0x1F
	if len(data) < 2 || data[0]&highTag == highTag {
		return 0, 0, 0
	}
	switch n := int(data[1] &^ longForm); {
	case data[1] < longForm:
		return data[0], int64(n), 2
	case n == 0 && data[0]&constructed != 0:
		return data[0], Indefinite, 2
	case n == 0 || n > 7 || len(data) < 2+n:
		return 0, 0, 0
	default:
		for _, b := range data[2 : 2+n] {
			length = length<<8 | int64(b)
		}
		return data[0], length, 2 + n
	}
}

// Parse reads the value that data begins with.
func Parse(data []byte) (Value, error) { return parse(data, 0) }

func parse(data []byte, depth int) (Value, error) {
	tag, length, size := Header(data)
	if size == 0 || depth > maxDepth || length > int64(len(data)-size) {
		return Value{}, ErrSyntax
	}
	v, rest := Value{Tag: tag}, data[size:]
	if length != Indefinite {
		rest = rest[:length]
		v.Raw, v.Content = data[:size+len(rest)], rest
	}
	for tag&constructed != 0 && (length == Indefinite || len(rest) > 0) {
		if length == Indefinite && len(rest) >= 2 && rest[0] == 0 && rest[1] == 0 {
			end := len(data) - len(rest)
			v.Raw, v.Content = data[:end+2], data[size:end]
			break
		}
		child, err := parse(rest, depth+1)
		if err != nil {
			return Value{}, err
		}
		v.Children, rest = append(v.Children, child), rest[len(child.Raw):]
	}
	return v, nil
}

// At returns the descendant at a path of child numbers.
func (v Value) At(path ...int) Value {
	for _, i := range path {
		if i < 0 || i >= len(v.Children) {
			return Value{}
		}
		v = v.Children[i]
	}
	return v
}

// Find returns the first child with a tag.
func (v Value) Find(tag byte) Value {
	return v.At(slices.IndexFunc(v.Children, func(child Value) bool { return child.Tag == tag }))
}

// Last returns the last child with a tag.
func (v Value) Last(tag byte) Value {
	for _, child := range slices.Backward(v.Children) {
		if child.Tag == tag {
			return child
		}
	}
	return Value{}
}

// Bytes returns a string's bytes, joined if it is in pieces.
func (v Value) Bytes() []byte {
	if v.Tag&constructed == 0 {
		return v.Content
	}
	var all []byte
	for _, piece := range v.Children {
		all = append(all, piece.Bytes()...)
	}
	return all
}

// Bits returns a bit string's bytes.
func (v Value) Bits() []byte { return v.Content[min(1, len(v.Content)):] }

// Int returns an integer or a bit string as a number that is not negative.
func (v Value) Int() *big.Int {
	if v.Tag == BitString {
		return new(big.Int).SetBytes(v.Bits())
	}
	return new(big.Int).SetBytes(v.Content)
}

// OID returns an object identifier in dotted form, or "".
func (v Value) OID() string {
	var oid asn1.ObjectIdentifier
	if _, err := asn1.Unmarshal(v.Raw, &oid); err != nil {
		return ""
	}
	return oid.String()
}
