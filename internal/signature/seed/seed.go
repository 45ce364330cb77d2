// Package seed is the SEED block cipher (RFC 4269), which guards Korean private keys.
// It uses tables, and so is not constant-time.
package seed

import (
	"crypto/cipher"
	"encoding/binary"
	"fmt"
	"math/bits"
	"sync"
)

// Size is that of a block, and of a key.
const Size = 16

const rounds = 16

// sBox makes a table from its definition: an affine map of a power of x in GF(2^8).
func sBox(power int, columns [8]byte, constant byte) (box [256]byte) {
	const modulus = 0x63 // x^8 + x^6 + x^5 + x + 1
	for x := range box {
		y := byte(1)
		for range power {
			var product byte
			for bit := 7; bit >= 0; bit-- {
				product = product<<1 ^ product>>7*modulus ^ byte(x)>>bit&1*y
			}
			y = product
		}
		box[x] = constant
		for bit, column := range columns {
			box[x] ^= y >> bit & 1 * column
		}
	}
	return box
}

// gTables has the function G's share of each byte of its input.
var gTables = sync.OnceValue(func() *[4][256]uint32 {
	boxes := [2][256]byte{
		sBox(247, [8]byte{0x2c, 0xd0, 0x69, 0xc2, 0x41, 0x44, 0x58, 0xe2}, 169),
		sBox(251, [8]byte{0xd0, 0x2a, 0xe1, 0x2c, 0x21, 0x30, 0xa2, 0x6c}, 56),
	}
	var tables [4][256]uint32
	for i := range tables {
		for x, y := range boxes[i%2] {
			tables[i][x] = uint32(y) * 0x01010101 & bits.RotateLeft32(0x3fcff3fc, -8*i)
		}
	}
	return &tables
})

type block struct {
	tables *[4][256]uint32
	keys   [rounds][2]uint32
}

func (b *block) g(x uint32) uint32 {
	return b.tables[0][byte(x)] ^ b.tables[1][byte(x>>8)] ^ b.tables[2][byte(x>>16)] ^ b.tables[3][x>>24]
}

// NewCipher returns the cipher for a key.
func NewCipher(key []byte) (cipher.Block, error) {
	if len(key) != Size {
		return nil, fmt.Errorf("a SEED key has %d bytes, not %d", Size, len(key))
	}
	b := &block{tables: gTables()}
	left, right := binary.BigEndian.Uint64(key), binary.BigEndian.Uint64(key[8:])
	for i := range b.keys {
		constant := bits.RotateLeft32(0x9e3779b9, i)
		b.keys[i] = [2]uint32{b.g(uint32(left>>32) + uint32(right>>32) - constant), b.g(uint32(left) - uint32(right) + constant)}
		if i%2 == 0 {
			left = bits.RotateLeft64(left, -8)
		} else {
			right = bits.RotateLeft64(right, 8)
		}
	}
	return b, nil
}

func (*block) BlockSize() int { return Size }

func (b *block) Encrypt(dst, src []byte) { b.crypt(dst, src, 0, 1) }

func (b *block) Decrypt(dst, src []byte) { b.crypt(dst, src, rounds-1, -1) }

func (b *block) crypt(dst, src []byte, first, step int) {
	left, right := binary.BigEndian.Uint64(src), binary.BigEndian.Uint64(src[8:])
	for i := range rounds {
		key := b.keys[first+i*step]
		c, d := uint32(right>>32)^key[0], uint32(right)^key[1]
		d = b.g(c ^ d)
		c = b.g(c + d)
		d = b.g(c + d)
		left, right = right, left^(uint64(c+d)<<32|uint64(d))
	}
	binary.BigEndian.PutUint64(dst, right)
	binary.BigEndian.PutUint64(dst[8:], left)
}
