package record_test

import (
	"encoding/json"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestADateKeepsItsDayAndPrecision(t *testing.T) {
	for _, c := range []struct {
		text, day, last string
		year            int
	}{
		{"2008-12-18T00:00:00+10:00", "2008-12-18", "2008-12-18", 2008},
		{"2009-01-01T00:00:00+11:00", "2009-01-01", "2009-01-01", 2009},
		{"2008-12-31T23:00:00-05:00", "2008-12-31", "2008-12-31", 2008},
		{"2014-12-31T15:00:00Z", "2015-01-01", "2015-01-01", 2015},
		{"2012", "2012", "2012-12-31", 2012},
		{"2012년", "2012", "2012-12-31", 2012},
		{"2012-02", "2012-02", "2012-02-29", 2012},
		{"2012. 3.", "2012-03", "2012-03-31", 2012},
		{"2012년 3월", "2012-03", "2012-03-31", 2012},
		{"2012-13", "", "", 0},
		{"4290", "", "", 0},
	} {
		var read, stored record.Summary
		read.TakeDates(record.ParseDates(c.text, ""))
		encoded, err := json.Marshal(read)
		testenv.Check(t, err)
		testenv.Check(t, json.Unmarshal(encoded, &stored))
		last := record.Date{Time: record.NewStatement(&stored, nil).Created}.Format(time.DateOnly)
		if stored.Date() != c.day || stored.Year() != c.year || last != c.last || (stored.DateFault == "") != (c.day != "") {
			t.Errorf("%s: got %s in %d, until %s, with the fault %q", c.text, stored.Date(), stored.Year(), last, stored.DateFault)
		}
	}
}

func TestAYearIsNoTimeAndNoPeriod(t *testing.T) {
	_, isPeriod := record.ParsePeriod("2012")
	if isPeriod || !record.ParseTime("2012").IsZero() {
		t.Error("2012 is read as a moment")
	}
}

func TestAStatementRedatesASummaryStoredWithoutItsYear(t *testing.T) {
	var read record.Summary
	read.TakeDates(record.ParseDates("2012", "2013-03"))
	claims := record.Claims{Statements: []record.Statement{record.NewStatement(&read, nil)}}
	got := claims.Redated(1, record.Summary{Created: record.ParseTime("2015-06-01")})
	if got.Date() != "2012" || got.Dates().Ended.Day() != "2013-03" {
		t.Errorf("got %+v", got.Dates())
	}
}
