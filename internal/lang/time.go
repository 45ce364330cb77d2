package lang

import (
	"math"
	"time"

	"github.com/dustin/go-humanize"
)

// KST is Korean time, which has had no daylight saving since 1988.
var KST = time.FixedZone("KST", 9*60*60)

// Time spells a moment: in English in UTC, as JSON and the log have it, and in Korean in Korean time.
func (l Language) Time(t time.Time) string {
	if l == Korean {
		return t.In(KST).Format("2006-01-02 15:04:05 MST")
	}
	return t.UTC().Format(time.RFC3339)
}

// StatedTime is a moment that a package states. In English it keeps the package's own zone.
type StatedTime time.Time

// In implements Translatable.
func (t StatedTime) In(l Language) string {
	if l == Korean {
		return l.Time(time.Time(t))
	}
	return time.Time(t).Format(time.RFC3339)
}

func (t StatedTime) String() string { return t.In(English) }

// Age is how long ago something was, roughly.
type Age struct{ Then, Now time.Time }

var koreanAges = []humanize.RelTimeMagnitude{
	{D: time.Minute, Format: "%d초 %s", DivBy: time.Second},
	{D: time.Hour, Format: "%d분 %s", DivBy: time.Minute},
	{D: humanize.Day, Format: "%d시간 %s", DivBy: time.Hour},
	{D: humanize.Year, Format: "%d일 %s", DivBy: humanize.Day},
	{D: math.MaxInt64, Format: "%d년 %s", DivBy: humanize.Year},
}

// In implements Translatable.
func (a Age) In(l Language) string {
	if l == Korean {
		return humanize.CustomRelTime(a.Then, a.Now, "전", "후", koreanAges)
	}
	return humanize.RelTime(a.Then, a.Now, "ago", "from now")
}

func (a Age) String() string { return a.In(English) }
