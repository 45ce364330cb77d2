package fixity

import (
	"cmp"
	"fmt"
	"iter"
	"strconv"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// duePage is small, because another process's audit can overtake objects that have been looked up.
const duePage = 32

// Shard is the Kth of N shares of a store. The zero value is the whole. It is a flag value.
type Shard struct{ K, N uint64 }

// Set reads "K/N".
func (s *Shard) Set(text string) error {
	if _, err := fmt.Sscanf(text, "%d/%d", &s.K, &s.N); err != nil || s.K < 1 || s.K > s.N || s.String() != text {
		return lang.Errorf("give K/N with K from 1 to N, such as 2/4")
	}
	return nil
}

func (s *Shard) String() string {
	if s.N == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.K, s.N)
}

// Type names the value in help.
func (*Shard) Type() string { return "K/N" }

// has goes by the object's key, so hosts agree without talking to each other.
func (s *Shard) has(o *index.Object) bool {
	n, _ := strconv.ParseUint(o.Key[:min(len(o.Key), 15)], 16, 64)
	return s.N == 0 || n%s.N == s.K-1
}

// selection lists objects. Its err is set once a listing has ended.
type selection struct {
	archive *archive.Archive
	err     error
	// next is the last check of the first object that was not due.
	next time.Time
}

// named yields the objects of the given packages, or of all. An unknown id does not stop the rest.
func (s *selection) named(ids []string) iter.Seq[index.Object] {
	if len(ids) == 0 {
		return s.all
	}
	return func(yield func(index.Object) bool) {
		for _, id := range ids {
			p, err := s.archive.Package(id)
			if s.err = cmp.Or(s.err, err); err != nil {
				continue
			}
			for _, o := range p.Objects {
				if !yield(o) {
					return
				}
			}
		}
	}
}

func (s *selection) all(yield func(index.Object) bool) {
	for o, err := range s.archive.Objects() {
		if s.err = cmp.Or(s.err, err); err != nil || !yield(o) {
			return
		}
	}
}

// damaged yields the objects last found damaged or missing.
func (s *selection) damaged(yield func(index.Object) bool) {
	objects, err := s.archive.Damaged()
	s.err = cmp.Or(s.err, err)
	for _, o := range objects {
		if !yield(o) {
			return
		}
	}
}

// due yields the objects of which isDue holds: those with a check dated in the future, and then the longest unchecked.
func (s *selection) due(depth store.Depth, before time.Time) iter.Seq[index.Object] {
	return concat(s.misdated(depth, before), s.oldest(depth, before))
}

// oldest yields the objects whose last check of a depth is not after a given time, oldest first.
func (s *selection) oldest(depth store.Depth, before time.Time) iter.Seq[index.Object] {
	return func(yield func(index.Object) bool) {
		for after := ""; ; {
			page, err := s.archive.LongestUnchecked(depth, after, duePage)
			if s.err = cmp.Or(s.err, err); err != nil || len(page) == 0 {
				return
			}
			for _, o := range page {
				if o.LastCheck(depth).After(before) {
					s.next = o.LastCheck(depth)
					return
				}
				if after = o.Place(depth); !yield(o) {
					return
				}
			}
		}
	}
}

// where yields the objects of each list in turn that keep wants.
func where(keep func(*index.Object) bool, lists ...iter.Seq[index.Object]) iter.Seq[index.Object] {
	return func(yield func(index.Object) bool) {
		for _, list := range lists {
			for o := range list {
				if keep(&o) && !yield(o) {
					return
				}
			}
		}
	}
}

// concat yields the objects of each list in turn.
func concat(lists ...iter.Seq[index.Object]) iter.Seq[index.Object] {
	return where(func(*index.Object) bool { return true }, lists...)
}
