package record_test

import (
	"strings"
	"testing"
	"time"

	"archivefs/internal/record"
)

var typedNow = time.Date(2026, 6, 1, 0, 0, 0, 0, record.KST)

func TestParseTypedDateKeepsWhatIsKnown(t *testing.T) {
	for text, want := range map[string]string{
		"2012": "2012", "2012년도": "2012", "２０１２년 ３월": "2012-03", "2012. 3.": "2012-03", "2012-01": "2012-01", "2012.10": "2012-10",
		"'12. 3. 5.": "2012-03-05", "’98.12.31": "1998-12-31", "'2012-03-05": "2012-03-05", "20120305": "2012-03-05", "단기 4290년 3월 5일": "1957-03-05",
		"40973": "2012-03-05", "40973.5": "2012-03-05T12:00:00+09:00", "2008-12-18T00:00:00+10:00": "2008-12-18T00:00:00+10:00",
		"5 Mar 2012": "2012-03-05", "미상": "미상", "": "미상", record.NoDate: "미상",
	} {
		got, err := record.ParseTypedDate(text, typedNow)
		if err != nil || got.String() != want {
			t.Errorf("%q is %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseTypedDateDoesNotGuess(t *testing.T) {
	for text, want := range map[string]string{
		"2012-02-30": "not a date", "2012-13": "not a date", "12.3.5": "not a date", "03/05/2012": "not a date", "120305": "not a date", "7": "not a date",
		"2012.1": "two dates", "20123": "two dates", "4290.3.5": "1957", "0212-03-05": "year 212",
	} {
		got, err := record.ParseTypedDate(text, typedNow)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is %s, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestOnlyATypedNumberIsYears(t *testing.T) {
	typed, ok := record.ParseTypedPeriod("10")
	if !ok || typed.Years != 10 {
		t.Errorf("a typed 10 is %+v", typed)
	}
	if _, ok := record.ParsePeriod("10"); ok {
		t.Error("a stored 10 is read")
	}
	for _, text := range []string{"40", "0", "1O년", "3-5", "4290-03-05"} {
		if _, ok := record.ParseTypedPeriod(text); ok {
			t.Errorf("%q is read", text)
		}
	}
}

func FuzzParseTypedDate(f *testing.F) {
	for _, seed := range []string{"2012년 3월", "'12. 3. 5.", "40973.25", "단기 4290"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		date, err := record.ParseTypedDate(text, typedNow)
		if err != nil {
			return
		}
		again, err := record.ParseTypedDate(date.String(), typedNow)
		if err != nil || !again.Time.Equal(date.Time) || again.Precision != date.Precision {
			t.Errorf("%q is %s, which is read as %s, %v", text, date, again, err)
		}
	})
}
