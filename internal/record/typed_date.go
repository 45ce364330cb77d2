package record

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
)

// NoDate stands in an element that must hold a date and time when none is known. ParseTime reads it as no time.
const NoDate = "0001-01-01T00:00:00Z"

// TypedDate is a date as a person has given it. The zero value is one that is not known.
type TypedDate struct {
	Date
	// Serial is set if it was a spreadsheet's count of days.
	Serial bool
}

// String spells as much as is known, in a form that ParseTypedDate reads.
func (d TypedDate) String() string {
	switch {
	case d.IsZero():
		return "미상"
	case d.Precision != "" || d.Time.Format("15:04:05.999999999Z07:00") == "00:00:00+09:00":
		return d.Day()
	}
	return d.Time.Format(time.RFC3339Nano)
}

var (
	shortYear    = regexp.MustCompile("^['‘’`](\\d\\d)(\\D.*)?$")
	dangiYear    = regexp.MustCompile(`^단기\s*(4\d{3})(.*)$`)
	fourDigits   = regexp.MustCompile(`^\d{4}$`)
	serialNumber = regexp.MustCompile(`^[1-9]\d{4}(\.\d+)?$`)
	// twoReadings matches 2012.1, which a spreadsheet also makes of 2012.10, and 20123, a month or a serial date.
	twoReadings = regexp.MustCompile(`^(\d{4}\.1|(19|20)\d\d[1-9])$`)
)

const (
	// dangiOffset is the years by which 단기, the official era from 1948 to 1961, is ahead.
	dangiOffset = 2333
	// Years outside these are slips, or of another era.
	firstYear, lastYear = 1000, 2999
)

// ParseTypedDate reads a date that a person has typed. A year of two digits, such as '12, is the last such up to now.
func ParseTypedDate(text string, now time.Time) (TypedDate, error) {
	spelled := strings.Join(strings.Fields(norm.NFKC.String(text)), " ")
	if IsOneOf(spelled, "", "미상", "불명", "불상", "연도미상", "년도미상", "일자미상", "unknown", NoDate) {
		return TypedDate{}, nil
	}
	if twoReadings.MatchString(spelled) {
		return TypedDate{}, lang.Errorf("%.80q can be read as two dates; write it as 2012-03 or 2012-03-05", text)
	}
	date, err := parseSpelledDate(withFullYear(spelled, now))
	if err != nil {
		return TypedDate{}, fmt.Errorf("%.80q %w", text, err)
	}
	return date, nil
}

func parseSpelledDate(text string) (TypedDate, error) {
	date := TypedDate{Date: ParseDate(text)}
	switch {
	case fourDigits.MatchString(text) && date.IsZero():
		date.Time = ParseTime(text + "-01-01") // for the message below
	case serialNumber.MatchString(text):
		date = serialDate(text)
	case date.Time.IsZero():
		date.Time = parseWithMonthName(text)
	}
	n := date.Time.Year()
	switch {
	case date.Time.IsZero():
		return TypedDate{}, lang.Errorf("is not a date that exists, in a form such as 2012-03-05, 2012-03 or 2012")
	case n > 4200 && n < 4400:
		return TypedDate{}, lang.Errorf("is in the year %d; if that is of the 단기 era, write 단기 before it, or the year %d", n, n-dangiOffset)
	case n < firstYear || n > lastYear && n != 9999:
		return TypedDate{}, lang.Errorf("is in the year %d", n)
	}
	return date, nil
}

// parseWithMonthName reads the English forms in which the day cannot be taken for the month.
func parseWithMonthName(text string) time.Time {
	for _, layout := range []string{"2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"} {
		day, err := time.ParseInLocation(layout, text, KST)
		if err == nil {
			return day
		}
	}
	return time.Time{}
}

// withFullYear spells out a year of two digits or of the 단기 era. It drops the apostrophe that marks a cell as text.
func withFullYear(text string, now time.Time) string {
	short, dangi := shortYear.FindStringSubmatch(text), dangiYear.FindStringSubmatch(text)
	switch {
	case short != nil:
		digits, _ := strconv.Atoi(short[1])
		return strconv.Itoa(now.Year()-(now.Year()-digits)%100) + short[2]
	case dangi != nil:
		year, _ := strconv.Atoi(dangi[1])
		return strconv.Itoa(year-dangiOffset) + dangi[2]
	}
	return strings.TrimPrefix(text, "'")
}

// serialDate reads a count of days in the 1900 date system (ECMA-376, 18.17.4.1).
func serialDate(text string) TypedDate {
	days, _ := strconv.ParseFloat(text, 64)
	elapsed := time.Duration(days * float64(24*time.Hour)).Round(time.Second)
	return TypedDate{Date: Date{Time: time.Date(1899, 12, 30, 0, 0, 0, 0, KST).Add(elapsed)}, Serial: true}
}
