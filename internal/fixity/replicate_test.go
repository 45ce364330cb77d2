package fixity_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func saysAhead(verdicts []fixity.Verdict) bool {
	return slices.ContainsFunc(verdicts, func(v fixity.Verdict) bool {
		return slices.ContainsFunc(v.Findings, func(f record.Finding) bool { return f.Code == record.ReplicaAhead })
	})
}

func totalsOf(e *archivetest.Env) index.Totals {
	e.T.Helper()
	totals, err := e.Totals()
	testenv.Check(e.T, err)
	return totals
}

// toggle is a setting with two states.
type toggle struct {
	set  func(e *archivetest.Env, on bool) error
	isOn func(e *archivetest.Env) bool
}

func trustToggle(item pki.Item) toggle {
	return toggle{
		set: func(e *archivetest.Env, on bool) (err error) {
			if on {
				_, err = e.AddTrust([]pki.Item{item})
			} else {
				_, err = e.RemoveTrust(item.Fingerprint())
			}
			return err
		},
		isOn: func(e *archivetest.Env) bool {
			list, err := e.TrustList()
			testenv.Check(e.T, err)
			return slices.ContainsFunc(list, func(t archive.Trusted) bool { return t.TrustItem.Fingerprint == item.Fingerprint() })
		},
	}
}

func toggles(t *testing.T) map[string]toggle {
	t.Helper()
	root := fixture.Root()
	crl, err := pki.ParseItems(root.Revoke(root.Certificate, fixture.SigningTime))
	testenv.Check(t, err)
	return map[string]toggle{
		"root": trustToggle(pki.Item{Certificate: root.Certificate}),
		"CRL":  trustToggle(crl[0]),
		"binding": {
			set: func(e *archivetest.Env, on bool) error {
				_, err := e.Bind(store.Binding{Removed: !on, Agency: "1234567", Key: "key"})
				return err
			},
			isOn: func(e *archivetest.Env) bool {
				bindings, err := e.Bindings()
				testenv.Check(e.T, err)
				return len(bindings) > 0
			},
		},
		"terms": {
			set: func(e *archivetest.Env, on bool) error {
				if on {
					return e.SetTerms(store.Terms{StartMonth: 3})
				}
				return e.SetTerms(store.Terms{StartMonth: 1})
			},
			isOn: func(e *archivetest.Env) bool {
				terms := totalsOf(e).Terms
				return terms != nil && terms.StartMonth == 3
			},
		},
	}
}

func TestARestoredSourceUndoesNothingAndSaysSoUntilItHasCaughtUp(t *testing.T) {
	for name, setting := range toggles(t) {
		for direction, before := range map[string]bool{"removed": true, "added": false} {
			t.Run(name+" "+direction, func(t *testing.T) {
				e := archivetest.New(t)
				testenv.Check(t, errors.Join(setting.set(e, true), setting.set(e, before)))
				restored := e.Copy()
				testenv.Check(t, setting.set(e, !before))
				replica := replicaOf(e)
				restored.Pass(time.Hour)
				for run := range 3 {
					if !saysAhead(replicate(restored, replica)) || setting.isOn(replica) == before {
						t.Fatalf("run %d is silent, or has undone the change", run)
					}
					audit(restored, fixity.Options{})
					if !saysAhead(repairWith(restored, fixity.RepairOptions{Sources: []archive.Source{replica.AsSource()}})) {
						t.Fatalf("repair %d is silent", run)
					}
				}
				replicate(replica, restored)
				if setting.isOn(restored) == before || saysAhead(replicate(restored, replica)) {
					t.Fatal("it has not caught up")
				}
				testenv.Check(t, setting.set(restored, before))
				if saysAhead(replicate(restored, replica)) || setting.isOn(replica) != before {
					t.Error("a change after the restore was not replicated")
				}
			})
		}
	}
}

func TestAnOlderCopyDoesNotBringBackARemovedRoot(t *testing.T) {
	e, root := archivetest.New(t), toggles(t)["root"]
	replica := replicaOf(e)
	e.Pass(time.Hour)
	testenv.Check(t, root.set(e, false))
	if !saysAhead(replicate(replica, e)) || root.isOn(e) {
		t.Error("the root is back, or nothing was said")
	}
}

func TestRepairRestoresTheLogAfterAReplicationFromARestoredSource(t *testing.T) {
	e := archivetest.New(t)
	restored := e.Copy()
	e.Admit(archivetest.Records(1)...)
	replica := replicaOf(e)
	replicate(restored, replica)
	verdicts := repairWith(restored, fixity.RepairOptions{Sources: []archive.Source{replica.AsSource()}})
	if saysAhead(verdicts) || len(restored.IDs()) != 1 || !isSound(restored) {
		t.Errorf("verdicts: %+v", verdicts)
	}
}

func TestTheSourceCountsWhatAReplicaLacks(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(3)
	wantBehind := func(n int) {
		t.Helper()
		got := totalsOf(e).Replicas
		if len(got) != 1 || got[0].Behind != n || got[0].BehindSince.IsZero() != (n == 0) {
			t.Fatalf("want %d behind: %+v", n, got)
		}
	}
	replica := replicaOf(e)
	audit(e, fixity.Options{})
	wantBehind(0)
	e.Admit(records[:2]...)
	wantBehind(2)

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err := fixity.Replicate(stopped, e.Archive, replica.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	wantBehind(2)

	during := false
	_, err = fixity.Replicate(t.Context(), e.Archive, replica.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {
		if !during {
			during = true
			testenv.Check(t, e.SetTerms(store.Terms{StartMonth: 3}))
		}
	})
	testenv.Check(t, err)
	wantBehind(1)

	damaged := e.Admit(records[2])[0].ID
	testenv.FlipBit(t, e.Path(e.Latest(damaged).PartFile(1)), 100, 0)
	replicate(e, replica)
	wantBehind(1)
}

func TestAReplicaThatIsKnownOnlyByADetail(t *testing.T) {
	e := archivetest.New(t)
	t.Chdir(t.TempDir())
	_, err := e.Record(store.Event{Type: store.TypeReplication, Outcome: store.Success, Detail: "2 copied to my replica"})
	testenv.Check(t, err)
	dir, err := filepath.Abs("my replica")
	testenv.Check(t, errors.Join(err, os.Mkdir(dir, 0o700)))
	if err := e.CheckReplicaPresent(disk.Dir(dir)); !errors.Is(err, archive.ErrReplicaGone) {
		t.Errorf("with no store there: %v", err)
	}
	_, _, err = archive.Init(archive.Config{Store: disk.Dir(dir)})
	testenv.Check(t, errors.Join(err, e.CheckReplicaPresent(disk.Dir(dir))))
	replica := archivetest.Open(t, disk.Dir(dir))
	replicate(e, replica)
	if got := totalsOf(e).Replicas; len(got) != 1 || got[0].ID != replica.ID() {
		t.Errorf("replicas: %+v", got)
	}
}
