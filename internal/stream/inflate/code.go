package inflate

import "math/bits"

const (
	maxCodeBits = 15
	// tableBits is the longest code that one look-up decodes. Longer ones are rare, by being long.
	tableBits = 11
)

// entry is what a code means. From the lowest byte up it has the bits of the code with its extra bits, the bits
// of the code alone with the flags, and in two bytes the literal, or the value to which the extra bits are added.
type entry uint32

const (
	isLiteral entry = 1 << 15
	// isRare marks an entry that is neither a literal nor a value: one of the three below.
	isRare entry = 1 << 14

	endOfBlock = isRare | 1<<16
	longCode   = isRare | 2<<16
	noSymbol   = isRare | 3<<16
)

func (e entry) is(rare entry) bool { return e&isRare != 0 && e>>16 == rare>>16 }

// width is how many bits of input it stands for.
func (e entry) width() uint { return uint(e & 63) }

// value takes the input from the start of the code.
func (e entry) value(input uint64) int {
	return int(e>>16) + int(input&(1<<e.width()-1)>>(e>>8&63))
}

// The meaning of each symbol, less the length of its code (RFC 1951, 3.2.5 and 3.2.7).
var lengthSymbols, distanceSymbols, headerSymbols = func() (lengths [288]entry, distances [32]entry, header [19]entry) {
	ranges := func(symbols []entry, base entry, perStep int) {
		for i := range symbols {
			extra := entry(max(0, i/perStep-1))
			symbols[i], base = base<<16|extra, base+1<<extra
		}
	}
	for i := range 256 {
		lengths[i] = entry(i)<<16 | isLiteral
	}
	ranges(lengths[257:285], 3, 4)
	lengths[256], lengths[285], lengths[286], lengths[287] = endOfBlock, 258<<16, noSymbol, noSymbol
	ranges(distances[:30], 1, 2)
	distances[30], distances[31] = noSymbol, noSymbol
	for i := range header {
		header[i] = entry(i) << 16
	}
	return lengths, distances, header
}()

// code is a Huffman code.
type code struct {
	// table is indexed by the next bits of input.
	table [1 << tableBits]entry
	// count has the number of codes of each length, and sorted their entries in order of code.
	count  [maxCodeBits + 1]int
	sorted [len(lengthSymbols)]entry
}

// build makes the code in which the symbols have the given lengths (3.2.2). It reports false if there is none.
func (c *code) build(symbols []entry, lengths []uint8) bool {
	clear(c.count[:])
	for _, n := range lengths {
		c.count[n]++
	}
	var next, place [maxCodeBits + 2]int
	for n := 1; n <= maxCodeBits; n++ {
		if next[n]+c.count[n] > 1<<n {
			return false
		}
		next[n+1], place[n+1] = (next[n]+c.count[n])<<1, place[n]+c.count[n]
	}
	for i := range c.table {
		c.table[i] = longCode
	}
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		e := symbols[symbol] + entry(n)<<8 + entry(n)
		if c.sorted[place[n]] = e; n <= tableBits {
			for i := int(bits.Reverse16(uint16(next[n])) >> (16 - n)); i < len(c.table); i += 1 << n {
				c.table[i] = e
			}
		}
		next[n]++
		place[n]++
	}
	return true
}

// search decodes a code of any length, a bit at a time.
func (c *code) search(input uint64) entry {
	rank, place := 0, 0 // among the codes of a length, and of the first of those in sorted
	for _, count := range c.count[1:] {
		if rank += int(input & 1); rank < count {
			return c.sorted[place+rank]
		}
		rank, place, input = (rank-count)<<1, place+count, input>>1
	}
	return noSymbol
}
