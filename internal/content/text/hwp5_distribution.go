package text

import (
	"bytes"
	"crypto/aes"
	"encoding/binary"
	"errors"
	"io"
)

const distributionSize = 256

// unscramble opens a section of a 배포용 (distribution) document. Anyone may read one: its password only bars editing,
// and its first record has the key, as Hancom's 한글 문서 파일 형식: 배포용 문서 describes.
func unscramble(r io.Reader) (io.Reader, error) {
	tag, size, err := readRecordHeader(r)
	if err != nil {
		return nil, withinRecord(err)
	}
	if tag != tagDistribution || size != distributionSize {
		return nil, errors.New("it does not begin with the key of a distribution document")
	}
	var record [distributionSize]byte
	if _, err := io.ReadFull(r, record[:]); err != nil {
		return nil, withinRecord(err)
	}
	block, err := aes.NewCipher(distributionKey(record))
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, maxWhole+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxWhole {
		return nil, overLimit("it has a section of more than %d MiB", maxWhole>>20)
	}
	data = data[:len(data)-len(data)%aes.BlockSize]
	for at := 0; at < len(data); at += aes.BlockSize {
		block.Decrypt(data[at:], data[at:])
	}
	return bytes.NewReader(data), nil
}

// distributionKey unmasks the record with runs of bytes from Visual C's rand, which its first four bytes seed.
func distributionKey(record [distributionSize]byte) []byte {
	const seedSize, keySize = 4, 16
	state := binary.LittleEndian.Uint32(record[:])
	keyAt := seedSize + int(state&0xF)
	random := func() uint32 {
		state = state*214013 + 2531011
		return state >> 16
	}
	for at := 0; at < len(record); {
		mask := byte(random())
		end := min(at+int(random()&0xF)+1, len(record))
		for ; at < end; at++ {
			record[at] ^= mask
		}
	}
	return record[keyAt : keyAt+keySize]
}
