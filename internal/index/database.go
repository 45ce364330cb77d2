package index

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

const (
	// minFree keeps badger, which writes through memory maps, off a disk so full that a write would kill the process.
	minFree = 64 << 20
	// closeTime bounds a close, which badger would retry for ever on a full disk.
	closeTime = 30 * time.Second
	// crowded is the count of level 0 tables at which a close compacts them. Turns are
	// too short for badger's background compaction, and each that writes adds a table.
	crowded = 6
)

// openMode says what a turn needs of the database.
type openMode int

const (
	// openToRead may open it read-only, which spares a sync of each table.
	openToRead openMode = iota
	openToWrite
	// openEmpty replaces it with an empty one.
	openEmpty
)

// errUnfit is why a database is replaced when nothing says that it is damaged.
var errUnfit = errors.New("there is no database that is fit to open")

// database is an open badger database. One on disk has a lease.
type database struct {
	*badger.DB
	lease *lease
	dir   string
	state dbState
	// tables and stopTrimming are set while it is open on disk.
	tables       *tableSet
	stopTrimming func()
	// replacedDamage is set if this database took the place of a damaged one as it was opened.
	replacedDamage error
}

// dbState is kept beside the database, to know before opening it whether it is fit to open.
// badger panics on some damaged files, in goroutines where nothing can recover.
type dbState struct {
	// Name is the database's folder. Each rebuild has a new one, so that
	// a process that still has the old one open cannot write into the new.
	Name string `json:"name"`
	// Stamp digests the files' names, sizes and times at the last close. It is empty while the database is open.
	Stamp string `json:"stamp"`
	// Opening stays set if the process dies before the open returns.
	Opening bool `json:"opening"`
	// Damaged is set if a bad table was found as the database was closed.
	Damaged bool `json:"damaged"`
	Level0  int  `json:"level0"`
}

func baseOptions(dir string) badger.Options {
	defaults := badger.DefaultOptions(dir)
	// Compactions hold a dozen tables in memory, each in twice its size rounded up to a power of two,
	// so those of the lower levels must be no larger.
	defaults.BaseTableSize, defaults.TableSizeMultiplier = 4<<20, 1
	// Each open reads every table's list of blocks and its filter.
	defaults.BlockSize, defaults.BloomFalsePositive = 16<<10, 0.05
	return defaults.WithLogger(nil).WithMetricsEnabled(false).WithDetectConflicts(false).
		WithMemTableSize(8 << 20).WithNumMemtables(3).WithNumLevelZeroTablesStall(10).WithNumCompactors(2).
		WithValueThreshold(maxValueBytes + 1).WithValueLogFileSize(1 << 20).
		WithCompression(options.None).WithBlockCacheSize(0).WithChecksumVerificationMode(options.OnBlockRead)
}

func openInMemory() (*database, error) {
	db, err := badger.Open(baseOptions("").WithInMemory(true))
	return &database{DB: db}, err
}

// openOnDisk waits its turn, and opens the database in dir. One that is unfit is replaced by an empty one.
func openOnDisk(dir string, mode openMode) (*database, error) {
	l, err := acquireLease(dir)
	if err != nil {
		return nil, err
	}
	free, err := disk.Free(dir)
	if err != nil || free < minFree {
		l.release()
		return nil, errors.Join(err, lang.Errorf("its disk is nearly full"))
	}
	db := &database{lease: l, dir: dir}
	if mode != openEmpty {
		err = db.reopen(mode)
		if err == nil {
			return db, nil
		}
		db.replacedDamage = damageIn(err)
	}
	err = db.clear()
	if err == nil {
		err = db.open(openToWrite)
	}
	if err != nil {
		l.release()
		return nil, err
	}
	return db, nil
}

// reopen opens the database that the state names, or says why it is unfit.
func (db *database) reopen(mode openMode) error {
	data, _ := os.ReadFile(db.stateFile())
	err := json.Unmarshal(data, &db.state)
	if err != nil || !isDatabaseName(db.state.Name) {
		return errUnfit
	}
	if db.state.Damaged {
		return &damageError{errors.New("a compaction met a bad table")}
	}
	files := db.files()
	if db.state.Opening || len(files) == 0 {
		return errUnfit
	}
	go reserveDescriptors(len(files))
	if db.state.Stamp != "" {
		return db.reopenClosed(mode, files)
	}
	if err := verifyAfterCrash(db.path(), files); err != nil {
		return err
	}
	return db.open(openToWrite)
}

