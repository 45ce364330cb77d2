package main

import (
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
)

// spellDate gives a script a date as its package states it. A person gets a day as a day, and a moment in the zone of the other times.
func (o *output) spellDate(d record.Date) lang.Phrase {
	switch {
	case o.reader().isScript():
		return lang.Verbatim(d.String())
	case d.Format(time.TimeOnly) == "00:00:00" || d.Format(time.TimeOnly) == d.String():
		return lang.Verbatim(d.Format(time.DateOnly))
	}
	return lang.Phrasef("%s", d.Time)
}

// spellRetention gives a person the last day of an AIP's retention, which the package states as a moment in UTC.
func (o *output) spellRetention(retention string) string {
	period, _ := record.ParsePeriod(retention)
	if period.Until.IsZero() || o.reader().isScript() {
		return retention
	}
	return string(lifecycle.DayOf(record.LaterReading(period.Until)))
}

// spellDay gives the day of a moment in the zone of the output's other times.
func (o *output) spellDay(t time.Time) string {
	switch {
	case t.IsZero():
		return "-"
	case o.reader().isScript():
		return t.UTC().Format(time.DateOnly)
	}
	return t.In(record.KST).Format(time.DateOnly)
}
