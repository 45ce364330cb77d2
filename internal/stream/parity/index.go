package parity

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"slices"
)

const (
	magic = "archivefs parity 1\n"
	// lengthSize is that of each number in an index's frame.
	lengthSize = 8
)

// ErrDamaged is returned for a parity file that is not as it was written.
var ErrDamaged = errors.New("the parity is damaged")

// Index is a layout with the checksum of each sector of the data. A parity file begins and ends with a copy of it.
type Index struct {
	*Layout
	sums []uint32
}

// NewIndex returns one whose checksums are yet to be added.
func NewIndex(l *Layout) *Index { return &Index{l, make([]uint32, l.sectors())} }

// Add notes the sound bytes of a file, from an offset at which a sector begins. It is safe for concurrent use on different bytes.
func (x *Index) Add(file int, offset int64, data []byte) {
	n := x.first[file] + offset/SectorSize
	for sector := range slices.Chunk(data, SectorSize) {
		x.sums[n] = sumOf(sector)
		n++
	}
}

func (x *Index) length(layout []byte) int64 {
	return int64(len(magic) + lengthSize + len(layout) + 1 + sumSize*len(x.sums) + sha256.Size + lengthSize)
}

// FileSize returns that of the parity file.
func (x *Index) FileSize() int64 {
	layout, _ := json.Marshal(x.Layout) // it has only strings and numbers
	return 2*x.length(layout) + int64(x.Groups)*x.groupSize()
}

// encode frames the index with its own length at both ends, so that it can be found from either end of a file.
func (x *Index) encode() ([]byte, error) {
	layout, err := json.Marshal(x.Layout)
	if err != nil {
		return nil, err
	}
	length := uint64(x.length(layout))
	data := binary.BigEndian.AppendUint64([]byte(magic), length)
	data = append(append(data, layout...), '\n')
	for _, sum := range x.sums {
		data = binary.BigEndian.AppendUint32(data, sum)
	}
	digest := sha256.Sum256(data)
	return binary.BigEndian.AppendUint64(append(data, digest[:]...), length), nil
}

// readIndexAt returns the bytes of the index whose length stands at an offset, and which starts there or ends the file.
func readIndexAt(r io.ReaderAt, size int64, atEnd bool) []byte {
	at := int64(len(magic))
	if atEnd {
		at = size - lengthSize
	}
	var number [lengthSize]byte
	if _, err := r.ReadAt(number[:], at); err != nil {
		return nil
	}
	length := binary.BigEndian.Uint64(number[:])
	if length > uint64(size) || length < uint64(len(magic)+2*lengthSize+sha256.Size) {
		return nil
	}
	data, start := make([]byte, length), int64(0)
	if atEnd {
		start = size - int64(length)
	}
	if _, err := r.ReadAt(data, start); err != nil {
		return nil
	}
	return data
}

func decodeIndex(data []byte) (*Index, error) {
	if data == nil {
		return nil, ErrDamaged
	}
	body, frame := data[:len(data)-sha256.Size-lengthSize], data[len(data)-sha256.Size-lengthSize:]
	digest := sha256.Sum256(body)
	if !bytes.HasPrefix(body, []byte(magic)) || !bytes.HasPrefix(frame, digest[:]) || binary.BigEndian.Uint64(frame[sha256.Size:]) != uint64(len(data)) {
		return nil, ErrDamaged
	}
	layout, sums, _ := bytes.Cut(body[len(magic)+lengthSize:], []byte("\n"))
	l := &Layout{}
	if json.Unmarshal(layout, l) != nil || !l.fits(int64(len(sums))) {
		return nil, ErrDamaged
	}
	x := NewIndex(l)
	for i := range x.sums {
		x.sums[i] = binary.BigEndian.Uint32(sums[sumSize*i:])
	}
	return x, nil
}

// fits reports whether a layout that was read is possible, with checksums of some size.
func (l *Layout) fits(sumBytes int64) bool {
	if slices.ContainsFunc(l.Files, func(f File) bool { return f.Size < 0 || f.Size > sumBytes*SectorSize }) {
		return false
	}
	l.countSectors()
	return l.sectors()*sumSize == sumBytes && l.Groups > 0 && int64(l.Groups) <= l.sectors() &&
		l.DataShards > 0 && l.DataShards <= maxDataShards && l.ParityShards > 0 && l.ParityShards <= maxDataShards &&
		int64(l.DataShards) == (l.sectors()+int64(l.Groups)-1)/int64(l.Groups)
}