// reopenClosed opens a database that was closed cleanly.
func (db *database) reopenClosed(mode openMode, files []os.DirEntry) error {
	if db.state.Stamp != stamp(files) {
		return &damageError{errors.New("its files have changed since it was closed")}
	}
	err := db.open(mode)
	if err != nil && mode == openToRead {
		// badger has no read-only mode on Windows.
		err = db.open(openToWrite)
	}
	if err != nil {
		return &damageError{err}
	}
	return nil
}

func isDatabaseName(name string) bool {
	return strings.HasPrefix(name, "db-") && filepath.Base(name) == name
}

// path returns the database's own folder.
func (db *database) path() string { return filepath.Join(db.dir, db.state.Name) }

func (db *database) stateFile() string { return filepath.Join(db.dir, "state.json") }

func (db *database) saveState() error {
	data, _ := json.Marshal(db.state)
	// Overwritten in place and padded: replacing or truncating a file makes ext4 flush it, which costs more than a turn.
	f, err := os.OpenFile(db.stateFile(), os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	const size = 256
	_, err = fmt.Fprintf(f, "%-*s", size, data)
	return errors.Join(err, f.Truncate(size), f.Close())
}

func (db *database) open(mode openMode) error {
	readOnly := mode == openToRead
	db.state.Stamp, db.state.Opening = "", true
	if err := db.saveState(); err != nil {
		return err
	}
	err := guard(func() (err error) {
		opts := baseOptions(db.path())
		db.DB, err = badger.Open(opts.WithReadOnly(readOnly).WithCompactL0OnClose(!readOnly && db.state.Level0 >= crowded))
		return err
	})
	if err == nil {
		db.tables = newTableSet(db.DB)
		db.state.Opening, db.stopTrimming = false, boundResident(db.DB)
		_ = db.saveState() // failing costs a rebuild, no more
	}
	return err
}

// clear removes every database in the folder, and names a new one.
func (db *database) clear() error {
	db.state = dbState{Name: "db-" + rand.Text()[:10]}
	entries, err := os.ReadDir(db.dir)
	for _, entry := range entries {
		if isDatabaseName(entry.Name()) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(db.dir, entry.Name())))
		}
	}
	return err
}

func (db *database) files() []os.DirEntry {
	entries, _ := os.ReadDir(db.path())
	return entries
}

func stamp(files []os.DirEntry) string {
	var listing []byte
	for _, entry := range files {
		if info, err := entry.Info(); err == nil {
			listing = fmt.Appendln(listing, info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return record.Sum(listing)
}

// fate says what becomes of a database at the end of a turn.
type fate int

const (
	kept fate = iota
	discarded
)

// close ends the turn. A database that does not close cleanly is built again by the next user.
func (db *database) close() { db.end(kept) }

// discard ends the turn, and marks the database as unfit.
func (db *database) discard() { db.end(discarded) }

func (db *database) end(outcome fate) {
	if db.lease == nil {
		_ = db.Close() // in memory
		return
	}
	defer db.lease.release()
	db.stopTrimming()
	if _, err := os.Stat(db.path()); err != nil {
		// Deleted while open. The state file, if there is one, is now another process's.
		go func() { _ = guard(db.closeUnverified) }()
		return
	}
	db.state.Level0 = db.Levels()[0].NumTables
	if db.Opts().CompactL0OnClose {
		db.state.Level0 = 0
	}
	// A compaction that meets a rotten table may panic beyond recovery; the next user must not try it again.
	db.state.Opening = true
	_ = db.saveState()
	defer boundClosing(db.Opts().Dir)()
	closeDatabase := db.closeVerified
	if outcome == discarded {
		closeDatabase = db.closeUnverified
	}
	closed := make(chan error, 1)
	go func() { closed <- guard(closeDatabase) }()
	select {
	case err := <-closed:
		db.state.Stamp = stamp(db.files())
		db.state.Opening = err != nil || outcome == discarded
		db.state.Damaged = outcome == kept && damageIn(err) != nil
		_ = db.saveState()
	case <-time.After(closeTime):
	}
}

// closeVerified closes the database, and verifies the tables that compactions have consumed since the last use.
func (db *database) closeVerified() error {
	defer db.tables.release()
	// Tables written since the last use must be pinned too, for the compaction in Close.
	refreshErr := guard(db.tables.refresh)
	if err := errors.Join(refreshErr, db.Close()); err != nil {
		return err
	}
	return db.tables.verifyClosed()
}

func (db *database) closeUnverified() error {
	db.tables.release()
	return db.Close()
}
