package standing_test

import (
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

type rightsCase struct {
	name   string
	events events
	want   record.Rights
}

func checkRights(t *testing.T, cases []rightsCase) {
	t.Helper()
	for _, c := range cases {
		got := standingOf(c.events).Rights
		if got != c.want {
			t.Errorf("%s: the rights are %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestRightsFromRevisions(t *testing.T) {
	checkRights(t, []rightsCase{
		{"an authorised one opens", events{revised(founder, closed), revised(founder, open)}, open},
		{"an authorised one declassifies", events{revised(founder, classified), revised(founder, open)}, open},
		{"another restricts", events{revised(founder, open), revised(stranger, closed)}, closed},
		{"another does not declassify", events{revised(founder, classified), revised(stranger, open)}, classified},
		{"another does not undo its own restriction", events{revised(founder, open), revised(stranger, closed), revised(stranger, open)}, closed},
		{"an unverified one does not open", events{revised(founder, closed), signed(founder, open), stored(2, waiving(record.SignatureMismatch))}, closed},
		{"an authorised one's silence closes", events{revised(founder, open), revised(founder, silent)}, silent},
		{"another's silence closes", events{revised(founder, open), revised(stranger, silent)}, silent},
		{"another does not open a silent record", events{revised(founder, silent), revised(stranger, open)}, silent},
		{"nor a part of it", events{revised(founder, silent), revised(stranger, partly)}, silent},
	})
}

func TestRightsFromLists(t *testing.T) {
	viewable := record.Rights{Disclosure: "공개", ViewingScope: "전체열람"}
	// A replica that had only the first revision can have made this.
	heldElsewhere := decided(store.Decision{Action: store.Hold, Revision: 1})
	checkRights(t, []rightsCase{
		{"a list restricts", events{revised(founder, open), listed(closed)}, closed},
		{"a silent list changes nothing", events{revised(founder, open), listed(silent)}, open},
		{"a list does not open", events{revised(founder, closed), listed(open)}, closed},
		{"nor over an earlier list", events{revised(founder, open), listed(closed), listed(open)}, closed},
		{"nor a part of a silent record", events{revised(founder, silent), listed(partly)}, silent},
		{"a list gives a silent record its ground", events{revised(founder, silent), listed(closed)}, closed},
		{"a later authorised revision opens", events{revised(founder, open), listed(closed), revised(founder, open)}, open},
		{"another revision does not", events{revised(founder, open), listed(closed), revised(stranger, open)}, closed},
		{"nor an older one that arrives later", events{signed(founder, open), revised(founder, open), listed(closed), stored(1)}, closed},
		{"no revision lifts a list's security level", events{revised(founder, open), listed(classified), revised(founder, open)}, classified},
		{"a revision that repeats its viewing scope", events{revised(founder, viewable), listed(unviewable), revised(founder, viewable)}, unviewable},
		{"a revision that sets another", events{revised(founder, open), listed(unviewable), revised(founder, viewable)}, viewable},
		{"a list outlives the withdrawal of its revision", events{revised(founder, open), revised(founder, open), listed(closed), withdrawn}, closed},
		{"a later entry that saw less leaves a list's disclosure", events{revised(founder, open), revised(founder, open), listed(closed), heldElsewhere}, closed},
		{"and its viewing scope", events{revised(founder, open), revised(founder, viewable), listed(unviewable), heldElsewhere}, unviewable},
		{"and the next revision still opens", events{revised(founder, open), revised(founder, open), listed(closed), heldElsewhere, revised(founder, open)}, open},
	})
}

func TestEachValueNamesItsSource(t *testing.T) {
	security, scope := record.Rights{Security: "대외비"}, record.Rights{ViewingScope: "열람불가"}
	for _, c := range []struct {
		name   string
		events events
		want   standing.Sources
	}{
		{"revisions", events{revised(founder, open, keptFor("5년")), revised(founder, classified, keptFor("5년"))},
			standing.Sources{Disclosure: "revision 1", Security: "revision 2", Retention: "revision 1"}},
		{"two lists, and a revision after them", events{revised(founder, open), listed(security), listed(scope), revised(founder, open)},
			standing.Sources{Disclosure: "revision 1", Security: "the transfer list row 2", ViewingScope: "the transfer list row 3"}},
		{"decisions, and a revision after them", events{revised(founder, open), reclassified(closed), reclassified(security), reappraised("30년"), held, revised(founder, open)},
			standing.Sources{
				Disclosure: "the decision of Kim on 2020-03-03", Security: "the decision of Kim on 2020-03-04",
				Retention: "the decision of Kim on 2020-03-05", Hold: "the decision of Kim on 2020-03-06",
			}},
		{"a decision that could not shorten the period", events{revised(founder, open, keptFor("30년")), decided(store.Decision{Retention: "1년", OnlyRestricts: true})},
			standing.Sources{Disclosure: "revision 1", Retention: "revision 1"}},
	} {
		got := standingOf(c.events).Sources
		if got != c.want {
			t.Errorf("%s: the sources are %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestRetentionPeriod(t *testing.T) {
	first := revised(founder, open, keptFor("10년"))
	for _, c := range []struct {
		name   string
		events events
		want   string
	}{
		{"an authorised revision shortens", events{first, revised(founder, open, keptFor("1년"))}, "1년"},
		{"another does not", events{first, revised(stranger, open, keptFor("1년"))}, "10년"},
		{"another does not remove it", events{first, revised(stranger, open, keptFor("미상"))}, "10년"},
		{"another lengthens", events{first, revised(stranger, open, keptFor("영구"))}, "영구"},
		{"a decision shortens", events{first, reappraised("3년")}, "3년"},
		{"a decision lengthens", events{first, reappraised("준영구")}, "준영구"},
		{"no revision shortens a decided period", events{first, reappraised("30년"), revised(founder, open, keptFor("1년"))}, "30년"},
		{"a revision that repeats the old period leaves it", events{first, reappraised("3년"), first}, "3년"},
		{"a revision lengthens it", events{first, reappraised("3년"), revised(founder, open, keptFor("30년"))}, "30년"},
		{"a decision on a withdrawn revision does not shorten", events{first, first, reappraised("1년"), withdrawn}, "10년"},
		{"but still lengthens", events{first, first, reappraised("30년"), withdrawn}, "30년"},
	} {
		got := standingOf(c.events).Retention.Period
		if got != c.want {
			t.Errorf("%s: the period is %q, want %q", c.name, got, c.want)
		}
	}
}

func TestOnlyAuthorityMakesARecordOlder(t *testing.T) {
	for _, c := range []struct {
		signer       record.Signer
		stated, want string
	}{
		{founder, "2001-01-01", "2001-01-01"},
		{stranger, "2001-01-01", "2015-01-01"},
		{stranger, "2018-01-01", "2018-01-01"},
	} {
		s := standingOf(events{revised(founder, open, createdOn("2015-01-01")), revised(c.signer, open, createdOn(c.stated))})
		got := s.Retention.Completed()
		if !got.Equal(record.ParseTime(c.want)) {
			t.Errorf("%s states %s: it was completed on %v, want %s", c.signer.Subject, c.stated, got, c.want)
		}
	}
}
