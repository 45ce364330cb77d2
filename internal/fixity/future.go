package fixity

import (
	"cmp"
	"iter"
	"time"

	"archivefs/internal/index"
	"archivefs/internal/store"
)

// isDue reports whether an object needs a check of a depth: its last is not after a given time, or is dated in the future.
func (s *selection) isDue(o *index.Object, depth store.Depth, before time.Time) bool {
	last, now := o.LastCheck(depth), s.archive.Now()
	return !last.After(before) || index.IsFuture(last, now) || index.IsFuture(o.Fixity.Checked, now)
}

// misdated yields the objects that are due only because a wrong clock has dated a check in the future.
func (s *selection) misdated(depth store.Depth, before time.Time) iter.Seq[index.Object] {
	if depth != store.Full {
		return s.future(depth)
	}
	onlyQuick := func(o *index.Object) bool {
		return o.Fixity.Verified.After(before) && !index.IsFuture(o.Fixity.Verified, s.archive.Now())
	}
	return concat(s.future(store.Full), where(onlyQuick, s.future(store.Quick)))
}

// future yields the objects whose last check of a depth is dated in the future.
func (s *selection) future(depth store.Depth) iter.Seq[index.Object] {
	return func(yield func(index.Object) bool) {
		for after := ""; ; {
			// The future is placed anew for each page, or a long run would meet its own checks.
			after = max(after, index.FuturePlace(s.archive.Now()))
			page, err := s.archive.LongestUnchecked(depth, after, duePage)
			s.err = cmp.Or(s.err, err)
			if err != nil || len(page) == 0 {
				return
			}
			for _, o := range page {
				after = o.Place(depth)
				if !yield(o) {
					return
				}
			}
		}
	}
}
