package store

import (
	"bytes"
	"errors"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"archivefs/internal/disk"
	"archivefs/internal/stream/parity"
)

// maxGuessBytes bounds the damaged bytes in which every single bit is tried.
const maxGuessBytes = 16 << 10

// MendLog restores what it can of one of the store's logs from other copies of it,
// and returns the files that it replaced. A line is taken only on the evidence of a hash.
func (tx *Tx) MendLog(l Log, copies []Log) (mended []string, err error) {
	own, err := tx.segments(l.dir)
	if err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for _, name := range own {
		names[name] = true
	}
	for _, c := range copies {
		others, _ := c.store.segments(c.dir) // a copy that cannot be read is no copy
		for _, name := range others {
			names[name] = true
		}
	}
	// From the last back: each segment's first event says what the one before must end with.
	anchor := ""
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(names))) {
		if len(own) == 0 || name > own[len(own)-1] {
			continue
		}
		data, err := l.salvage(name)
		if err != nil {
			return mended, err
		}
		m := newMender(name, data, name == own[len(own)-1], copies)
		restored := m.restore(anchor)
		if restored != nil && !bytes.Equal(restored, m.data) {
			if err := tx.putSegment(l, name, restored); err != nil {
				return mended, err
			}
			mended = append(mended, path.Join(l.dir, name))
		}
		anchor = m.anchor
	}
	extended, err := tx.extend(l, copies)
	return append(mended, extended...), err
}

// segment returns a segment's bytes, or none if it is not there.
func (l Log) segment(name string) ([]byte, error) {
	data, err := disk.ReadFile(l.store.fs, path.Join(l.dir, name), 0)
	if err == nil && !isWhole(data) {
		data, err = disk.ReadFileFresh(l.store.fs, path.Join(l.dir, name), 0)
	}
	if disk.IsAbsent(err) {
		return nil, nil
	}
	return data, err
}

// salvage is segment for one that may have bad sectors, which it gives as zeros.
func (l Log) salvage(name string) ([]byte, error) {
	data, err := l.segment(name)
	if !errors.Is(err, syscall.EIO) {
		return data, err
	}
	file := path.Join(l.dir, name)
	info, err := l.store.fs.Stat(file)
	if err != nil {
		return nil, err
	}
	data = make([]byte, info.Size())
	parity.ReadSectors(disk.Reader(l.store.fs, file), data, 0)
	return data, nil
}

// putSegment replaces a segment, which must stay writable. Old bytes that the new do not begin with go to quarantine.
func (tx *Tx) putSegment(l Log, name string, data []byte) error {
	old, err := l.salvage(name)
	if err != nil {
		return err
	}
	if err := tx.fs.RemoveAll(nextFile); err != nil {
		return err
	}
	if err := tx.fs.Append(nextFile, 0, data); err != nil {
		return err
	}
	put := tx.replace
	if bytes.HasPrefix(data, old) {
		put = tx.place
	}
	if err := put(nextFile, path.Join(l.dir, name)); err != nil {
		return err
	}
	return tx.sync()
}

// extend brings back the end of a log that has lost it and has not been added to since. Only a
// mirror is sure to have this store's events: a plain copy goes on with its own.
func (tx *Tx) extend(l Log, copies []Log) (mended []string, err error) {
	chain, err := l.Verify(nil)
	for i := 0; err == nil && i < len(copies) && len(mended) == 0; i++ {
		c := copies[i]
		if chain.Hash != "" && (l.dir != logDir || c.dir == logDir || !chain.Sound()) {
			continue
		}
		if theirs, found, _ := c.verifyWith(chain.Head); found && theirs.Sound() && theirs.Seq > chain.Seq {
			mended, err = tx.copySegments(l, c, theirs.Head)
		}
	}
	return mended, err
}

// mender restores one segment.
type mender struct {
	first uint64
	// data is the segment less any torn tail.
	data []byte
	// pool has, by hash, every sound line that could belong in the segment.
	pool map[string]Line
	// mirrored marks those of them that a mirror has.
	mirrored map[string]bool
	// last is the segment's last sound line, and tail the damaged bytes after it.
	last Line
	tail []byte
	// anchor is what the segment before must end with, if that is known.
	anchor string
}

func newMender(name string, data []byte, last bool, copies []Log) *mender {
	m := &mender{pool: map[string]Line{}, mirrored: map[string]bool{}}
	m.first, _ = strconv.ParseUint(strings.TrimSuffix(name, path.Ext(name)), 10, 64)
	for line := range splitLines(name, 0, data, last) {
		if m.data = append(m.data, line.Raw...); line.Event == nil {
			m.tail = append(m.tail, line.Raw...)
			continue
		}
		m.add(flipOneBit(m.tail))
		m.pool[line.Hash], m.last, m.tail = line, line, nil
		if line.Offset == 0 && line.Event.Seq == m.first && line.Event.After == nil {
			m.anchor = line.Event.Prev
		}
	}
	m.add(flipOneBit(m.tail))
	for _, c := range copies {
		other, _ := c.segment(name)
		for _, hash := range m.add(other) {
			m.mirrored[hash] = m.mirrored[hash] || c.dir != logDir
		}
	}
	return m
}

func (m *mender) add(data []byte) (hashes []string) {
	for line := range splitLines("", 0, data, true) {
		if line.Event != nil && bytes.HasSuffix(line.Raw, []byte("\n")) {
			m.pool[line.Hash], hashes = line, append(hashes, line.Hash)
		}
	}
	return hashes
}

// flipOneBit returns damaged lines with the one bit changed that makes each match its hash, or nil.
// So the commonest rot is mended even in an event that no replica has yet.
func flipOneBit(damaged []byte) []byte {
	if len(damaged) > maxGuessBytes {
		return nil
	}
	guess := slices.Clone(damaged)
	for bit := range 8 * len(guess) {
		guess[bit/8] ^= 1 << (bit % 8)
		if isWhole(guess) {
			return guess
		}
		guess[bit/8] ^= 1 << (bit % 8)
	}
	return nil
}

// restore follows the hashes back from the segment's end to its first event. It returns nil if a link is not to be had.
func (m *mender) restore(end string) []byte {
	if end == "" {
		end = m.guessEnd()
	}
	var lines [][]byte
	for line, ok := m.pool[end]; ok && line.Event.Seq >= m.first && len(lines) <= len(m.pool); line, ok = m.pool[line.Event.Prev] {
		if lines = append(lines, line.Raw); line.Event.Seq == m.first {
			if m.anchor = ""; line.Event.After == nil {
				m.anchor = line.Event.Prev
			}
			slices.Reverse(lines)
			return bytes.Join(lines, nil)
		}
	}
	return nil
}

// guessEnd returns the hash of the segment's last event when no later one names it. A damaged
// last line is known by what is left of it, since a copy may have gone on with other events;
// in a mirror, its place is enough.
func (m *mender) guessEnd() string {
	if len(m.tail) == 0 {
		return m.last.Hash
	}
	var best Line
	for _, line := range m.pool {
		body := len(line.Raw) - sealLength - 1
		known := bytes.Contains(m.tail, line.Raw[:body]) || bytes.Contains(m.tail, line.Raw[body:len(line.Raw)-1]) ||
			m.mirrored[line.Hash] && line.Offset+int64(len(line.Raw)) == int64(len(m.data))
		if known && (best.Event == nil || line.Event.Seq > best.Event.Seq) && (m.last.Event == nil || line.Event.Seq > m.last.Event.Seq) {
			best = line
		}
	}
	return best.Hash
}
