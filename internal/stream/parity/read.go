package parity

import (
	"bytes"
	"encoding/binary"
	"io"
)

// Reader is an open parity file.
type Reader struct {
	*Index
	r    io.ReaderAt
	size int64
	// index has the bytes of the index's sound copy.
	index []byte
}

// Open reads either copy of a parity file's index.
func Open(r io.ReaderAt, size int64) (*Reader, error) {
	for _, atEnd := range []bool{false, true} {
		data := readIndexAt(r, size, atEnd)
		x, err := decodeIndex(data)
		if err == nil {
			return &Reader{Index: x, r: r, size: size, index: data}, nil
		}
	}
	return nil, ErrDamaged
}

// Verify reads the whole file, and returns ErrDamaged if any of it is not as it was written. pace is told of what will be read.
func (p *Reader) Verify(pace func(bytes int) error) error {
	length := int64(len(p.index))
	if p.size != 2*length+int64(p.Groups)*p.groupSize() {
		return ErrDamaged
	}
	copied := make([]byte, length)
	for _, offset := range []int64{0, p.size - length} {
		ReadSectors(p.r, copied, offset)
		if !bytes.Equal(copied, p.index) {
			return ErrDamaged
		}
	}
	shards := make([]byte, p.ParityShards*SectorSize)
	for n := range p.Groups {
		for range p.ParityShards {
			if err := pace(SectorSize); err != nil {
				return err
			}
		}
		if p.readParity(n, shards) != nil {
			return ErrDamaged
		}
	}
	return nil
}

// readParity reads a group's parity shards, and returns those that are lost.
func (p *Reader) readParity(group int, shards []byte) (lost []int) {
	offset := int64(len(p.index)) + int64(group)*p.groupSize()
	sums := make([]byte, p.ParityShards*sumSize)
	ReadSectors(p.r, shards, offset)
	ReadSectors(p.r, sums, offset+int64(len(shards)))
	for n := range p.ParityShards {
		if sumOf(shards[n*SectorSize:(n+1)*SectorSize]) != binary.BigEndian.Uint32(sums[n*sumSize:]) {
			lost = append(lost, n)
		}
	}
	return lost
}

// Mend gives found each lost sector that can be made again, with its file and offset. The last of a file may be short.
// A group that has lost too much is passed over. What is found is likely to be right, and must still be verified.
func (p *Reader) Mend(files []io.ReaderAt, found func(file int, offset int64, sector []byte) error) error {
	turns := p.rotations()
	for n := range p.Groups {
		if err := p.mendGroup(n, turns, files, found); err != nil {
			return err
		}
	}
	return nil
}

func (p *Reader) mendGroup(n int, turns []int, files []io.ReaderAt, found func(int, int64, []byte) error) error {
	g := p.newGroup(n, turns)
	defer g.release()
	lost := g.readData(files)
	if lost == nil {
		return nil
	}
	lostParity := p.readParity(n, g.parity())
	if len(lost)+len(lostParity) > p.ParityShards {
		return nil
	}
	shards := g.shards()
	for _, row := range lost {
		shards[row] = g.shard(row)[:0]
	}
	for _, row := range lostParity {
		shards[p.DataShards+row] = nil
	}
	code, err := p.newCode()
	if err == nil {
		err = code.ReconstructData(shards)
	}
	for i := 0; err == nil && i < len(lost); i++ {
		sector := g.sectors[lost[i]]
		file := p.fileOf(sector)
		offset := (sector - p.first[file]) * SectorSize
		err = found(file, offset, shards[lost[i]][:min(SectorSize, p.Files[file].Size-offset)])
	}
	return err
}
