package cli

import (
	"math"
	"regexp"
	"strconv"
	"time"

	"archivefs/internal/lang"
)

const day = 24 * time.Hour

var daysPattern = regexp.MustCompile(`^([0-9]+(?:\.[0-9]+)?)([dwy])(.*)$`)

// Duration is a flag for a length of time. Besides Go's units it has d, w and y: 1, 7 and 365 days.
type Duration struct{ time.Duration }

// Days returns a Duration of n days.
func Days(n int) Duration { return Duration{time.Duration(n) * day} }

// Set implements pflag.Value.
func (d *Duration) Set(text string) error {
	var days float64
	if m := daysPattern.FindStringSubmatch(text); m != nil {
		days, _ = strconv.ParseFloat(m[1], 64)
		days *= map[string]float64{"d": 1, "w": 7, "y": 365}[m[2]]
		text = "0s" + m[3]
	}
	rest, err := time.ParseDuration(text)
	if err != nil || rest < 0 || days*float64(day)+float64(rest) >= math.MaxInt64 {
		return lang.Errorf("give a length of time such as 90s, 45m, 12h, 30d, 2w or 1y")
	}
	d.Duration = time.Duration(days*float64(day)) + rest
	return nil
}

func (d *Duration) String() string {
	switch {
	case d.Duration == 0:
		return "0"
	case d.Duration%day == 0:
		return strconv.FormatInt(int64(d.Duration/day), 10) + "d"
	}
	return d.Duration.String()
}

// Type implements pflag.Value.
func (*Duration) Type() string { return "DURATION" }
