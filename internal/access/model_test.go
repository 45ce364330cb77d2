package access_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// The signers besides the agency's own, fixture.Signer. The last is under no trusted root.
var (
	renewedKey   = sync.OnceValue(func() *fixture.Identity { return fixture.Root().Issue("견본기관 기록관", fixture.ECKey(), nil) })
	strangerKey  = sync.OnceValue(func() *fixture.Identity { return fixture.Root().Issue("다른기관", fixture.ECKey(), nil) })
	custodianKey = sync.OnceValue(func() *fixture.Identity { return fixture.Root().Issue("기록원", fixture.ECKey(), nil) })
	outsiderKey  = sync.OnceValue(func() *fixture.Identity {
		return fixture.NewRoot("other").Issue("견본기관 기록관", fixture.ECKey(), nil)
	})
)

// modelRevision is a revision of the one record that a history is about.
type modelRevision struct {
	signer             *fixture.Identity
	closed, classified bool
	// document is the text of its one document.
	document string
	data     []byte
}

// field is one of the three things that close a record.
type field int

const (
	disclosure field = iota
	security
	viewingScope
)

func (r modelRevision) restricts(f field) bool {
	return f == disclosure && r.closed || f == security && r.classified
}

// ruling is what a list or a decision has said of one field.
type ruling struct {
	field         field
	isList, opens bool
	// newest and current are the highest revision that was stored then, and the one that stood for the record.
	newest, current int
}

// model says who may read the record, from what has been done to the store and by none of its code.
type model struct {
	revisions []modelRevision
	// stored are the revisions whose own packages are in the store, in order.
	stored                      []int
	rulings                     []ruling
	custodian, agencyHasBinding bool
}

func (m *model) newest() int {
	if len(m.stored) == 0 {
		return 0
	}
	return m.stored[len(m.stored)-1]
}

func (m *model) store(n int) {
	if !slices.Contains(m.stored, n) {
		m.stored = append(m.stored, n)
		slices.Sort(m.stored)
	}
}

// withdrawNewest also ends the openings that were decided with that revision in view.
func (m *model) withdrawNewest() {
	m.stored = m.stored[:len(m.stored)-1]
	m.rulings = slices.DeleteFunc(m.rulings, func(r ruling) bool { return r.opens && r.newest > m.newest() })
}

// proven reports whether a stored package has revision n in it, and no signature of the outsider's.
func (m *model) proven(n int) bool {
	return slices.ContainsFunc(m.stored, func(last int) bool {
		return last >= n && !slices.ContainsFunc(m.revisions[:last], func(r modelRevision) bool { return r.signer == outsiderKey() })
	})
}

func (m *model) authorised(n int) bool {
	signer := m.revisions[n-1].signer
	switch {
	case !m.proven(n):
		return false
	case signer == custodianKey() && m.custodian:
		return true
	case m.agencyHasBinding:
		return signer == fixture.Signer()
	}
	return signer.Certificate.Subject.String() == m.revisions[0].signer.Certificate.Subject.String()
}

// lastAuthorised returns 0 if no revision is.
func (m *model) lastAuthorised() int {
	n := m.newest()
	for n > 0 && !m.authorised(n) {
		n--
	}
	return n
}

// lastGenuine returns the last revision before any that replaces the document behind the back of someone with authority.
func (m *model) lastGenuine() int {
	if !m.agencyHasBinding && !m.proven(1) {
		return m.newest()
	}
	n := max(1, m.lastAuthorised())
	for n < m.newest() && m.revisions[n].document == m.revisions[n-1].document {
		n++
	}
	return n
}

// current returns the revision that stands for the record.
func (m *model) current() int {
	current := m.stored[0]
	for _, n := range m.stored {
		if n <= m.lastGenuine() {
			current = n
		}
	}
	return current
}

// counts is false for an opening that was decided on a later revision than now stands for the record.
func (m *model) counts(r ruling) bool { return !r.opens || r.current <= m.current() }

// allows reports whether one field leaves the record open.
func (m *model) allows(f field) bool {
	// Revisions up to overruled no longer restrict. Only an authorised one after listedAt lifts a list's disclosure.
	overruled, listedAt, barred := max(0, m.lastAuthorised()-1), 0, false
	for _, r := range m.rulings {
		switch {
		case r.field != f || !m.counts(r):
		case r.opens:
			overruled, listedAt, barred = max(overruled, r.newest), 0, false
		case r.isList && f == disclosure:
			listedAt = max(listedAt, r.newest)
		default:
			barred = true
		}
	}
	if barred || listedAt > 0 && m.lastAuthorised() <= listedAt {
		return false
	}
	return !slices.ContainsFunc(m.revisions[overruled:m.newest()], func(r modelRevision) bool { return r.restricts(f) })
}

