// Package inflate decodes deflate blocks (RFC 1951) that lie whole in memory, and whose output has a known size.
// That spares it what slows a streaming decoder: taking input by the byte, and copying out of a window.
//
// It is for data that a streaming decoder has already accepted, and does not say what is wrong with any other.
//
// Reader64 is a streaming decoder, for Deflate64, that shares the codes.
package inflate

import (
	"encoding/binary"
	"slices"
)

const (
	// Slack is how many bytes each buffer needs after its content, since whole words are read and written.
	Slack = 320
	// MaxWindow is how far back a match can reach.
	MaxWindow = 32 << 10
)

type decoder struct {
	in, out []byte
	// bit and done are the positions in them.
	bit, done          int
	lengths, distances code
}

// Blocks decodes from a bit of in, where a block begins, until a block ends with out full. It returns the bit after
// that block. The first known bytes of out are the output that came before. Neither buffer's last Slack bytes count.
func Blocks(out []byte, known int, in []byte, bit int) (end int, ok bool) {
	d := &decoder{in: in, out: out, bit: bit, done: known}
	for final := false; !final && d.done < len(out)-Slack; {
		if final = d.take(1) == 1; !d.block() || d.overrun() {
			return 0, false
		}
	}
	return d.bit, d.done == len(out)-Slack
}

func (d *decoder) overrun() bool { return d.bit > 8*(len(d.in)-Slack) }

// peek returns at least 57 bits of input, or zeros once that has been overrun.
func (d *decoder) peek() uint64 {
	if d.overrun() {
		return 0
	}
	return binary.LittleEndian.Uint64(d.in[d.bit/8:]) >> (d.bit % 8)
}

func (d *decoder) take(bits uint) int {
	value := d.peek() & (1<<bits - 1)
	d.bit += int(bits)
	return int(value)
}

// fixedLengths are those of the fixed codes, for lengths and then for distances (3.2.6).
var fixedLengths = slices.Concat(slices.Repeat([]uint8{8}, 144), slices.Repeat([]uint8{9}, 112),
	slices.Repeat([]uint8{7}, 24), slices.Repeat([]uint8{8}, 8), slices.Repeat([]uint8{5}, 32))

func (d *decoder) block() bool {
	switch d.take(2) {
	case 0:
		return d.stored()
	case 1:
		return d.build(fixedLengths, len(lengthSymbols)) && d.symbols()
	case 2:
		lengths, split, ok := readLengths(d, &d.lengths)
		return ok && d.build(lengths, split) && d.symbols()
	}
	return false
}

func (d *decoder) stored() bool {
	d.bit += -d.bit & 7
	size, complement := d.take(16), d.take(16)
	from := d.bit / 8
	if d.bit += 8 * size; size^complement != 0xffff || d.overrun() || d.done+size > len(d.out)-Slack {
		return false
	}
	d.done += copy(d.out[d.done:], d.in[from:from+size])
	return true
}

func (d *decoder) build(lengths []uint8, split int) bool {
	return d.lengths.build(lengthSymbols[:], lengths[:split]) && d.distances.build(distanceSymbols[:], lengths[split:])
}

// bitSource is the input of either decoder.
type bitSource interface {
	peek() uint64
	take(bits uint) int
}

// readLengths reads the head of a block with codes of its own (3.2.7). The lengths of the distances' codes begin at split.
// It overwrites header.
func readLengths(d bitSource, header *code) (lengths []uint8, split int, ok bool) {
	split, distances, given := 257+d.take(5), 1+d.take(5), 4+d.take(4)
	var own [len(headerSymbols)]uint8
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:given] {
		own[symbol] = uint8(d.take(3))
	}
	if !header.build(headerSymbols[:], own[:]) {
		return nil, 0, false
	}
	lengths = make([]uint8, 0, len(lengthSymbols)+len(distanceSymbols))
	for len(lengths) < split+distances {
		e := header.table[d.peek()&(1<<tableBits-1)]
		d.take(e.width())
		length, times := uint8(e>>16), 1
		switch {
		case e&isRare != 0 || length == 16 && len(lengths) == 0:
			return nil, 0, false
		case length == 16:
			length, times = lengths[len(lengths)-1], 3+d.take(2)
		case length == 17:
			length, times = 0, 3+d.take(3)
		case length == 18:
			length, times = 0, 11+d.take(7)
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	return lengths, split, len(lengths) == split+distances
}

// symbols decodes a block's literals and matches.
func (d *decoder) symbols() bool {
	for {
		if d.common(); d.overrun() || d.done > len(d.out)-Slack {
			return false
		}
		input := d.peek()
		e := d.lengths.search(input)
		switch d.bit += int(e.width()); {
		case e&isRare != 0:
			return e.is(endOfBlock)
		case e&isLiteral != 0:
			d.out[d.done] = byte(e >> 16)
			d.done++
		case !d.match(e.value(input)):
			return false
		}
	}
}

// match reads a distance, and copies from there.
func (d *decoder) match(length int) bool {
	input := d.peek()
	e := d.distances.search(input)
	from, end := d.done-e.value(input), d.done+length
	if d.bit += int(e.width()); e&isRare != 0 || from < 0 {
		return false
	}
	// What overlaps repeats, so each copy can be twice as long as the last.
	for d.done < end {
		d.done += copy(d.out[d.done:end], d.out[from:d.done])
	}
	return true
}

// common decodes until it meets the end of a buffer, or anything but a short code and a match that can be copied by the word.
// It calls nothing, so that its variables stay in registers.
func (d *decoder) common() {
	const mask, word = 1<<tableBits - 1, 8
	in, out, bit, done := d.in, d.out, uint(d.bit), d.done
	for int(bit/8) <= len(in)-Slack && done <= len(out)-Slack {
		input := binary.LittleEndian.Uint64(in[bit/8:bit/8+word]) >> (bit % 8)
		e := d.lengths.table[input&mask]
		// 57 bits hold one short code more than the longest match of short codes takes.
		if e&isLiteral != 0 {
			out[done] = byte(e >> 16)
			input, bit, done = input>>e.width(), bit+e.width(), done+1
			if e = d.lengths.table[input&mask]; e&isLiteral != 0 {
				out[done] = byte(e >> 16)
				input, bit, done = input>>e.width(), bit+e.width(), done+1
				if e = d.lengths.table[input&mask]; e&isLiteral != 0 {
					out[done] = byte(e >> 16)
					bit, done = bit+e.width(), done+1
				}
				continue
			}
		}
		length := e.value(input)
		input >>= e.width()
		far := d.distances.table[input&mask]
		distance := far.value(input)
		if (e|far)&isRare != 0 || distance < word || distance > done {
			break
		}
		bit += e.width() + far.width()
		from, to := (*[2 * word]byte)(out[done-distance:done-distance+2*word]), (*[2 * word]byte)(out[done:done+2*word])
		*(*[word]byte)(to[:]) = [word]byte(from[:])
		*(*[word]byte)(to[word:]) = [word]byte(from[word:])
		for i := done + 2*word; i < done+length; i += word {
			*(*[word]byte)(out[i : i+word]) = [word]byte(out[i-distance : i-distance+word])
		}
		done += length
	}
	d.bit, d.done = int(bit), done
}
