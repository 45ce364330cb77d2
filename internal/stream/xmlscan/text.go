package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"
)

const (
	cdataOpen  = "<![CDATA["
	cdataClose = "]]>"
	// lookahead is enough to see a whole delimiter or character reference.
	lookahead = 32
)

// Mark is a place in payload text from which it can be read again.
type Mark struct {
	Offset  int64
	InCDATA bool
}

// Text streams the character data of a payload element: references resolved, line ends
// normalised, CDATA sections unwrapped and comments dropped. Unless the document is
// UTF-8, a character that is not ASCII comes out as bytes of 0x80 or above that mean nothing more.
type Text struct {
	in    *input
	cdata bool
	// bounded is set when the text ends with the input rather than at an end tag.
	bounded bool
	out     []byte
}

// NewText reads payload text from a mark to the offset at which its end tag starts.
func NewText(r io.ReaderAt, enc Encoding, from Mark, end int64) *Text {
	return &Text{in: &input{r: r, enc: enc, base: from.Offset, end: end}, cdata: from.InCDATA, bounded: true}
}

// Mark returns the place where the next piece starts.
func (t *Text) Mark() Mark { return Mark{Offset: t.in.offset(), InCDATA: t.cdata} }

// Release gives back the memory of a text that is not read to its end.
func (t *Text) Release() {
	if t.bounded {
		t.in.release()
	}
}

// Encoding returns the encoding of the document.
func (t *Text) Encoding() Encoding { return t.in.enc }

// Next returns the next piece, which is valid until the next call, or io.EOF.
func (t *Text) Next() ([]byte, error) {
	for {
		if err := t.in.need(lookahead); err != nil {
			return nil, err
		}
		if len(t.in.rest()) == 0 {
			if t.bounded {
				t.in.release()
				return nil, io.EOF
			}
			return nil, t.cutShort()
		}
		if piece, err := t.characters(); len(piece) > 0 || err != nil {
			return piece, err
		}
		if err := t.markup(); err != nil {
			return nil, err
		}
	}
}

func (t *Text) cutShort() error {
	return syntaxErrorf(t.in.end, "the file ends inside a document's data: it is cut short")
}

// characters consumes what the window holds before the next markup. It copies
// nothing unless there is a reference or a carriage return to deal with.
func (t *Text) characters() ([]byte, error) {
	run := t.run()
	if bytes.IndexByte(run, '\r') < 0 && (t.cdata || bytes.IndexByte(run, '&') < 0) {
		t.in.pos += len(run)
		return run, nil
	}
	t.out = t.out[:0]
	for len(run) > 0 {
		plain := run
		if i := bytes.IndexByte(run, '&'); i >= 0 && !t.cdata {
			plain = run[:i]
		}
		t.out = appendLines(t.out, plain)
		t.in.pos += len(plain)
		if run = run[len(plain):]; len(run) == 0 {
			break
		}
		end := bytes.IndexByte(run[:min(len(run), lookahead/2)], ';')
		if end < 0 {
			return nil, syntaxErrorf(t.in.offset(), "'&' starts no character reference")
		}
		r, err := reference(string(run[1:end]))
		if err != nil {
			return nil, syntaxErrorf(t.in.offset(), "%v", err)
		}
		t.out = utf8.AppendRune(t.out, r)
		t.in.pos += end + 1
		run = run[end+1:]
	}
	return t.out, nil
}

// run returns the unread bytes before the next markup, less any tail that the
// window's edge may have split: a CRLF, a reference or the end of a CDATA section.
func (t *Text) run() []byte {
	run := t.in.rest()
	closer := "<"
	if t.cdata {
		closer = cdataClose
	}
	if i := bytes.Index(run, []byte(closer)); i >= 0 {
		return run[:i]
	}
	if t.in.exhausted() {
		return run
	}
	if t.cdata {
		run = run[:len(run)-len(cdataClose)+1]
	} else if tail := len(run) - lookahead/2; bytes.IndexByte(run[tail:], '&') >= 0 {
		return run[:tail+bytes.LastIndexByte(run[tail:], '&')]
	}
	return bytes.TrimSuffix(run, []byte("\r"))
}

// appendLines appends text with each CRLF or lone CR turned into LF.
func appendLines(dst, text []byte) []byte {
	for {
		i := bytes.IndexByte(text, '\r')
		if i < 0 {
			return append(dst, text...)
		}
		dst, text = append(dst, text[:i]...), text[i+1:]
		if len(text) == 0 || text[0] != '\n' {
			dst = append(dst, '\n')
		}
	}
}

// markup consumes the delimiter or comment that is next. It returns io.EOF at an end tag.
func (t *Text) markup() error {
	switch in := t.in; {
	case t.cdata:
		t.cdata = false
		in.pos += len(cdataClose)
	case in.startsWith(cdataOpen):
		t.cdata = true
		in.pos += len(cdataOpen)
	case in.startsWith("<!--"):
		n, err := in.find(MaxMetadataBytes, through(4, "-->"))
		switch {
		case errors.Is(err, io.EOF):
			return t.cutShort()
		case errors.Is(err, errTooLong):
			return limitErrorf(in.offset(), "a comment is longer than %d MiB", MaxMetadataBytes>>20)
		}
		in.pos += n
		return err
	case in.startsWith("</") && !t.bounded:
		return io.EOF
	default:
		return syntaxErrorf(in.offset(), "there is markup inside a document's Base64 text")
	}
	return nil
}
