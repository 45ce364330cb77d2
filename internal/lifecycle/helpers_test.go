package lifecycle_test

import (
	"bytes"
	"crypto/x509"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// fileID is that of the file that the fixtures' records are in.
const fileID = "9990001_S9_F-2015-7"

func idOf(name string) string { return fileID + "_" + name }

// kept returns a record of 2015 with a retention period. Its one document has the text NAME-content.
func kept(name, period string, edits ...string) *fixture.NEO2 {
	return &fixture.NEO2{
		ID: name, Title: name + " title", Documents: []fixture.Document{{Name: "본문.txt", Data: []byte(name + "-content")}},
		Edit: fixture.Replace(append([]string{">30년<", ">" + period + "<"}, edits...)...),
	}
}

func file(period string) *fixture.NEO2 {
	return &fixture.NEO2{File: true, Edit: fixture.Replace(">30년<", ">"+period+"<")}
}

// env is an archive that tests take decisions in.
type env struct{ *archivetest.Env }

func newEnv(t *testing.T, packages ...*fixture.NEO2) env {
	t.Helper()
	e := env{archivetest.New(t)}
	for _, n := range packages {
		e.Admit(n.Bytes())
	}
	return e
}

func (e env) pkg(id string) *index.Package {
	e.T.Helper()
	p, err := e.Package(id)
	testenv.Check(e.T, err)
	return p
}

func (e env) requests(w lifecycle.Wording, ids ...string) (requests []lifecycle.Request) {
	e.T.Helper()
	w.By, w.Reason = "심의회", "정기 평가"
	decision, err := w.Decision()
	testenv.Check(e.T, err)
	for _, id := range ids {
		requests = append(requests, lifecycle.Request{ID: id, Decision: decision})
	}
	return requests
}

func (e env) try(w lifecycle.Wording, ids ...string) error {
	e.T.Helper()
	_, err := lifecycle.Decide(e.Archive, e.requests(w, ids...))
	return err
}

func (e env) decide(w lifecycle.Wording, ids ...string) []lifecycle.Decided {
	e.T.Helper()
	decided, err := lifecycle.Decide(e.Archive, e.requests(w, ids...))
	testenv.Check(e.T, err)
	return decided
}

var (
	approval = lifecycle.Wording{Action: store.Destroy}
	deferral = lifecycle.Wording{Action: store.Defer}
	hold     = lifecycle.Wording{Action: store.Hold}
	release  = lifecycle.Wording{Action: store.Release}
)

func (e env) destroy(ids ...string) *lifecycle.Plan {
	e.T.Helper()
	plan, err := lifecycle.Destroy(e.Archive, ids)
	testenv.Check(e.T, err)
	for _, r := range plan.All() {
		testenv.Check(e.T, r.Err)
	}
	return plan
}

func (e env) withdraw(id string, revision int) error {
	_, err := lifecycle.Withdraw(e.Archive, lifecycle.Withdrawal{ID: id, Revision: revision, By: "기록관", Reason: "잘못 입수"})
	return err
}

func (e env) wantIDs(want ...string) {
	e.T.Helper()
	got := e.IDs()
	if !slices.Equal(got, want) {
		e.T.Errorf("the store has %q, want %q", got, want)
	}
}

func (e env) head() store.Head {
	e.T.Helper()
	head, err := e.Head()
	testenv.Check(e.T, err)
	return head
}

// audit returns the codes of all that a full audit finds, except what was waived at ingest.
func (e env) audit() (codes []record.Code) {
	e.T.Helper()
	_, err := fixity.Audit(e.T.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) {
		for _, f := range v.Findings {
			if !f.Waived {
				codes = append(codes, f.Code)
			}
		}
	})
	testenv.Check(e.T, err)
	return codes
}

func (e env) wantCleanAudit() {
	e.T.Helper()
	codes := e.audit()
	if codes != nil {
		e.T.Errorf("the audit finds %v", codes)
	}
}

// filesWith returns the files below a folder that have a text in them.
func filesWith(t *testing.T, dir, text string) (paths []string) {
	t.Helper()
	testenv.Check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		if bytes.Contains(data, []byte(text)) {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(advice.Explain(err), text) {
		t.Errorf("got %v, want an error with %q", err, text)
	}
}

func wantForbidden(t *testing.T, err error, text string) {
	t.Helper()
	wantError(t, err, text)
	if !errors.Is(err, lifecycle.ErrForbidden) {
		t.Errorf("%v is not ErrForbidden", err)
	}
}

// replicate copies the store to a replica, and returns the statuses that it reports.
func (e env) replicate(replica env, opts fixity.ReplicateOptions) (statuses []store.Outcome) {
	e.T.Helper()
	_, err := fixity.Replicate(e.T.Context(), e.Archive, replica.Archive, opts, func(v fixity.Verdict) { statuses = append(statuses, v.Status) })
	testenv.Check(e.T, err)
	return statuses
}

func (e env) newReplica() env {
	e.T.Helper()
	dir := disk.Dir(e.T.TempDir())
	_, _, err := archive.Init(archive.Config{Store: dir})
	testenv.Check(e.T, err)
	replica := env{archivetest.Open(e.T, dir)}
	e.replicate(replica, fixity.ReplicateOptions{})
	return replica
}

func (e env) repair(source env) {
	e.T.Helper()
	_, err := fixity.Repair(e.T.Context(), e.Archive, fixity.RepairOptions{Sources: []archive.Source{source.AsSource()}}, func(fixity.Verdict) {})
	testenv.Check(e.T, err)
}

// newSigner returns a key under the fixtures' root whose certificate is valid now.
func newSigner(name string) *pki.Signer {
	id := fixture.Root().Issue(name, fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().Add(time.Hour) })
	return &pki.Signer{Key: id.Key, Certificate: id.Certificate, Chain: []*x509.Certificate{fixture.Root().Certificate}}
}
