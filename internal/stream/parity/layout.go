// Package parity makes Reed-Solomon shards of a set of files, and mends lost sectors from them.
// docs/store.md describes the file that it writes.
package parity

import (
	"crypto/sha256"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/reedsolomon"
)

const (
	// SectorSize is that of a shard, and of what a disk loses at once.
	SectorSize = 4096
	// MaxPercent bounds the parity, as a share of the data.
	MaxPercent = 50
	// maxDataShards bounds a group, which is held in memory. The larger it is, the more evenly scattered damage falls among groups.
	maxDataShards = 8192
	// minParityShards lets the smallest object lose a sector's worth at any offset, or one of its small files.
	minParityShards = 4
	// maxSmallShards is the most that a code over GF(2^8) has.
	maxSmallShards = 256
	sumSize        = crc32.Size
)

// File is one of those that are covered. Each begins a new sector, and its last is filled with zeros.
type File struct {
	Path string `json:"path"`
	Size int64  `json:"size"`
}

func (f File) sectors() int64 { return (f.Size + SectorSize - 1) / SectorSize }

// Layout says what a parity file covers, and how.
type Layout struct {
	// Of identifies the data.
	Of      string `json:"of"`
	Percent int    `json:"percent"`
	Files   []File `json:"files"`
	// The sectors are dealt out to Groups, each of which is one code word.
	Groups       int `json:"groups"`
	DataShards   int `json:"dataShards"`
	ParityShards int `json:"parityShards"`

	// first has the number of each file's first sector, and then the total.
	first []int64
}

// NewLayout sizes the shards for some files, which are not all empty.
func NewLayout(of string, files []File, percent int) *Layout {
	l := &Layout{Of: of, Percent: percent, Files: files}
	l.countSectors()
	l.Groups = int((l.sectors() + maxDataShards - 1) / maxDataShards)
	l.DataShards = int((l.sectors() + int64(l.Groups) - 1) / int64(l.Groups))
	// One more is for a run of damage that begins within a sector.
	l.ParityShards = max((l.DataShards*percent+99)/100+1, minParityShards)
	return l
}

func (l *Layout) countSectors() {
	l.first = make([]int64, 1, len(l.Files)+1)
	for i, f := range l.Files {
		l.first = append(l.first, l.first[i]+f.sectors())
	}
}

func (l *Layout) sectors() int64 { return l.first[len(l.Files)] }

// rotations returns how far each row is turned. A row is as many consecutive sectors as there are groups, and gives
// one to each. So a run of damage falls evenly on them all, and the turning keeps damage at regular steps from falling on one.
func (l *Layout) rotations() []int {
	turns := make([]int, l.DataShards)
	if l.Groups == 1 {
		return turns
	}
	for row := range turns {
		sum := sha256.Sum256(binary.BigEndian.AppendUint32(nil, uint32(row)))
		turns[row] = int(binary.BigEndian.Uint32(sum[:]) % uint32(l.Groups))
	}
	return turns
}

// sectorsOf returns the number of the sector that is each data shard of a group. One past the last sector is all zeros.
func (l *Layout) sectorsOf(group int, turns []int) []int64 {
	sectors := make([]int64, l.DataShards)
	for row := range sectors {
		sectors[row] = int64(row)*int64(l.Groups) + int64((group+turns[row])%l.Groups)
	}
	return sectors
}

// groupSize is that of a group's parity shards with their checksums.
func (l *Layout) groupSize() int64 { return int64(l.ParityShards) * (SectorSize + sumSize) }

func (l *Layout) newCode() (reedsolomon.Encoder, error) {
	if l.DataShards+l.ParityShards <= maxSmallShards {
		return reedsolomon.New(l.DataShards, l.ParityShards, reedsolomon.WithCauchyMatrix(), reedsolomon.WithMaxGoroutines(1))
	}
	return reedsolomon.New(l.DataShards, l.ParityShards, reedsolomon.WithLeopardGF16(true))
}

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	zeros      [SectorSize]byte
)

// sumOf returns the checksum of a sector, of which the last may be short. It only finds where damage is: SHA-256 judges what is mended.
func sumOf(sector []byte) uint32 {
	return crc32.Update(crc32.Checksum(sector, castagnoli), castagnoli, zeros[len(sector):])
}
