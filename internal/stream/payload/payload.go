// Package payload gets documents out of Base64 text and deflate streams. A scan decodes a
// payload once and notes places from which decoding can start again; a Reader uses those
// to serve any offset without decoding what lies before it.
package payload

import (
	"encoding/binary"
	"io"
	"sort"

	"archivefs/internal/record"
)

// point is a place from which decoding can start. A seek table is a run of them in this
// binary form, big-endian, ordered by Out. The start of the payload is implied.
type point struct {
	In  int64 // offset of the coded byte, within its part
	Out int64 // offset of the first decoded byte
	// Window and WindowLength locate, in the derived part, the deflated 32 KiB of output before Out, or 64 KiB for Deflate64.
	Window       int64
	WindowLength uint32
	// Skip is the bits (deflate) or Base64 characters to pass over first.
	Skip    uint16
	InCDATA uint16
}

const pointSize = 32

func appendPoint(table []byte, p point) []byte {
	table, _ = binary.Append(table, binary.BigEndian, p) // cannot fail: point has a fixed size
	return table
}

func pointCount(at record.Location) int { return int(at.Seek.Length / pointSize) }

// pointAt returns the nth point. The 0th is the implied one.
func pointAt(derived io.ReaderAt, at record.Location, n int) (p point, err error) {
	if n == 0 {
		return point{In: at.Offset}, nil
	}
	err = binary.Read(io.NewSectionReader(derived, at.Seek.Offset+int64(n-1)*pointSize, pointSize), binary.BigEndian, &p)
	return p, err
}

// pointBefore returns the last point at or before the decoded offset, and its number.
func pointBefore(derived io.ReaderAt, at record.Location, offset int64) (best point, n int, failure error) {
	best, _ = pointAt(derived, at, 0)
	n = sort.Search(pointCount(at), func(i int) bool {
		p, err := pointAt(derived, at, i+1)
		if err != nil {
			failure = err
		} else if p.Out <= offset {
			best = p
		}
		return err != nil || p.Out > offset
	})
	return best, n, failure
}

// seekTable stores a table, unless the payload is too short to have one.
func seekTable(derived *record.Derived, table []byte) record.Span {
	if len(table) == 0 {
		return record.Span{}
	}
	return derived.Append(table)
}
