package index_test

import (
	"bytes"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// reopen returns another process's view of the same store and index.
func reopen(t *testing.T, e *archivetest.Env) *archivetest.Env {
	t.Helper()
	a, err := archive.Open(e.Config)
	testenv.Check(t, err)
	t.Cleanup(a.Close)
	return &archivetest.Env{Archive: a, Config: e.Config, T: t}
}

func TestCorruptIndexRebuildsItself(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(20)...)
	want, random := e.IDs(), rand.New(rand.NewPCG(1, 2))
	for name, harm := range map[string]func(path string, info fs.FileInfo){
		"deleted":   func(path string, _ fs.FileInfo) { testenv.Check(t, os.Remove(path)) },
		"garbage":   func(path string, _ fs.FileInfo) { testenv.WriteFile(t, path, []byte("garbage")) },
		"cut short": func(path string, info fs.FileInfo) { testenv.Check(t, os.Truncate(path, info.Size()/2)) },
		// Real rot leaves the time as it was.
		"rotten": func(path string, info fs.FileInfo) {
			if strings.HasSuffix(path, ".sst") {
				testenv.FlipBit(t, path, random.Int64N(info.Size()/2), 3)
				testenv.Check(t, os.Chtimes(path, info.ModTime(), info.ModTime()))
			}
		},
	} {
		e.Close()
		testenv.Check(t, filepath.Walk(e.Config.Index, func(path string, info fs.FileInfo, err error) error {
			if err == nil && !info.IsDir() && strings.Contains(path, "db-") {
				harm(path, info)
			}
			return err
		}))
		if e = reopen(t, e); !slices.Equal(e.IDs(), want) {
			t.Errorf("%s: %v", name, e.IDs())
		}
	}
}

func TestATurnWritesOnlyWhenItMust(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(3)
	e.Admit(records[:2]...)
	e.Close()
	epoch := func(e *archivetest.Env) string {
		totals, err := e.Totals()
		testenv.Check(t, err)
		return totals.Epoch
	}
	reader := index.New(e.Store(), e.IndexDir(), nil, func(err error) { t.Error(err) })
	var built string
	testenv.Check(t, reader.Use(func(c *index.Catalogue) error { built = c.Totals().Epoch; return nil }))
	// A database that is open for writing has a log of its memory table.
	if logs, _ := filepath.Glob(filepath.Join(e.Config.Index, "*", "db-*", "*.mem")); len(logs) > 0 {
		t.Errorf("a look-up made %v", logs)
	}
	admission := []byte("{}")
	testenv.Check(t, reader.Use(func(c *index.Catalogue) error { c.CacheAdmission(admission); return nil }))
	reader.Close()

	// Another host's ingest leaves this index behind the log.
	archivetest.Open(t, e.Config.Store).Admit(records[2])
	next := reopen(t, e)
	if ids := next.IDs(); len(ids) != 3 {
		t.Errorf("it has %v", ids)
	}
	var kept []byte
	next.Catalogue(func(c *index.Catalogue) { kept = c.Admission(record.Sum(admission)) })
	if !bytes.Equal(kept, admission) || epoch(next) != built || e.Warnings() != "[]" {
		t.Errorf("it kept %q; the epoch went from %s to %s, with the warnings %s", kept, built, epoch(next), e.Warnings())
	}
}

func TestIndexDeletedWhileInUse(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	testenv.Check(t, os.RemoveAll(e.Config.Index))
	other := reopen(t, e)
	other.Try(archive.Policy{}, archivetest.Records(3)...)
	if e.Close(); len(e.IDs()) != 3 || len(other.IDs()) != 3 {
		t.Errorf("%v and %v", e.IDs(), other.IDs())
	}
}

func TestStoreRolledBackUnderItsIndex(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(3)
	e.Admit(records[0])
	backup := e.Copy()
	e.Admit(records[1])
	backup.Admit(records[2])
	testenv.Check(t, os.RemoveAll(e.Path(".")))
	testenv.Check(t, os.CopyFS(e.Path("."), os.DirFS(backup.Path("."))))
	if !slices.Equal(e.IDs(), backup.IDs()) || !strings.Contains(e.Warnings(), "rolled back") {
		t.Errorf("%v, with the warnings %s", e.IDs(), e.Warnings())
	}
	if index.Dir("base", e.Store()) == index.Dir("base", backup.Store()) {
		t.Error("a store and its copy share an index")
	}
}

func TestUnusableFolderFallsBackToMemory(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	e.Config.Index = testenv.WriteFile(t, filepath.Join(t.TempDir(), "a file"), nil)
	if other := reopen(t, e); len(other.IDs()) != 2 || !strings.Contains(e.Warnings(), "in memory") {
		t.Errorf("%v, with the warnings %s", other.IDs(), e.Warnings())
	}
}

func TestProcessesTakeTurns(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(12)
	var wg sync.WaitGroup
	for part := range slices.Chunk(records, 3) {
		other := reopen(t, e)
		wg.Go(func() {
			for _, data := range part {
				other.Try(archive.Policy{}, data, records[0])
			}
		})
	}
	wg.Wait()
	if totals, err := e.Totals(); err != nil || totals.Objects != 12 || e.Warnings() != "[]" {
		t.Errorf("%+v, %v, with the warnings %s", totals, err, e.Warnings())
	}
}
