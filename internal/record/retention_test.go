package record

import (
	"strings"
	"testing"
	"time"
)

func TestParsePeriod(t *testing.T) {
	for _, c := range []struct {
		spellings []string
		want      Period
		printed   string
	}{
		{[]string{"영구", "영 구", " 영구 ", "영구보존", "Permanent", "9999-12-31", "99991231"}, Period{Permanent: true}, "영구"},
		{[]string{"준영구", "준 영구", "준영구 보존"}, Period{SemiPermanent: true}, "준영구"},
		{[]string{"30년", "３０년", "30년 보존", "30 years"}, Period{Years: 30}, "30년"},
		{[]string{"10년", "10 년", "10\u00a0년", "１０\u3000년", "10년간"}, Period{Years: 10}, "10년"},
		{[]string{"5년", "05년"}, Period{Years: 5}, "5년"},
		{[]string{"3년"}, Period{Years: 3}, "3년"},
		{[]string{"1년", "1 year"}, Period{Years: 1}, "1년"},
		{[]string{"2030-12-31", "20301231", "2030. 12. 31.", "2030년 12월 31일"}, Period{Until: time.Date(2030, 12, 31, 0, 0, 0, 0, KST)}, "2030-12-31"},
	} {
		for _, text := range c.spellings {
			got, ok := ParsePeriod(text)
			if !ok || got != c.want || got.String() != c.printed {
				t.Errorf("ParsePeriod(%q) = %#v, %v; want %s", text, got, ok, c.printed)
			}
		}
	}
}

func TestParsePeriodGuessesNothing(t *testing.T) {
	for _, text := range []string{
		"", "미상", "년", "0년", "한시", "비영구", "영구 아님", "10개월", "10년 6개월", "30년 이상", "2030년", "2030-02-30",
		// Codes of records systems.
		"1", "05", "10", "30", "40", "９", "9999",
		// Ranges, signs and fractions.
		"3-5년", "3－5년", "3~5년", "3 5년", "3_5년", "1.5년", "-5년", "－5년",
	} {
		got, ok := ParsePeriod(text)
		if ok {
			t.Errorf("ParsePeriod(%q) = %v, and should read nothing", text, got)
		}
	}
}

func TestLongerPeriodFollowsTheOrderOfTheDecree(t *testing.T) {
	ascending := []string{"1년", "3년", "5년", "10 년", "３０년", "준영구", "영구"}
	for i, shorter := range ascending {
		for _, longer := range ascending[i:] {
			raised, lowered := LongerPeriod(shorter, longer), LongerPeriod(longer, shorter)
			if raised != longer || lowered != longer {
				t.Errorf("of %s and %s the longer is %s, and in the other order %s", shorter, longer, raised, lowered)
			}
		}
	}
}

func TestLongerPeriodNeverBringsAnEndNearer(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{"10년", "10 년", "10년"},
		{"2030-12-31", "2040-12-31", "2040-12-31"},
		{"2040-12-31", "2030-12-31", "2040-12-31"},
		// Years and a last day cannot be compared.
		{"10년", "2020-12-31", "10년"},
		{"2040-12-31", "1년", "2040-12-31"},
		// A period that cannot be read never expires.
		{"40", "30년", "40"},
		{"30년", "40", "40"},
		{"40", "영구", "영구"},
		{"영구", "40", "영구"},
		// A record with no period has its file's, which may be longer or shorter.
		{"", "1년", ""},
		{"미상", "1년", "미상"},
		{"", "영구", "영구"},
		{"30년", "", "30년"},
		{"30년", " ", "30년"},
		{"30년", "미상", "30년"},
	} {
		got := LongerPeriod(c.before, c.after)
		if got != c.want {
			t.Errorf("LongerPeriod(%q, %q) = %q, want %q", c.before, c.after, got, c.want)
		}
	}
}

func TestDateFault(t *testing.T) {
	for _, c := range []struct{ created, ended, want string }{
		{"2015-03-05", "2015-12-31", ""},
		{"20150305143000", "", ""},
		{"2015. 3. 5.", "미상", ""},
		{"", "2015년 12월 31일", ""},
		{"２０１５-０３-０５", "", ""},
		{"", "", "no date"},
		{"미상", "미상", "no date"},
		{"2015-13", "", `"2015-13" cannot be read`},
		{"00000000", "2015-12-31", `"00000000" cannot be read`},
		{"2015-03-05", "진행중", `"진행중" cannot be read`},
		{"2015-03-05", "2015-02-30", `"2015-02-30" cannot be read`},
	} {
		got := DateFault(c.created, c.ended)
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("DateFault(%q, %q) = %q, want %q", c.created, c.ended, got, c.want)
		}
	}
}

func TestAMatterIsCompletedOnItsLaterDate(t *testing.T) {
	early, late := ParseTime("2015-03-05"), ParseTime("2016-01-10")
	for _, r := range []Retention{{Created: early, Ended: late}, {Created: late, Ended: early}, {Created: late}, {Ended: late}} {
		if !r.Completed().Equal(late) {
			t.Errorf("%+v was completed on %v, want %v", r, r.Completed(), late)
		}
	}
}

func TestHasPeriod(t *testing.T) {
	for period, want := range map[string]bool{"": false, " ": false, "미상": false, "10년": true, "영구": true, "40": true} {
		got := Retention{Period: period}.HasPeriod()
		if got != want {
			t.Errorf("HasPeriod of %q = %v", period, got)
		}
	}
}
