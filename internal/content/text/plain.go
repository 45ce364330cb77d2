package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/korean"

	"archivefs/internal/record"
)

var errEncoding = errors.New("it is not text in UTF-8, UTF-16 or CP949")

// colourCode is what a log saved from a terminal has.
var colourCode = regexp.MustCompile(`\x1b\[[0-9;]*[mK]`)

func readPlain(d *document) error {
	raw, err := d.whole()
	if err != nil {
		return err
	}
	text, err := decode(raw, "")
	if strings.Contains(text, "\x1b[") {
		text = colourCode.ReplaceAllString(text, "")
	}
	d.out.write(text)
	return err
}

// decode converts a file to UTF-8. The bytes outrank the declared encoding, which editors leave as it was.
func decode(raw []byte, declared string) (string, error) {
	// DOS ends a file with Ctrl-Z, and some programs pad one with zeros.
	const padding = "\x00\x1a"
	order := utf16Order(raw)
	if order != nil {
		return strings.TrimRight(strings.TrimPrefix(decodeUTF16(raw, order), "\ufeff"), padding), nil
	}
	trimmed := bytes.TrimRight(raw, padding)
	if len(trimmed) == 0 {
		return "", errEncoding
	}
	text := strings.TrimPrefix(string(trimmed), "\ufeff")
	if utf8.ValidString(text) || hasFewFaults(text) {
		return strings.ToValidUTF8(text, "\ufffd"), nil
	}
	encoding, err := htmlindex.Get(declared)
	if err != nil || encoding == korean.EUCKR || strings.HasPrefix(strings.ToLower(declared), "utf") {
		return decodeCP949(text)
	}
	return encoding.NewDecoder().String(text)
}

// utf16Order returns the byte order of UTF-16, or nil for anything else. Without a byte-order mark
// it goes by the ASCII characters, since even Korean has spaces and line ends.
func utf16Order(raw []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}):
		return binary.LittleEndian
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}):
		return binary.BigEndian
	case len(raw)%2 != 0 || utf8.Valid(raw) && bytes.IndexByte(raw[:len(raw)-1], 0) < 0:
		return nil
	}
	little, big := countASCII(raw, binary.LittleEndian), countASCII(raw, binary.BigEndian)
	const unitsForEach = 20
	switch {
	case max(little, big) < 2 || unitsForEach*max(little, big) < len(raw)/2:
		return nil
	case big > little:
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func countASCII(raw []byte, order binary.ByteOrder) (count int) {
	for ; len(raw) >= 2; raw = raw[2:] {
		unit := order.Uint16(raw)
		if unit >= ' ' && unit <= '~' || unit == '\t' || unit == '\r' || unit == '\n' {
			count++
		}
	}
	return count
}

// decodeUTF16 marks each fault with U+FFFD, and ignores an odd last byte.
func decodeUTF16(raw []byte, order binary.ByteOrder) string {
	var text strings.Builder
	for ; len(raw) >= 2; raw = raw[2:] {
		r := rune(order.Uint16(raw))
		if utf16.IsSurrogate(r) && len(raw) >= 4 {
			r = utf16.DecodeRune(r, rune(order.Uint16(raw[2:])))
			if r != utf8.RuneError {
				raw = raw[2:]
			}
		}
		text.WriteRune(r)
	}
	return text.String()
}

// hasFewFaults reports whether at most one in 25 of the characters beyond ASCII is faulty.
// Old systems cut fields in the middle of a character, which should not cost the whole file.
func hasFewFaults(text string) bool {
	var wide, faults int
	for _, r := range text {
		if r >= utf8.RuneSelf {
			wide++
		}
		if r == utf8.RuneError {
			faults++
		}
	}
	return 25*faults <= wide
}

func decodeCP949(raw string) (string, error) {
	text, _ := record.DecodeCP949(raw) // it marks each fault
	if !hasFewFaults(text) || isMostlyExtension(raw) {
		return "", errEncoding
	}
	return text, nil
}

// isMostlyExtension reports whether most double-byte characters are the rare syllables that CP949 adds to EUC-KR.
// Shift JIS and Windows-1252 often pass for those.
func isMostlyExtension(raw string) bool {
	const firstOfEUC = 0xA1
	var pairs, added int
	for i := 0; i+1 < len(raw); i++ {
		if raw[i] < utf8.RuneSelf {
			continue
		}
		pairs++
		if raw[i] < firstOfEUC || raw[i+1] < firstOfEUC {
			added++
		}
		i++
	}
	return 2*added > pairs
}
