package parity

import (
	"errors"
	"io"
	"slices"
	"sort"
	"sync"
)

// group holds the shards of one code word.
type group struct {
	*Index
	// sectors has the number of each data shard's.
	sectors []int64
	data    []byte
	buffer  *[]byte
}

// largeGroups bounds how many groups of a large code are in memory at once, in the whole process.
var (
	largeGroups = make(chan struct{}, 2)
	buffers     = sync.Pool{New: func() any { return new([]byte) }}
)

func (x *Index) isLarge() bool { return x.DataShards+x.ParityShards > maxSmallShards }

// newGroup returns one that must be released.
func (x *Index) newGroup(n int, turns []int) *group {
	if x.isLarge() {
		largeGroups <- struct{}{}
	}
	buffer, _ := buffers.Get().(*[]byte)
	size := (x.DataShards + x.ParityShards) * SectorSize
	if cap(*buffer) < size {
		*buffer = make([]byte, size)
	}
	return &group{Index: x, sectors: x.sectorsOf(n, turns), data: (*buffer)[:size], buffer: buffer}
}

func (g *group) release() {
	buffers.Put(g.buffer)
	if g.isLarge() {
		<-largeGroups
	}
}

func (g *group) shards() [][]byte { return slices.Collect(slices.Chunk(g.data, SectorSize)) }

func (g *group) shard(n int) []byte { return g.data[n*SectorSize : (n+1)*SectorSize] }

func (g *group) parity() []byte { return g.data[g.DataShards*SectorSize:] }

// fileOf returns the file that has a sector.
func (l *Layout) fileOf(sector int64) int {
	return sort.Search(len(l.Files), func(i int) bool { return l.first[i+1] > sector })
}

// readData fills the data shards, and returns those that cannot be read or do not match their checksums.
func (g *group) readData(files []io.ReaderAt) (lost []int) {
	for row := 0; row < len(g.sectors); {
		count := g.readRun(files, row)
		for end := row + count; row < end; row++ {
			if g.sectors[row] < g.Layout.sectors() && sumOf(g.shard(row)) != g.sums[g.sectors[row]] {
				lost = append(lost, row)
			}
		}
	}
	return lost
}

// readRun reads a data shard, with those after it that follow it in its file, and returns their count.
func (g *group) readRun(files []io.ReaderAt, row int) (count int) {
	first := g.sectors[row]
	if first >= g.Layout.sectors() {
		clear(g.shard(row))
		return 1
	}
	file := g.fileOf(first)
	for count = 1; row+count < len(g.sectors); count++ {
		if next := first + int64(count); g.sectors[row+count] != next || next == g.first[file+1] {
			break
		}
	}
	offset := (first - g.first[file]) * SectorSize
	run := g.data[row*SectorSize : (row+count)*SectorSize]
	wanted := min(int64(len(run)), g.Files[file].Size-offset)
	ReadSectors(files[file], run[:wanted], offset)
	clear(run[wanted:])
	return count
}

// ReadSectors reads all that can be read, and leaves zeros for the rest. One bad sector fails a whole read, so it goes on by sectors.
func ReadSectors(r io.ReaderAt, p []byte, offset int64) {
	n, err := r.ReadAt(p, offset)
	clear(p[n:])
	if err == nil || errors.Is(err, io.EOF) || len(p) <= SectorSize {
		return
	}
	for start := n - n%SectorSize; start < len(p); start += SectorSize {
		ReadSectors(r, p[start:min(start+SectorSize, len(p))], offset+int64(start))
	}
}
