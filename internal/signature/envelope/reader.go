package envelope

import (
	"errors"
	"io"
)

// Reader gives an envelope's plain text at any offset, quickly if the reads follow each other. It is for one goroutine.
type Reader struct {
	envelope func() io.Reader
	open     Opener
	plain    *io.PipeReader
	offset   int64
}

// NewReader returns a Reader of the envelope that a function gives, from its start each time.
func NewReader(envelope func() io.Reader, open Opener) *Reader {
	return &Reader{envelope: envelope, open: open}
}

// ReadAt implements io.ReaderAt.
func (r *Reader) ReadAt(p []byte, offset int64) (int, error) {
	if r.plain == nil || offset < r.offset {
		r.Close()
		plain, w := io.Pipe()
		r.plain, r.offset = plain, 0
		go func() { w.CloseWithError(Decrypt(w, r.envelope(), r.open)) }()
	}
	skipped, err := io.CopyN(io.Discard, r.plain, offset-r.offset)
	n := 0
	if err == nil {
		n, err = io.ReadFull(r.plain, p)
	}
	if r.offset += skipped + int64(n); errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return n, err
}

// Close stops the decryption.
func (r *Reader) Close() {
	if r.plain != nil {
		_ = r.plain.Close()
	}
}
