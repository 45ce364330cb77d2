package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// output gathers paragraphs. One that begins inside another, as a footnote or a text box does, is put after it,
// so that it never splits a word.
type output struct {
	body []byte
	// open has the paragraphs that have not ended, the innermost last. It is never empty.
	open []paragraph
	// size counts the bytes in both, and full is set once some have been refused.
	size int
	full bool
	// hasPictures tells a scan from an empty document.
	hasPictures bool
}

type paragraph struct {
	// at is its place in the body.
	at   int
	text []byte
}

func newOutput() *output { return &output{open: make([]paragraph, 1)} }

// write adds to the present paragraph.
func (o *output) write(text string) {
	if len(text) > MaxText-o.size {
		o.full = true
		return
	}
	o.size += len(text)
	p := &o.open[len(o.open)-1]
	p.text = append(p.text, text...)
}

// begin starts a paragraph inside the present one.
func (o *output) begin() { o.open = append(o.open, paragraph{at: len(o.body)}) }

// end ends the paragraph that was begun last.
func (o *output) end() {
	o.endLine()
	o.open = o.open[:len(o.open)-1]
}

// endLine moves the present paragraph's text to the body, unless it is blank.
func (o *output) endLine() {
	p := &o.open[len(o.open)-1]
	line := bytes.TrimSpace(p.text)
	o.size -= len(p.text)
	if len(line) > 0 {
		line = append(line, '\n')
		o.body = slices.Insert(o.body, p.at, line...)
		o.size += len(line)
	}
	p.at, p.text = len(o.body), p.text[:0]
}

// writeParagraph adds a whole paragraph.
func (o *output) writeParagraph(text string) {
	o.begin()
	o.write(text)
	o.end()
}

func (o *output) finish() (string, error) {
	if o.full {
		return "", errTooMuchText
	}
	o.endLine()
	return string(o.body), nil
}

// tidy returns text in NFC, as trimmed lines that are not blank, without what would hide a word from a search.
func tidy(text string) (string, error) {
	var body strings.Builder
	for line := range strings.Lines(norm.NFC.String(strings.Map(plainRune, text))) {
		line = strings.TrimSpace(line)
		if line != "" {
			body.WriteString(line)
			body.WriteByte('\n')
		}
	}
	if body.Len() > MaxText {
		return "", errTooMuchText
	}
	return body.String(), nil
}

func plainRune(r rune) rune {
	const softHyphen, zeroWidthSpace, wordJoiner, byteOrderMark, objectMark = 0xAD, 0x200B, 0x2060, 0xFEFF, 0xFFFC
	switch r {
	case '\t':
		return r
	case '\n', '\r', '\v', '\f', '\u0085', '\u2028', '\u2029':
		return '\n'
	case softHyphen, zeroWidthSpace, wordJoiner, byteOrderMark, objectMark:
		return -1
	}
	switch {
	case isSyllable(r):
		return r
	case unicode.IsSpace(r) || isBroken(r):
		return ' '
	case unicode.Is(unicode.Bidi_Control, r):
		return -1
	}
	return r
}

// collapseSpace makes each run of markup's white space one space.
func collapseSpace(text []byte) string {
	collapsed := make([]byte, 0, len(text))
	for i, c := range text {
		switch {
		case !isMarkupSpace(c):
			collapsed = append(collapsed, c)
		case i == 0 || !isMarkupSpace(text[i-1]):
			collapsed = append(collapsed, ' ')
		}
	}
	return string(collapsed)
}

func isMarkupSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }
