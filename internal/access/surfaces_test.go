package access_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/content"
	"archivefs/internal/export/ead"
	"archivefs/internal/fixity"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// level is how much of a record someone gets.
type level int

const (
	nothing level = iota
	// catalogue is its id and its title.
	catalogue
	everything
)

// kind is a way for a record to be open or closed. Each word of its package begins with its name.
type kind struct {
	name string
	open bool
	// edit changes the package before it is signed.
	edit func(string) string
	// ingest, if set, puts the package in the store in its own way.
	ingest func(e *archivetest.Env, n *fixture.NEO2)
}

func (k kind) id() string       { return "9990001_S9_F-2015-7_" + k.name + "Id" }
func (k kind) title() string    { return k.name + "Title" }
func (k kind) person() string   { return k.name + "Person" }
func (k kind) document() string { return k.name + "Document" }
func (k kind) content() string  { return k.name + "Content" }

func (k kind) neo() *fixture.NEO2 {
	return &fixture.NEO2{
		ID: k.name + "Id", Title: k.title(), Documents: []fixture.Document{{Name: k.document(), Data: []byte(k.content())}},
		Edit: func(xml string) string {
			xml = strings.ReplaceAll(xml, "담당자", k.person())
			if k.edit != nil {
				xml = k.edit(xml)
			}
			return xml
		},
	}
}

var closing = fixture.Replace(">공개<", ">비공개<")

func waiving(code record.Code, tamper func(string) string) func(*archivetest.Env, *fixture.NEO2) {
	return func(e *archivetest.Env, n *fixture.NEO2) {
		results := e.Try(archive.Policy{Accept: []record.Code{code}}, []byte(tamper(string(n.Bytes()))))
		if results[0].Status != archive.Ingested || len(record.Waivers(results[0].Findings)) == 0 {
			e.T.Fatalf("under a waiver of %s: %+v", code, results[0])
		}
	}
}

var kinds = []kind{
	{name: "Open", open: true},
	{name: "Listed", open: true, ingest: func(e *archivetest.Env, n *fixture.NEO2) { e.Transfer(record.Rights{Disclosure: "공개"}, n.Bytes()) }},
	{name: "Closed", edit: closing},
	{name: "Partly", edit: fixture.Replace(">공개<", ">부분공개<")},
	{name: "Silent", edit: fixture.Replace(">공개<", "><")},
	{name: "Classified", edit: fixture.Replace(">일반<", ">대외비<")},
	{name: "Scoped", edit: fixture.Replace("전체열람", "목록열람")},
	{name: "Restricted", ingest: func(e *archivetest.Env, n *fixture.NEO2) {
		e.Transfer(record.Rights{Disclosure: "비공개"}, n.Bytes())
	}},
	{name: "Reclosed", edit: closing, ingest: func(e *archivetest.Env, n *fixture.NEO2) {
		n.Revises = kind{name: "Reclosed"}.neo()
		e.Admit(n.Revises.Bytes(), n.Bytes())
	}},
	{name: "Altered", ingest: waiving(record.SignatureMismatch, fixture.Replace("총무과", "감사과"))},
	{name: "Unlocked", ingest: waiving(record.Unsigned, strings.NewReplacer("LockSignatureBlock", "Other").Replace)},
	{name: "Malformed", ingest: waiving(record.Malformed, fixture.Replace(`signsSignatureBlock="S1"`, `signsSignatureBlock="S9"`))},
	{name: "Unsupported", ingest: waiving(record.UnsupportedAlgorithm, strings.NewReplacer("SHA256withRSA", "1.2.3.4").Replace)},
	{name: "Untrusted", ingest: func(e *archivetest.Env, n *fixture.NEO2) {
		n.Signer = outsiderKey()
		waiving(record.UntrustedSigner, strings.Clone)(e, n)
	}},
	{name: "Usurped", ingest: func(e *archivetest.Env, n *fixture.NEO2) {
		n.Revises, n.Signer = kind{name: "Usurped", edit: closing}.neo(), strangerKey()
		waiving(record.UnauthorizedSigner, strings.Clone)(e, n)
	}},
	{name: "Forked", ingest: func(e *archivetest.Env, n *fixture.NEO2) {
		e.Transfer(record.Rights{Disclosure: "비공개"}, n.Bytes())
		waiving(record.IDConflict, func(xml string) string { return xml + "\n" })(e, n)
	}},
}

// surface is a place where something of a record can show.
type surface struct {
	name string
	// needs is the least level at which it shows.
	needs level
	shows func(v *visit, k kind) bool
}

func inFolder(k kind, name string) string { return "^packages/" + k.id() + name }

