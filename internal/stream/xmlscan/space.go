package xmlscan

import "bytes"

// Space is the white space of XML.
const Space = " \t\r\n"

// IsSpace reports whether c is in Space.
func IsSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t') }

// StripSpace removes all white space.
func StripSpace(s string) string { return string(StripSpaceBytes([]byte(s))) }

// StripSpaceBytes removes all white space, in place. It takes one kind at a time,
// because a vector search for one byte far outruns a loop that tests for four.
func StripSpaceBytes(b []byte) []byte {
	for _, space := range []byte("\n\r \t") {
		kept := bytes.IndexByte(b, space)
		if kept < 0 {
			continue
		}
		for rest := b[kept+1:]; len(rest) > 0; {
			n := bytes.IndexByte(rest, space)
			if n < 0 {
				n = len(rest)
			}
			kept += copy(b[kept:], rest[:n])
			rest = rest[min(n+1, len(rest)):]
		}
		b = b[:kept]
	}
	return b
}
