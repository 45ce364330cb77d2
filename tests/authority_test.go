package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

// standingLine has the fields of show that say who may read a record.
type standingLine struct {
	Open     bool
	Revision int
	Standing struct {
		Doubts   []string
		Findings []record.Finding
	}
}

func (s *site) standing(id string) (line standingLine) {
	s.t.Helper()
	out, _ := s.run(0, s.command("archivectl", "show", "--json", id))
	testenv.Check(s.t, json.Unmarshal(out, &line))
	return line
}

func casesSite(t *testing.T) *site {
	t.Helper()
	s := newSite(t)
	s.ctl(0, "trust", "add", testenv.Shared(t, "cases/root.pem"))
	return s
}

func authorityCase(t *testing.T, name string) string {
	t.Helper()
	return testenv.Shared(t, "cases/authority/"+name)
}

func TestTheCasesOfAuthority(t *testing.T) {
	s := casesSite(t)
	for _, c := range []struct {
		file    string
		status  int
		finding string
		open    bool
	}{
		{"opened-1.neo", 0, "", false},
		{"opened-2.neo", 1, "error unauthorized-signer: trust bind --custodian", false},
		{"replaced-2.neo3", 1, "error unauthorized-signer: replaces a document", false},
		{"replaced-1.neo3", 0, "", true},
		{"replaced-2.neo3", 1, "error unauthorized-signer: replaces a document", false},
		{"handed-over.neo", 0, "warning unauthorized-signer", false},
		{"renewed-key.neo", 0, "", true},
		{"backdated.neo", 1, "error certificate-invalid: before the revision", false},
		{"from-the-future.neo", 1, "error certificate-invalid: in the future", false},
		{"web-server-key.neo", 1, "error certificate-invalid: TLS", false},
		{"edited-unknown-algorithm.neo", 0, "warning unsupported-algorithm", false},
		{"bare-security-level.neo", 0, "warning schema", false},
		{"limited-contents.neo", 0, "warning content-rule", false},
	} {
		var want []string
		if c.finding != "" {
			want = append(want, c.finding)
		}
		for _, verb := range []string{"verify", "ingest"} {
			result := s.ctl(c.status, verb, "--accept", "unsupported-algorithm", authorityCase(t, c.file))[0]
			// Several of the cases are locked with their signing key, which has no bearing on authority.
			found := slices.DeleteFunc(result.Findings, func(f record.Finding) bool { return f.Code == record.SelfLocked })
			formattest.WantFindings(t, found, want...)
			if result.Status == "ingested" && s.standing(result.ID).Open != c.open {
				t.Errorf("%s is open: %v", c.file, !c.open)
			}
		}
	}
}

func TestACustodianOpensARecordInTheStoreAndItsReplica(t *testing.T) {
	s, replica := casesSite(t), siteOf(t, filepath.Join(t.TempDir(), "replica"))
	chain := s.file("chain.pem", slices.Concat(testenv.ReadFile(t, authorityCase(t, "stranger.pem")), testenv.ReadFile(t, testenv.Shared(t, "cases/root.pem"))))
	s.ctl(2, "trust", "bind", chain)
	if bound := s.ctl(0, "trust", "bind", "--custodian", chain); len(bound) != 1 || bound[0].Status != "bound" {
		t.Fatalf("a signer with its root gives %+v", bound)
	}
	id := s.ctl(0, "ingest", "--strict", "--accept", "self-locked", authorityCase(t, "opened-2.neo"))[0].ID
	check := func(open bool) {
		t.Helper()
		s.ctl(0, "replicate", replica.store)
		for _, store := range []*site{s, replica} {
			store.ctl(0, "audit")
			listed := slices.ContainsFunc(store.ctl(0, "trust", "list"), func(l line) bool { return l.Status == "bound" })
			status, _ := store.run(0, store.command("archivectl", "status", "--json"))
			got := store.standing(id)
			if got.Open != open || listed != open || (len(got.Standing.Findings) == 0) != open ||
				bytes.Contains(status, []byte(`"unauthorized":1`)) == open || !bytes.Contains(status, []byte(`"format":2`)) {
				t.Errorf("%s has %+v, a binding: %v, and %s", store.store, got, listed, status)
			}
		}
	}
	check(true)
	s.ctl(1, "trust", "unbind", "--agency", "1234567", chain)
	s.ctl(0, "trust", "unbind", "--custodian", chain)
	check(false)
}

