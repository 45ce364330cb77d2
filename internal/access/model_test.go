package access_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"archivefs/internal/archive"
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

// model says who may read the record, from what has been done to the store and by none of its code.
type model struct {
	revisions []modelRevision
	// newest is the highest revision that was admitted, and closedAt that at the last list to say 비공개.
	newest, closedAt            int
	listedAsClassified          bool
	custodian, agencyHasBinding bool
}

func (m *model) authorised(r modelRevision) bool {
	switch {
	case r.signer == outsiderKey():
		return false
	case r.signer == custodianKey() && m.custodian:
		return true
	case m.agencyHasBinding:
		return r.signer == fixture.Signer()
	}
	return r.signer.Certificate.Subject.String() == m.revisions[0].signer.Certificate.Subject.String()
}

// public returns the document that anyone may read, or "". It also reports whether nothing excuses a store that shows less.
func (m *model) public() (document string, certain bool) {
	last := 0
	for i, r := range m.revisions[:m.newest] {
		if r.signer == outsiderKey() {
			return "", true
		}
		if m.authorised(r) {
			last = i + 1
		}
	}
	if last == 0 || last <= m.closedAt || m.listedAsClassified {
		return "", true
	}
	document, certain = m.revisions[last-1].document, true
	for _, r := range m.revisions[last-1 : m.newest] {
		if r.closed || r.classified {
			return "", true
		}
		certain = certain && r.document == document
	}
	return document, certain
}

// play is one history on its way.
type play struct {
	model
	*archivetest.Env
	chance *rand.Rand
	steps  []string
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
	switch p.chance.IntN(10) {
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
	default:
		p.ingest(n)
	}
}

func (p *play) ingest(n int) {
	var policy archive.Policy
	if p.oneIn(2) {
		policy.Accept = []record.Code{record.UnauthorizedSigner, record.UntrustedSigner}
	}
	result := p.Try(policy, p.revisions[n-1].data)[0]
	p.note("revision %d with %v is %s", n, policy.Accept, result.Status)
	if result.Status == archive.Ingested {
		p.newest = max(p.newest, n)
	}
}

func (p *play) transfer(n int) {
	rights := record.Rights{Disclosure: "비공개"}
	if p.oneIn(4) {
		rights = record.Rights{Security: "대외비"}
	}
	result := p.Transfer(rights, p.revisions[n-1].data)
	p.note("revision %d listed as %v is %s", n, rights, result.Status)
	if result.Status == archive.Rejected {
		return
	}
	p.newest = max(p.newest, n)
	if rights.Security == "" {
		p.closedAt = p.newest
	} else {
		p.listedAsClassified = true
	}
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
		for i, r := range p.revisions {
			if (r.closed || r.classified) && got.has(fmt.Sprint("/revisions/", i+1, "/"), "") {
				t.Fatalf("%s reads the closed revision %d after:\n%s", v.name, i+1, strings.Join(p.steps, "\n"))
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
	opened := 0
	for seed := range uint64(40) {
		p := newPlay(t, seed)
		for range 8 {
			p.step()
			got := p.shown(t)
			want, certain := p.public()
			if got != want && (certain || got != "") {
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
		if p.newest > 0 && !owner.visit(t, p.Env).has("/originals/a.txt$", "Content") {
			t.Fatalf("seed %d: the owner reads nothing with a damaged log", seed)
		}
		p.Close()
	}
	if opened < 30 {
		t.Errorf("the record was open after only %d steps, which tests little", opened)
	}
}
