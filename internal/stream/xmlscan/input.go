package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"
)

// firstRead is how much input is read at first. That grows up to readSize, which also bounds a piece of payload text.
const firstRead, readSize = 8 << 10, 128 << 10

// windowSize leaves room for what is kept of the read before.
const windowSize = readSize + 4<<10

var windows = sync.Pool{New: func() any { return new([windowSize]byte) }}

// input is a sliding window on a document. Markup is looked for in view, which has
// one byte for each code unit of raw, and is raw itself unless the document is UTF-16.
type input struct {
	r    io.ReaderAt
	end  int64
	enc  Encoding
	base int64 // offset of raw[0]
	raw  []byte
	view []byte
	pos  int // in view
	// step is the size of the last read, and window what raw began as.
	step   int
	window *[windowSize]byte
}

// release gives the window back, for another input to use. The next read takes one again.
func (in *input) release() {
	if in.window != nil {
		windows.Put(in.window)
	}
	in.base, in.raw, in.view, in.pos, in.window = in.offset(), nil, nil, 0, nil
}

// rest returns the unread part of the window.
func (in *input) rest() []byte { return in.view[in.pos:] }

// offset returns the offset of the next unread byte.
func (in *input) offset() int64 { return in.base + int64(in.pos*in.enc.Width()) }

// seek empties the window and places it at offset.
func (in *input) seek(offset int64) {
	in.base, in.raw, in.view, in.pos, in.step = offset, in.raw[:0], in.view[:0], 0, 0
}

// exhausted reports whether the window reaches the end of the input.
func (in *input) exhausted() bool { return in.base+int64(len(in.raw)) >= in.end }

// more drops what was read and extends the window. It returns io.EOF at the end of the input.
func (in *input) more() error {
	if in.exhausted() {
		return io.EOF
	}
	if in.raw == nil {
		in.window, _ = windows.Get().(*[windowSize]byte)
		in.raw = in.window[:0]
	}
	in.step = min(max(firstRead, 4*in.step), readSize)
	used := in.pos * in.enc.Width()
	in.base += int64(used)
	kept := copy(in.raw, in.raw[used:])
	from := in.base + int64(kept)
	n := int(min(int64(max(in.step, kept)), in.end-from))
	in.raw = slices.Grow(in.raw[:kept], n)[:kept+n]
	got, err := in.r.ReadAt(in.raw[kept:], from)
	in.raw, in.pos = in.raw[:kept+got], 0
	if in.enc.Width() == 1 {
		in.view = in.raw
	} else {
		in.view = in.enc.Narrow(in.view[:0], in.raw)
	}
	switch {
	case got == n:
		return nil
	case errors.Is(err, io.EOF):
		return io.ErrUnexpectedEOF
	}
	return err
}

// need extends the window until n bytes are unread or the input ends.
func (in *input) need(n int) error {
	for len(in.rest()) < n && !in.exhausted() {
		if err := in.more(); err != nil {
			return err
		}
	}
	return nil
}

// startsWith reports whether the unread part of the window starts with prefix.
func (in *input) startsWith(prefix string) bool {
	return bytes.HasPrefix(in.rest(), []byte(prefix))
}

// errTooLong is returned by find for a token past its limit.
var errTooLong = errors.New("token too long")

// find extends the window until end, given the unread bytes, returns a length that is not negative.
func (in *input) find(limit int64, end func([]byte) int) (int, error) {
	for {
		n := end(in.rest())
		if int64(n) > limit || n < 0 && int64(len(in.rest())) > limit {
			return 0, errTooLong
		}
		if n >= 0 {
			return n, nil
		}
		if err := in.more(); err != nil {
			return 0, err
		}
	}
}

// take consumes n code units and returns their raw bytes, which are valid until the window moves.
func (in *input) take(n int) []byte {
	w := in.enc.Width()
	in.pos += n
	return in.raw[(in.pos-n)*w : in.pos*w]
}

// through returns an end function for a token that opens with skip bytes and closes with closer.
func through(skip int, closer string) func([]byte) int {
	return func(b []byte) int {
		if i := bytes.Index(b[min(skip, len(b)):], []byte(closer)); i >= 0 {
			return skip + i + len(closer)
		}
		return -1
	}
}

// tagEnd finds the end of a tag, whose attribute values may hold '>'.
func tagEnd(b []byte) int {
	var quote byte
	for i, c := range b {
		switch {
		case c == '<' && i > 0:
			return i + 1 // never legal in a tag: stop here rather than run on through a payload
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1
		}
	}
	return -1
}

// doctypeEnd finds the end of a document type declaration, internal subset included.
func doctypeEnd(b []byte) int {
	inSubset := false
	for i := 0; i < len(b); {
		n := 1
		switch c := b[i]; {
		case c == '"' || c == '\'':
			n = through(1, string(c))(b[i:])
		case bytes.HasPrefix(b[i:], []byte("<!--")):
			n = through(4, "-->")(b[i:])
		case bytes.HasPrefix(b[i:], []byte("<?")):
			n = through(2, "?>")(b[i:])
		case c == '[' || c == ']':
			inSubset = c == '['
		case c == '>' && !inSubset:
			return i + 1
		}
		if n < 0 {
			break
		}
		i += n
	}
	return -1
}
