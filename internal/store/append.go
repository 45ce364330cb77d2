package store

import (
	"bytes"
	"errors"
	"path"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// ErrLogLost is returned for a write to a store whose log has no events.
var ErrLogLost = advice.Wrap(lang.Errorf("the store's log is lost"), advice.RepairLog)

// Head is the log's last sound event. Its hash vouches for all before it.
type Head struct {
	Seq  uint64
	Hash string
}

// tail is the end of the log.
type tail struct {
	Head
	// damaged is the most events that the damaged lines after Head can have been.
	damaged uint64
	segment string
	// size is the segment's size, and sound is that less a torn tail.
	size, sound int64
	// open is set when the last event lacks only its newline.
	open bool
}

// Head returns the log's last sound event.
func (s *Store) Head() (Head, error) {
	t, err := s.tail()
	return t.Head, err
}

func (s *Store) tail() (tail, error) {
	names, err := s.segments(logDir)
	var t tail
	for i := len(names) - 1; err == nil && i >= 0 && t.Hash == ""; i-- {
		var lines []Line
		var size int64
		if lines, size, err = s.lastLines(names[i], i == len(names)-1); i == len(names)-1 {
			t.segment, t.size = names[i], size
			if len(lines) > 0 {
				last := lines[len(lines)-1]
				t.sound, t.open = last.Offset+int64(len(last.Raw)), !bytes.HasSuffix(last.Raw, []byte("\n"))
			}
		}
		for _, line := range slices.Backward(lines) {
			if line.Event != nil {
				t.Head = Head{line.Event.Seq, line.Hash}
				break
			}
			t.damaged += uint64(max(1, bytes.Count(line.Raw, []byte(`{"seq":`))))
		}
	}
	return t, err
}

// lastLines returns enough of a segment's last lines to include a sound one, or else all of them.
// An end that is not a sound line is read again, past the page cache, since the next writer trims it or chains past it.
func (s *Store) lastLines(segment string, last bool) (lines []Line, size int64, err error) {
	lines, size, err = s.readLastLines(segment, last, disk.ReadFile)
	if err != nil || size == 0 {
		return lines, size, err
	}
	if len(lines) > 0 {
		end := lines[len(lines)-1]
		if end.Event != nil && end.Offset+int64(len(end.Raw)) == size {
			return lines, size, nil
		}
	}
	return s.readLastLines(segment, last, disk.ReadFileFresh)
}

func (s *Store) readLastLines(segment string, last bool, read func(disk.FS, string, int64) ([]byte, error)) (lines []Line, size int64, err error) {
	name := path.Join(logDir, segment)
	info, err := s.fs.Stat(name)
	if err != nil {
		return nil, 0, err
	}
	for window := int64(2 << 10); ; window *= 8 {
		offset := max(0, info.Size()-window)
		data, err := read(s.fs, name, offset)
		lines = slices.Collect(splitLines(segment, offset, data, last))
		if err != nil || offset == 0 || slices.ContainsFunc(lines, func(l Line) bool { return l.Event != nil }) {
			return lines, offset + int64(len(data)), err
		}
	}
}

// Append makes the transaction's renames durable, and then the events. It fills in
// each event's place in the chain and its agent, and its time unless that is set.
func (tx *Tx) Append(events ...Event) (Head, error) {
	t, err := tx.tail()
	if err != nil || len(events) == 0 {
		return t.Head, err
	}
	// A new chain in the place of a lost one would keep a repair from bringing that back.
	if t.Hash == "" && t.damaged == 0 && events[0].Creation == nil && !events[0].WaivesBreaks() {
		return t.Head, ErrLogLost
	}
	if err := tx.sync(); err != nil {
		return t.Head, err
	}
	head := t.Head
	var lines []byte
	for i, e := range events {
		if e.Seq, e.Prev, e.Agent = head.Seq+1, head.Hash, agent(); e.Time.IsZero() {
			e.Time = tx.Now()
		}
		if i == 0 && t.damaged > 0 {
			e.Seq, e.After = e.Seq+t.damaged, &t.Seq
		}
		lines = append(lines, encodeLine(&e)...)
		head = Head{e.Seq, e.Hash}
	}
	name, start, err := tx.openTail(t)
	if err == nil {
		if err = tx.appendTo(name, start, lines); err != nil && !errors.Is(err, disk.ErrChanged) {
			// Readers pass over a torn tail and the next writer trims it, so failing to do so here does no harm.
			_ = tx.fs.Truncate(name, start)
		}
	}
	if err != nil {
		return t.Head, err
	}
	tx.appendToCopy(name, start, lines)
	for _, w := range tx.installed {
		w.unlogged.Add(-1)
	}
	tx.installed = nil
	return head, nil
}

// RewritesSegments reports whether each Append writes the log's last segment again, as it does in a bucket.
func (s *Store) RewritesSegments() bool { return !s.fs.MovesWhole() }

// SyncLog makes the log's last events durable. A process that was killed may have written them and not lived to sync them.
func (tx *Tx) SyncLog() error {
	t, err := tx.tail()
	if err != nil {
		return err
	}
	name := path.Join(logDir, t.segment)
	if err := tx.fs.Sync(name); err != nil {
		return err
	}
	return tx.syncUp(name)
}

// openTail mends what a crash left at the end of the log, and returns where the next line goes.
func (tx *Tx) openTail(t tail) (name string, size int64, err error) {
	name, size = path.Join(logDir, t.segment), t.sound
	if t.size > t.sound {
		err = tx.fs.Truncate(name, t.sound)
	}
	if err == nil && t.open && t.damaged == 0 {
		err = tx.appendTo(name, size, []byte("\n"))
		size++
	}
	// A segment that ends in damage is left as it is, so that a repair can restore its exact bytes.
	if err != nil || t.segment != "" && (size == 0 || size < segmentBytes && t.damaged == 0) {
		return name, size, err
	}
	if t.segment != "" {
		err = tx.fs.Sync(name)
	}
	next := segmentName(t.Seq + t.damaged + 1)
	if next <= t.segment {
		return name, size, advice.Wrap(lang.Errorf("the log's segments are out of order"), advice.RunAudit)
	}
	return path.Join(logDir, next), 0, errors.Join(err, tx.fs.MkdirAll(logDir))
}

func (tx *Tx) appendTo(name string, size int64, data []byte) error {
	if err := tx.fs.Append(name, size, data); err != nil {
		return err
	}
	if err := tx.fs.Sync(name); err != nil {
		return err
	}
	return tx.syncUp(name)
}
