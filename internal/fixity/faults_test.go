//go:build !race

// These tests open thousands of stores, which the race detector makes ten times slower.

package fixity_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/disktest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// verb is a writing verb, to be cut off at each of its steps.
type verb struct {
	// from is the store that it starts with, or nil for an empty folder.
	from *archivetest.Env
	// run does the work, and returns the ids that it acknowledged. It fails if anything was left undone.
	run func(t *testing.T, fsys disk.FS) (acknowledged []string, err error)
	// done reports whether the store shows the work as done.
	done func(e *archivetest.Env) bool
	// safe, if set, reports whether what a fault has left may be shown, before the verb is run again.
	safe func(e *archivetest.Env) bool
	// disposes is what it takes out of the store, or nil.
	disposes *doomed
}

func opened(work func(*archivetest.Env) ([]string, error)) func(*testing.T, disk.FS) ([]string, error) {
	return func(t *testing.T, fsys disk.FS) ([]string, error) {
		t.Helper()
		e := archivetest.OpenInMemory(t, fsys)
		defer e.Close()
		return work(e)
	}
}

func ingesting(paths ...string) func(*testing.T, disk.FS) ([]string, error) {
	return ingestingWith(archive.Options{}, paths...)
}

func ingestingWith(opts archive.Options, paths ...string) func(*testing.T, disk.FS) ([]string, error) {
	return opened(func(e *archivetest.Env) (ids []string, failure error) {
		err := e.Ingest(e.T.Context(), paths, opts, func(r archive.Result) {
			if failure = errors.Join(failure, r.Err); r.Status != archive.Rejected {
				ids = append(ids, r.ID)
			} else if r.Err == nil {
				e.T.Errorf("a full disk refused a package: %+v", r.Findings)
			}
		})
		return ids, errors.Join(failure, err)
	})
}

func unfinished(s fixity.Summary, err error) error {
	if err == nil && (s.Bad() || s.Incomplete()) {
		err = fmt.Errorf("%+v", s)
	}
	return errors.Join(err, s.Unrecorded)
}

// trouble returns the store's damage, by id. The store's own files have the id "".
func trouble(e *archivetest.Env) (ids []string) {
	verdicts, own := audit(e, fixity.Options{})
	for _, v := range append(verdicts, own) {
		if v.Status != store.OK {
			ids = append(ids, v.ID)
		}
	}
	return ids
}

func verbs(t *testing.T) map[string]verb {
	t.Helper()
	base, records := archivetest.New(t), archivetest.Records(3)
	base.Admit(records[:2]...)
	paths := append(archivetest.Files(t, records[2]), fixture.NEO3{}.Members().WriteFolder(t.TempDir()))
	replica := replicaOf(base)
	damaged, ids := base.Copy(), base.IDs()
	testenv.FlipBit(t, damaged.Path(base.Latest(ids[0]).PartFile(1)), 100, 0)
	rotten := damaged.Copy()
	testenv.FlipBit(t, damaged.Path(firstSegment), 1000, 0)
	testenv.FlipBit(t, damaged.Path("README.txt"), 10, 0)
	testenv.Check(t, os.RemoveAll(damaged.Path(store.ObjectDir(base.Latest(ids[1]).Object))))
	other := pki.Item{Certificate: fixture.NewRoot("other").Certificate}
	trusts := func(n int) func(*archivetest.Env) bool {
		return func(e *archivetest.Env) bool {
			trust, err := e.Trust()
			return err == nil && len(trust.Certificates()) == n
		}
	}
	holds := func(n int) func(*archivetest.Env) bool {
		return func(e *archivetest.Env) bool { return len(e.IDs()) == n && trouble(e) == nil && trusts(1)(e) }
	}
	initialise := func(fsys disk.FS) error {
		_, _, err := archive.Init(archive.Config{Store: fsys})
		return err
	}
	return map[string]verb{
		"init": {run: func(_ *testing.T, fsys disk.FS) ([]string, error) { return nil, initialise(fsys) }, done: trusts(0)},
		"trust add": {from: base, run: opened(func(e *archivetest.Env) ([]string, error) {
			_, err := e.AddTrust([]pki.Item{other})
			return nil, err
		}), done: trusts(2)},
		"trust remove": {from: base, run: opened(func(e *archivetest.Env) ([]string, error) {
			if trusts(0)(e) {
				return nil, nil
			}
			_, err := e.RemoveTrust(pki.Item{Certificate: fixture.Root().Certificate}.Fingerprint())
			return nil, err
		}), done: trusts(0)},
		"trust bind": {from: base, run: opened(func(e *archivetest.Env) ([]string, error) {
			_, err := e.Bind(archive.NewBinding(other.Certificate, ""))
			return nil, err
		}), done: func(e *archivetest.Env) bool {
			bindings, err := e.Bindings()
			totals, _ := e.Totals()
			return err == nil && len(bindings) == 1 && e.Format() == store.FormatVersion && totals.Upgraded
		}},
		"ingest":             {from: base, run: ingesting(paths...), done: holds(4)},
		"ingest over damage": {from: rotten, run: ingesting(archivetest.Files(t, records[1], records[0])...), done: holds(2)},
		"audit": {from: base, run: opened(func(e *archivetest.Env) ([]string, error) {
			return nil, unfinished(fixity.Audit(e.T.Context(), e.Archive, fixity.Options{}, func(fixity.Verdict, store.Head) {}))
		}), done: holds(2)},
		"repair": {from: damaged, run: opened(func(e *archivetest.Env) (ids []string, err error) {
			err = unfinished(fixity.Repair(e.T.Context(), e.Archive, fixity.RepairOptions{Sources: []archive.Source{replica.AsSource()}}, func(v fixity.Verdict) {
				if v.Status == fixity.Repaired && v.ID != "" {
					ids = append(ids, v.ID)
				}
			}))
			return ids, err
		}), done: holds(2)},
		"replicate": {run: func(t *testing.T, fsys disk.FS) ([]string, error) {
			t.Helper()
			if err := initialise(fsys); err != nil {
				return nil, err
			}
			return opened(func(e *archivetest.Env) (ids []string, err error) {
				source := archivetest.OpenInMemory(t, disk.ReadOnly(base.Config.Store))
				defer source.Close()
				err = unfinished(fixity.Replicate(t.Context(), source.Archive, e.Archive, fixity.ReplicateOptions{}, func(v fixity.Verdict) {
					if v.Status == fixity.Copied {
						ids = append(ids, v.ID)
					}
				}))
				return ids, err
			})(t, fsys)
		}, done: holds(2)},
	}
}

