package standing_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/standing"
)

func TestWhoMayOpenARecord(t *testing.T) {
	for _, c := range []struct {
		name     string
		bindings events
		signer   record.Signer
		want     bool
	}{
		{"the first signer", nil, founder, true},
		{"its renewed key", nil, renewed, true},
		{"another office under the same root", nil, stranger, false},
		{"a custodian", events{bound("archive", "")}, custodian, true},
		{"the first signer beside a custodian", events{bound("archive", "")}, founder, true},
		{"a signer bound to the agency", events{bound("stranger", agency)}, stranger, true},
		{"a signer below a bound CA", events{bound("office CA", agency)}, founder, true},
		{"a signer bound to another agency", events{bound("stranger", "7654321")}, stranger, false},
		{"the first subject where the agency has a binding", events{bound("office", agency)}, renewed, false},
	} {
		s := standingOf(append(c.bindings, revised(founder, closed), revised(c.signer, open)))
		if s.IsOpen() != c.want {
			t.Errorf("%s: open is %v, with %+v", c.name, s.IsOpen(), s.Revisions)
		}
	}
}

func TestObjectionToTheLastRevision(t *testing.T) {
	first := revised(founder, open, signedAt(start))
	for _, c := range []struct {
		name    string
		events  events
		want    standing.Objection
		refused bool
	}{
		{"an authorised replacement", events{first, revised(founder, open, replacing)}, standing.None, false},
		{"a hand-over", events{first, revised(stranger, open)}, standing.Harmless, false},
		{"a stranger restricts", events{first, revised(stranger, closed)}, standing.Harmless, false},
		{"a stranger loosens", events{revised(founder, closed), revised(stranger, partly)}, standing.Loosens, true},
		{"a stranger replaces", events{first, revised(stranger, open, replacing)}, standing.Replaces, true},
		{"a stranger replaces, and the package hides that", events{signed(founder, open), stored(1, holding("a")), signed(stranger, open), stored(2, holding("b"))}, standing.Replaces, true},
		{"a stranger adds a document", events{signed(founder, open), stored(1, holding("a")), signed(stranger, open), stored(2, holding("a", "b"))}, standing.Harmless, false},
		{"a hand-over after an authorised replacement", events{
			signed(founder, open), stored(1, holding("a")), signed(founder, open, replacing), signed(stranger, open), stored(3, holding("b")),
		}, standing.Harmless, false},
		{"a first revision in a bound agency's name", events{bound("office", agency), revised(stranger, open)}, standing.Unbound, true},
		{"a day older than the one before", events{first, revised(founder, open, signedAt(start.Add(-24*time.Hour)))}, standing.None, false},
		{"more than a day older", events{first, revised(founder, open, signedAt(start.Add(-25*time.Hour)))}, standing.Backdated, true},
	} {
		h := historyOf(c.events)
		s := standing.Of(h)
		got := s.Revisions[len(s.Revisions)-1].Objection
		if got != c.want {
			t.Errorf("%s: the objection is %q, want %q", c.name, got, c.want)
		}
		last := len(h.Objects) - 1
		findings := standing.Findings(standing.History{Objects: h.Objects[:last], Bindings: h.Bindings}, h.Objects[last])
		if record.Refuses(findings) != c.refused || (len(findings) == 0) != (c.want == standing.None) {
			t.Errorf("%s: the findings at ingest are %+v", c.name, findings)
		}
	}
}

