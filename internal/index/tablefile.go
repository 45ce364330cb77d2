package index

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sort"

	"github.com/dgraph-io/badger/v4/fb"
	"github.com/dgraph-io/badger/v4/pb"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/badger/v4/y"
	"google.golang.org/protobuf/proto"
)

const (
	// lengthSize is the size of each length in a table, which is big-endian.
	lengthSize = 4
	// maxFooterSize is more than a checksum and two lengths take.
	maxFooterSize = 64
)

var errBadLength = errors.New("a length is out of range")

// tableVerifier checks the checksums in the table files of one database, one file at a time.
// It reads them rather than mapping them, so they do not become resident.
//
// A table is its blocks, its index, the index's length and a trailer. A block is its entries and a trailer.
// A trailer is a checksum and the checksum's length. The index has the bloom filter, and each block's place and first key.
type tableVerifier struct {
	dir string
	// The buffers are reused from table to table.
	indexBuffer, blockBuffer []byte
}

// blockChooser returns the numbers of the blocks to verify, given a table's verified index.
type blockChooser func(*fb.TableIndex) []int

// verify checks a table's index and then the chosen blocks. Unless the file cannot be opened, a failure is a damageError.
func (v *tableVerifier) verify(id uint64, choose blockChooser) error {
	f, err := os.Open(table.NewFilename(id, v.dir))
	if err != nil {
		return err
	}
	defer f.Close()
	name := filepath.Base(f.Name())
	index, err := v.readIndex(f)
	if err != nil {
		return &damageError{fmt.Errorf("table %s, index: %w", name, err)}
	}
	for _, number := range choose(index) {
		if err := v.verifyBlock(f, index, number); err != nil {
			return &damageError{fmt.Errorf("table %s, block %d: %w", name, number, err)}
		}
	}
	return nil
}

// readIndex returns the table's verified index, which is valid until the next call.
func (v *tableVerifier) readIndex(f *os.File) (*fb.TableIndex, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	footerStart := max(0, info.Size()-maxFooterSize)
	footer, err := readAt(f, &v.blockBuffer, footerStart, int(info.Size()-footerStart))
	if err != nil {
		return nil, err
	}
	rest, checksum, err := cutTrailer(footer)
	if err != nil {
		return nil, err
	}
	rest, length, err := cutLength(rest)
	if err != nil {
		return nil, err
	}
	start := footerStart + int64(len(rest)) - length
	if start < 0 || length == 0 {
		return nil, errBadLength
	}
	data, err := readAt(f, &v.indexBuffer, start, int(length))
	if err != nil {
		return nil, err
	}
	if err := verifyChecksum(data, checksum); err != nil {
		return nil, err
	}
	return fb.GetRootAsTableIndex(data, 0), nil
}

func (v *tableVerifier) verifyBlock(f *os.File, index *fb.TableIndex, number int) error {
	var place fb.BlockOffset
	index.Offsets(&place, number)
	block, err := readAt(f, &v.blockBuffer, int64(place.Offset()), int(place.Len()))
	if err != nil {
		return err
	}
	entries, checksum, err := cutTrailer(block)
	if err != nil {
		return err
	}
	return verifyChecksum(entries, checksum)
}

// readAt reads into buffer, which it grows if it must.
func readAt(f *os.File, buffer *[]byte, offset int64, size int) ([]byte, error) {
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	_, err := f.ReadAt(*buffer, offset)
	return *buffer, err
}

// cutLength takes a length off the end of data.
func cutLength(data []byte) (rest []byte, length int64, err error) {
	end := len(data) - lengthSize
	if end < 0 {
		return nil, 0, errBadLength
	}
	return data[:end], int64(binary.BigEndian.Uint32(data[end:])), nil
}

// cutTrailer takes an encoded checksum and its length off the end of data.
func cutTrailer(data []byte) (rest, checksum []byte, err error) {
	rest, length, err := cutLength(data)
	if err != nil {
		return nil, nil, err
	}
	start := int64(len(rest)) - length
	if start < 0 {
		return nil, nil, errBadLength
	}
	return rest[:start], rest[start:], nil
}

func verifyChecksum(data, encoded []byte) error {
	var want pb.Checksum
	if err := proto.Unmarshal(encoded, &want); err != nil {
		return errors.New("the checksum is malformed")
	}
	// badger writes no other algorithm, and panics on one that it does not know.
	if want.Algo != pb.Checksum_CRC32C || y.CalculateChecksum(data, want.Algo) != want.Sum {
		return errors.New("the checksum does not match")
	}
	return nil
}

func noBlocks(*fb.TableIndex) []int { return nil }

func allBlocks(index *fb.TableIndex) []int {
	numbers := make([]int, index.OffsetsLength())
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// blocks chooses the blocks on which the reads depend.
func (r *readSet) blocks(index *fb.TableIndex) []int {
	var numbers []int
	filter := y.Filter(index.BloomFilterBytes())
	for _, key := range r.keys {
		if len(filter) == 0 || filter.MayContain(y.Hash([]byte(key))) {
			numbers = appendBlocks(numbers, index, key, func(first string) bool { return first > key })
		}
	}
	for _, scanned := range r.ranges {
		numbers = appendBlocks(numbers, index, scanned.from, scanned.endsBefore)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// appendBlocks adds the blocks that a read passes through, from one key until a block's first key is beyond it.
// A seek starts in the last block that begins below its key, and gives up if that one is bad.
func appendBlocks(numbers []int, index *fb.TableIndex, from string, isBeyond func(key string) bool) []int {
	var place fb.BlockOffset
	firstKey := func(number int) string {
		index.Offsets(&place, number)
		return string(y.ParseKey(place.KeyBytes()))
	}
	count := index.OffsetsLength()
	below := sort.Search(count, func(number int) bool { return firstKey(number) >= from })
	for number := max(0, below-1); number < count && !isBeyond(firstKey(number)); number++ {
		numbers = append(numbers, number)
	}
	return numbers
}