func (v *verb) start(t *testing.T) *disktest.FS {
	t.Helper()
	dir := t.TempDir()
	if v.from != nil {
		testenv.Check(t, os.CopyFS(dir, os.DirFS(v.from.Path("."))))
	}
	return disktest.New(dir)
}

// survives checks what a fault left in dir: no new damage, nothing acknowledged lost, and nothing to do but run the verb again.
func (v *verb) survives(t *testing.T, dir string, before, acknowledged []string, finished bool) {
	t.Helper()
	fsys := disktest.New(dir)
	if _, err := os.Stat(filepath.Join(dir, "store.json")); err == nil || v.from != nil || finished || len(acknowledged) > 0 {
		e := archivetest.OpenInMemory(t, disk.ReadOnly(fsys))
		defer e.Close()
		if v.from != nil {
			acknowledged = append(slices.Clone(acknowledged), slices.DeleteFunc(v.from.IDs(), func(id string) bool { return slices.Contains(before, id) })...)
		}
		if v.disposes != nil {
			v.disposes.checkLogged(t, dir, e)
			acknowledged = slices.DeleteFunc(acknowledged, v.disposes.isWhole)
		}
		for _, id := range trouble(e) {
			if !slices.Contains(before, id) || slices.Contains(acknowledged, id) {
				t.Fatalf("%q is damaged", id)
			}
		}
		for _, id := range acknowledged {
			e.Latest(id)
		}
		if v.safe != nil && !v.safe(e) {
			t.Fatal("the store shows what it must not")
		}
		if finished && !v.done(e) {
			t.Fatal("the verb succeeded, but its work is not there")
		}
	}
	if _, err := v.run(t, fsys); err != nil {
		t.Fatalf("running it again: %v", err)
	}
	e := archivetest.OpenInMemory(t, fsys)
	defer e.Close()
	if !v.done(e) || trouble(e) != nil {
		t.Fatal("running it again did not finish the work")
	}
	e.ValidateOCFL()
}

// useMemory makes the many stores of a test cheap.
func useMemory(t *testing.T) {
	t.Helper()
	// Syncs are modelled, so the stores need no real disk.
	if disk.Exists("/dev/shm") {
		t.Setenv("TMPDIR", "/dev/shm")
	}
	// Each index takes 10 MiB, which is cheap only if the heap is kept.
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(512<<20)
	t.Cleanup(func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	})
}

func TestHeavyFaultsAtEveryStep(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, verbs(t))
}

func failAtEveryStep(t *testing.T, verbs map[string]verb) {
	t.Helper()
	for name, v := range verbs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var before []string
			if v.from != nil {
				before = trouble(v.from.Copy())
			}
			clean, judged := v.start(t), map[string]bool{}
			_, err := v.run(t, clean)
			testenv.Check(t, err)
			// The step after the last is a power cut once all has been acknowledged.
			for step := 1; step <= clean.Steps()+1; step++ {
				t.Run(fmt.Sprint(step), func(t *testing.T) {
					full := v.start(t)
					full.FailOnce(step)
					acknowledged, err := v.run(t, full)
					v.survives(t, full.Path("."), before, acknowledged, err == nil)

					crashed, synced, torn := v.start(t), t.TempDir(), t.TempDir()
					crashed.CrashAt(step)
					acknowledged, err = v.run(t, crashed)
					crashed.PowerCut(synced, nil)
					crashed.PowerCut(torn, rand.New(rand.NewPCG(uint64(step), 1)))
					for _, dir := range []string{crashed.Path("."), synced, torn} {
						// Many steps leave the very same bytes, which need judging only once.
						if outcome := fmt.Sprint(testenv.ReadTree(t, dir), acknowledged, err == nil); !judged[outcome] {
							judged[outcome] = true
							v.survives(t, dir, before, acknowledged, err == nil)
						}
					}
				})
			}
			t.Logf("faults: %s has %d steps", name, clean.Steps())
		})
	}
}
