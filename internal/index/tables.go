package index

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/badger/v4/y"
)

// tableSet finds the damage that badger passes over in the tables of an open database. badger reads a bad
// block as "not in this table", trusts a table's index once it is open, and compacts a table only as far as its first bad block.
// A table that is both written and consumed between two calls of refresh is never seen.
//
// A database in memory has a nil tableSet, in which verifyReads and verifyAll find nothing wrong.
type tableSet struct {
	db       *badger.DB
	verifier tableVerifier
	// tables is the list as it was when the levels had the sizes in levels. Listing is too slow to do for each use.
	tables []tableSpan
	levels []levelSize
	// unpin lets badger delete those of tables that a compaction has consumed. It is nil until they are listed.
	unpin func()
}

// tableSpan is a table with its lowest and highest keys.
type tableSpan struct {
	id          uint64
	first, last string
}

type levelSize struct {
	tables int
	bytes  int64
}

func newTableSet(db *badger.DB) *tableSet {
	return &tableSet{db: db, verifier: tableVerifier{dir: db.Opts().Dir}}
}

// verifyReads returns an error unless everything that the reads depended on is sound.
func (s *tableSet) verifyReads(reads *readSet) error {
	if s == nil {
		return nil
	}
	if err := s.refresh(); err != nil {
		return err
	}
	reads.sort()
	for _, t := range s.tables {
		overlap := reads.within(t.first, t.last)
		if overlap.size() == 0 {
			continue
		}
		if err := s.verifier.verify(t.id, overlap.blocks); err != nil {
			return err
		}
	}
	return nil
}

// verifyAll verifies every table whole.
func (s *tableSet) verifyAll() error {
	if s == nil {
		return nil
	}
	if err := s.refresh(); err != nil {
		return err
	}
	return s.verifyExcept(nil)
}

// refresh brings the list up to date, and verifies the tables that have left it.
// If one is bad the old list stays, so each later call fails too.
func (s *tableSet) refresh() error {
	if s.unpin != nil && s.db.Opts().ReadOnly {
		return nil
	}
	levels := levelSizes(s.db)
	if slices.Equal(levels, s.levels) {
		return nil
	}
	tables, unpin := pinTables(s.db)
	live := make(map[uint64]bool, len(tables))
	for _, t := range tables {
		live[t.id] = true
	}
	// What a compaction has made of a bad table lacks keys, yet has sound checksums.
	if err := s.verifyExcept(live); err != nil {
		unpin()
		return err
	}
	s.release()
	s.tables, s.levels, s.unpin = tables, levels, unpin
	return nil
}

// verifyExcept verifies, whole, each listed table whose id is not in skipped.
func (s *tableSet) verifyExcept(skipped map[uint64]bool) error {
	for _, t := range s.tables {
		if skipped[t.id] {
			continue
		}
		if err := s.verifier.verify(t.id, allBlocks); err != nil {
			return err
		}
	}
	return nil
}

// verifyClosed verifies the tables that were consumed while the database was being closed.
func (s *tableSet) verifyClosed() error {
	if s.db.Opts().ReadOnly {
		return nil
	}
	live, err := liveTables(s.verifier.dir)
	if err != nil {
		return err
	}
	return s.verifyExcept(live)
}

// release lets go of the tables. It may be called after the database is closed.
func (s *tableSet) release() {
	if s.unpin != nil {
		s.unpin()
		s.unpin = nil
	}
}

func levelSizes(db *badger.DB) []levelSize {
	levels := db.Levels()
	sizes := make([]levelSize, len(levels))
	for i, level := range levels {
		sizes[i] = levelSize{level.NumTables, level.Size}
	}
	return sizes
}

// pinTables lists the tables, and keeps their files on disk until unpin is called.
func pinTables(db *badger.DB) (tables []tableSpan, unpin func()) {
	tables = listTables(db)
	if db.Opts().ReadOnly {
		return tables, func() {}
	}
	for {
		// An iterator holds every table, but does not say which. They are known if the list is the same before and after.
		txn := db.NewTransaction(false)
		holder := txn.NewIterator(badger.IteratorOptions{})
		unpin = func() {
			holder.Close()
			txn.Discard()
		}
		after := listTables(db)
		if slices.Equal(tables, after) {
			return tables, unpin
		}
		unpin()
		tables = after
	}
}

func listTables(db *badger.DB) []tableSpan {
	infos := db.Tables()
	tables := make([]tableSpan, len(infos))
	for i, info := range infos {
		tables[i] = tableSpan{info.ID, string(y.ParseKey(info.Left)), string(y.ParseKey(info.Right))}
	}
	return tables
}

// liveTables returns the ids of the tables in the manifest of a closed database.
func liveTables(dir string) (map[uint64]bool, error) {
	f, err := os.Open(filepath.Join(dir, badger.ManifestFilename))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	opts := baseOptions(dir)
	manifest, _, err := badger.ReplayManifestFile(f, opts.ExternalMagicVersion, opts)
	if err != nil {
		return nil, err
	}
	live := make(map[uint64]bool, len(manifest.Tables))
	for id := range manifest.Tables {
		live[id] = true
	}
	return live, nil
}

// verifyAfterCrash verifies every table of a database that was not closed, including those that a compaction
// had consumed: its process may have died of a bad table, or before it could verify one.
func verifyAfterCrash(dir string, files []os.DirEntry) error {
	live, err := liveTables(dir)
	if err != nil {
		return err
	}
	verifier := tableVerifier{dir: dir}
	for _, file := range files {
		id, isTable := table.ParseFileID(file.Name())
		if !isTable {
			continue
		}
		// A table that was still being written is not in the manifest, and has no index yet.
		if !live[id] && verifier.verify(id, noBlocks) != nil {
			continue
		}
		if err := verifier.verify(id, allBlocks); err != nil {
			return err
		}
	}
	return nil
}
