package store

import (
	"io"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// readAhead is how many chunks are read and hashed, on other cores, ahead of a sequential reader.
	readAhead    = 4
	cachedChunks = readAhead + 4
)

var chunkBuffers = sync.Pool{New: func() any { return new([ChunkSize]byte) }}

// Pace is called before stored bytes are read. It may wait, to limit bandwidth, or fail, to stop the work.
type Pace func(bytes int) error

// Reader reads an object's parts. Every byte that it returns has just matched its chunk's checksum.
// It is safe for concurrent use.
type Reader struct {
	*Object
	pace Pace
	// verified marks, in an audit, the chunks that need not be read again.
	verified []atomic.Bool

	mu     sync.Mutex
	cache  []*chunk // least recently used first
	last   chunkID
	streak int // of chunks asked for in sequence
}

type chunkID struct {
	part int
	n    int64
}

type chunk struct {
	chunkID
	buf  *[ChunkSize]byte
	done chan struct{} // closed once data or err is set
	data []byte
	err  error
}

// NewReader returns a reader, which should be closed.
func (o *Object) NewReader() *Reader { return &Reader{Object: o} }

// Part returns the bytes of a part. A mismatch is a *Damage.
func (r *Reader) Part(part int) io.ReaderAt { return partReader{r, part} }

// Close waits for reading ahead to end, and gives the buffers back.
func (r *Reader) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.cache) > 0 {
		r.evict(0)
	}
}

type partReader struct {
	*Reader
	part int
}

// ReadAt is fastest for many whole chunks, which it verifies where they land.
func (r partReader) ReadAt(p []byte, offset int64) (done int, err error) {
	for done < len(p) && err == nil {
		at, n := offset+int64(done), 0
		if at < 0 || at >= r.Parts[r.part].Size {
			return done, io.EOF
		}
		id := chunkID{r.part, at / ChunkSize}
		if at%ChunkSize == 0 {
			n = r.readRun(id, p[done:])
		}
		if n == 0 {
			n, err = r.readCached(id, at%ChunkSize, p[done:])
		}
		done += n
	}
	return done, err
}

// readCached copies from an offset in one chunk.
func (r *Reader) readCached(id chunkID, offset int64, p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	data, err := r.get(id)
	if err != nil {
		return 0, err
	}
	return copy(p, data[offset:]), nil
}

func (r *Reader) get(id chunkID) ([]byte, error) {
	if id != r.last {
		if r.streak++; id != (chunkID{r.last.part, r.last.n + 1}) {
			r.streak = 0
		}
		r.last = id
	}
	c, fresh := r.slot(id)
	if r.streak >= 2 {
		for n := id.n + 1; n <= id.n+readAhead && n*ChunkSize < r.Parts[id.part].Size; n++ {
			if ahead, fresh := r.slot(chunkID{id.part, n}); fresh {
				go r.fill(ahead)
			}
		}
	}
	if fresh {
		r.fill(c)
	}
	if <-c.done; c.err != nil {
		r.evict(slices.Index(r.cache, c)) // a repair may mend it
	}
	return c.data, c.err
}

// slot returns the cache's entry for a chunk, now the most recently used, and whether it is yet to be filled.
func (r *Reader) slot(id chunkID) (*chunk, bool) {
	if i := slices.IndexFunc(r.cache, func(c *chunk) bool { return c.chunkID == id }); i >= 0 {
		c := r.cache[i]
		r.cache = append(slices.Delete(r.cache, i, i+1), c)
		return c, false
	}
	if len(r.cache) == cachedChunks {
		r.evict(0)
	}
	c := &chunk{chunkID: id, buf: chunkBuffers.Get().(*[ChunkSize]byte), done: make(chan struct{})}
	r.cache = append(r.cache, c)
	return c, true
}

func (r *Reader) evict(i int) {
	<-r.cache[i].done
	chunkBuffers.Put(r.cache[i].buf)
	r.cache = slices.Delete(r.cache, i, i+1)
}

func (r *Reader) fill(c *chunk) {
	defer close(c.done)
	c.data, c.err = r.read(c.chunkID, c.buf)
}

func (r *Reader) read(id chunkID, buf *[ChunkSize]byte) ([]byte, error) {
	if err := r.wait(id); err != nil {
		return nil, err
	}
	data, err := r.readChunk(id.part, id.n, buf)
	if err == nil {
		r.markVerified(id)
	}
	return data, err
}

// wait keeps the pace.
func (r *Reader) wait(id chunkID) error {
	if r.pace == nil {
		return nil
	}
	return r.pace(int(r.chunkSpan(id.part, id.n).Length))
}

func (r *Reader) markVerified(id chunkID) {
	if r.verified != nil {
		r.verified[r.first[id.part]+id.n].Store(true)
	}
}

func (r *Reader) isVerified(id chunkID) bool { return r.verified[r.first[id.part]+id.n].Load() }
