package record

import (
	"fmt"
	"regexp"
	"strconv"
	"time"

	"archivefs/internal/lang"

	"golang.org/x/text/unicode/norm"
)

// KST is the zone of a time that names none.
var KST = lang.KST

var timeLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00",
	time.DateTime, "2006-01-02T15:04", "2006-01-02 15:04", time.DateOnly, "20060102150405", "200601021504", "20060102",
	"2006-01-02T15:04Z07:00", "2006-01-02Z07:00", "20060102150405Z0700", "20060102T150405Z0700", "20060102T150405",
	"2006.01.02 15:04:05", "2006.01.02", "2006/01/02 15:04:05", "2006/01/02",
}

// ParseTime reads a date or time as records systems write them. It returns the zero time if it cannot.
func ParseTime(text string) time.Time {
	text = spelledInDigits(text)
	for _, layout := range timeLayouts {
		if t, err := time.ParseInLocation(layout, text, KST); err == nil && t.UTC().Year() > 1 && t.UTC().Year() <= 9999 {
			if _, offset := t.Zone(); max(offset, -offset) <= 14*60*60 {
				return t
			}
		}
	}
	return time.Time{}
}

// EndOf returns the last moment that a time may stand for: a date with no time of day is the whole day.
func EndOf(t time.Time) time.Time {
	if hour, minute, second := t.Clock(); hour+minute+second == 0 {
		return t.AddDate(0, 0, 1).Add(-time.Second)
	}
	return t
}

// FormatTime spells a time as packages have it, in Korean time.
func FormatTime(t time.Time) string { return t.In(KST).Format(time.RFC3339) }

// FormatUTC spells a time as the programs print it.
func FormatUTC(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// koreanTime matches 2012년 3월 5일 (월) 오후 2시 30분, 2012. 3. 5. 14:30 and the like.
var koreanTime = regexp.MustCompile(`^(\d{4})\s*[년./-]\s*(\d\d?)\s*[월./-]\s*(\d\d?)\s*[일.]?\s*(?:\(?[월화수목금토일](?:요일)?\)?)?` +
	`(?:\s*(오전|오후)?\s*(\d\d?)\s*[시:]\s*(?:(\d\d?)\s*[분:]?\s*(?:(\d\d?)\s*초?)?)?\s*([AP]M)?)?$`)

// spelledInDigits turns a time as people and spreadsheets spell it into one of timeLayouts.
func spelledInDigits(text string) string {
	m := koreanTime.FindStringSubmatch(norm.NFKC.String(text))
	if m == nil {
		return text
	}
	number := func(i int) int {
		n, _ := strconv.Atoi(m[i])
		return n
	}
	hour := number(5)
	if half := m[4] + m[8]; half != "" && hour <= 12 {
		if hour %= 12; half == "오후" || half == "PM" {
			hour += 12
		}
	}
	return fmt.Sprintf("%s-%02d-%02d %02d:%02d:%02d", m[1], number(2), number(3), hour, number(6), number(7))
}
