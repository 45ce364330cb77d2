package standing_test

import (
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

func TestRightsFromDecisions(t *testing.T) {
	unclassified := record.Rights{Disclosure: "공개", Security: "일반"}
	viewable := record.Rights{Disclosure: "공개", ViewingScope: "전체열람"}
	checkRights(t, []rightsCase{
		{"it opens", events{revised(founder, closed), reclassified(open)}, open},
		{"it opens a restricted part", events{revised(founder, record.Rights{Disclosure: "공개", RestrictedPart: "붙임"}), reclassified(open)}, open},
		{"it opens in part", events{revised(founder, closed), reclassified(partly)}, partly},
		{"it restricts", events{revised(founder, open), reclassified(closed)}, closed},
		{"it leaves what it does not name", events{revised(founder, classified), reclassified(open)}, classified},
		{"the last one stands", events{revised(founder, open), reclassified(closed), reclassified(open), revised(founder, open)}, open},
		{"it opens over a list", events{revised(founder, open), listed(closed), reclassified(open)}, open},
		{"also over one whose revision was withdrawn", events{revised(founder, open), revised(founder, open), listed(closed), withdrawn, reclassified(open), revised(founder, open)}, open},
		{"it lifts a list's security level for good", events{revised(founder, open), listed(classified), reclassified(unclassified), revised(founder, unclassified)}, unclassified},
		{"and its viewing scope", events{revised(founder, viewable), listed(unviewable), reclassified(viewable), revised(founder, viewable)}, viewable},

		{"no revision opens over it", events{revised(founder, open), reclassified(closed), revised(founder, open)}, closed},
		{"nor declassifies", events{revised(founder, open), reclassified(classified), revised(founder, unclassified)}, classified},
		{"nor widens the viewing scope", events{revised(founder, open), reclassified(unviewable), revised(founder, viewable)}, unviewable},
		{"nor changes its ground", events{revised(founder, open), reclassified(closed), revised(founder, record.Rights{Disclosure: "비공개", Ground: "6호"})}, closed},
		{"a later revision restricts", events{revised(founder, closed), reclassified(open), revised(founder, partly)}, partly},
		{"a later list restricts", events{revised(founder, closed), reclassified(open), listed(closed)}, closed},

		{"one that only restricts does not open", events{revised(founder, closed), decided(store.Decision{Rights: open, OnlyRestricts: true})}, closed},
		{"one that only restricts binds later revisions", events{revised(founder, open), decided(store.Decision{Rights: closed, OnlyRestricts: true}), revised(founder, open)}, closed},
		{"it does not open a revision that it has not seen", events{revised(founder, closed), revised(founder, closed), decided(store.Decision{Rights: open, Revision: 1})}, closed},
		{"it does not open before its revision has arrived", events{revised(founder, closed), decided(store.Decision{Rights: open, Revision: 2})}, closed},
		{"it stops opening once its revision is withdrawn", events{revised(founder, closed), revised(founder, closed), reclassified(open), withdrawn}, closed},
		{"also if another takes that number", events{revised(founder, closed), revised(founder, closed), reclassified(open), withdrawn, revised(founder, closed)}, closed},
		{"it still restricts then", events{revised(founder, open), revised(founder, open), reclassified(closed), withdrawn}, closed},
		{"it still opens if a later revision is withdrawn", events{revised(founder, closed), reclassified(open), revised(founder, closed), withdrawn}, open},
		{"it stops opening once an earlier revision stands for the record", events{
			bound("archive", ""), revised(founder, closed), revised(custodian, closed, replacing), reclassified(open), unbound,
		}, closed},
		{"it opens the earlier revision if that is what it saw", events{
			revised(founder, closed), revised(stranger, closed, replacing), decided(store.Decision{Rights: open, Current: 1}),
		}, open},
	})
}

// actions returns those of the decisions that stand.
func actions(s *standing.Standing) []store.Action {
	var all []store.Action
	for _, d := range []*store.Decision{s.Hold, s.Approval, s.Deferral} {
		if d != nil {
			all = append(all, d.Action)
		}
	}
	return all
}

var (
	onHold       = []store.Action{store.Hold}
	withApproval = []store.Action{store.Destroy}
	withDeferral = []store.Action{store.Defer}
)

func TestHoldsApprovalsAndDeferrals(t *testing.T) {
	revision := revised(founder, open, keptFor("1년"))
	for _, c := range []struct {
		name   string
		events events
		want   []store.Action
	}{
		{"an approval", events{approved}, withApproval},
		{"an approval with a new period", events{decided(store.Decision{Retention: "3년", Action: store.Destroy})}, withApproval},
		{"a reclassification leaves an approval", events{approved, reclassified(closed)}, withApproval},
		{"a hold suspends an approval", events{approved, held}, onHold},
		{"after a release the approval no longer stands", events{approved, held, released}, nil},
		{"nor does one made under the hold", events{held, approved, released}, nil},
		{"a new approval after a release", events{approved, held, released, approved}, withApproval},
		{"a hold outlives revisions and other decisions", events{held, revision, reappraised("3년")}, onHold},
		{"a new period ends an approval", events{approved, reappraised("3년")}, nil},
		{"a deferral ends an approval", events{approved, deferred}, withDeferral},
		{"an approval ends a deferral", events{deferred, approved}, withApproval},
		{"a new period ends a deferral", events{deferred, reappraised("3년")}, nil},
		{"a deferral outlives a hold", events{deferred, held, released}, withDeferral},
		{"an approval does not cover a later revision", events{approved, revision}, nil},
		{"nor does it outlive the one that it saw", events{revision, approved, withdrawn}, nil},
		{"a release outlives the one that it saw", events{held, revision, released, withdrawn}, nil},
		{"an approval that only restricts", events{decided(store.Decision{Action: store.Destroy, OnlyRestricts: true})}, nil},
		{"a release that only restricts", events{held, decided(store.Decision{Action: store.Release, OnlyRestricts: true})}, onHold},
		{"an approval through the file", events{decided(store.Decision{Action: store.Destroy, From: "F-1"})}, withApproval},
		{"a deferral through the file", events{approved, decided(store.Decision{Action: store.Defer, From: "F-1"})}, withDeferral},
		{"a hold on the file revokes an approval", events{approved, decided(store.Decision{Action: store.Revoke, From: "F-1"})}, nil},
	} {
		got := actions(standingOf(append(events{revision}, c.events...)))
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v stand, want %v", c.name, got, c.want)
		}
	}
}

func TestWhenARecordWasLastReclassified(t *testing.T) {
	for _, c := range []struct {
		name   string
		events events
		// day is the place of the event that counts.
		day int
	}{
		{"a decision that keeps it closed", events{revised(founder, closed), reclassified(closed), reappraised("30년")}, 2},
		{"an authorised change", events{revised(founder, closed), reclassified(closed), revised(founder, partly)}, 3},
		{"not a revision that repeats the rights", events{revised(founder, closed), reclassified(closed), revised(founder, closed)}, 2},
		{"not another's change", events{revised(founder, partly), reclassified(partly), revised(stranger, closed)}, 2},
	} {
		got, want := standingOf(c.events).Reclassified, start.AddDate(0, 0, c.day)
		if !got.Equal(want) {
			t.Errorf("%s: reclassified on %v, want %v", c.name, got, want)
		}
	}
}
