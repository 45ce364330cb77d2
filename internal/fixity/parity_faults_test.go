//go:build !race

package fixity_test

import (
	"os"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// parityIsWhole reports whether every object has sound parity.
func parityIsWhole(e *archivetest.Env) bool {
	for p, err := range e.Packages() {
		if err != nil || e.CheckParity(p.Latest(), 5, nil) != nil {
			return false
		}
	}
	return true
}

func TestHeavyFaultsWithParity(t *testing.T) {
	useMemory(t)
	plain := archivetest.New(t)
	plain.Admit(archivetest.Records(1)...)
	protected, o := withParity(t, 10)
	damaged, unprotected := protected.Copy(), protected.Copy()
	overwrite(t, damaged.Path(o.PartFile(1)), 100, 1000)
	overwrite(t, damaged.Path(firstSegment), 1000, 500)
	testenv.Check(t, os.Remove(unprotected.Path(store.ParityFile(o.Object))))
	gone := doom(protected, 0, testenv.ReadFile(t, protected.Path(o.PartFile(1))))
	isSound := func(e *archivetest.Env) bool { return trouble(e) == nil }
	failAtEveryStep(t, map[string]verb{
		"parity": {from: plain, done: parityIsWhole, run: doing(func(e *archivetest.Env) error {
			_, err := setParity(e, 5)
			return err
		})},
		"parity --percent 0": {from: protected, run: doing(func(e *archivetest.Env) error {
			_, err := setParity(e, 0)
			return err
		}), done: func(e *archivetest.Env) bool {
			percent, err := e.ParityPercent()
			return err == nil && percent == 0 && !disk.Exists(e.Path("parity"))
		}},
		// An ingest succeeds even if its parity fails. That is left to the next audit.
		"ingest with parity": {from: protected, run: ingesting(archivetest.Files(t, archivetest.Records(1)...)...), done: func(e *archivetest.Env) bool {
			return len(e.IDs()) == 2 && isSound(e) && (e.CheckWritable() != nil || parityIsWhole(e))
		}},
		"audit that makes parity": {from: unprotected, done: func(e *archivetest.Env) bool { return e.CheckWritable() != nil || parityIsWhole(e) },
			run: doing(func(e *archivetest.Env) error {
				return unfinished(fixity.Audit(e.T.Context(), e.Archive, fixity.Options{}, func(fixity.Verdict, store.Head) {}))
			})},
		"repair from parity": {from: damaged, done: isSound, run: doing(func(e *archivetest.Env) error {
			return unfinished(fixity.Repair(e.T.Context(), e.Archive, fixity.RepairOptions{}, func(fixity.Verdict) {}))
		})},
		"withdraw with parity": {from: protected, run: doing(withdrawing(0)), disposes: gone, done: func(e *archivetest.Env) bool {
			return gone.isDone(e) && !disk.Exists(e.Path(store.ParityFile(o.Object)))
		}},
	})
}
