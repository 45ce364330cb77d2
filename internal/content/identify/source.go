package identify

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

const (
	// ReadLimit is the most that is read of one document.
	ReadLimit = 16 << 20
	// window is how much is looked at of a document's start, of its end, or of one part of it.
	window = 64 << 10
)

var errReadLimit = errors.New("the limit on reading is reached")

// source is a document that can be read only up to ReadLimit.
type source struct {
	data      io.ReaderAt
	size      int64
	head      []byte
	left      int
	exhausted bool
}

func newSource(data io.ReaderAt, size int64) *source {
	s := &source{data: data, size: size, left: ReadLimit}
	s.head = s.bytes(0, window)
	return s
}

// ReadAt implements io.ReaderAt.
func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) > s.left {
		s.exhausted = true
		return 0, errReadLimit
	}
	s.left -= len(p)
	return io.NewSectionReader(s.data, 0, s.size).ReadAt(p, offset)
}

// bytes returns as many as there are of the length bytes at an offset.
func (s *source) bytes(offset, length int64) []byte {
	if offset < 0 || offset >= s.size || length <= 0 || s.exhausted {
		return nil
	}
	data := make([]byte, min(length, s.size-offset))
	n, _ := s.ReadAt(data, offset) // a failure counts as the end
	return data[:n]
}

func (s *source) tail() []byte { return s.bytes(max(0, s.size-window), window) }

func (s *source) hasPrefix(prefix string) bool { return hasAt(s.head, 0, prefix) }

func hasAt(data []byte, offset int, text string) bool {
	return offset <= len(data) && bytes.HasPrefix(data[offset:], []byte(text))
}

func contains(data []byte, text string) bool { return bytes.Contains(data, []byte(text)) }

// field returns length bytes at an offset, or zeros if the data ends before they do.
func field(data []byte, offset, length int) []byte {
	if offset < 0 || offset > len(data)-length {
		return make([]byte, length)
	}
	return data[offset : offset+length]
}

func le16(data []byte, offset int) uint16 { return binary.LittleEndian.Uint16(field(data, offset, 2)) }
func le32(data []byte, offset int) uint32 { return binary.LittleEndian.Uint32(field(data, offset, 4)) }
func le64(data []byte, offset int) uint64 { return binary.LittleEndian.Uint64(field(data, offset, 8)) }
