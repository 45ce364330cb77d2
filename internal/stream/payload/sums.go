package payload

import (
	"crypto"
	"hash"
	"io"
	"sync"
)

var copyBuffers = sync.Pool{New: func() any { return new([pageSize]byte) }}

// Sums hashes one stream with several hashes at once.
type Sums map[crypto.Hash]hash.Hash

// NewSums returns Sums for the given hashes. Repeats and the zero Hash are passed over.
func NewSums(hashes ...crypto.Hash) Sums {
	sums := Sums{}
	for _, h := range hashes {
		if h != 0 {
			sums[h] = h.New()
		}
	}
	return sums
}

func (s Sums) Write(p []byte) (int, error) {
	for _, h := range s {
		h.Write(p)
	}
	return len(p), nil
}

// Sum returns the digest under h, or nil if h was not asked for.
func (s Sums) Sum(h crypto.Hash) []byte {
	if s[h] == nil {
		return nil
	}
	return s[h].Sum(nil)
}

// Copy is io.Copy in large reads and without allocating.
func Copy(w io.Writer, r io.Reader) (int64, error) {
	buf := copyBuffers.Get().(*[pageSize]byte)
	defer copyBuffers.Put(buf)
	return io.CopyBuffer(struct{ io.Writer }{w}, struct{ io.Reader }{r}, buf[:])
}
