package record

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// Precision says how much of a date is known. It is empty for a whole date, with or without a time of day.
type Precision string

// The precisions of a date that is not whole.
const (
	ToYear  Precision = "year"
	ToMonth Precision = "month"
)

// Date is a date of a record, as its package states it. The zero Date is none.
type Date struct {
	// Time is the first moment that it may stand for.
	Time      time.Time `json:"time"`
	Precision Precision `json:"precision,omitempty"`
}

// partialDate matches 2012, 2012년, 2012-03, 2012. 3. and 2012년 3월.
var partialDate = regexp.MustCompile(`^([12]\d{3})\s*(?:년도?|\.|[년./-]\s*(\d\d?)\s*[월.]?)?$`)

// ParseDate reads what ParseTime does, and also a year or a month. It returns the zero Date if it cannot.
func ParseDate(text string) Date {
	m := partialDate.FindStringSubmatch(norm.NFKC.String(text))
	switch {
	case m == nil:
		return Date{Time: ParseTime(text)}
	case m[2] == "":
		return Date{ParseTime(m[1] + "-01-01"), ToYear}
	}
	first := ParseTime(fmt.Sprintf("%s-%s-01", m[1], m[2]))
	if first.IsZero() {
		return Date{}
	}
	return Date{first, ToMonth}
}

// IsZero reports whether there is no date.
func (d Date) IsZero() bool { return d.Time.IsZero() }

// Day returns the date as 2012-03-05, 2012-03 or 2012, or "".
func (d Date) Day() string { return d.Format(time.DateOnly) }

// IsMoment reports whether the date has a time of day. A year, a month and a midnight as the package states it have none.
func (d Date) IsMoment() bool {
	hour, minute, second := AsStated(d.Time).Clock()
	return !d.IsZero() && d.Precision == "" && hour+minute+second > 0
}

// String returns the date with its time and offset, if it is whole.
func (d Date) String() string { return d.Format(time.RFC3339) }

// Format spells a whole date by a layout, and any other at its own precision.
func (d Date) Format(layout string) string {
	switch {
	case d.IsZero():
		return ""
	case d.Precision == ToYear:
		layout = "2006"
	case d.Precision == ToMonth:
		layout = "2006-01"
	}
	return AsStated(d.Time).Format(layout)
}

// Last returns the last day of a year or a month, and a whole date as it is.
func (d Date) Last() time.Time {
	switch d.Precision {
	case ToYear:
		return AsStated(d.Time).AddDate(1, 0, -1)
	case ToMonth:
		return AsStated(d.Time).AddDate(0, 1, -1)
	}
	return d.Time
}

// AsStated returns a package's time at the offset that the package gave it, so that it keeps its day.
// UTC is how a system stores a moment and names no place, so that is put in Korean time.
func AsStated(t time.Time) time.Time {
	_, offset := t.Zone()
	if offset == 0 {
		return t.In(KST)
	}
	return t.In(time.FixedZone("", offset))
}

// LaterReading returns, in Korean time, the later of a moment and what its own clock showed.
// A period that is counted from it ends no earlier than by either.
func LaterReading(t time.Time) time.Time {
	_, offset := t.Zone()
	_, korean := t.In(KST).Zone()
	return t.Add(time.Duration(max(0, offset-korean)) * time.Second).In(KST)
}

// Dates are when a matter began and was completed.
type Dates struct {
	Created, Ended Date
	// Fault says why they cannot be relied on, if they cannot.
	Fault string
}

// ParseDates reads the dates of creation and completion as metadata spells them.
func ParseDates(created, ended string) Dates {
	return Dates{ParseDate(created), ParseDate(ended), DateFault(created, ended)}
}

// Dates returns the summary's.
func (s *Summary) Dates() Dates {
	return Dates{Date{s.Created, s.CreatedPrecision}, Date{s.Ended, s.EndedPrecision}, s.DateFault}
}

// TakeDates sets the summary's dates. With no date of creation, it keeps the one that stands in for that.
func (s *Summary) TakeDates(d Dates) {
	if !d.Created.IsZero() {
		s.Created, s.CreatedPrecision = d.Created.Time, d.Created.Precision
	}
	s.Ended, s.EndedPrecision, s.DateFault = d.Ended.Time, d.Ended.Precision, d.Fault
}

// PartialDates are those of a revision's dates that are only a year or a month.
type PartialDates struct {
	Created Date `json:"created,omitzero"`
	Ended   Date `json:"ended,omitzero"`
}

func (d Dates) partial() PartialDates {
	var partial PartialDates
	if d.Created.Precision != "" {
		partial.Created = d.Created
	}
	if d.Ended.Precision != "" {
		partial.Ended = d.Ended
	}
	return partial
}

// Redated returns the stored summary of revision n with the years and months that its statement has.
// Release 0.1.0 could not read those, and stored another date or none.
func (c *Claims) Redated(n int, s Summary) Summary {
	if n < 1 || n > len(c.Statements) {
		return s
	}
	partial, stored := c.Statements[n-1].Partial, s.Dates()
	s.TakeDates(Dates{cmp.Or(partial.Created, stored.Created), cmp.Or(partial.Ended, stored.Ended), stored.Fault})
	return s
}

// DateNote begins the description that says how much of a date of production is known, where its element needs a whole date.
const DateNote = "생산일자 중 확인된 부분: "

// AsNoted narrows the date of creation to the year or month that a line of a description gives, if it is the start of that.
func (d Dates) AsNoted(description string) Dates {
	for line := range strings.Lines(description) {
		text, isNote := strings.CutPrefix(line, DateNote)
		noted := ParseDate(strings.TrimSpace(text))
		if isNote && noted.Time.Equal(d.Created.Time) {
			d.Created = noted
		}
	}
	return d
}