// openedSince reports whether a decision has opened a field with revision n in view.
func (m *model) openedSince(f field, n int) bool {
	return slices.ContainsFunc(m.rulings, func(r ruling) bool { return r.field == f && r.opens && m.counts(r) && r.newest >= n })
}

// staysClosed reports whether revision n restricts itself, and no decision has overruled that.
func (m *model) staysClosed(n int) bool {
	r := m.revisions[n-1]
	return r.closed && !m.openedSince(disclosure, n) || r.classified && !m.openedSince(security, n)
}

func (m *model) inDoubt() bool {
	if !m.proven(m.newest()) {
		return !m.openedSince(disclosure, m.newest())
	}
	genuine := m.lastAuthorised() > 0 && m.lastAuthorised() <= m.current() && m.current() <= m.lastGenuine()
	return !genuine && !m.openedSince(disclosure, m.current())
}

// public returns the document that anyone may read, or "".
func (m *model) public() string {
	if m.newest() == 0 || m.inDoubt() || !m.allows(disclosure) || !m.allows(security) || !m.allows(viewingScope) {
		return ""
	}
	return m.revisions[m.current()-1].document
}

// play is one history on its way.
type play struct {
	model
	*archivetest.Env
	chance *rand.Rand
	steps  []string

	withdrawals int
}

func (p *play) oneIn(n int) bool { return p.chance.IntN(n) == 0 }

func newPlay(t *testing.T, seed uint64) *play {
	t.Helper()
	p := &play{Env: archivetest.New(t), chance: rand.New(rand.NewPCG(seed, 1))}
	signers := []*fixture.Identity{fixture.Signer(), fixture.Signer(), renewedKey(), strangerKey(), strangerKey(), custodianKey(), custodianKey(), outsiderKey()}
	var before *fixture.NEO2
	document := ""
	for n := range 4 {
		r := modelRevision{signer: signers[p.chance.IntN(len(signers))], closed: p.oneIn(3), classified: p.oneIn(10)}
		if n == 0 && !p.oneIn(5) {
			r.signer = fixture.Signer()
		}
		if n == 0 || p.oneIn(3) {
			document = fmt.Sprint("Content", n)
		}
		r.document = document
		before = &fixture.NEO2{Revises: before, Signer: r.signer, Documents: []fixture.Document{{Name: "a.txt", Data: []byte(document)}}, Edit: r.edit}
		r.data = before.Bytes()
		p.revisions = append(p.revisions, r)
		p.note("revision %d by %s: closed %v, classified %v, %s", n+1, r.signer.Certificate.Subject.CommonName, r.closed, r.classified, document)
	}
	return p
}

// edit changes the newest layer, which comes first.
func (r modelRevision) edit(xml string) string {
	if r.closed {
		xml = closing(xml)
	}
	if r.classified {
		xml = fixture.Replace(">일반<", ">대외비<")(xml)
	}
	return xml
}

func (p *play) note(format string, args ...any) {
	p.steps = append(p.steps, fmt.Sprintf(format, args...))
}

func (p *play) step() {
	n := 1 + p.chance.IntN(len(p.revisions))
	switch p.chance.IntN(16) {
	case 0, 1:
		p.transfer(n)
	case 2:
		p.custodian = !p.custodian
		p.bind(custodianKey(), "", p.custodian)
	case 3:
		p.agencyHasBinding = !p.agencyHasBinding
		p.bind(fixture.Signer(), "9990001", p.agencyHasBinding)
	case 4:
		p.note("reindex")
		testenv.Check(p.T, p.RebuildIndex())
	case 5:
		p.note("a flipped bit in the index")
		p.Close()
		p.flipIn(filepath.Join(p.IndexDir(), "db-*", "*.sst"))
	case 6, 7, 8, 9:
		if p.newest() == 0 {
			p.ingest(n)
		}
		p.decide()
	case 10, 11:
		if len(p.stored) < 2 {
			p.ingest(n)
		} else {
			p.withdraw()
		}
	default:
		p.ingest(n)
	}
}

func (p *play) decide() {
	if p.newest() == 0 {
		return
	}
	choices := []struct {
		ruling
		lifecycle.Wording
	}{
		{ruling{field: disclosure, opens: true}, lifecycle.Wording{Disclosure: "공개"}},
		{ruling{field: security, opens: true}, lifecycle.Wording{Security: "일반"}},
		{ruling{field: viewingScope, opens: true}, lifecycle.Wording{ViewingScope: "전체열람"}},
		{ruling{field: disclosure}, lifecycle.Wording{Disclosure: "비공개(5호)"}},
		{ruling{field: security}, lifecycle.Wording{Security: "대외비"}},
		{ruling{field: viewingScope}, lifecycle.Wording{ViewingScope: "열람불가"}},
	}
	choice := choices[0]
	if !p.oneIn(3) {
		choice = choices[p.chance.IntN(len(choices))]
	}
	choice.By, choice.Reason = "Kim", "a review"
	decision, err := choice.Decision()
	testenv.Check(p.T, err)
	p.note("decided: %s", decision.Changes())
	_, err = lifecycle.Decide(p.Archive, []lifecycle.Request{{ID: archivetest.RecordID, Decision: decision}})
	testenv.Check(p.T, err)
	choice.newest, choice.current = p.newest(), p.current()
	p.rulings = append(p.rulings, choice.ruling)
}

