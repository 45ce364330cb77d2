package identify

import (
	"errors"
	"strings"
	"unicode/utf16"
)

// This file reads the top folder of an OLE compound file, as [MS-CFB] has it. mscfb is not used, because it gives
// nothing of a truncated file, and its memory grows with the square of a directory's depth.

const (
	oleSignature = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	// Higher numbers are marks, such as that for the end of a chain.
	lastSector = 0xfffffffa
	// A smaller stream lies in the mini stream, which is the root entry's.
	miniCutoff     = 4096
	miniSectorSize = 64
	entrySize      = 128
	streamEntry    = 2
	// maxSteps bounds the time spent following chains, which may have loops.
	maxSteps = 1 << 20
)

var (
	errOLETruncated = errors.New("the OLE file is truncated")
	errOLEDamaged   = errors.New("the OLE file's structure is damaged")
)

type compoundFile struct {
	*source
	sectorSize int64
	// fatSectors are the sectors of the allocation table, and fat has those of them that have been read.
	fatSectors []uint32
	fat        map[uint32][]byte
	directory  []byte
	steps      int
	// err is the first fault that was met. Reading goes on, to find what the file was.
	err error
}

// oleEntry is a stream or a storage of the directory.
type oleEntry struct {
	name               string
	kind               byte
	left, right, child uint32
	start              uint32
	size               int64
}

func openCompound(s *source) *compoundFile {
	const headerSize, fatSectorsAt = 512, 76
	c := &compoundFile{source: s, sectorSize: headerSize, fat: map[uint32][]byte{}}
	shift := le16(s.head, 30)
	switch {
	case len(s.head) < headerSize:
		c.fail(errOLETruncated)
		return c
	case shift != 9 && shift != 12:
		c.fail(errOLEDamaged)
		return c
	}
	c.sectorSize = 1 << shift
	c.addFATSectors(s.head[fatSectorsAt:headerSize])
	more := le32(s.head, 68)
	for count := le32(s.head, 72); count > 0 && more <= lastSector; count-- {
		sector := c.sector(more)
		if int64(len(sector)) < c.sectorSize {
			break
		}
		c.addFATSectors(sector[:len(sector)-4])
		more = le32(sector, len(sector)-4)
	}
	c.directory = c.readChain(le32(s.head, 48))
	if len(c.directory) < entrySize {
		c.fail(errOLEDamaged)
	}
	return c
}

func (c *compoundFile) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *compoundFile) addFATSectors(list []byte) {
	for at := 0; at < len(list); at += 4 {
		c.fatSectors = append(c.fatSectors, le32(list, at))
	}
}

func (c *compoundFile) offsetOf(sector uint32) int64 { return (int64(sector) + 1) * c.sectorSize }

func (c *compoundFile) sector(n uint32) []byte {
	data := c.bytes(c.offsetOf(n), c.sectorSize)
	if len(data) == 0 {
		c.fail(errOLETruncated)
	}
	return data
}

// next returns the sector that follows one in its chain.
func (c *compoundFile) next(sector uint32) uint32 {
	const none = lastSector + 1
	perSector := uint32(c.sectorSize / 4)
	c.steps++
	if c.steps > maxSteps {
		c.exhausted = true
		return none
	}
	if int64(sector/perSector) >= int64(len(c.fatSectors)) || c.fatSectors[sector/perSector] > lastSector {
		c.fail(errOLEDamaged)
		return none
	}
	at := c.fatSectors[sector/perSector]
	if c.fat[at] == nil {
		c.fat[at] = c.sector(at)
	}
	offset := int(sector%perSector) * 4
	if offset+4 > len(c.fat[at]) {
		c.fail(errOLETruncated)
		return none
	}
	return le32(c.fat[at], offset)
}

// readChain returns a chain whose length is not stated.
func (c *compoundFile) readChain(sector uint32) (data []byte) {
	seen := map[uint32]bool{}
	for ; sector <= lastSector && !c.exhausted; sector = c.next(sector) {
		if seen[sector] {
			c.fail(errOLEDamaged)
			break
		}
		seen[sector] = true
		data = append(data, c.sector(sector)...)
	}
	return data
}

func (c *compoundFile) entry(n uint32) oleEntry {
	const maxNameUnits = 31
	raw := field(c.directory, int(n)*entrySize, entrySize)
	var name []uint16
	for i := 0; i < maxNameUnits && le16(raw, 2*i) != 0; i++ {
		name = append(name, le16(raw, 2*i))
	}
	return oleEntry{
		name: string(utf16.Decode(name)), kind: raw[66],
		left: le32(raw, 68), right: le32(raw, 72), child: le32(raw, 76),
		start: le32(raw, 116), size: int64(le32(raw, 120)),
	}
}

// children returns what a storage holds. seen has the entries that have been met, so that a loop ends.
func (c *compoundFile) children(storage oleEntry, seen map[uint32]bool) (entries []oleEntry) {
	pending := []uint32{storage.child}
	for i := 0; i < len(pending); i++ {
		n := pending[i]
		if n == 0 || n > lastSector || seen[n] {
			continue
		}
		if int64(n) >= int64(len(c.directory)/entrySize) {
			c.fail(errOLEDamaged)
			continue
		}
		seen[n] = true
		e := c.entry(n)
		entries = append(entries, e)
		pending = append(pending, e.left, e.right)
	}
	return entries
}

// top returns the entries of the top folder, by their names in lower case.
func (c *compoundFile) top() map[string]oleEntry {
	entries := map[string]oleEntry{}
	for _, e := range c.children(c.entry(0), map[uint32]bool{}) {
		entries[strings.ToLower(e.name)] = e
	}
	return entries
}

// start returns at least the first 64 bytes of a stream, if it has so many.
func (c *compoundFile) start(e oleEntry) []byte {
	if e.size >= miniCutoff {
		return c.sector(e.start)
	}
	offset := int64(e.start) * miniSectorSize
	sector := c.entry(0).start
	for ; offset >= c.sectorSize && sector <= lastSector; offset -= c.sectorSize {
		sector = c.next(sector)
	}
	return c.bytes(c.offsetOf(sector)+offset, min(e.size, miniSectorSize))
}

// checkStreams notes a fault if any stream runs past the end of the file.
func (c *compoundFile) checkStreams() {
	c.readChain(le32(c.head, 60)) // the mini stream's allocation table
	seen := map[uint32]bool{}
	entries := []oleEntry{c.entry(0)}
	for i := 0; i < len(entries); i++ {
		e := entries[i]
		if i == 0 || e.kind == streamEntry && e.size >= miniCutoff {
			c.checkChain(e)
		}
		if e.kind != streamEntry {
			entries = append(entries, c.children(e, seen)...)
		}
	}
}

func (c *compoundFile) checkChain(e oleEntry) {
	sector, left := e.start, e.size
	for ; left > 0 && sector <= lastSector; left -= c.sectorSize {
		if c.offsetOf(sector)+min(left, c.sectorSize) > c.size {
			c.fail(errOLETruncated)
			return
		}
		sector = c.next(sector)
	}
	if left > 0 && e.kind == streamEntry {
		c.fail(errOLEDamaged)
	}
}
