package pipeline

import (
	"sync"
	"time"
)

// keepTime is how long after the last return the spare buffers are let go.
const keepTime = 5 * time.Second

// Buffers lends large buffers for work that can also be done, more slowly, without. So the memory
// that they take is bounded however many ask, and nobody waits. Unlike a sync.Pool it makes no new
// buffer while it has one, and lends the last that came back, which the processor may still have cached.
type Buffers struct {
	size, most int

	mu    sync.Mutex
	lent  int
	spare [][]byte
	idle  *time.Timer
}

// NewBuffers lends up to most buffers of a size at a time.
func NewBuffers(size, most int) *Buffers {
	b := &Buffers{size: size, most: most}
	b.idle = time.AfterFunc(keepTime, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.spare = nil
	})
	b.idle.Stop()
	return b
}

// Borrow returns a buffer, or nil if all are lent.
func (b *Buffers) Borrow() (buffer []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.lent == b.most {
		return nil
	}
	if b.lent++; len(b.spare) == 0 {
		return makeLarge(b.size)
	}
	last := len(b.spare) - 1
	buffer, b.spare = b.spare[last], b.spare[:last]
	return buffer
}

// Return takes back what Borrow gave.
func (b *Buffers) Return(buffer []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.spare, b.lent = append(b.spare, buffer), b.lent-1
	b.idle.Reset(keepTime)
}
