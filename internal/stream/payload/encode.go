package payload

import (
	"io"

	"github.com/segmentio/asm/base64"
)

// lineBytes fill a line of 76 characters.
const lineBytes = 57

// base64Writer writes a line end, and then lines that each have one.
type base64Writer struct {
	w             io.Writer
	pending, text []byte
}

// NewBase64Writer returns a writer of Base64 in lines. Close writes the last, and leaves w open.
func NewBase64Writer(w io.Writer) io.WriteCloser { return &base64Writer{w: w, text: []byte("\n")} }

func (b *base64Writer) Write(p []byte) (int, error) {
	b.pending = append(b.pending, p...)
	return len(p), b.flush(len(b.pending) - len(b.pending)%lineBytes)
}

func (b *base64Writer) Close() error { return b.flush(len(b.pending)) }

func (b *base64Writer) flush(n int) error {
	for at := 0; at < n; at += lineBytes {
		line := b.pending[at:min(n, at+lineBytes)]
		start := len(b.text)
		b.text = append(b.text, make([]byte, base64.StdEncoding.EncodedLen(len(line))+1)...)
		base64.StdEncoding.Encode(b.text[start:], line)
		b.text[len(b.text)-1] = '\n'
	}
	_, err := b.w.Write(b.text)
	b.pending, b.text = append(b.pending[:0], b.pending[n:]...), b.text[:0]
	return err
}
