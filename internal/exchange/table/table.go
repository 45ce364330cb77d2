// Package table has the lists of the interchange standard (기록관리시스템과 영구기록관리시스템간 데이터 연계규격 v1.0)
// as data, with the one reader, writer and validator that walk them.
package table

import (
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/record"
)

// Type is the form of a field's value.
type Type int

// The types.
const (
	Text Type = iota
	// Number is digits, which are written with zeros before them.
	Number
	// Time is the first Width digits of YYYYMMDDhhmmss.
	Time
	// Flags is a Y or an N in each place.
	Flags
)

// Code is a value of a code list, with its meaning.
type Code struct{ Value, Meaning string }

// Field is a column.
type Field struct {
	Name string
	// Width is in bytes of CP949.
	Width    int
	Type     Type
	Codes    []Code
	Required bool
}

// Meaning returns what a code means, or "".
func (f *Field) Meaning(value string) string {
	if i := slices.IndexFunc(f.Codes, func(c Code) bool { return c.Value == value }); i >= 0 {
		return f.Codes[i].Meaning
	}
	return ""
}

// CodeFor returns the code with a meaning, or "".
func (f *Field) CodeFor(meaning string) string {
	undotted := strings.ReplaceAll(meaning, "·", "")
	for _, c := range f.Codes {
		if record.IsOneOf(undotted, strings.ReplaceAll(c.Meaning, "·", "")) {
			return c.Value
		}
	}
	return ""
}

// isProse reports whether a value may have line breaks in it.
func (f *Field) isProse() bool { return f.Type == Text && f.Width >= 80 }

// Role says what a table's rows are to the others of its batch.
type Role int

// The roles. A row that is, or is about, a file or a record has that one's key.
const (
	Alone Role = iota
	Files
	OfFile
	Records
	OfRecord
)

// Table is one list.
type Table struct {
	// Name stands in its file's name, except where Token does.
	Name, Token, Label string
	// Code is its 전송파일데이터구분 in an acknowledgement.
	Code   string
	Role   Role
	Fields []Field
	// Gap, if not 0, is the place at which a row may have further fields that our text of the standard lacks.
	Gap int
}

// extra describes a field in a gap.
var extra = Field{Width: 4000}

// FieldAt returns the ith field of a row that has count of them.
func (t *Table) FieldAt(i, count int) *Field {
	if surplus := count - len(t.Fields); t.Gap > 0 && i >= t.Gap && surplus > 0 {
		if i < t.Gap+surplus {
			f := extra
			f.Name = fmt.Sprint(ExtraName, i-t.Gap+1)
			return &f
		}
		i -= surplus
	}
	if i >= len(t.Fields) {
		return &Field{Name: fmt.Sprint(i + 1)}
	}
	return &t.Fields[i]
}

// ExtraName and a number from 1 name a field in a gap.
const ExtraName = "추가항목"

// Index returns the place of a field in a row with no more than the table's, or -1.
func (t *Table) Index(name string) int {
	return slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == name })
}
