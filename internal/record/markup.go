package record

import (
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// NewMarkupEscaper returns a writer that makes XML or HTML safe to print, by writing as character references
// all that could steer a terminal, but for line feeds. Close writes what is left.
func NewMarkupEscaper(w io.Writer) io.WriteCloser { return transform.NewWriter(w, markupEscaper{}) }

type markupEscaper struct{ transform.NopResetter }

func (markupEscaper) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		text := src[read : read+size]
		if r == utf8.RuneError || r != '\n' && steers(r) {
			text = fmt.Appendf(nil, "&#x%X;", r)
		}
		if len(text) > len(dst)-written {
			return written, read, transform.ErrShortDst
		}
		written += copy(dst[written:], text)
		read += size
	}
	return written, read, nil
}
