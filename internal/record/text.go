package record

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
)

// DecodeCP949 converts CP949 (which includes EUC-KR) to UTF-8. It fails on any byte that is not CP949.
func DecodeCP949(raw string) (string, bool) {
	// KS X 1001 gained the postal mark in 2002, after the decoder's table was drawn up.
	const postalMark = "\xa2\xe8"
	decoder, start := korean.EUCKR.NewDecoder(), 0
	var text strings.Builder
	for i := 0; i < len(raw); i++ {
		if strings.HasPrefix(raw[i:], postalMark) {
			before, _ := decoder.String(raw[start:i]) // it marks a fault with U+FFFD
			text.WriteString(before + "㉾")
			start = i + len(postalMark)
		}
		if raw[i] >= utf8.RuneSelf {
			i++
		}
	}
	rest, _ := decoder.String(raw[start:])
	text.WriteString(rest)
	return text.String(), !strings.ContainsRune(text.String(), utf8.RuneError)
}

// DecodeText reads a text file as editors and spreadsheets save it.
func DecodeText(data []byte) (string, error) {
	data, _, _ = transform.Bytes(utf.BOMOverride(encoding.Nop.NewDecoder()), data)
	text, ok := string(data), utf8.Valid(data)
	if !ok {
		text, ok = DecodeCP949(text)
	}
	if text = strings.TrimRight(text, "\x00\x1a"); !ok || strings.Contains(text, "\x00") {
		return "", lang.Errorf("the text is not UTF-8, CP949, or UTF-16 with a byte-order mark")
	}
	return strings.TrimLeft(text, "\ufeff"), nil
}

// DecodeName returns a file name as text: unchanged if it is UTF-8, else read as CP949,
// else with its odd bytes written as %XX.
func DecodeName(raw string) string {
	if utf8.ValidString(raw) {
		return raw
	}
	if name, ok := DecodeCP949(raw); ok {
		return name
	}
	var name strings.Builder
	for _, c := range []byte(raw) {
		if c < utf8.RuneSelf {
			name.WriteByte(c)
		} else {
			fmt.Fprintf(&name, "%%%02X", c)
		}
	}
	return name.String()
}

// OneLine makes a package's text safe to print in a line: it cannot start another or steer a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if steers(r) {
			return ' '
		}
		return r
	}, text)
}

// steers reports whether a character can command a terminal, break a line or reorder what is shown.
func steers(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// EscapeJSON makes encoded JSON safe to print, and leaves its values exact.
// encoding/json escapes the C0 controls, but not DEL, the C1 controls or the direction characters.
func EscapeJSON(encoded []byte) []byte {
	escaped := make([]byte, 0, len(encoded))
	for _, r := range string(encoded) {
		if r > ' ' && steers(r) {
			escaped = fmt.Appendf(escaped, `\u%04x`, r)
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return escaped
}

var plainWord = regexp.MustCompile(`^[\pL\pN_/.][\pL\pN_/.:+~-]*$`)

// ShellWord returns a text as one word of a command that the user is told to type.
func ShellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Squeeze returns the form in which names and codes are compared: NFKC and lower case, without spaces, hyphens or underscores.
func Squeeze(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '-' || r == '_' || r == '\ufeff' || r == '\u200b' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(text))
}

// IsOneOf reports whether text is one of the names, once both are squeezed.
func IsOneOf(text string, names ...string) bool {
	text = Squeeze(text)
	return slices.ContainsFunc(names, func(name string) bool { return Squeeze(name) == text })
}
