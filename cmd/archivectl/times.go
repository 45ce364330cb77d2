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
	case !d.IsMoment():
		return lang.Verbatim(d.Day())
	}
	return lang.Phrasef("%s", d.Time)
}

// spellRetention gives a script a retention period as its package states it.
func (o *output) spellRetention(retention string) string {
	if o.reader().isScript() {
		return retention
	}
	return lifecycle.SpellRetention(retention)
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
