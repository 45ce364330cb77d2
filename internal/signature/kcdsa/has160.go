package kcdsa

import (
	"encoding/binary"
	"hash"
	"math/bits"
	"slices"
)

const has160Size, has160Block = 20, 64

// has160Rounds are the four rounds of twenty steps. Step j reads word first+j*stride,
// and before each four steps comes one that reads the XOR of another four.
var has160Rounds = [4]struct {
	first, stride, rotation int
	constant                uint32
}{{0, 1, 10, 0}, {3, 3, 17, 0x5a827999}, {12, 9, 25, 0x6ed9eba1}, {7, 11, 30, 0x8f1bbcdc}}

var has160Shifts = [20]int{5, 11, 7, 15, 6, 13, 8, 14, 7, 12, 9, 11, 8, 15, 6, 12, 9, 14, 5, 13}

type has160 struct {
	state   [5]uint32
	pending []byte
	length  uint64
}

// NewHAS160 returns the hash of TTAS.KO-12.0011/R2.
func NewHAS160() hash.Hash {
	h := &has160{}
	h.Reset()
	return h
}

func (*has160) Size() int { return has160Size }

func (*has160) BlockSize() int { return has160Block }

func (h *has160) Reset() {
	*h = has160{state: [5]uint32{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0}}
}

func (h *has160) Write(p []byte) (int, error) {
	h.length += uint64(len(p))
	for rest := p; len(rest) > 0; {
		n := min(len(rest), has160Block-len(h.pending))
		if h.pending, rest = append(h.pending, rest[:n]...), rest[n:]; len(h.pending) == has160Block {
			h.compress()
		}
	}
	return len(p), nil
}

func (h *has160) Sum(out []byte) []byte {
	end := has160{h.state, slices.Clone(h.pending), h.length}
	padding := append([]byte{0x80}, make([]byte, (has160Block-9-h.length)%has160Block)...)
	_, _ = end.Write(binary.LittleEndian.AppendUint64(padding, h.length*8))
	for _, word := range end.state {
		out = binary.LittleEndian.AppendUint32(out, word)
	}
	return out
}

func (h *has160) compress() {
	a, b, c, d, e := h.state[0], h.state[1], h.state[2], h.state[3], h.state[4]
	for n, round := range has160Rounds {
		var x [16]uint32
		for j := range x {
			x[j] = binary.LittleEndian.Uint32(h.pending[(round.first+j*round.stride)%16*4:])
		}
		for step, shift := range has160Shifts {
			var word uint32
			if group := step / 5; step%5 == 0 {
				other := x[(group+2)%4*4:]
				word = other[0] ^ other[1] ^ other[2] ^ other[3]
			} else {
				word = x[step-group-1]
			}
			mixed := b ^ c ^ d
			switch n {
			case 0:
				mixed = b&c | ^b&d
			case 2:
				mixed = c ^ (b | ^d)
			}
			a, b, c, d, e = bits.RotateLeft32(a, shift)+mixed+e+word+round.constant, a, bits.RotateLeft32(b, round.rotation), c, d
		}
	}
	for i, word := range [5]uint32{a, b, c, d, e} {
		h.state[i] += word
	}
	h.pending = h.pending[:0]
}
