package table

import (
	"strconv"
	"strings"
	"time"

	"archivefs/internal/record"
)

// Row is one row of a table.
type Row struct {
	Table *Table
	// Line and Offset say where it begins in its file.
	Line   int
	Offset int64
	Values []string
}

// NewRow returns an empty row.
func (t *Table) NewRow() *Row { return &Row{Table: t, Values: make([]string, len(t.Fields))} }

// Field returns the field of the ith value, with the codes that the row's own system has for it.
func (r *Row) Field(i int) *Field {
	f := r.Table.FieldAt(i, len(r.Values))
	if f.Name == Registration && r.Get(System) == taskSystem {
		return &taskRegistration
	}
	return f
}

// place returns where a field's value is, or -1 if the row has none.
func (r *Row) place(name string) int {
	i := r.Table.Index(name)
	if r.Table.Gap > 0 && i >= r.Table.Gap {
		i += max(0, len(r.Values)-len(r.Table.Fields))
	}
	if i >= len(r.Values) {
		return -1
	}
	return i
}

// Get returns a field's value, or "" if the row has no such field.
func (r *Row) Get(name string) string {
	i := r.place(name)
	if i < 0 {
		return ""
	}
	return r.Values[i]
}

// Meaning returns the meaning of a field's code, or "".
func (r *Row) Meaning(name string) string {
	i := r.place(name)
	if i < 0 {
		return ""
	}
	return r.Field(i).Meaning(r.Values[i])
}

// CodeFor returns the code that a field has for a meaning, or "".
func (r *Row) CodeFor(name, meaning string) string {
	i := r.place(name)
	if i < 0 {
		return ""
	}
	return r.Field(i).CodeFor(meaning)
}

// Number returns a field's value as a number, or 0.
func (r *Row) Number(name string) int64 {
	n, _ := strconv.ParseInt(r.Get(name), 10, 64) // Check reports one that is none
	return n
}

// Date returns a field's value as a date in Korean time, or the zero Date.
func (r *Row) Date(name string) record.Date {
	const yearDigits = 4
	value := r.Get(name)
	if len(value) <= yearDigits || len(value) > len(timeLayout) {
		return record.ParseDate(value)
	}
	at, _ := time.ParseInLocation(timeLayout[:len(value)], value, record.KST) // Check reports one that is none
	return record.Date{Time: at}
}

// Set gives a field a value, cut to its width on a character boundary. It does nothing if the table has no such field.
func (r *Row) Set(name, value string) {
	i := r.place(name)
	if i >= 0 {
		r.Values[i] = r.Field(i).fit(value)
	}
}

// Keep is Set for a value from another list, which stays as it is spelled if the field can hold it.
func (r *Row) Keep(name, value string) {
	i := r.place(name)
	if i >= 0 && r.Field(i).holds(value) {
		r.Values[i] = value
	} else {
		r.Set(name, value)
	}
}

// SetMeaning gives a field the code with a meaning, or nothing.
func (r *Row) SetMeaning(name, meaning string) { r.Keep(name, r.CodeFor(name, meaning)) }

// SetNumber gives a field a number, or nothing if it has too many digits.
func (r *Row) SetNumber(name string, n int64) {
	digits := strconv.FormatInt(n, 10)
	i := r.place(name)
	if i >= 0 && len(digits) > r.Field(i).Width {
		digits = ""
	}
	r.Set(name, digits)
}

// SetDate gives a field as much of a date as it takes. A year or a month fills only a field for a year, since its day is not known.
func (r *Row) SetDate(name string, date record.Date) {
	i := r.place(name)
	if i < 0 {
		return
	}
	layout := timeLayout[:r.Field(i).Width]
	r.Values[i] = ""
	if !date.IsZero() && (date.Precision == "" || layout == "2006") {
		r.Values[i] = record.AsStated(date.Time).Format(layout)
	}
}

// CopyFrom sets each field that another row has under the same name.
func (r *Row) CopyFrom(other *Row) {
	for _, f := range r.Table.Fields {
		value := other.Get(f.Name)
		if value != "" {
			r.Keep(f.Name, value)
		}
	}
}

// holds reports whether a value is right for the field, and can be written in it.
func (f *Field) holds(value string) bool {
	unwritable := "\x00\r\n"
	if f.isProse() {
		unwritable = "\x00\r"
	}
	return f.check(0, value) == nil && !strings.ContainsAny(value, unwritable)
}
