package identify

import (
	"encoding/csv"
	"errors"
	"io"
	"net/mail"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gabriel-vasile/mimetype"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	utf16 "golang.org/x/text/encoding/unicode"

	"archivefs/internal/content"
)

// decodeText returns the start of a text. The charset is empty for one of single bytes that is not known.
func decodeText(head []byte, size int64) (text, charset string, isText bool) {
	switch {
	case hasAt(head, 0, "\xff\xfe"):
		text, charset = decode(head[2:], utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)), "utf-16le"
	case hasAt(head, 0, "\xfe\xff"):
		text, charset = decode(head[2:], utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)), "utf-16be"
	case hasControls(string(head)):
		return decodeBareUTF16(head)
	default:
		text, charset = decodeBytes(head, size)
	}
	return text, charset, !hasControls(text)
}

func decode(data []byte, from encoding.Encoding) string {
	text, _ := from.NewDecoder().Bytes(data) // these decoders replace what is invalid
	return string(text)
}

func decodeBytes(head []byte, size int64) (text, charset string) {
	whole := head
	// The window may end inside a character.
	for int64(len(head)) < size && len(head)-len(whole) < utf8.UTFMax-1 && len(whole) > 0 && !utf8.Valid(whole) {
		whole = whole[:len(whole)-1]
	}
	if utf8.Valid(whole) {
		return strings.TrimPrefix(string(whole), "\ufeff"), "utf-8"
	}
	text = decode(head, korean.EUCKR)
	if strings.ContainsRune(strings.TrimSuffix(text, "\ufffd"), utf8.RuneError) {
		return string(head), ""
	}
	return text, "cp949"
}

// decodeBareUTF16 accepts UTF-16 with no byte order mark only if it is nearly all ASCII and Hangul.
func decodeBareUTF16(head []byte) (text, charset string, isText bool) {
	text = decode(head, utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM))
	if isKoreanOrEnglish(text) {
		return text, "utf-16le", true
	}
	text = decode(head, utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM))
	return text, "utf-16be", isKoreanOrEnglish(text)
}

func isKoreanOrEnglish(text string) bool {
	const shortest = 4
	var all, usual int
	for _, r := range text {
		all++
		if r < utf8.RuneSelf || unicode.Is(unicode.Hangul, r) {
			usual++
		}
	}
	return all >= shortest && usual*10 >= all*9 && !hasControls(text)
}

// hasControls overlooks the characters that printers and terminals use, the padding and DOS mark at the end of a text,
// and a stray character in a long one.
func hasControls(text string) bool {
	const bytesPerStray = 500
	body := strings.TrimRight(text, "\x00\x1a")
	if len(body)*2 < len(text) || strings.Contains(body, "\x00") {
		return true
	}
	strays := 0
	for _, r := range body {
		if r < ' ' && !strings.ContainsRune("\a\b\t\n\v\f\r\x1b", r) {
			strays++
		}
	}
	return strays*bytesPerStray > len(body)
}

var (
	dxfStart    = regexp.MustCompile(`^(?:999\r?\n.*\n\s*)*0\r?\nSECTION\r?\n`)
	dxfVersion  = regexp.MustCompile(`\$ACADVER\s+1\s+(AC\d{4})`)
	xmlVersion  = regexp.MustCompile(`^<\?xml\s+version\s*=\s*["'](1\.\d)`)
	rootElement = regexp.MustCompile(`(?s)^(?:<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)[^>\[]*(?:\[.*?\]\s*)?>|\s)*<(?:[\w.-]+:)?([\pL_][\pL\d_.-]*)(\s[^>]*|/)?>`)
	svgVersion  = regexp.MustCompile(`\sversion\s*=\s*["'](1\.\d)`)
	htmlDoctype = regexp.MustCompile(`(?i)<!DOCTYPE\s+html\s*(?:(>)|[^>]*?//DTD (X?HTML \d\.\d+))?`)
)

func examineText(text, charset string, size int64) finding {
	text = strings.TrimLeft(text, " \t\r\n")
	var found finding
	switch {
	case strings.HasPrefix(text, "<"):
		found = examineMarkup(text)
	case dxfStart.MatchString(text):
		found = finding{format: dxf, mark: submatch(dxfVersion, text)}
	case mimetype.Detect([]byte(text)).Is("application/json"):
		found = finding{format: content.JSON}
	case isCSV(text, size):
		found = finding{format: content.CSV}
	default:
		found = examineMail(text)
	}
	found.charset = charset
	return found
}

// submatch returns what a pattern's first group matches, or "".
func submatch(pattern *regexp.Regexp, text string) string {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	return match[1]
}

func examineMarkup(text string) finding {
	root := rootElement.FindStringSubmatch(text)
	declared := submatch(xmlVersion, text)
	if root == nil {
		root = []string{"", "", ""}
	}
	prologue, name, attributes := root[0], root[1], root[2]
	switch {
	case name == "svg":
		return finding{format: svg, mark: submatch(svgVersion, attributes)}
	case strings.EqualFold(name, "html"), htmlDoctype.MatchString(prologue):
		return finding{format: content.HTML, mark: htmlMark(prologue)}
	case declared != "":
		return finding{format: content.XML, mark: declared}
	case isListed(strings.ToLower(name), "head body meta title table div p h1 script style br font center"):
		return finding{format: content.HTML}
	// Korean notes often begin with a heading such as <붙임>, which nothing closes.
	case name != "" && (strings.Contains(attributes, "xmlns") || strings.Contains(text, "</"+name+">")):
		return finding{format: content.XML}
	}
	return finding{format: content.Plain}
}

func htmlMark(prologue string) string {
	match := htmlDoctype.FindStringSubmatch(prologue)
	switch {
	case match == nil:
		return ""
	case match[1] != "":
		return "5"
	}
	return strings.ToUpper(match[2])
}

// isCSV asks for rows of equal length, and more than two lines of prose would have by chance.
func isCSV(text string, size int64) bool {
	if size > window {
		text = text[:strings.LastIndexByte(text, '\n')+1]
	}
	rows := csv.NewReader(strings.NewReader(text))
	rows.ReuseRecord = true
	for count := 0; ; count++ {
		row, err := rows.Read()
		switch {
		case errors.Is(err, io.EOF):
			return count >= 2
		case errors.Is(err, csv.ErrQuote) && size > window:
			return count >= 2 // the window may end inside a quoted field
		case err != nil, len(row) < 2:
			return false
		case count == 0 && strings.HasPrefix(row[1], " "):
			return false
		}
	}
}

// examineMail asks for a header that only a program writes, since a memo can begin with From and To.
func examineMail(text string) finding {
	isMailbox := strings.HasPrefix(text, "From ")
	if isMailbox {
		_, text, _ = strings.Cut(text, "\n")
	}
	message, err := mail.ReadMessage(strings.NewReader(text))
	if err != nil {
		return finding{format: content.Plain}
	}
	header := message.Header
	mimeVersion := header.Get("MIME-Version")
	isAddressed := header.Get("To") != "" || header.Get("Message-ID") != "" || header.Get("Received") != ""
	switch {
	case mimeVersion == "" && header.Get("Message-ID") == "" && header.Get("Received") == "":
		return finding{format: content.Plain}
	case isMailbox:
		return finding{format: mbox}
	case !isAddressed && strings.HasPrefix(strings.ToLower(header.Get("Content-Type")), "multipart/related"):
		return finding{format: mhtml}
	}
	return finding{format: eml, mark: mimeVersion}
}
