package store

import (
	"io/fs"
	"iter"
	"strings"
	"time"

	"archivefs/internal/disk"
)

// Follow is Lines for a reader who asks again and again. It may miss, for up
// to a second, a new segment in a folder whose time has been set back.
//
// A bucket is not asked again within lag of having had no news, unless this process has had the lock since.
func (l Log) Follow(after Cursor, lag time.Duration) iter.Seq2[Line, error] {
	if l.dir == logDir && !l.store.fs.MovesWhole() {
		return l.followBucket(after, lag)
	}
	return l.lines(after, l.store.recentSegments)
}

// quietLog notes that the log in a bucket had nothing after a cursor.
type quietLog struct {
	after Cursor
	// asked is when the asking began.
	asked time.Time
	// turn is Store.turns as it was then.
	turn uint64
	// tags is from segmentTags.
	tags string
}

// followBucket reads no segment while their listing stays the same. Under the lock it takes no short cut.
func (l Log) followBucket(after Cursor, lag time.Duration) iter.Seq2[Line, error] {
	s := l.store
	return func(yield func(Line, error) bool) {
		now := quietLog{after: after, asked: time.Now(), turn: s.turns.Load()}
		last := s.quiet.Load()
		locked := now.turn%2 == 1
		wasQuiet := !locked && last != nil && last.after == after && last.turn == now.turn
		if wasQuiet && now.asked.Sub(last.asked) < lag {
			return
		}
		s.quiet.Store(nil)
		entries, err := s.segmentEntries(logDir)
		now.tags = segmentTags(entries)
		if err == nil && wasQuiet && now.tags != "" && now.tags == last.tags {
			s.quiet.Store(&now)
			return
		}
		news := false
		for line, err := range l.lines(after, func(string) ([]string, error) { return namesOf(entries), err }) {
			news = true
			if !yield(line, err) {
				return
			}
		}
		if !news {
			s.quiet.Store(&now)
		}
	}
}

// segmentTags joins the segments' names and ETags. It is empty if any has no ETag.
func segmentTags(entries []fs.DirEntry) string {
	var tags strings.Builder
	for _, entry := range entries {
		info, err := entry.Info()
		tagged, ok := info.(disk.Tagged)
		if err != nil || !ok || tagged.ETag() == "" {
			return ""
		}
		tags.WriteString(entry.Name() + " " + tagged.ETag() + "\n")
	}
	return tags.String()
}
