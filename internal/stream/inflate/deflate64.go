package inflate

import (
	"errors"
	"io"
)

const (
	// Window64 is how far back a match of Deflate64 can reach.
	Window64 = 64 << 10
	// batch is how much a Reader64 decodes before it hands any out.
	batch = 128 << 10
)

// ErrCorrupt is the error for input that is not Deflate64.
var ErrCorrupt = errors.New("the Deflate64 stream is corrupt")

// Deflate64 differs from deflate in three symbols: the last length has 16 extra bits, and two more distances are in use.
var lengthSymbols64, distanceSymbols64 = func() ([288]entry, [32]entry) {
	lengths, distances := lengthSymbols, distanceSymbols
	lengths[285] = 3<<16 | 16
	distances[30], distances[31] = 32769<<16|14, 49153<<16|14
	return lengths, distances
}()

// Boundary is the place between two blocks, from which decoding can start again.
type Boundary struct {
	// Bit and Out count the input and the output before it, from where the reader began.
	Bit, Out int64
	// Window is the output that later matches may refer to. It is valid only during the call that it is given to.
	Window []byte
}

// Reader64 decodes a stream of Deflate64, which is method 9 of the ZIP format. It takes any input.
type Reader64 struct {
	// AtBoundary, if set, is called before each block.
	AtBoundary func(Boundary)

	in bitReader
	// out has the window, and after the first given bytes what Read has yet to return.
	out   []byte
	given int
	// base is the offset in the output of out[0].
	base int64

	inBlock, final bool
	// stored is how many bytes are left of a stored block.
	stored             int
	lengths, distances code
	err                error
}

// NewReader64 decodes from a block that begins skip bits into in. window is the output that came before.
func NewReader64(in io.ByteReader, skip uint, window []byte) *Reader64 {
	window = window[max(0, len(window)-Window64):]
	r := &Reader64{in: bitReader{source: in}, out: append([]byte(nil), window...), given: len(window), base: -int64(len(window))}
	r.in.take(skip % 8)
	return r
}

func (r *Reader64) Read(p []byte) (int, error) {
	for r.given == len(r.out) {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.decodeBatch()
	}
	n := copy(p, r.out[r.given:])
	r.given += n
	return n, nil
}

func (r *Reader64) window() []byte { return r.out[max(0, len(r.out)-Window64):] }

func (r *Reader64) decodeBatch() error {
	r.base += int64(len(r.out) - len(r.window()))
	r.out = r.out[:copy(r.out, r.window())]
	r.given = len(r.out)
	for len(r.out) < Window64+batch {
		if r.final && !r.inBlock {
			return io.EOF
		}
		before := len(r.out)
		ok := r.step()
		switch {
		case r.in.overrun:
			r.out = r.out[:before] // it was decoded from bits that are not there
			return r.in.failure()
		case !ok:
			return ErrCorrupt
		}
	}
	return nil
}

// step decodes a block's head, one stored byte, or one symbol.
func (r *Reader64) step() bool {
	switch {
	case !r.inBlock:
		return r.beginBlock()
	case r.stored > 0:
		r.out = append(r.out, byte(r.in.take(8)))
		r.stored--
		r.inBlock = r.stored > 0
		return true
	}
	e, value := r.in.symbol(&r.lengths)
	switch {
	case e&isRare != 0:
		r.inBlock = false
		return e.is(endOfBlock)
	case e&isLiteral != 0:
		r.out = append(r.out, byte(value))
		return true
	}
	return r.match(value)
}

func (r *Reader64) match(length int) bool {
	e, distance := r.in.symbol(&r.distances)
	from, end := len(r.out)-distance, len(r.out)+length
	if e&isRare != 0 || from < 0 {
		return false
	}
	// What overlaps repeats, so each copy can be twice as long as the last.
	for len(r.out) < end {
		r.out = append(r.out, r.out[from:min(len(r.out), from+end-len(r.out))]...)
	}
	return true
}

func (r *Reader64) beginBlock() bool {
	if r.AtBoundary != nil {
		r.AtBoundary(Boundary{Bit: r.in.taken, Out: r.base + int64(len(r.out)), Window: r.window()})
	}
	r.final = r.in.take(1) == 1
	r.inBlock = true
	switch r.in.take(2) {
	case 0:
		r.in.take(uint(-r.in.taken & 7))
		r.stored = r.in.take(16)
		r.inBlock = r.stored > 0
		return r.stored^r.in.take(16) == 0xffff
	case 1:
		return r.build(fixedLengths, len(lengthSymbols))
	case 2:
		lengths, split, ok := readLengths(&r.in, &r.lengths)
		return ok && r.build(lengths, split)
	}
	return false
}

func (r *Reader64) build(lengths []uint8, split int) bool {
	return r.lengths.build(lengthSymbols64[:], lengths[:split]) && r.distances.build(distanceSymbols64[:], lengths[split:])
}

// bitReader takes bits from a stream, lowest first.
type bitReader struct {
	source io.ByteReader
	// bits has count bits that have been read and not taken.
	bits  uint64
	count uint
	taken int64
	// err ended the source. It matters only once a bit past that end is taken, which sets overrun.
	err     error
	overrun bool
}

// peek returns enough bits for any symbol, with zeros past the end.
func (b *bitReader) peek() uint64 {
	for b.count < 32 && b.err == nil {
		var next byte
		next, b.err = b.source.ReadByte()
		if b.err == nil {
			b.bits |= uint64(next) << b.count
			b.count += 8
		}
	}
	return b.bits
}

func (b *bitReader) take(bits uint) int {
	value := b.peek() & (1<<bits - 1)
	b.drop(bits)
	return int(value)
}

func (b *bitReader) drop(bits uint) {
	if bits > b.count {
		b.overrun = true
		bits = b.count
	}
	b.bits >>= bits
	b.count -= bits
	b.taken += int64(bits)
}

func (b *bitReader) symbol(c *code) (entry, int) {
	input := b.peek()
	e := c.table[input&(1<<tableBits-1)]
	if e.is(longCode) {
		e = c.search(input)
	}
	b.drop(e.width())
	return e, e.value(input)
}

func (b *bitReader) failure() error {
	if errors.Is(b.err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return b.err
}
