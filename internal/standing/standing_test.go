package standing_test

import (
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

func TestWhatARecordHasFromItsFile(t *testing.T) {
	file := revised(founder, open, ofFile, keptFor("10년"))
	plain := revised(founder, open)
	fiveYears := revised(founder, open, keptFor("5년"))
	for _, c := range []struct {
		name         string
		file, record events
		rights       record.Rights
		period       string
		actions      []store.Action
	}{
		{"its security level", events{revised(founder, classified, ofFile)}, events{plain}, classified, "", nil},
		{"its viewing scope", events{revised(founder, unviewable, ofFile)}, events{plain}, unviewable, "", nil},
		{"its level, over the record's own decision", events{file, reclassified(classified)}, events{plain, reclassified(record.Rights{Security: "일반"})}, classified, "10년", nil},
		{"not its disclosure", events{revised(founder, closed, ofFile)}, events{plain}, open, "", nil},
		{"nothing that opens", events{file, reclassified(record.Rights{Security: "일반"})}, events{revised(founder, classified)}, classified, "10년", nil},

		{"its period, if the record has none", events{file}, events{plain}, open, "10년", nil},
		{"its period, if the record's is unknown", events{file}, events{revised(founder, open, keptFor("미상"))}, open, "10년", nil},
		{"not its period, if the record has one", events{file}, events{fiveYears}, open, "5년", nil},
		{"nor if the record's cannot be read", events{file}, events{revised(founder, open, keptFor("40"))}, open, "40", nil},
		{"its decided period, if that is longer", events{file, reappraised("30년")}, events{fiveYears}, open, "30년", nil},
		{"not a shorter one, if the record was not appraised", events{file, reappraised("1년")}, events{fiveYears}, open, "5년", nil},
		{"a shorter one that was decided for the record too", events{file, reappraised("1년")}, events{fiveYears, decided(store.Decision{Retention: "1년", From: "F-1"})}, open, "1년", nil},
		{"not its period, over the record's own decision", events{file, reappraised("30년")}, events{fiveYears, reappraised("3년")}, open, "3년", nil},

		{"its hold, which suspends an approval", events{file, held}, events{fiveYears, approved}, open, "5년", onHold},
		{"not a hold that is released", events{file, held, released}, events{fiveYears}, open, "5년", nil},
		{"not its release, for the record's own hold", events{file, held, released}, events{fiveYears, held}, open, "5년", onHold},
		{"not its approval, if the record was not appraised", events{file, approved}, events{fiveYears}, open, "5년", nil},
	} {
		s := standingOf(c.record)
		s.InheritFromFile(standingOf(c.file), "F-1")
		if s.Rights != c.rights || s.Retention.Period != c.period || !slices.Equal(actions(s), c.actions) {
			t.Errorf("%s: got %+v, %q and %v; want %+v, %q and %v", c.name, s.Rights, s.Retention.Period, actions(s), c.rights, c.period, c.actions)
		}
	}
}

func TestWhatARecordHasFromAFork(t *testing.T) {
	for _, c := range []struct {
		name      string
		fork, own events
		rights    record.Rights
		actions   []store.Action
	}{
		{"its restrictions", events{revised(stranger, closed)}, events{revised(founder, open)}, closed, nil},
		{"nothing that opens", events{revised(stranger, open), reclassified(open)}, events{revised(founder, closed)}, closed, nil},
		{"its hold", events{revised(stranger, open), held}, events{revised(founder, open), approved}, open, onHold},
		{"not its approval", events{revised(stranger, open), approved}, events{revised(founder, open)}, open, nil},
	} {
		s := standingOf(c.own)
		s.InheritFromFork(standingOf(c.fork), "fork")
		if s.Rights != c.rights || !slices.Equal(actions(s), c.actions) {
			t.Errorf("%s: got %+v and %v; want %+v and %v", c.name, s.Rights, actions(s), c.rights, c.actions)
		}
	}
}

func TestWhichFileARecordIsIn(t *testing.T) {
	moved := func(s *record.Statement) { s.File = "F-2" }
	otherAgency := func(s *record.Statement) { s.Agency = "7654321" }
	file := standingOf(events{revised(founder, open, ofFile)})
	for _, c := range []struct {
		name   string
		events events
		want   bool
	}{
		{"it names the file", events{revised(founder, open)}, true},
		{"it is the file", events{revised(founder, open, ofFile)}, false},
		{"it names another agency's", events{revised(founder, open, otherAgency)}, false},
		{"an authorised revision moves it out", events{revised(founder, open), revised(founder, open, moved)}, false},
		{"another cannot", events{revised(founder, open), revised(stranger, open, moved)}, true},
	} {
		got := standingOf(c.events).IsIn(file)
		if got != c.want {
			t.Errorf("%s: in the file is %v", c.name, got)
		}
	}
}
