// Package archivetest gives tests an archive in a temporary folder, with a clock that they move.
package archivetest

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// RecordID is the id of the zero fixture.NEO2.
const RecordID = "9990001_S9_F-2015-7_R-1"

// Env is an open archive.
type Env struct {
	*archive.Archive
	Config archive.Config
	T      testing.TB

	elapsed  atomic.Int64
	mu       sync.Mutex
	warnings []string
}

// New makes an archive that trusts the fixtures' root.
func New(t testing.TB) *Env {
	t.Helper()
	dir := disk.Dir(filepath.Join(t.TempDir(), "store"))
	_, _, err := archive.Init(archive.Config{Store: dir})
	testenv.Check(t, err)
	e := Open(t, dir)
	_, err = e.AddTrust([]pki.Item{{Certificate: fixture.Root().Certificate}})
	testenv.Check(t, err)
	return e
}

// Open opens a store, with an index of its own.
func Open(t testing.TB, fsys disk.FS) *Env {
	t.Helper()
	return open(t, fsys, t.TempDir())
}

// OpenInMemory is Open with an index folder that cannot be made, which is quicker for a store that is used once.
func OpenInMemory(t testing.TB, fsys disk.FS) *Env {
	t.Helper()
	return open(t, fsys, os.DevNull)
}

func open(t testing.TB, fsys disk.FS, index string) *Env {
	t.Helper()
	e := &Env{T: t}
	e.Config = archive.Config{Store: fsys, Index: index, Now: e.now, Warn: e.warn}
	var err error
	e.Archive, err = archive.Open(e.Config)
	testenv.Check(t, err)
	t.Cleanup(e.Close)
	return e
}

// Copy opens a copy of the store.
func (e *Env) Copy() *Env {
	e.T.Helper()
	dir := filepath.Join(e.T.TempDir(), "store")
	testenv.Check(e.T, os.CopyFS(dir, os.DirFS(e.Path("."))))
	return Open(e.T, disk.Dir(dir))
}

func (e *Env) now() time.Time { return time.Now().Add(time.Duration(e.elapsed.Load())) }

// Pass moves the clock on.
func (e *Env) Pass(d time.Duration) { e.elapsed.Add(int64(d)) }

func (e *Env) warn(warning error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.warnings = append(e.warnings, advice.Explain(warning))
}

// Warnings returns what the archive has warned of.
func (e *Env) Warnings() string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return fmt.Sprint(e.warnings)
}

// Path returns a path in the store.
func (e *Env) Path(name string) string { return e.Config.Store.Path(name) }

// Files writes packages to files, and returns their paths.
func Files(t testing.TB, packages ...[]byte) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for i, data := range packages {
		paths = append(paths, testenv.WriteFile(t, filepath.Join(dir, fmt.Sprint("package-", i)), data))
	}
	return paths
}

// IngestPaths ingests what is at the paths.
func (e *Env) IngestPaths(opts archive.Options, paths ...string) (results []archive.Result) {
	e.T.Helper()
	testenv.Check(e.T, e.Ingest(e.T.Context(), paths, opts, func(r archive.Result) { results = append(results, r) }))
	return results
}

// Try ingests packages in one batch.
func (e *Env) Try(policy archive.Policy, packages ...[]byte) []archive.Result {
	e.T.Helper()
	return e.IngestPaths(archive.Options{Policy: policy}, Files(e.T, packages...)...)
}

// Admit ingests packages, which must all go in.
func (e *Env) Admit(packages ...[]byte) []archive.Result {
	e.T.Helper()
	results := e.Try(archive.Policy{}, packages...)
	for _, r := range results {
		if r.Status != archive.Ingested {
			e.T.Fatalf("%s was %s: %+v", r.Path, r.Status, r.Findings)
		}
	}
	return results
}

// Latest opens the newest stored revision of a package.
func (e *Env) Latest(id string) *store.Object {
	e.T.Helper()
	p, err := e.Package(id)
	testenv.Check(e.T, err)
	o, err := e.Object(p.Latest())
	testenv.Check(e.T, err)
	return o
}

// IDs lists the packages.
func (e *Env) IDs() (ids []string) {
	e.T.Helper()
	for p, err := range e.Packages() {
		testenv.Check(e.T, err)
		ids = append(ids, p.ID)
	}
	return ids
}

// Records returns n small packages with ids of their own.
func Records(n int) (packages [][]byte) {
	for i := range n {
		documents := []fixture.Document{{Name: "본문.txt", Data: fixture.Random(uint64(i), 100)}}
		packages = append(packages, (&fixture.NEO2{ID: fmt.Sprintf("N-%04d", i), Documents: documents}).Bytes())
	}
	return packages
}

// Store opens the archive's store itself, for a test that goes behind the archive's back.
func (e *Env) Store() *store.Store {
	e.T.Helper()
	s, err := store.Open(e.Config.Store, e.Now)
	testenv.Check(e.T, err)
	return s
}

// Catalogue looks into the archive's index itself.
func (e *Env) Catalogue(look func(*index.Catalogue)) {
	e.T.Helper()
	ix := index.New(e.Store(), e.IndexDir(), nil, e.warn)
	defer ix.Close()
	testenv.Check(e.T, ix.Use(func(c *index.Catalogue) error {
		look(c)
		return nil
	}))
}

// ListRow is the row that Transfer's listings name.
const ListRow = "list.txt, line 7"

// Transfer admits a package as a transfer does whose list gives it some rights. Each call has a list of its own.
func (e *Env) Transfer(rights record.Rights, data []byte) archive.Result {
	e.T.Helper()
	intake, err := e.NewIntake(archive.Options{})
	testenv.Check(e.T, err)
	defer intake.Close()
	evidence, err := intake.Keep(e.T.Context(), "batch", Files(e.T, []byte(rand.Text())))
	testenv.Check(e.T, err)
	group, err := intake.Prepare(e.T.Context(), Files(e.T, data))
	testenv.Check(e.T, err)
	defer group.Discard()
	sound := !record.Refuses(group.Results()[0].Findings)
	testenv.Check(e.T, group.Commit(sound, []store.Listing{{Evidence: evidence, Row: ListRow, Rights: rights}}))
	return group.Results()[0]
}
