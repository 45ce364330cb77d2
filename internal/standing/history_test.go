package standing_test

import (
	"fmt"
	"slices"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

const agency = "1234567"

var (
	founder   = record.Signer{Subject: "office", Keys: []record.KeyID{"office", "office CA", "root"}}
	renewed   = record.Signer{Subject: "office", Keys: []record.KeyID{"renewed", "root"}}
	stranger  = record.Signer{Subject: "stranger", Keys: []record.KeyID{"stranger", "root"}}
	custodian = record.Signer{Subject: "archive", Keys: []record.KeyID{"archive", "root"}}

	silent     = record.Rights{}
	open       = record.Rights{Disclosure: "공개"}
	partly     = record.Rights{Disclosure: "부분공개", Ground: "6호"}
	closed     = record.Rights{Disclosure: "비공개", Ground: "5호"}
	classified = record.Rights{Disclosure: "공개", Security: "대외비"}
	unviewable = record.Rights{Disclosure: "공개", ViewingScope: "열람불가"}

	start = time.Date(2020, time.March, 1, 12, 0, 0, 0, record.KST)
)

// history is built up in the order of the log, a day for each event.
type history struct {
	standing.History
	// made are the revisions that have been signed, whether or not they are stored.
	made []record.Statement
	days int
}

// event is something that happens to a record.
type event func(*history)

type events []event

func historyOf(all events) standing.History {
	var h history
	for _, e := range all {
		h.days++
		e(&h)
	}
	return h.History
}

func standingOf(all events) *standing.Standing {
	s := standing.Of(historyOf(all))
	return &s
}

func (h *history) now() time.Time { return start.AddDate(0, 0, h.days) }

func (h *history) newest() int { return h.Objects[len(h.Objects)-1].Revision() }

// edit changes what a revision states.
type edit func(*record.Statement)

func replacing(s *record.Statement) { s.Replaces = true }

func signatureLost(s *record.Statement) { s.Signers = nil }

func ofFile(s *record.Statement) { s.IsFile = true }

func keptFor(period string) edit { return func(s *record.Statement) { s.Period = period } }

func createdOn(day string) edit {
	return func(s *record.Statement) { s.Created = record.ParseTime(day) }
}

func signedAt(t time.Time) edit { return func(s *record.Statement) { s.Signed = t } }

// signed makes the next revision, and does not store it.
func signed(by record.Signer, rights record.Rights, edits ...edit) event {
	return func(h *history) {
		s := record.Statement{Rights: rights, Place: record.Place{Agency: agency, File: "F-1"}, Signers: []record.Signer{by}, Signed: h.now()}
		for _, edit := range edits {
			edit(&s)
		}
		h.made = append(h.made, s)
	}
}

// flaw changes what the log keeps of a package.
type flaw func(*store.ObjectSummary)

func waiving(code record.Code) flaw {
	return func(o *store.ObjectSummary) { o.Waived = []record.Code{code} }
}

func holding(documents ...record.DocumentID) flaw {
	return func(o *store.ObjectSummary) { o.Documents = documents }
}

func firstSignedBy(signers ...record.Signer) flaw {
	return func(o *store.ObjectSummary) { o.Statements[0].Signers = signers }
}

func unreadable(o *store.ObjectSummary) { o.Claims = record.Claims{} }

// stored admits the package of revision n.
func stored(n int, flaws ...flaw) event {
	return func(h *history) {
		o := store.ObjectSummary{Admitted: h.now(), Lineage: make([]string, n)}
		o.Statements = slices.Clone(h.made[:n])
		for _, flaw := range flaws {
			flaw(&o)
		}
		h.Objects = append(h.Objects, o)
		slices.SortStableFunc(h.Objects, func(a, b store.ObjectSummary) int { return a.Revision() - b.Revision() })
	}
}

// revised makes the next revision and stores it.
func revised(by record.Signer, rights record.Rights, edits ...edit) event {
	return func(h *history) {
		signed(by, rights, edits...)(h)
		stored(len(h.made))(h)
	}
}

// bound binds a key to an agency, or with none makes it a custodian's.
func bound(key record.KeyID, agency string) event {
	return func(h *history) { h.Bindings = append(h.Bindings, store.Binding{Key: key, Agency: agency}) }
}

func unbound(h *history) { h.Bindings = nil }

// listed names its row after its place among the events.
func listed(rights record.Rights) event {
	return func(h *history) {
		listing := store.Listing{Row: fmt.Sprint("row ", h.days), Revision: h.newest(), Rights: rights}
		h.Entries = append(h.Entries, standing.Entry{Listing: &listing})
	}
}

// decided logs a decision, which has seen the newest revision unless it names another.
func decided(d store.Decision) event {
	return func(h *history) {
		decision := d
		decision.Warrant = store.Warrant{By: "Kim", Made: h.now()}
		if decision.Revision == 0 {
			decision.Revision = h.newest()
		}
		h.Entries = append(h.Entries, standing.Entry{Decision: &decision})
	}
}

func reclassified(rights record.Rights) event { return decided(store.Decision{Rights: rights}) }

func reappraised(period string) event { return decided(store.Decision{Retention: period}) }

var (
	approved = decided(store.Decision{Action: store.Destroy})
	deferred = decided(store.Decision{Action: store.Defer})
	held     = decided(store.Decision{Action: store.Hold})
	released = decided(store.Decision{Action: store.Release})
)

// withdrawn takes out the latest revision.
func withdrawn(h *history) {
	h.Objects = h.Objects[:len(h.Objects)-1]
	h.made = h.made[:h.newest()]
	h.Entries = append(h.Entries, standing.Entry{Disposal: &store.Disposal{Kind: store.Withdrawn, Remaining: h.newest()}})
}
