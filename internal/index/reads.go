package index

import (
	"slices"
	"strings"
)

// maxReads is how many reads a transaction notes before it verifies them, which bounds its memory.
const maxReads = 4096

// readSet is what a transaction has asked of the database since its reads were last verified.
type readSet struct {
	// keys were looked up, whether or not they were found.
	keys   []string
	ranges []keyRange
}

// keyRange is the keys from one key to the last that begins with through.
type keyRange struct{ from, through string }

// endsBefore reports whether key is above all of the range.
func (r keyRange) endsBefore(key string) bool {
	return key > r.through && !strings.HasPrefix(key, r.through)
}

func (r *readSet) size() int { return len(r.keys) + len(r.ranges) }

// sort puts the keys in order, each once.
func (r *readSet) sort() {
	slices.Sort(r.keys)
	r.keys = slices.Compact(r.keys)
}

// within returns the reads that overlap the keys from first to last. The set must be sorted.
func (r *readSet) within(first, last string) readSet {
	start, _ := slices.BinarySearch(r.keys, first)
	end, found := slices.BinarySearch(r.keys, last)
	if found {
		end++
	}
	overlap := readSet{keys: r.keys[start:end]}
	for _, scanned := range r.ranges {
		if scanned.from <= last && !scanned.endsBefore(first) {
			overlap.ranges = append(overlap.ranges, scanned)
		}
	}
	return overlap
}
