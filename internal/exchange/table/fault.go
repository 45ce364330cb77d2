package table

import (
	"strings"
	"time"
	"unicode/utf8"

	"archivefs/internal/lang"
)

// Wording is a kind of fault.
type Wording struct{ code, format string }

// NewWording returns a kind of fault. Its format must be a literal, with an entry in the catalogue.
func NewWording(code, format string) Wording { return Wording{code, format} }

// Fault is something wrong with a row, or with a list if Line is 0.
type Fault struct {
	Line    int    `json:"line"`
	Field   string `json:"field,omitempty"`
	Code    string `json:"code"`
	Message string `json:"message"`
	// Korean is for the reply.
	Korean string `json:"korean"`
}

// At makes a fault.
func (w Wording) At(line int, field string, args ...any) Fault {
	message := lang.Phrasef(w.format, args...)
	return NewFault(line, field, w.code, message.String(), message.In(lang.Korean))
}

// NewFault makes a fault from its message in each language.
func NewFault(line int, field, code, english, korean string) Fault {
	return Fault{line, field, code, english, afterField(field, korean)}
}

// In implements lang.Translatable. It names the field, and not the line.
func (f Fault) In(l lang.Language) string {
	if l == lang.Korean {
		return f.Korean
	}
	return afterField(f.Field, f.Message)
}

func afterField(field, message string) string {
	if field == "" {
		return message
	}
	return field + ": " + message
}

var (
	wrongCount = NewWording("field-count", "the row has %d fields, and the table has %d")
	unclearEnd = NewWording("field-count", "other rows end with a NUL, so either a field is missing from this one or its last is empty")
	tooLong    = NewWording("limit", "the row passes the limit of %d KiB; rows must end with a line break")
	notText    = NewWording("encoding", "it is not in %s, as the rest of the list is")
	empty      = NewWording("required", "it is empty")
	tooWide    = NewWording("width", "it has %d bytes, and at most %d are allowed")
	notCode    = NewWording("code", "%.40q is not in its code list")
	notNumber  = NewWording("form", "%.40q is not a number")
	notTime    = NewWording("form", "%.40q is not a date of the form %s")
	notFlags   = NewWording("form", "%.40q is not %d letters Y or N")
)

const timeLayout = "20060102150405"

// Width returns the bytes that a text takes in CP949, in which all but ASCII take two.
func Width(text string) (n int) {
	for _, r := range text {
		if n++; r >= utf8.RuneSelf {
			n++
		}
	}
	return n
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// Check returns what is wrong with the row's values.
func (r *Row) Check() (faults []Fault) {
	for i, value := range r.Values {
		fault := r.Table.FieldAt(i, len(r.Values)).check(r.Line, value)
		if fault != nil {
			faults = append(faults, *fault)
		}
	}
	return faults
}

func (f *Field) check(line int, value string) *Fault {
	switch {
	case value == "" && f.Required:
		return new(empty.At(line, f.Name))
	case value == "":
	case f.Codes != nil && f.Meaning(value) == "":
		return new(notCode.At(line, f.Name, value))
	case f.Type == Time && !isTime(value, f.Width):
		return new(notTime.At(line, f.Name, value, "YYYYMMDDhhmmss"[:f.Width]))
	case f.Type == Number && !isDigits(value):
		return new(notNumber.At(line, f.Name, value))
	case f.Type == Flags && (len(value) != f.Width || strings.Trim(value, "YN") != ""):
		return new(notFlags.At(line, f.Name, value, f.Width))
	case len(value) > f.Width && Width(value) > f.Width:
		return new(tooWide.At(line, f.Name, Width(value), f.Width))
	}
	return nil
}

func isTime(value string, width int) bool {
	_, err := time.Parse(timeLayout[:width], value)
	return err == nil && len(value) == width
}