func TestWhichRevisionsAnyoneMayRead(t *testing.T) {
	for _, c := range []struct {
		name   string
		events events
		want   []bool
		// current is the revision that stands for the record.
		current int
	}{
		{"an earlier closed one stays closed", events{revised(founder, closed), revised(founder, open)}, []bool{false, true}, 2},
		{"a closed record closes them all", events{revised(founder, open), revised(founder, closed)}, []bool{false, false}, 2},
		{"one that replaces without authority is closed", events{revised(founder, open), revised(stranger, open, replacing)}, []bool{true, false}, 1},
		{"an authorised one answers for it", events{revised(founder, open), revised(stranger, open, replacing), revised(founder, open)}, []bool{true, true, true}, 3},
		{"one that a list closed stays closed", events{revised(founder, open), listed(closed), revised(founder, open)}, []bool{false, true}, 2},
		{"one that a decision closed stays closed", events{revised(founder, open), revised(founder, open), reclassified(closed), reclassified(open)}, []bool{false, true}, 2},
		{"a decision opens only the one that it saw", events{revised(founder, closed), revised(founder, closed), reclassified(open), revised(founder, open)}, []bool{false, true, true}, 3},
	} {
		h := historyOf(c.events)
		s := standing.Of(h)
		var got []bool
		for i := range s.Revisions {
			got = append(got, s.RevisionIsOpen(i+1))
		}
		current := h.Objects[s.Current].Revision()
		if !slices.Equal(got, c.want) || current != c.current {
			t.Errorf("%s: open are %v and %d is current, want %v and %d", c.name, got, current, c.want, c.current)
		}
	}
}

func TestDoubtCloses(t *testing.T) {
	untrusted := waiving(record.UntrustedSigner)
	unproven := events{signed(founder, open), stored(1, untrusted)}
	disputed := events{signed(founder, open), signed(custodian, open), stored(2, firstSignedBy(stranger)), stored(1)}
	replaced := events{revised(founder, open), signed(founder, open), revised(stranger, open, replacing)}
	then := func(first events, more ...event) events { return slices.Concat(first, more) }
	for _, c := range []struct {
		name   string
		events events
		// why is part of the reason for which the record is not open, or "" if it is open.
		why string
	}{
		{"a waiver leaves the signer unproven", unproven, "untrusted-signer"},
		{"a waiver of something else", events{signed(founder, open), stored(1, waiving(record.IDConflict))}, ""},
		{"a later revision needs no waiver", then(unproven, revised(founder, open)), ""},
		{"a decision opens what is unproven", then(unproven, reclassified(open)), ""},
		{"a decision on something else does not", then(unproven, reclassified(record.Rights{Security: "일반"})), "untrusted-signer"},
		{"a decision does not vouch for a later revision", then(unproven, reclassified(open), signed(founder, open), stored(2, untrusted)), "revision 2 was admitted"},
		{"a first revision in a bound agency's name", events{bound("office", agency), revised(stranger, open)}, "authorised signer"},

		{"packages name different first signers", disputed, "disagree"},
		{"the right signer is bound", then(disputed, bound("office", agency)), ""},
		{"a longer package has no say in who signed first", events{revised(founder, closed), signed(stranger, open), stored(2, firstSignedBy(founder, stranger))}, "비공개"},
		{"nor can it start a dispute", events{revised(founder, open), signed(stranger, open), stored(2, firstSignedBy(stranger))}, ""},
		{"nor has it a say if it came first", events{signed(founder, closed), signed(stranger, open), stored(2, firstSignedBy(founder, stranger)), stored(1)}, "비공개"},

		{"the first signature is lost, and the next changes nothing", events{signed(founder, open, signatureLost), revised(founder, open)}, ""},
		{"the first signature is lost, and the next loosens", events{signed(founder, closed, signatureLost), revised(stranger, open)}, "비공개"},
		{"the first signature is lost, and the next replaces", events{signed(founder, open, signatureLost), revised(stranger, open, replacing)}, "authorised signer"},

		{"only the replacing revision is stored", events{signed(founder, open), revised(stranger, open, replacing)}, "not stored by itself"},
		{"only one before the last authorised is stored", replaced, "not stored by itself"},
		{"the last authorised one is ingested", then(replaced, stored(2)), ""},
		{"the replacing signer is bound", then(replaced, bound("stranger", "")), ""},

		{"a package cannot be read", events{revised(founder, open), signed(founder, open), stored(2, unreadable)}, "could not be read"},
		{"a decision does not open what cannot be read", events{signed(founder, open), stored(1, unreadable), reclassified(open)}, "could not be read"},
	} {
		s := standingOf(c.events)
		if s.IsOpen() != (c.why == "") || !strings.Contains(s.WhyClosed().String(), c.why) {
			t.Errorf("%s: open is %v for the reason %q, want %q", c.name, s.IsOpen(), s.WhyClosed(), c.why)
		}
	}
}
