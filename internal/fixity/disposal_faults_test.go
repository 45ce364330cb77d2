//go:build !race

package fixity_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/disktest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// doomed is what a verb takes out of a store.
type doomed struct {
	// remaining is the newest revision of the record that stays, or 0.
	remaining int
	// dirs are the objects' folders, and packages the digests of their packages.
	dirs     []string
	packages []testenv.Digest
	// files are those that the store begins with in the folders, in objects/ and in quarantine/.
	files testenv.Tree
}

// doom describes the removal of the revisions after one. revisions has the bytes of all that the record has.
func doom(e *archivetest.Env, remaining int, revisions ...[]byte) *doomed {
	e.T.Helper()
	p, err := e.Package(id)
	testenv.Check(e.T, err)
	d := &doomed{remaining: remaining}
	for i := remaining; i < len(revisions); i++ {
		d.dirs = append(d.dirs, store.ObjectDir(p.Objects[i].Key))
		d.packages = append(d.packages, testenv.DigestOf(revisions[i]))
	}
	d.files = d.filesIn(e.T, e.Path("."))
	if len(d.files) == 0 {
		e.T.Fatal("the store has nothing to dispose of")
	}
	return d
}

func (d *doomed) isWhole(recordID string) bool { return recordID == id && d.remaining == 0 }

func (d *doomed) filesIn(t testing.TB, dir string) testenv.Tree {
	t.Helper()
	files := testenv.ReadTree(t, dir)
	maps.DeleteFunc(files, func(name string, _ testenv.Digest) bool {
		return !slices.ContainsFunc(d.dirs, func(object string) bool { return strings.Contains(name, object) })
	})
	return files
}

// checkLogged fails if dir has lost a byte of the objects, and the log of e does not have their disposal.
func (d *doomed) checkLogged(t *testing.T, dir string, e *archivetest.Env) {
	t.Helper()
	if !maps.Equal(d.filesIn(t, dir), d.files) && !logs(e, store.TypeDeaccession) {
		t.Fatal("bytes are gone, and the log does not have the disposal")
	}
}

// isDone reports whether the disposal is logged as finished, no copy is left anywhere, and an audit has nothing to say.
func (d *doomed) isDone(e *archivetest.Env) bool {
	for name, digest := range testenv.ReadTree(e.T, e.Path(".")) {
		if slices.Contains(d.packages, digest) {
			e.T.Logf("%s has the package", name)
			return false
		}
	}
	verdicts, own := audit(e, fixity.Options{})
	for _, v := range append(verdicts, own) {
		if slices.ContainsFunc(v.Findings, func(f record.Finding) bool { return f.Code == record.Disposed }) {
			e.T.Logf("the audit finds %+v", v.Findings)
			return false
		}
	}
	p, err := e.Package(id)
	_, disposed := errors.AsType[*archive.DisposedError](err)
	current := disposed && d.remaining == 0 || err == nil && p.Revisions() == d.remaining
	return current && len(d.filesIn(e.T, e.Path("."))) == 0 && logs(e, store.TypeDeletion)
}

// failures returns all that a disposal has left undone.
func failures(plan *lifecycle.Plan, err error) error {
	if err != nil {
		return err
	}
	for _, removal := range plan.All() {
		err = errors.Join(err, removal.Err)
	}
	for _, kept := range plan.Kept {
		err = errors.Join(err, kept.Why)
	}
	return err
}

func destroying(e *archivetest.Env) error { return failures(lifecycle.Destroy(e.Archive, nil)) }

func withdrawing(revision int) func(*archivetest.Env) error {
	return func(e *archivetest.Env) error {
		return failures(lifecycle.Withdraw(e.Archive, lifecycle.Withdrawal{ID: id, Revision: revision, By: "기록관", Reason: "잘못 들어옴"}))
	}
}

// disposalVerbs start with a neighbour, and an expired record of two revisions. The second has copies in quarantine/ and staging/.
func disposalVerbs(t *testing.T) map[string]verb {
	t.Helper()
	expired := strings.NewReplacer(">30년<", ">1년<").Replace
	first := &fixture.NEO2{Edit: expired}
	revisions := [][]byte{first.Bytes(), (&fixture.NEO2{Title: "고친 제목", Revises: first, Edit: expired}).Bytes()}
	base := archivetest.New(t)
	base.Admit(archivetest.Records(1)[0], revisions[0])
	base.Admit(revisions[1])
	replica := replicaOf(base)
	testenv.FlipBit(t, base.Path(base.Latest(id).PartFile(1)), 100, 0)
	repair(base, replica)
	leftover := base.Path("staging/crashed/1")
	testenv.Check(t, os.MkdirAll(leftover, 0o777))
	testenv.WriteFile(t, filepath.Join(leftover, "package"), revisions[1])

	approved := base.Copy()
	testenv.Check(t, deciding(lifecycle.Wording{Action: store.Destroy})(approved))
	destroyed := approved.Copy()
	testenv.Check(t, destroying(destroyed))
	carrying := func(e *archivetest.Env) error {
		source := archivetest.OpenInMemory(e.T, disk.ReadOnly(destroyed.Config.Store))
		defer source.Close()
		return unfinished(fixity.Replicate(e.T.Context(), source.Archive, e.Archive, fixity.ReplicateOptions{Dispose: true}, func(fixity.Verdict) {}))
	}
	disposal := func(from *archivetest.Env, remaining int, work func(*archivetest.Env) error) verb {
		d := doom(from, remaining, revisions...)
		return verb{from: from, run: doing(work), done: d.isDone, disposes: d}
	}
	return map[string]verb{
		"dispose":             disposal(approved, 0, destroying),
		"withdraw":            disposal(base, 0, withdrawing(0)),
		"withdraw a revision": disposal(base, 1, withdrawing(2)),
		"replicate --dispose": disposal(replica, 0, carrying),
	}
}

func TestHeavyFaultsInADisposal(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, disposalVerbs(t))
}

// A killed process can leave an event that the next one reads although it was never synced.
func TestFaultsNeverRemoveBytesBeforeTheEventIsDurable(t *testing.T) {
	useMemory(t)
	for name, v := range disposalVerbs(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			killed := v.killOnceLogged(t)
			// Each run gets one step further than the one before.
			for allowed := 0; ; allowed++ {
				killed.CrashAt(killed.Steps() + allowed + 1)
				_, err := v.run(t, killed)
				synced := t.TempDir()
				killed.PowerCut(synced, nil)
				e := archivetest.OpenInMemory(t, disk.ReadOnly(disk.Dir(synced)))
				v.disposes.checkLogged(t, killed.Path("."), e)
				if err == nil && !v.done(e) {
					t.Fatal("the verb succeeded, but a power cut undoes its work")
				}
				e.Close()
				if err == nil {
					return
				}
				if !errors.Is(err, syscall.ENOSPC) {
					t.Fatal(err)
				}
			}
		})
	}
}

// killOnceLogged stops a verb at the first step after which its disposal can be read from the log.
func (v *verb) killOnceLogged(t *testing.T) *disktest.FS {
	t.Helper()
	for step := 1; ; step++ {
		killed := v.start(t)
		killed.CrashAt(step)
		_, err := v.run(t, killed)
		if !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("it ended with %v, and had not logged a disposal", err)
		}
		e := archivetest.OpenInMemory(t, disk.ReadOnly(killed))
		logged := logs(e, store.TypeDeaccession)
		e.Close()
		if logged {
			return killed
		}
	}
}
