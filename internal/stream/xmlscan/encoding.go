package xmlscan

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
)

// Encoding is a character encoding. In each, no byte of a non-ASCII character can be taken for
// markup (CP949's trail bytes are letters or above), so tokens are found before they are decoded.
type Encoding string

// The encodings that can be read.
const (
	UTF8    Encoding = "UTF-8"
	UTF16LE Encoding = "UTF-16LE"
	UTF16BE Encoding = "UTF-16BE"
	CP949   Encoding = "CP949"
	Latin1  Encoding = "ISO-8859-1"
)

var encodingLabels = map[string]Encoding{
	"": UTF8, "utf8": UTF8, "usascii": UTF8, "ascii": UTF8,
	// A file that says UTF-16 in single bytes was saved again without its declaration being changed.
	"utf16": UTF8, "utf16le": UTF8, "utf16be": UTF8,
	"euckr": CP949, "cp949": CP949, "ms949": CP949, "windows949": CP949, "xwindows949": CP949, "uhc": CP949,
	"ksc5601": CP949, "ksc56011987": CP949, "ksc56011989": CP949, "korean": CP949,
	"iso88591": Latin1, "latin1": Latin1,
}

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']`)
	labelPunctuation = strings.NewReplacer("-", "", "_", "")
)

// detect tells the encoding from a document's first bytes, and the length of its byte-order mark.
// The mark outranks the declaration, which editors leave as it was.
func detect(head []byte) (enc Encoding, mark int, err error) {
	switch {
	case bytes.HasPrefix(head, []byte{0xEF, 0xBB, 0xBF}):
		return UTF8, 3, nil
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}):
		return UTF16LE, 2, nil
	case bytes.HasPrefix(head, []byte{0xFE, 0xFF}):
		return UTF16BE, 2, nil
	case len(head) > 1 && head[0] != 0 && head[1] == 0:
		return UTF16LE, 0, nil
	case len(head) > 1 && head[0] == 0 && head[1] != 0:
		return UTF16BE, 0, nil
	}
	label := ""
	if m := declaredEncoding.FindSubmatch(head); m != nil {
		label = string(m[1])
	}
	enc, ok := encodingLabels[labelPunctuation.Replace(strings.ToLower(label))]
	if !ok {
		return "", 0, syntaxErrorf(0, "the encoding %q is not one of UTF-8, UTF-16, EUC-KR and ISO-8859-1", label)
	}
	return enc, 0, nil
}

// Width returns the bytes that an ASCII character takes.
func (e Encoding) Width() int {
	if e == UTF16LE || e == UTF16BE {
		return 2
	}
	return 1
}

// Decoder returns a decoder to UTF-8.
func (e Encoding) Decoder() *encoding.Decoder { return e.codec(unicode.IgnoreBOM).NewDecoder() }

// Encoder returns an encoder of a whole document from UTF-8. It writes a reference for a character that the encoding lacks.
func (e Encoding) Encoder() *encoding.Encoder {
	return encoding.HTMLEscapeUnsupported(e.codec(unicode.UseBOM).NewEncoder())
}

func (e Encoding) codec(mark unicode.BOMPolicy) encoding.Encoding {
	switch e {
	case UTF16LE:
		return unicode.UTF16(unicode.LittleEndian, mark)
	case UTF16BE:
		return unicode.UTF16(unicode.BigEndian, mark)
	case CP949:
		return korean.EUCKR
	case Latin1:
		return charmap.ISO8859_1
	default:
		return encoding.Nop
	}
}

// Label returns the encoding's name in an XML declaration.
func (e Encoding) Label() string {
	return strings.NewReplacer("16LE", "16", "16BE", "16", string(CP949), "EUC-KR").Replace(string(e))
}

// Narrow appends one byte for each UTF-16 code unit of raw: the character if it is ASCII, else 0x80.
func (e Encoding) Narrow(dst, raw []byte) []byte {
	low := 0
	if e == UTF16BE {
		low = 1
	}
	for i := 0; i+1 < len(raw); i += 2 {
		c := raw[i+low]
		if c >= utf8.RuneSelf || raw[i+1-low] != 0 {
			c = utf8.RuneSelf
		}
		dst = append(dst, c)
	}
	return dst
}

// decode converts raw to UTF-8, and fails on anything that is not valid in the encoding.
func (e Encoding) decode(raw []byte) (string, bool) {
	switch e {
	case UTF16LE:
		return decodeUTF16(raw, binary.LittleEndian)
	case UTF16BE:
		return decodeUTF16(raw, binary.BigEndian)
	case CP949:
		return record.DecodeCP949(string(raw))
	case Latin1:
		text, err := e.Decoder().Bytes(raw)
		return string(text), err == nil
	default:
		return string(raw), utf8.Valid(raw)
	}
}

func decodeUTF16(raw []byte, order binary.ByteOrder) (string, bool) {
	var text strings.Builder
	for ; len(raw) >= 2; raw = raw[2:] {
		r := rune(order.Uint16(raw))
		if utf16.IsSurrogate(r) {
			if raw = raw[2:]; len(raw) < 2 {
				return "", false
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(raw))); r == utf8.RuneError {
				return "", false
			}
		}
		text.WriteRune(r)
	}
	return text.String(), true
}