func (p *play) withdraw() {
	p.note("revision %d is withdrawn", p.newest())
	_, err := lifecycle.Withdraw(p.Archive, lifecycle.Withdrawal{ID: archivetest.RecordID, Revision: p.newest(), By: "Kim", Reason: "a mistake"})
	testenv.Check(p.T, err)
	p.withdrawNewest()
	p.withdrawals++
}

func (p *play) ingest(n int) {
	var policy archive.Policy
	if p.oneIn(2) {
		policy.Accept = []record.Code{record.UnauthorizedSigner, record.UntrustedSigner, record.Disposed}
	}
	result := p.Try(policy, p.revisions[n-1].data)[0]
	p.note("revision %d with %v is %s", n, policy.Accept, result.Status)
	if result.Status == archive.Ingested {
		p.store(n)
	}
}

func (p *play) transfer(n int) {
	rights, listed := record.Rights{Disclosure: "비공개"}, disclosure
	if p.oneIn(4) {
		rights, listed = record.Rights{Security: "대외비"}, security
	}
	result := p.Transfer(rights, p.revisions[n-1].data)
	p.note("revision %d listed as %v is %s", n, rights, result.Status)
	if result.Status == archive.Rejected {
		return
	}
	if result.Status == archive.Ingested {
		p.store(n)
	}
	p.rulings = append(p.rulings, ruling{field: listed, isList: true, newest: p.newest()})
}

func (p *play) bind(id *fixture.Identity, agency string, bound bool) {
	p.note("%s bound to %q: %v", id.Certificate.Subject.CommonName, agency, bound)
	binding := archive.NewBinding(id.Certificate, agency)
	binding.Removed = !bound
	_, err := p.Bind(binding)
	testenv.Check(p.T, err)
}

func (p *play) flipIn(pattern string) {
	files, _ := filepath.Glob(pattern)
	if len(files) > 0 {
		name := files[p.chance.IntN(len(files))]
		size := len(testenv.ReadFile(p.T, name))
		testenv.FlipBit(p.T, name, int64(p.chance.IntN(size)), p.chance.IntN(8))
	}
}

// shown returns the record's document as each of those who may not read closed records gets it, or "".
func (p *play) shown(t *testing.T) string {
	t.Helper()
	var documents []string
	for _, v := range []visitor{public, otherUser} {
		got := v.visit(t, p.Env)
		document := got.texts["packages/"+archivetest.RecordID+"/originals/a.txt"]
		if document == "" && got.has("", "Content") {
			t.Fatalf("%s reads part of a closed record after:\n%s", v.name, strings.Join(p.steps, "\n"))
		}
		for i := range p.revisions {
			if (i >= p.newest() || p.staysClosed(i+1)) && got.has(fmt.Sprint("/revisions/", i+1, "/"), "") {
				t.Fatalf("%s reads the closed or absent revision %d after:\n%s", v.name, i+1, strings.Join(p.steps, "\n"))
			}
		}
		documents = append(documents, document)
	}
	if documents[0] != documents[1] {
		t.Fatalf("the public and another user read %q after:\n%s", documents, strings.Join(p.steps, "\n"))
	}
	return documents[0]
}

func TestNoHistoryShowsMoreThanTheModelAllows(t *testing.T) {
	opened, withdrawals := 0, 0
	for seed := range uint64(32) {
		p := newPlay(t, seed)
		for range 10 {
			p.step()
			got := p.shown(t)
			want := p.public()
			if got != want {
				t.Fatalf("seed %d: the public reads %q, and the model allows %q, after:\n%s", seed, got, want, strings.Join(p.steps, "\n"))
			}
			if got != "" {
				opened++
			}
		}
		p.flipIn(p.Path("log/*"))
		testenv.Check(t, p.RebuildIndex())
		if got := p.shown(t); got != "" {
			t.Fatalf("seed %d: the public reads %q with a damaged log", seed, got)
		}
		if p.newest() > 0 && !owner.visit(t, p.Env).has("/originals/a.txt$", "Content") {
			t.Fatalf("seed %d: the owner reads nothing with a damaged log", seed)
		}
		p.Close()
		withdrawals += p.withdrawals
	}
	if opened < 30 || withdrawals < 8 {
		t.Errorf("the record was open after only %d steps, and %d were withdrawals, which tests little", opened, withdrawals)
	}
}
