package table

import (
	"bufio"
	"cmp"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
)

// Writer writes a list, with a NUL between fields and CRLF after each row.
type Writer struct {
	out *bufio.Writer
	// UTF8 stands in for CP949.
	UTF8 bool
}

// NewWriter returns a writer of CP949.
func NewWriter(w io.Writer) *Writer { return &Writer{out: bufio.NewWriter(w)} }

var notWritable = NewWording("encoding", "it has %q, which a list in %s cannot hold")

// Check returns what would keep a row from being written as it is.
func (w *Writer) Check(row *Row) []Fault {
	faults := row.Check()
	for i, value := range row.Values {
		f := row.Table.FieldAt(i, len(row.Values))
		for _, r := range value {
			if r == 0 || r == '\r' || r == '\n' && !f.isProse() || !w.UTF8 && !inCP949(r) {
				faults = append(faults, notWritable.At(row.Line, f.Name, r, map[bool]string{false: "CP949", true: "UTF-8"}[w.UTF8]))
				break
			}
		}
	}
	return faults
}

func inCP949(r rune) bool {
	if r < utf8.RuneSelf || r >= '가' && r <= '힣' {
		return true
	}
	_, err := korean.EUCKR.NewEncoder().String(string(r))
	return err == nil
}

// Write writes a row that Check would pass, or whose values came through Set or from another list.
// It reports false if it had to write ? for what CP949 lacks. An error is kept for Flush.
func (w *Writer) Write(row *Row) (whole bool) {
	text := strings.Join(row.Values, "\x00") + "\r\n"
	whole = true
	if !w.UTF8 {
		plain := strings.Map(orQuestionMark, text)
		whole = plain == text
		text, _ = korean.EUCKR.NewEncoder().String(plain) // it has only what can be encoded
	}
	_, _ = w.out.WriteString(text)
	return whole
}

func orQuestionMark(r rune) rune {
	if !inCP949(r) {
		return '?'
	}
	return r
}

// Flush writes what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }

// Plain returns a text as a list can hold it: on one line, and with ? for what CP949 lacks.
func Plain(text string) string {
	return strings.Map(orQuestionMark, record.OneLine(norm.NFC.String(text)))
}

// fit makes any value one that the field can hold.
func (f *Field) fit(value string) string {
	value, width := Plain(f.Normalise(value)), 0
	for i, r := range value {
		if width += Width(string(r)); width > f.Width {
			return strings.TrimSpace(value[:i])
		}
	}
	return value
}

// shownNumber matches a whole number as a spreadsheet may show it: 33,573 or 33573.00, but not 33.000, which may be thousands.
var shownNumber = regexp.MustCompile(`^(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.00?)?$`)

// codeWidth is that of an agency's or a section's code.
const codeWidth = 7

// plainSpace makes ordinary the spaces that CP949 lacks, and drops those of no width. Both come with text from web pages.
func plainSpace(r rune) rune {
	switch {
	case r == '\u200b' || r == '\u2060' || r == '\ufeff':
		return -1
	case unicode.Is(unicode.Zs, r) && r != '\u3000':
		return ' '
	}
	return r
}

// Normalise undoes what people and spreadsheets do to a value: it reads a code's meaning, a date in any spelling, and lost zeros.
func (f *Field) Normalise(value string) string {
	value = strings.Trim(norm.NFC.String(strings.Map(plainSpace, strings.ReplaceAll(value, "\r\n", "\n"))), padding)
	width := 0
	switch code, _, _ := strings.Cut(value, ":"); {
	case value == "":
	case f.Codes != nil:
		value, width = cmp.Or(f.CodeFor(value), code), f.Width
	case f.Type == Time && !isDigits(value):
		if at := record.ParseTime(value); !at.IsZero() {
			value = record.AsStated(at).Format(timeLayout[:f.Width])
		}
	case f.Type == Number || f.Width == codeWidth && (strings.HasSuffix(f.Name, Section) || strings.HasSuffix(f.Name, "기관코드")):
		width = f.Width
	case strings.HasSuffix(f.Name, RecordNumber) && len(value) > f.Width-codeWidth:
		width = f.Width // a section's code and then a serial, where a shorter one is a serial alone
	case strings.HasSuffix(f.Name, FileSerial):
		width = 6 // as 전자문서 has it
	}
	if width > 0 && shownNumber.MatchString(value) {
		whole, _, _ := strings.Cut(value, ".")
		value = strings.ReplaceAll(whole, ",", "")
	}
	if value != "" && isDigits(value) {
		value = strings.Repeat("0", max(0, width-len(value))) + value
	}
	return value
}