func TestReplacedDocumentsThatAreStoredDoNotStandForTheRecord(t *testing.T) {
	for _, order := range [][]string{{"replaced-1.neo3", "replaced-2.neo3"}, {"replaced-2.neo3", "replaced-1.neo3"}} {
		s := casesSite(t)
		var id string
		for _, file := range order {
			id = s.ctl(0, "ingest", "--accept", "unauthorized-signer", authorityCase(t, file))[0].ID
		}
		s.mount("--public")
		if !says(s.folder(id)+"/originals/a.txt", "genuine") || disk.Exists(s.folder(id)+"/revisions/2") {
			t.Errorf("after %v the public has %v", order, testenv.ReadTree(t, s.folder(id)))
		}
	}
}

func TestAnAgencyOpensWhatItsListClosed(t *testing.T) {
	s := casesSite(t)
	s.ctl(0, "exchange", "receive", testenv.Shared(t, "cases/transfers/closed-record"), "--reply", t.TempDir())
	closed := s.ctl(0, "ls", "--disclosure", "비공개")
	s.ctl(0, "keygen", filepath.Join(s.index, "keys"))
	keys := filepath.Join(s.index, "keys")
	s.ctl(0, "trust", "add", keys+"/root.pem")
	id, revision := closed[len(closed)-1].ID, filepath.Join(t.TempDir(), "2.neo")
	s.ctl(0, "revise", id, "--key", keys+"/signer.key", "--cert", keys+"/signer.pem", "--disclosure", "공개", "--out", revision)
	s.ctl(1, "ingest", revision)
	s.ctl(0, "trust", "bind", "--custodian", keys+"/signer.pem")
	s.ctl(0, "ingest", revision)
	if got := s.standing(id); !got.Open {
		t.Errorf("it has %+v", got)
	}
}

func TestSearchLooksIntoClosedRecordsOnlyForThoseWhoReadThem(t *testing.T) {
	s, _, _ := mixedSite(t)
	s.mount("--allow-other", "--restricted-group", fmt.Sprint(readers))
	const byDocument, byTitle = "ls search/비밀.hwp", "ls search/비밀제목"
	mine, _ := filepath.Glob(s.mnt + "/search/비밀.hwp/*")
	ofMember, _ := s.as(byDocument, readers)
	ofOther, _ := s.as(byDocument)
	titled, _ := s.as(byTitle)
	if len(mine) == 0 || strings.Count(ofMember, "\n") != len(mine) || ofOther != "" || titled == "" {
		t.Errorf("the owner finds %q, the group %q, and another user %q, but by title %q", mine, ofMember, ofOther, titled)
	}
}

// A hand-over keeps every document, in whatever format and by whatever route, so it is only warned of.
func TestConvertingAndRevisingReplaceNothing(t *testing.T) {
	s := newSite(t)
	keys := filepath.Join(t.TempDir(), "keys")
	s.ctl(0, "keygen", keys)
	s.ctl(0, "trust", "add", keys+"/root.pem")
	documents := []fixture.Document{
		{Name: "본문.hwp", Data: []byte("1"), Copy: &fixture.Document{Name: "본문.pdf", Data: []byte("2")}}, {Name: "본문.hwp", Data: []byte("3")}, {Name: "a:b", Data: []byte("4")},
	}
	follow := func(id string, verb ...string) {
		t.Helper()
		out := filepath.Join(t.TempDir(), "next")
		s.ctl(0, append(verb, id, "--key", keys+"/signer.key", "--cert", keys+"/signer.pem", "--out", out)...)
		for _, verb := range []string{"verify", "ingest"} {
			findings := s.ctl(0, verb, out)[0].Findings
			if !slices.ContainsFunc(findings, func(f record.Finding) bool { return strings.Contains(f.Message, "replaces nothing") }) {
				t.Errorf("%s of %s: %+v", verb, id, findings)
			}
		}
	}
	converted := filepath.Base(s.ingest((&fixture.NEO2{Documents: documents}).Bytes()))
	follow(converted, "revise", "--transfer-to", "기록원")
	follow(converted, "convert")
	follow(converted, "revise", "--reason", "again")
	follow(filepath.Base(s.ingest(fixture.NEO3{Documents: documents[:1]}.Members().Zip())), "revise", "--reason", "again")
	follow(filepath.Base(s.ingest(fixture.NEO3{ID: "L", Logical: true, Documents: documents[:1]}.Members().Zip())), "revise", "--reason", "again")
}
