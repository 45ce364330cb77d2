package store

import (
	"crypto/sha256"
	"iter"
	"slices"

	"archivefs/internal/stream/lanes"
	"archivefs/internal/stream/pipeline"
)

// A run is chunks that follow each other, and are read and hashed together.
const (
	runChunks = lanes.Width
	// minRun is the fewest chunks for which that pays.
	minRun = 4
)

var runBuffers = pipeline.NewBuffers(runChunks*ChunkSize, 8)

// sumChunks returns the digest of each chunk of data.
func sumChunks(data []byte) [][sha256.Size]byte {
	return lanes.Sum(slices.Collect(slices.Chunk(data, ChunkSize))...)
}

// readRun fills p with as many whole chunks as it holds, up to a run, and returns how many bytes matched. The rest of p has nothing
// of the store's. It reports no fault: whoever needs more reads those chunks one by one, and meets it there.
func (r *Reader) readRun(first chunkID, p []byte) (sound int) {
	offset := first.n * ChunkSize
	size := min(runChunks*ChunkSize, r.Parts[first.part].Size-offset)
	if int64(len(p)) < size {
		size = int64(len(p)) / ChunkSize * ChunkSize
	}
	if size < minRun*ChunkSize {
		return 0
	}
	sums, err := r.chunkSums()
	for id := first; err == nil && id.n*ChunkSize < offset+size; id.n++ {
		err = r.wait(id)
	}
	if err != nil {
		return 0
	}
	p = p[:size]
	defer func() { clear(p[sound:]) }()
	if got, _ := r.store.fs.ReadAt(r.PartFile(first.part), p, offset); got < len(p) {
		return 0
	}
	for i, sum := range sumChunks(p) {
		id := chunkID{first.part, first.n + int64(i)}
		if sum != r.chunkSum(sums, id.part, id.n) {
			break
		}
		r.markVerified(id)
		sound = min(len(p), sound+ChunkSize)
	}
	return sound
}

// checkRun marks the chunks of a run that match, if there is a buffer for it.
func (r *Reader) checkRun(first chunkID, count int64) {
	if count < minRun {
		return
	}
	if buf := runBuffers.Borrow(); buf != nil {
		defer runBuffers.Return(buf)
		r.readRun(first, buf[:count*ChunkSize])
	}
}

// unverified yields the first chunk and the length of each run of the parts that an audit has yet to read.
func (r *Reader) unverified(parts []int) iter.Seq2[chunkID, int64] {
	return func(yield func(chunkID, int64) bool) {
		for _, part := range parts {
			for n, end := int64(0), r.first[part+1]-r.first[part]; n < end; {
				var count int64
				for count < runChunks && n+count < end && !r.isVerified(chunkID{part, n + count}) {
					count++
				}
				if count > 0 && !yield(chunkID{part, n}, count) {
					return
				}
				n += max(1, count)
			}
		}
	}
}
