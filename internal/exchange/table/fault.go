package table

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

// Wording is a kind of fault, with its message in both languages. Each takes the same arguments.
type Wording struct{ Code, English, Korean string }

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
	return Fault{line, field, w.Code, fmt.Sprintf(w.English, args...), strings.TrimPrefix(field+": ", ": ") + fmt.Sprintf(w.Korean, args...)}
}

var (
	wrongCount = Wording{"field-count", "the row has %d fields, and the table has %d", "항목 수가 %d개입니다(규격 %d개)"}
	unclearEnd = Wording{"field-count", "other rows end with a NUL, so either a field is missing from this one or its last is empty", "항목이 하나 빠졌는지 마지막 항목이 비었는지 알 수 없습니다"}
	tooLong    = Wording{"limit", "the row passes the limit of %d KiB; rows must end with a line break", "행이 %dKiB를 넘습니다"}
	notText    = Wording{"encoding", "it is not in %s, as the rest of the list is", "문자 인코딩이 %s가 아닙니다"}
	empty      = Wording{"required", "it is empty", "필수 항목이 비어 있습니다"}
	tooWide    = Wording{"width", "it has %d bytes, and at most %d are allowed", "길이가 %d바이트입니다(최대 %d)"}
	notCode    = Wording{"code", "%.40q is not in its code list", "%.40q은(는) 없는 코드입니다"}
	notNumber  = Wording{"form", "%.40q is not a number", "%.40q은(는) 숫자가 아닙니다"}
	notTime    = Wording{"form", "%.40q is not a date of the form %s", "%.40q은(는) %s 형식의 날짜가 아닙니다"}
	notFlags   = Wording{"form", "%.40q is not %d letters Y or N", "%.40q은(는) Y/N %d자리가 아닙니다"}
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
