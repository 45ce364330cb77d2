package record

import (
	"fmt"
	"regexp"
	"strconv"
	"time"

	"archivefs/internal/lang"

	"golang.org/x/text/unicode/norm"
)

// The periods that have no end (Decree 26①).
const (
	Permanent     = "영구"
	SemiPermanent = "준영구"
)

// RetentionPeriods are the periods that the law knows, from the shortest.
var RetentionPeriods = []string{"1년", "3년", "5년", "10년", "30년", SemiPermanent, Permanent}

// Retention is what is said of how long a record is kept.
type Retention struct {
	// Period is as it is spelled. For an AIP it is the last day.
	Period string `json:"retention,omitempty"`
	// Created and Ended are when the matter began and was completed. A year or a month counts as its last day.
	Created time.Time `json:"created,omitzero"`
	Ended   time.Time `json:"ended,omitzero"`
	// DateFault says why those cannot be relied on, if they cannot.
	DateFault string `json:"dateFault,omitempty"`
}

// Completed returns the later of the two dates, by its later reading.
func (r Retention) Completed() time.Time {
	created, ended := LaterReading(r.Created), LaterReading(r.Ended)
	if ended.After(created) {
		return ended
	}
	return created
}

// HasPeriod reports whether a period is given at all.
func (r Retention) HasPeriod() bool { return !IsOneOf(r.Period, "", "미상") }

// FaultNoDate is the DateFault of metadata that gives neither date.
const FaultNoDate = "it has no date"

// DateFault returns what is wrong with the dates of creation and completion, as metadata spells them, or "".
func DateFault(created, ended string) string {
	for _, text := range []string{created, ended} {
		if !IsOneOf(text, "", "미상", NoDate) && ParseDate(text).IsZero() {
			return lang.Keptf("the date %.40q cannot be read", text)
		}
	}
	if ParseDate(created).IsZero() && ParseDate(ended).IsZero() {
		return FaultNoDate
	}
	return ""
}

// Period is a retention period that has been read. Just one of its fields is set.
type Period struct {
	Years                    int
	Permanent, SemiPermanent bool
	// Until is the last moment, as an AIP states it.
	Until time.Time
}

var yearsPattern = regexp.MustCompile(`^0*([1-9]\d?)(?:년간?|years?)(?:보존)?$`)

var signOrGap = regexp.MustCompile(`-|\d[\s_]+\d`)

// squeezingChangesNumbers reports whether Squeeze would drop a sign or a range, or join two numbers, as in 3-5년.
func squeezingChangesNumbers(text string) bool { return signOrGap.MatchString(norm.NFKC.String(text)) }

// ParsePeriod reads a period. A bare number is none, since records systems also use numbers as codes.
func ParsePeriod(text string) (Period, bool) {
	years := yearsPattern.FindStringSubmatch(Squeeze(text))
	until := ParseTime(text)
	switch {
	case years != nil && !squeezingChangesNumbers(text):
		n, _ := strconv.Atoi(years[1])
		return Period{Years: n}, true
	case IsOneOf(text, Permanent, "영구보존", "permanent") || until.Year() == 9999 || until.UTC().Year() == 9999:
		return Period{Permanent: true}, true
	case IsOneOf(text, SemiPermanent, "준영구보존"):
		return Period{SemiPermanent: true}, true
	}
	return Period{Until: until}, !until.IsZero()
}

func (p Period) String() string {
	switch {
	case p.Permanent:
		return Permanent
	case p.SemiPermanent:
		return SemiPermanent
	case p.Years > 0:
		return fmt.Sprint(p.Years, "년")
	}
	return AsStated(p.Until).Format(time.DateOnly)
}

// LongerPeriod returns the one that keeps a record longer. One that is absent or cannot be read may be of any length.
// An absent one never replaces another, since the record would then have its file's.
func LongerPeriod(before, after string) string {
	a, readBefore := ParsePeriod(before)
	b, readAfter := ParsePeriod(after)
	switch {
	case b.Permanent && !a.Permanent:
		return after
	case !Retention{Period: after}.HasPeriod() || !readBefore || a.Permanent:
		return before
	case !readAfter:
		return after
	case a.SemiPermanent:
		return before
	case b.SemiPermanent || b.Years > a.Years && a.Until.IsZero() || b.Until.After(a.Until) && a.Years == 0:
		return after
	}
	return before
}
