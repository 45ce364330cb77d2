package store

import (
	"bytes"
	"fmt"
	"iter"
	"path"
	"regexp"
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// segmentBytes is the size past which a new segment is begun. A backup copies only the last again.
const segmentBytes = 4 << 20

var segmentPattern = regexp.MustCompile(`^[0-9]{16}\.jsonl$`)

// segmentName names a segment by its first event.
func segmentName(seq uint64) string { return fmt.Sprintf("%016d.jsonl", seq) }

// ErrDiverged is returned when the log no longer has the event that a cursor points at.
var ErrDiverged = lang.Errorf("the log is not the one that was read before")

// Cursor is the place of an event in the log. Its zero value is before the first.
type Cursor struct {
	Segment string `json:"segment"`
	Offset  int64  `json:"offset"`
	Hash    string `json:"hash"`
}

// Line is a line of the log.
type Line struct {
	Cursor
	// Event is nil when the line is damaged.
	Event *Event
	// Raw includes the newline, if there is one.
	Raw []byte
}

// isTorn reports whether bytes after the log's last newline are an append that was cut off:
// anything but a whole event, or a whole event whose newline has rotted.
func isTorn(tail []byte) bool {
	last := len(tail) - 1
	return !isSealed(tail) && (tail[last] == 0 || !isSealed(tail[:last]))
}

// splitLines yields the lines of data, which stands at an offset in a segment.
// A torn tail is left out of the last segment, where it can be an append in flight.
func splitLines(segment string, offset int64, data []byte, last bool) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for raw := range bytes.Lines(data) {
			text, whole := bytes.CutSuffix(raw, []byte("\n"))
			if !whole && last && isTorn(text) {
				return
			}
			line := Line{Cursor: Cursor{Segment: segment, Offset: offset}, Raw: raw}
			if event, ok := decodeLine(text); ok {
				line.Event, line.Hash = event, event.Hash
			}
			if !yield(line) {
				return
			}
			offset += int64(len(raw))
		}
	}
}

// readLines yields a segment's lines from an offset, and then any error. From the first byte that
// is not part of a sound line it reads again, past the page cache: a fault in memory is not damage.
func (s *Store) readLines(dir, segment string, offset int64, last bool) iter.Seq2[Line, error] {
	name := path.Join(dir, segment)
	return func(yield func(Line, error) bool) {
		data, err := disk.ReadFile(s.fs, name, offset)
		next := offset
		for line := range splitLines(segment, offset, data, last) {
			if line.Event == nil {
				break
			}
			if !yield(line, nil) {
				return
			}
			next += int64(len(line.Raw))
		}
		if err == nil && next < offset+int64(len(data)) {
			data, err = disk.ReadFileFresh(s.fs, name, next)
			for line := range splitLines(segment, next, data, last || err != nil) {
				if !yield(line, nil) {
					return
				}
			}
		}
		if err != nil {
			yield(Line{}, err)
		}
	}
}

// isWhole reports whether data is nothing but sound lines.
func isWhole(data []byte) bool {
	for line := range bytes.Lines(data) {
		text, ended := bytes.CutSuffix(line, []byte("\n"))
		if !ended || !isSealed(text) {
			return false
		}
	}
	return true
}

// Log is a store's own log, or its mirror of another's.
type Log struct {
	// Origin is the id of the store that wrote it.
	Origin string
	store  *Store
	dir    string
}

// Log returns the store's own log.
func (s *Store) Log() Log { return Log{s.ID, s, logDir} }

// Lines yields the lines after a cursor, damaged ones included. It stops after an error.
func (l Log) Lines(after Cursor) iter.Seq2[Line, error] { return l.lines(after, l.store.segments) }

func (l Log) lines(after Cursor, segments func(dir string) ([]string, error)) iter.Seq2[Line, error] {
	s, dir := l.store, l.dir
	return func(yield func(Line, error) bool) {
		names, err := segments(dir)
		seeking := after != Cursor{}
		if seeking {
			start, _ := slices.BinarySearch(names, after.Segment)
			names = names[start:]
		}
		for i := 0; err == nil && i < len(names); i++ {
			var offset int64
			if seeking {
				offset = after.Offset
			}
			for line, readErr := range s.readLines(dir, names[i], offset, i == len(names)-1) {
				err = readErr
				if err != nil {
					break
				}
				if seeking {
					if seeking = line.Cursor != after; seeking {
						break
					}
				} else if !yield(line, nil) {
					return
				}
			}
			if seeking {
				break
			}
		}
		if err == nil && seeking {
			err = ErrDiverged
		}
		if err != nil {
			yield(Line{}, err)
		}
	}
}