var mountSurfaces = []surface{
	{"packages/", catalogue, func(v *visit, k kind) bool { return v.has("^packages/[^/]*$", k.id()) }},
	{"a guessed id", catalogue, func(v *visit, k kind) bool { return v.lookUp("packages/"+k.id()) != nil }},
	{"by-agency/", catalogue, func(v *visit, k kind) bool { return v.has("^by-agency/", k.title()) }},
	{"by-year/", catalogue, func(v *visit, k kind) bool { return v.has("^by-year/", k.title()) }},
	{"damaged/", catalogue, func(v *visit, k kind) bool { return v.has("^damaged/", k.id()) }},
	{"search/ by id", catalogue, func(v *visit, k kind) bool { return v.finds(k.id()) }},
	{"search/ by title", catalogue, func(v *visit, k kind) bool { return v.finds(k.title()) }},
	{"search/ by person", everything, func(v *visit, k kind) bool { return v.finds(k.person()) }},
	{"search/ by document", everything, func(v *visit, k kind) bool { return v.finds(k.document()) }},
	{"metadata.xml", everything, func(v *visit, k kind) bool { return v.has("/metadata.xml$", k.person()) }},
	{"originals/", everything, func(v *visit, k kind) bool { return v.has("/originals/", k.content()) }},
	{"package/", everything, func(v *visit, k kind) bool { return v.has("/package/", k.person()) }},
	{"revisions/", everything, func(v *visit, k kind) bool { return v.has("/revisions/1/", k.content()) }},
	{"summary.html", everything, func(v *visit, k kind) bool { return v.has("/summary.html$", k.document()) }},
	{"fixity.txt", everything, func(v *visit, k kind) bool { return v.has(inFolder(k, "/fixity.txt$"), "verdict") }},
	{"extended attributes", everything, func(v *visit, k kind) bool { return v.has("@$", k.title()) }},
	{"text/", everything, func(v *visit, k kind) bool { return v.has("^text/", k.content()) }},
	{"search-text/", everything, func(v *visit, k kind) bool { return strings.Contains(v.textResults(k.content()), k.id()) }},
	{"search-text/, its count", everything, func(v *visit, k kind) bool { return !strings.Contains(v.textResults(k.content()), "found: 0") }},
	{"any path or file", everything, func(v *visit, k kind) bool {
		return v.has("", k.person()) || v.has("", k.document()) || v.has("", k.content())
	}},
}

// verbSurfaces are those of archivectl, which has two audiences.
var verbSurfaces = []surface{
	{"ls", catalogue, func(v *visit, k kind) bool { return v.lists(browse.Filter{}, k) }},
	{"ls by agency", catalogue, func(v *visit, k kind) bool { return v.lists(browse.Filter{Agency: "9990001"}, k) }},
	{"search", everything, func(v *visit, k kind) bool {
		for _, err := range browse.Search(v.env.Archive, v.policy.Audience(), k.person()) {
			return err == nil
		}
		return false
	}},
	{"search --text", everything, func(v *visit, k kind) bool {
		query := analysis.Query{Words: fulltext.Words(k.content()), Audience: v.policy.Audience()}
		for _, err := range analysis.Open(v.env.Archive).Search(query) {
			return err == nil
		}
		return false
	}},
	{"ls by document format", everything, func(v *visit, k kind) bool { return v.lists(browse.Filter{DocumentFormat: content.Plain}, k) }},
	{"EAD", everything, func(v *visit, k kind) bool { return strings.Contains(v.findingAid(false), k.name) }},
	{"EAD as a page", everything, func(v *visit, k kind) bool { return strings.Contains(v.findingAid(true), k.name) }},
}

func (v *visit) lists(filter browse.Filter, k kind) bool {
	filter.Audience = v.policy.Audience()
	matches, err := filter.Matcher(v.env.Archive)
	testenv.Check(v.t, err)
	p, err := v.env.Package(k.id())
	testenv.Check(v.t, err)
	return matches(p)
}

func (v *visit) findingAid(html bool) string {
	var out strings.Builder
	_, err := ead.Write(v.t.Context(), &out, v.env.Archive, ead.Options{Audience: v.policy.Audience(), HTML: html})
	testenv.Check(v.t, err)
	return out.String()
}

// damageAll breaks a file of every object that no read needs, and has an audit find that.
func damageAll(t *testing.T, e *archivetest.Env) {
	t.Helper()
	inventories, err := filepath.Glob(e.Path("objects/*/*/*/inventory.json"))
	testenv.Check(t, err)
	for _, name := range inventories {
		testenv.FlipBit(t, name, 0, 0)
	}
	audit(t, e)
}

func audit(t *testing.T, e *archivetest.Env) {
	t.Helper()
	_, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(fixity.Verdict, store.Head) {})
	testenv.Check(t, err)
}

func TestEveryAudienceKindAndSurface(t *testing.T) {
	e := archivetest.New(t)
	for _, k := range kinds {
		if k.ingest != nil {
			k.ingest(e, k.neo())
		} else {
			e.Admit(k.neo().Bytes())
		}
	}
	if left := otherUser.visit(t, e).textResults("Content"); !strings.Contains(left, "; 2 packages have not been analysed") {
		t.Errorf("another user is told of more than the open ones: %s", left)
	}
	testenv.Check(t, analysis.Open(e.Archive).Analyze(t.Context(), analysis.Options{}, func(analysis.Report) {}))
	damageAll(t, e)
	for _, c := range []struct {
		visitor
		// ofClosed is what the visitor gets of a record that is not open.
		ofClosed level
		surfaces []surface
	}{
		{owner, everything, slices.Concat(mountSurfaces, verbSurfaces)},
		{sharingOwner, everything, mountSurfaces},
		{groupMember, everything, mountSurfaces},
		{outsider, catalogue, mountSurfaces},
		{otherUser, catalogue, mountSurfaces},
		{public, nothing, slices.Concat(mountSurfaces, verbSurfaces)},
		{publicOwner, nothing, mountSurfaces},
	} {
		v := c.visit(t, e)
		for _, k := range kinds {
			gets := c.ofClosed
			if k.open {
				gets = everything
			}
			for _, s := range c.surfaces {
				got, want := s.shows(v, k), gets >= s.needs
				if got != want {
					t.Errorf("%s, %s record, %s: shown is %v", c.name, k.name, s.name, got)
				}
			}
			if gets == nothing && v.has("", k.name) {
				t.Errorf("%s: there is a trace of the %s record", c.name, k.name)
			}
		}
	}
}
