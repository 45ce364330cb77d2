package payload

import (
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"archivefs/internal/stream/pipeline"
)

const (
	// stride is how far from the last read the next may lie and still be in sequence, as the kernel's overtake each other.
	stride = 8 << 20
	// minStreak is how much must be read in sequence before any work is done ahead.
	minStreak = 1 << 20
	// idleTime is how long a reader may pause before it gives back what was decoded for it.
	idleTime  = time.Second
	mostSpans = 8
)

var spanBuffers = pipeline.NewBuffers(spanRoom, mostSpans)

// ahead has other cores decode the spans that a sequential reader is coming to. It is only a cache:
// whatever no span has, because there was no buffer or because its decoding failed, is read directly.
type ahead struct {
	source
	direct io.ReaderAt

	mu    sync.Mutex
	spans []*pending // in order
	// next is the number of the first point that no span has begun at, and planned the decoded offset there.
	next    int
	planned int64
	// reached is where the furthest read in the sequence ended, and streak is how much that has read.
	reached, streak int64
	used            time.Time
	timer           *time.Timer
}

// pending is a span that is being decoded, or has been.
type pending struct {
	span
	buffer []byte
	unread int64
	done   chan struct{} // closed once data is set, or has been left nil
	data   []byte
}

func (a *ahead) ReadAt(p []byte, offset int64) (int, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.follow(offset, int64(len(p)))
	defer a.settle()
	done := 0
	for done < len(p) {
		n, err := a.readPiece(p[done:], offset+int64(done))
		if done += n; err != nil {
			return done, err
		}
	}
	return done, nil
}

// readPiece reads no further than the next start or end of a span.
func (a *ahead) readPiece(p []byte, at int64) (int, error) {
	i := slices.IndexFunc(a.spans, func(s *pending) bool { return s.to.Out > at })
	if i < 0 {
		return a.direct.ReadAt(p, at)
	}
	s := a.spans[i]
	if s.from.Out > at {
		return a.direct.ReadAt(p[:min(int64(len(p)), s.from.Out-at)], at)
	}
	p = p[:min(int64(len(p)), s.to.Out-at)]
	s.unread -= int64(len(p))
	if <-s.done; s.data == nil {
		return a.direct.ReadAt(p, at)
	}
	return copy(p, s.data[at-s.from.Out:]), nil
}

// follow notes a read, and if it continues a sequence starts on the spans beyond it.
func (a *ahead) follow(offset, length int64) {
	if offset < a.reached-stride || offset > a.reached+stride {
		a.forget()
		a.reached = offset
	}
	a.reached, a.streak = max(a.reached, offset+length), a.streak+length
	depth := min(runtime.NumCPU()+1, mostSpans/2)
	// A span that the reader has skipped in does not count.
	wanted := func() bool { return len(a.spans) < depth || a.spans[len(a.spans)-depth].to.Out <= a.reached }
	for a.streak >= minStreak && max(a.planned, a.reached) < a.content.Size && wanted() {
		buffer := spanBuffers.Borrow()
		if buffer == nil {
			return
		}
		s, ok := a.plan()
		if !ok {
			spanBuffers.Return(buffer)
			return
		}
		work := &pending{span: s, buffer: buffer, unread: s.size(), done: make(chan struct{})}
		a.spans = append(a.spans, work)
		go func() {
			defer close(work.done)
			work.data = a.decode(s, buffer)
		}()
	}
}

// plan returns the next span that the reader has not come to. A seek table that cannot be read ends the planning.
func (a *ahead) plan() (s span, ok bool) {
	var err error
	if a.planned < a.reached {
		a.next, err = a.pointFrom(a.reached)
	}
	if ok = err == nil && a.next <= a.lastPoint(); ok {
		s, a.next, err = a.spanAt(a.next)
	}
	if a.planned = s.to.Out; !ok || err != nil {
		a.planned = a.content.Size
	}
	return s, ok && err == nil
}

// settle gives back the spans that have been read or passed, and sees that the rest go back if the reader stops.
func (a *ahead) settle() {
	a.release(func(s *pending) bool { return s.unread <= 0 || s.to.Out < a.reached-stride })
	if a.used = time.Now(); a.timer == nil && a.streak >= minStreak {
		a.timer = time.AfterFunc(idleTime, a.checkIdle)
	}
}

func (a *ahead) checkIdle() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if left := idleTime - time.Since(a.used); left > 0 {
		a.timer.Reset(left)
		return
	}
	a.timer = nil
	a.forget()
}

func (a *ahead) forget() {
	a.release(func(*pending) bool { return true })
	a.streak, a.planned = 0, 0
}

func (a *ahead) release(finished func(*pending) bool) {
	a.spans = slices.DeleteFunc(a.spans, func(s *pending) bool {
		if !finished(s) {
			return false
		}
		go func() {
			<-s.done
			spanBuffers.Return(s.buffer)
		}()
		return true
	})
}
