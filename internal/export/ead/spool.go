package ead

import (
	"os"

	"archivefs/internal/record"
)

// spoolMemory is how many bytes a spool holds before it moves them to its file.
const spoolMemory = 1 << 20

// spool keeps byte strings to be read again. A small one needs no file. The zero value is empty.
type spool struct {
	// file has the first bytes, as many as written says, and tail has the rest.
	file    *os.File
	written int64
	tail    []byte
	// leftover is the file's name on a system that cannot remove an open file.
	leftover string
}

func (s *spool) add(data []byte) (record.Span, error) {
	span := record.Span{Offset: s.written + int64(len(s.tail)), Length: int64(len(data))}
	s.tail = append(s.tail, data...)
	if len(s.tail) < spoolMemory {
		return span, nil
	}
	return span, s.flush()
}

func (s *spool) flush() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "archivefs-ead-")
		if err != nil {
			return err
		}
		s.file = file
		// It describes closed records, so it must not outlast a process that is killed.
		if err := os.Remove(file.Name()); err != nil {
			s.leftover = file.Name()
		}
	}
	if _, err := s.file.Write(s.tail); err != nil {
		return err
	}
	s.written += int64(len(s.tail))
	s.tail = s.tail[:0]
	return nil
}

// read returns what add was given. The bytes are valid until the next add.
func (s *spool) read(span record.Span) ([]byte, error) {
	if span.Offset >= s.written {
		return s.tail[span.Offset-s.written:][:span.Length], nil
	}
	data := make([]byte, span.Length)
	_, err := s.file.ReadAt(data, span.Offset)
	return data, err
}

func (s *spool) close() {
	if s.file != nil {
		s.file.Close()
	}
	if s.leftover != "" {
		os.Remove(s.leftover)
	}
}
