package xmlscan

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"archivefs/internal/lang"
)

var (
	lineEnds       = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	attributeSpace = strings.NewReplacer("\n", " ", "\t", " ")
	predefined     = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}
)

// isChar is the Char production (XML 1.0, 2.2).
func isChar(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || r >= 0x20 && r <= 0xD7FF ||
		r >= 0xE000 && r <= 0xFFFD || r >= 0x10000 && r <= unicode.MaxRune
}

// nameStart and nameRest are the NameStartChar and NameChar productions (2.3), less the colon.
var (
	nameStart = &unicode.RangeTable{
		R16: []unicode.Range16{
			{Lo: 'A', Hi: 'Z', Stride: 1}, {Lo: '_', Hi: '_', Stride: 1}, {Lo: 'a', Hi: 'z', Stride: 1},
			{Lo: 0xC0, Hi: 0xD6, Stride: 1}, {Lo: 0xD8, Hi: 0xF6, Stride: 1}, {Lo: 0xF8, Hi: 0x2FF, Stride: 1},
			{Lo: 0x370, Hi: 0x37D, Stride: 1}, {Lo: 0x37F, Hi: 0x1FFF, Stride: 1}, {Lo: 0x200C, Hi: 0x200D, Stride: 1},
			{Lo: 0x2070, Hi: 0x218F, Stride: 1}, {Lo: 0x2C00, Hi: 0x2FEF, Stride: 1}, {Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
			{Lo: 0xF900, Hi: 0xFDCF, Stride: 1}, {Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
		},
		R32: []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
	}
	nameRest = &unicode.RangeTable{R16: []unicode.Range16{
		{Lo: '-', Hi: '.', Stride: 1}, {Lo: '0', Hi: '9', Stride: 1}, {Lo: 0xB7, Hi: 0xB7, Stride: 1},
		{Lo: 0x300, Hi: 0x36F, Stride: 1}, {Lo: 0x203F, Hi: 0x2040, Stride: 1},
	}}
)

// IsNCName reports whether s is a name without a colon.
func IsNCName(s string) bool {
	for i, r := range s {
		if !unicode.Is(nameStart, r) && (i == 0 || !unicode.Is(nameRest, r)) {
			return false
		}
	}
	return s != ""
}

func isQName(s string) bool {
	prefix, local, qualified := strings.Cut(s, ":")
	return IsNCName(prefix) && (!qualified || IsNCName(local))
}

// reference resolves the text between '&' and ';'. Only character references
// and the five predefined entities exist, because no DTD is ever read.
func reference(name string) (rune, error) {
	if r, ok := predefined[name]; ok {
		return r, nil
	}
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		return 0, fmt.Errorf("&%.40s; is an entity, and entities are never loaded", name)
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 21)
	if err != nil || !isChar(rune(n)) {
		return 0, fmt.Errorf("&%.40s; is not a character that XML allows", name)
	}
	return rune(n), nil
}

func unescape(s string) (string, error) {
	if !strings.Contains(s, "&") {
		return s, nil
	}
	out := make([]byte, 0, len(s))
	for {
		before, after, found := strings.Cut(s, "&")
		out = append(out, before...)
		if !found {
			return string(out), nil
		}
		name, rest, closed := strings.Cut(after, ";")
		if !closed {
			return "", fmt.Errorf("'&' starts no reference")
		}
		r, err := reference(name)
		if err != nil {
			return "", err
		}
		out, s = utf8.AppendRune(out, r), rest
	}
}

type attribute struct{ name, value string }

// splitTag splits the inside of a start tag into its name and normalised attributes (3.3.3).
func splitTag(tag string) (name string, attrs []attribute, err error) {
	end := strings.IndexAny(tag+" ", Space)
	name, tag = tag[:end], tag[end:]
	if !isQName(name) {
		return "", nil, fmt.Errorf("%.40q is not an element name", name)
	}
	for len(attrs) <= MaxAttributes {
		rest := strings.TrimLeft(tag, Space)
		if rest == "" {
			break
		}
		key, value, _ := strings.Cut(rest, "=")
		key, value = strings.TrimRight(key, Space), strings.TrimLeft(value, Space)
		if len(rest) == len(tag) || !isQName(key) || value == "" || value[0] != '"' && value[0] != '\'' {
			return "", nil, fmt.Errorf("<%s> has a broken attribute at %.40q", name, rest)
		}
		var closed bool
		if value, tag, closed = strings.Cut(value[1:], value[:1]); !closed {
			return "", nil, fmt.Errorf("the attribute %s of <%s> is not closed", key, name)
		}
		if value, err = unescape(attributeSpace.Replace(value)); err != nil {
			return "", nil, err
		}
		attrs = append(attrs, attribute{key, value})
	}
	return name, attrs, nil
}

// CheckText returns an error for text that XML cannot hold.
func CheckText(text string) error {
	if !utf8.ValidString(text) {
		return lang.Errorf("the text is not UTF-8")
	}
	for _, r := range text {
		if !isChar(r) {
			return lang.Errorf("the text has the character %U, which XML cannot hold", r)
		}
	}
	return nil
}
