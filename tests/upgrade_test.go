package tests

import (
	"bytes"
	"crypto/x509"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

var freezeLax = flag.String("freeze-lax", "", "make testdata/stores/v1-lax and v1-misread, if they are absent, with release 0.1.0's programs in this `folder`")

var (
	laxStore     = frozenStore(1) + "-lax"
	misreadStore = frozenStore(1) + "-misread"
)

// copyOfFrozen returns a copy of a store that release 0.1.0 wrote. With -freeze-lax, fill makes one that is absent.
func copyOfFrozen(t *testing.T, frozen string, fill func(*testing.T, *site)) *site {
	t.Helper()
	if *freezeLax != "" && !disk.Exists(frozen) {
		t.Chdir(t.TempDir()) // the log has the paths as they are given
		made := siteOf(t, "store")
		made.programs = *freezeLax
		made.ctl(0, "init")
		made.ctl(0, "trust", "add", testenv.WriteFile(t, "root.pem", fixture.Root().PEM()))
		fill(t, made)
		testenv.Check(t, os.CopyFS(frozen, os.DirFS(made.store)))
		testenv.Check(t, os.RemoveAll(filepath.Join(frozen, "staging")))
	}
	s := siteOf(t, filepath.Join(t.TempDir(), "store"))
	testenv.Check(t, os.CopyFS(s.store, os.DirFS(frozen)))
	return s
}

// Release 0.1.0 admitted all that is in this store, and showed it to the public.
func TestWhatAnEarlierReleaseAdmittedOpensNothingThatItMayNot(t *testing.T) {
	s := copyOfFrozen(t, laxStore, fillLaxStore)
	s.ctl(0, "audit")
	const prefix = "9990001_S9_F-2015-7_"
	wantPublic := func(names ...string) {
		t.Helper()
		if got := strings.Fields(strings.ReplaceAll(string(s.publicIDs()), prefix, "")); !slices.Equal(got, names) {
			t.Errorf("the public sees %v, not %v", got, names)
		}
	}
	wantPublic("replaced", "sound", "sound3")
	if status, _ := s.run(0, s.command("archivectl", "status", "--json")); !bytes.Contains(status, []byte(`"unauthorized":4`)) {
		t.Errorf("the status is %s", status)
	}
	if got := s.standing(prefix + "replaced"); got.Revision != 1 || len(got.Standing.Findings) != 1 {
		t.Errorf("the record whose document was replaced has %+v", got)
	}
	// The stranger's own certificate is not at hand, so this also shows that the chain above it was found.
	s.ctl(0, "trust", "bind", "--custodian", glob(s.store + "/trust/*.pem")[0])
	wantPublic("opened", "opened3", "replaced", "sound", "sound3")
}

func fillLaxStore(t *testing.T, s *site) {
	t.Helper()
	current := func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) }
	stranger := fixture.Root().Issue("다른기관", fixture.RSAKey(), current)
	renewed := fixture.Root().Issue("견본기관 기록관", fixture.RSAKey(), current)
	server := fixture.Root().Issue("www", fixture.RSAKey(), func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth} })
	shut := fixture.Replace(">공개<", ">비공개<")
	genuine := &fixture.NEO2{ID: "replaced", Documents: saying("genuine")}
	for i, n := range []*fixture.NEO2{
		{ID: "sound", Revises: &fixture.NEO2{ID: "sound", Edit: shut}},
		{ID: "opened", Signer: stranger, Revises: &fixture.NEO2{ID: "opened", Edit: shut}},
		genuine,
		{ID: "replaced", Signer: stranger, Revises: genuine, Documents: saying("forged")},
		{ID: "backdated", Revises: &fixture.NEO2{ID: "backdated", Edit: fixture.Replace(">공개<", ">비공개<", "2015-06-01", "2015-12-01")}},
		{ID: "server", Signer: server},
		{ID: "bare", Edit: fixture.Replace("<SecurityLevel>일반</SecurityLevel>", "대외비")},
	} {
		s.ctl(0, "ingest", testenv.WriteFile(t, fmt.Sprint(i, ".neo"), n.Bytes()))
	}
	for id, signer := range map[string]*fixture.Identity{"opened3": stranger, "sound3": renewed} {
		first := testenv.WriteFile(t, id+".zip", fixture.NEO3{ID: id, Documents: saying(id), EditMetadata: shut}.Members().Zip())
		key := testenv.WriteFile(t, id+".pem", append(signer.KeyPEM(), signer.PEM()...))
		s.ctl(0, "revise", first, "--key", key, "--disclosure", "공개", "--out", id+".neo3")
		s.ctl(0, "ingest", id+".neo3")
	}
	if public := s.ctl(0, "ls", "--public"); len(public) != 8 {
		t.Fatalf("the release shows only %+v to the public", public)
	}
}

// misread has text that release 0.1.0 decoded as Base64, or left out under a waiver.
var misread = map[string]string{"plain": "Meeting held today", "lines": "Meeting\r\nheld today", "comma": "Held today, at noon."}

func misreadVEO(id string) *fixture.VEO {
	return &fixture.VEO{ID: id, Documents: []fixture.Encoding{
		{Name: "note.txt", Keywords: "'.txt'", Attributes: `vers:id="note"`, Content: misread[id]},
		{Name: "other.bin", Keywords: "'.b64'", Attributes: `vers:id="other"`, Content: "QUJD"},
	}}
}

func TestWhatAnEarlierReleaseMisreadIsReadRightly(t *testing.T) {
	s := copyOfFrozen(t, misreadStore, fillMisreadStore)
	if got := statuses(s.ctl(0, "audit")); got != "ok ok ok ok" {
		t.Errorf("the audit says %s", got)
	}
	revised := s.ctl(0, "ingest", "--strict", misreadStore+"-revision.veo")[0]
	if revised.ID != "473_110_F1_lines" {
		t.Errorf("a revision gets the id %s", revised.ID)
	}
	s.mount()
	for name, text := range misread {
		id, want := "473_110_F1_"+name, strings.ReplaceAll(text, "\r", "")
		extracted := filepath.Join(t.TempDir(), "out")
		s.ctl(0, "extract", id, extracted)
		for _, folder := range []string{s.folder(id), s.folder(id) + "/revisions/1", extracted} {
			if got := string(testenv.ReadFile(t, folder+"/originals/note.txt")); got != want || !says(folder+"/originals/other.bin", "ABC") {
				t.Errorf("%s has %q", folder, got)
			}
		}
		s.wantText(0, record.Sum([]byte(want)), "show", "--json", id)
	}
}

func fillMisreadStore(t *testing.T, s *site) {
	t.Helper()
	for id := range misread {
		s.ctl(0, "ingest", "--accept", "malformed", testenv.WriteFile(t, id+".veo", misreadVEO(id).Bytes()))
	}
	// The release could not parse an onion, and so never saw that this one has been altered.
	onion := &fixture.VEO{Version1: true, Documents: []fixture.Encoding{{Name: "earlier.veo", Content: (&fixture.VEO{Version1: true}).Element()}}}
	s.ctl(0, "ingest", "--accept", "malformed", testenv.WriteFile(t, "onion.veo", bytes.Replace(onion.Bytes(), []byte("Minutes"), []byte("Altered"), 1)))
	revision := &fixture.VEO{ID: "lines", Revises: misreadVEO("lines"), Documents: []fixture.Encoding{
		{Name: "note.txt", Attributes: `vers:forContentsSeeElement="note"`}, {Name: "other.bin", Attributes: `vers:forContentsSeeElement="other"`},
	}}
	testenv.WriteFile(t, misreadStore+"-revision.veo", revision.Bytes())
}
