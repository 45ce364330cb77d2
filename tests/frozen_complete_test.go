package tests

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// recordedSuffix ends the name of the file, beside a complete store, that has what its own release showed of it.
const recordedSuffix = "-recorded.json"

type recorded struct {
	// Records are by id.
	Records map[string]recordedStanding `json:"records"`
	// Files are those under packages/ in a mount.
	Files testenv.Tree `json:"files"`
}

// recordedStanding has the fields of show that never change. It leaves out prose, and all that depends on today's date.
type recordedStanding struct {
	Status       string        `json:"status"`
	Format       string        `json:"format,omitempty"`
	Title        string        `json:"title"`
	Revision     int           `json:"revision,omitempty"`
	Waived       []record.Code `json:"waived,omitempty"`
	Open         bool          `json:"open"`
	Held         bool          `json:"held,omitempty"`
	Date         string        `json:"date,omitempty"`
	RetentionEnd string        `json:"retentionEnd,omitempty"`
	NextReview   string        `json:"nextReview,omitempty"`
	TransferDue  string        `json:"transferDue,omitempty"`
	Permanent    bool          `json:"permanent,omitempty"`
	Standing     struct {
		record.Rights
		Retention string    `json:"retention,omitempty"`
		Hold      warrant   `json:"hold,omitzero"`
		Approval  warrant   `json:"approval,omitzero"`
		Decisions []warrant `json:"decisions,omitempty"`
		Disposals []warrant `json:"disposals,omitempty"`
	} `json:"standing,omitzero"`
	Disposals []warrant `json:"disposals,omitempty"`
}

// warrant identifies a decision or a disposal.
type warrant struct {
	Ref string `json:"ref"`
}

// records returns the standing of every id that the store has, or has disposed of.
func (s *site) records() map[string]recordedStanding {
	s.t.Helper()
	all := map[string]recordedStanding{}
	for _, listing := range []string{"ls", "ls --format exchange", "ls --disposed"} {
		for _, id := range ids(s.ctl(0, strings.Fields(listing)...)) {
			var shown recordedStanding
			testenv.Check(s.t, json.Unmarshal([]byte(s.printed("show", "--json", id)), &shown))
			all[id] = shown
		}
	}
	return all
}

// eachCompleteStore runs a test on a copy of each store that has recorded values.
func eachCompleteStore(t *testing.T, test func(t *testing.T, s *site, want recorded)) {
	t.Helper()
	files := glob(testenv.Root("testdata/stores/*" + recordedSuffix))
	if len(files) == 0 {
		t.Fatal("there is no complete store")
	}
	for _, file := range files {
		frozen := strings.TrimSuffix(file, recordedSuffix)
		t.Run(filepath.Base(frozen), func(t *testing.T) {
			var want recorded
			testenv.Check(t, json.Unmarshal(testenv.ReadFile(t, file), &want))
			s := siteOf(t, filepath.Join(t.TempDir(), "store"))
			testenv.Check(t, os.CopyFS(s.store, os.DirFS(frozen)))
			test(t, s, want)
		})
	}
}

// wantCleanAudit allows only what was known at ingest or has been waived: no error, and no word of parity or of a stray.
func (s *site) wantCleanAudit() {
	s.t.Helper()
	verdicts := s.ctl(0, "audit")
	stored := glob(s.store + "/objects/*/*/*/inventory.json")
	if len(verdicts) < len(stored) {
		s.t.Errorf("the audit has %d verdicts on %d objects", len(verdicts), len(stored))
	}
	for _, verdict := range verdicts {
		for _, f := range verdict.Findings {
			if !f.Waived {
				s.t.Errorf("%s: [%s] %s", verdict.ID, f.Code, f.Message)
			}
		}
	}
}

// wantSealed proves the package that makeCompleteStore admits before its first seal.
func (s *site) wantSealed() {
	s.t.Helper()
	proof := s.printed("seal", "prove", "9990001_S9_F-2015-7_repaired")
	s.ctl(0, "seal", "verify", s.file("proof", []byte(proof)), s.storedFile("repaired.neo"))
}

func TestFrozenRecordsKeepTheirStandingAndTheirBytes(t *testing.T) {
	eachCompleteStore(t, func(t *testing.T, s *site, want recorded) {
		t.Helper()
		s.wantCleanAudit()
		s.ctl(0, "reindex")
		s.ctl(0, "log")
		s.ctl(0, "status")
		diff := cmp.Diff(want.Records, s.records(), cmpopts.EquateEmpty())
		if diff != "" {
			t.Error(diff)
		}
		s.wantSealed()
		s.mount()
		got := s.packageFiles()
		maps.DeleteFunc(got, func(name string, _ testenv.Digest) bool { return want.Files[name] == "" })
		diff = cmp.Diff(want.Files, got)
		if diff != "" {
			t.Error(diff)
		}
	})
}

func TestFrozenStoresPassTheOCFLValidator(t *testing.T) {
	for _, frozen := range frozenStores() {
		t.Run(filepath.Base(frozen), func(t *testing.T) {
			validated := archivetest.OpenInMemory(t, disk.ReadOnly(disk.Dir(frozen))).ValidateOCFL()
			stored := glob(frozen + "/objects/*/*/*/v1")
			if validated == 0 || validated != len(stored) {
				t.Errorf("it validated %d of %d objects", validated, len(stored))
			}
		})
	}
}

func TestFrozenParityStillMends(t *testing.T) {
	eachCompleteStore(t, func(t *testing.T, s *site, _ recorded) {
		t.Helper()
		before := testenv.ReadTree(t, s.store+"/objects")
		for _, admission := range glob(s.store + "/objects/*/*/*/v1/content/admission.json") {
			testenv.FlipBit(t, admission, 100, 0)
		}
		s.ctl(1, "audit")
		s.ctl(0, "repair")
		diff := cmp.Diff(before, testenv.ReadTree(t, s.store+"/objects"))
		if diff != "" {
			t.Error(diff)
		}
	})
}

// By the one date nothing has been signed yet, and by the other every certificate and every period has ended.
func TestFrozenStoresAreSoundOnAnyDate(t *testing.T) {
	eachCompleteStore(t, func(t *testing.T, s *site, want recorded) {
		t.Helper()
		for _, year := range []int{2000, 2200} {
			e := archivetest.OpenInMemory(t, disk.ReadOnly(disk.Dir(s.store)))
			e.Pass(time.Until(time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)))
			_, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) {
				if v.Status != store.OK || len(record.Waivers(v.Findings)) < len(v.Findings) {
					t.Errorf("in %d, %s is %s: %+v", year, v.ID, v.Status, v.Findings)
				}
			})
			testenv.Check(t, err)
			for p, err := range e.Packages() {
				testenv.Check(t, err)
				if p.Standing.IsOpen() != want.Records[p.ID].Open {
					t.Errorf("in %d, %s is open: %v", year, p.ID, p.Standing.IsOpen())
				}
			}
		}
	})
}

func TestFrozenStoresAreFitToCommit(t *testing.T) {
	eachCompleteStore(t, func(t *testing.T, s *site, _ recorded) {
		t.Helper()
		wantFitToCommit(t, s.store)
	})
}
