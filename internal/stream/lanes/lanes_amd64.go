//go:build !purego

package lanes

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"golang.org/x/sys/cpu"
)

// fewest is how many lanes must be filled to beat the SHA instructions, which take one message at a time.
const fewest = 6

type vector = [Width]uint32

// tables are what compress reads besides the messages.
type tables struct {
	// low and high interleave the halves of two vectors, and swap makes each word big-endian.
	low, high, swap vector
	rounds          [64]uint32
	initial         [8]uint32
}

// The constants are the fractions of the roots of the first primes (FIPS 180-4, 4.2.2 and 5.3.3).
var constants = sync.OnceValue(func() *tables {
	t := &tables{}
	for i := range uint32(Width) {
		t.low[i], t.high[i], t.swap[i] = i/2+i%2*Width, Width/2+i/2+(1-i%2)*Width, 0x00010203+i%4*0x04040404
	}
	fraction := func(root float64) uint32 { return uint32(uint64(root * (1 << 32))) }
	for i, n := 0, int64(2); i < len(t.rounds); n++ {
		if big.NewInt(n).ProbablyPrime(0) {
			if t.rounds[i] = fraction(math.Cbrt(float64(n))); i < len(t.initial) {
				t.initial[i] = fraction(math.Sqrt(float64(n)))
			}
			i++
		}
	}
	return t
})

// compress runs each lane's state through the size bytes at its pointer. size is a multiple of the block size, and not zero.
//
//go:noescape
func compress(state *[8]vector, data *[Width]*byte, size int, t *tables)

// sumTogether hashes up to Width messages of one length. It reports false if they are better hashed one by one.
func sumTogether(sums [][sha256.Size]byte, messages [][]byte) bool {
	size := len(messages[0])
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW || len(messages) < fewest || size == 0 || size%sha256.BlockSize != 0 || !isSound() {
		return false
	}
	sumInLanes(sums, messages)
	return true
}

// isSound checks this processor's results once, since the checksums written at ingest get no second opinion.
var isSound = sync.OnceValue(func() bool { return agreesWithLibrary(sumInLanes) })

func sumInLanes(sums [][sha256.Size]byte, messages [][]byte) {
	size := len(messages[0])
	var (
		t             = constants()
		state         [8]vector
		data, padding [Width]*byte
	)
	last := [sha256.BlockSize]byte{0x80}
	binary.BigEndian.PutUint64(last[len(last)-8:], uint64(size)*8)
	for lane := range Width {
		// A spare lane repeats a message.
		data[lane], padding[lane] = &messages[lane%len(messages)][0], &last[0]
		for word := range state {
			state[word][lane] = t.initial[word]
		}
	}
	compress(&state, &data, size, t)
	compress(&state, &padding, len(last), t)
	for lane := range sums {
		for word := range state {
			binary.BigEndian.PutUint32(sums[lane][4*word:], state[word][lane])
		}
	}
}

// agreesWithLibrary tries a way of hashing on another message, of several blocks, in each lane.
func agreesWithLibrary(sum func(sums [][sha256.Size]byte, messages [][]byte)) bool {
	const size = 16 * sha256.BlockSize
	data := make([]byte, Width*size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it cannot fail
	messages, sums := slices.Collect(slices.Chunk(data, size)), make([][sha256.Size]byte, Width)
	sum(sums, messages)
	return slices.EqualFunc(sums, messages, func(got [sha256.Size]byte, message []byte) bool { return got == sha256.Sum256(message) })
}
