package payload

import (
	"bytes"

	"archivefs/internal/stream/xmlscan"
)

// minFullLine keeps the end of a line, with which a piece may begin, from being taken for the width.
const minFullLine = 60

// appendTrimmedLines drops line ends and indentation, which is all the white space that most text has.
func appendTrimmedLines(dst, text []byte) []byte {
	for len(text) > 0 {
		line := text
		if i := bytes.IndexByte(text, '\n'); i >= 0 {
			line, text = text[:i], text[i+1:]
		} else {
			text = nil
		}
		width := len(line)
		for len(line) > 0 && xmlscan.IsSpace(line[0]) {
			line = line[1:]
		}
		for len(line) > 0 && xmlscan.IsSpace(line[len(line)-1]) {
			line = line[:len(line)-1]
		}
		dst = append(dst, line...)
		// Lines of the same width need no search. Any white space that this lets through fails the decoding.
		for width >= minFullLine && width == len(line) && len(text) > width && text[width] == '\n' && text[0] > ' ' && text[width-1] > ' ' {
			dst, text = append(dst, text[:width]...), text[width+1:]
		}
	}
	return dst
}
