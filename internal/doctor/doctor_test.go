package doctor_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/doctor"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// want finds a check with a name, a status and words in its fix.
func want(t *testing.T, e *archivetest.Env, name string, status doctor.Status, fix string) {
	t.Helper()
	e.Close()
	checks := doctor.Examine(e.Config)
	if !slices.ContainsFunc(checks, func(c doctor.Check) bool {
		return string(c.Name) == name && c.Status == status && strings.Contains(c.Fix.String(), fix)
	}) {
		t.Errorf("no %s is %s, with %q: %+v", name, status, fix, checks)
	}
}

func TestTrust(t *testing.T) {
	e := archivetest.New(t)
	want(t, e, "trust", doctor.OK, "")
	_, err := e.RemoveTrust(pki.Item{Certificate: fixture.Root().Certificate}.Fingerprint())
	testenv.Check(t, err)
	want(t, e, "trust", doctor.Warning, "root certificates")

	trial, err := keys.Trial{Agency: "견본"}.New(nil, "root", time.Now())
	testenv.Check(t, err)
	items, err := pki.ParseItems(fixture.Root().Revoke(trial.Certificate, fixture.SigningTime))
	testenv.Check(t, err)
	_, err = e.AddTrust(append(items, pki.Item{Certificate: trial.Certificate}))
	testenv.Check(t, err)
	want(t, e, "trust", doctor.Warning, "trust remove "+pki.Item{Certificate: trial.Certificate}.Fingerprint()[:16])
	e.Pass(time.Until(items[0].CRL.NextUpdate) + time.Hour)
	want(t, e, "trust", doctor.Warning, "the present one")

	testenv.Check(t, os.RemoveAll(e.Path("trust")))
	want(t, e, "trust", doctor.Failed, "trust add")
}

func TestIndexAndOverdueChecks(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(1)...)
	want(t, e, "index", doctor.OK, "")
	want(t, e, "fixity", doctor.OK, "")
	e.Pass(91 * 24 * time.Hour)
	want(t, e, "fixity", doctor.Warning, "audit")
	e.Config.Index = os.DevNull
	want(t, e, "index", doctor.Warning, "ARCHIVEFS_INDEX")
	e.Config.Index = e.Path("index")
	want(t, e, "index", doctor.Failed, "ARCHIVEFS_INDEX")
}

func TestALogThatWentBackIsNotBlamedOnTheIndex(t *testing.T) {
	e := archivetest.New(t)
	segment := e.Path("log/0000000000000001.jsonl")
	earlier := testenv.ReadFile(t, segment)
	e.Admit(archivetest.Records(1)...)
	testenv.WriteFile(t, segment, earlier)
	want(t, e, "index", doctor.Warning, "audit --head")
}

func TestAReplicaThatStaysBehindOrIsAhead(t *testing.T) {
	e := archivetest.New(t)
	replicated := func(r store.Replica) {
		_, err := e.Record(store.Event{Type: store.TypeReplication, Outcome: store.Success, Replica: &r})
		testenv.Check(t, err)
	}
	replicated(store.Replica{ID: "one", Location: "/away"})
	e.Pass(9 * 24 * time.Hour)
	e.Admit(archivetest.Records(1)...)
	want(t, e, "replica", doctor.OK, "")
	e.Pass(9 * 24 * time.Hour)
	replicated(store.Replica{ID: "one", Location: "/away", Behind: 1})
	want(t, e, "replica", doctor.Warning, "--retire one")
	replicated(store.Replica{ID: "one", Location: "/away", Ahead: 1})
	want(t, e, "replica", doctor.Warning, "--dispose")
}

func TestAMissingProgramIsOnlyAWarning(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var fixes []string
	for _, c := range doctor.Programs() {
		if c.Status != doctor.Warning || c.Fix.IsZero() {
			t.Errorf("got %+v", c)
		}
		fixes = append(fixes, c.Fix.String())
	}
	for _, packages := range []string{"poppler-utils poppler-data", "libreoffice-calc", "ghostscript", "chromium", "nodejs"} {
		if !slices.Contains(fixes, "sudo apt install "+packages) {
			t.Errorf("nothing installs %s: %q", packages, fixes)
		}
	}
}
