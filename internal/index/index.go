// Package index is the badger catalogue of a store. It is a cache: everything in it comes
// from the log and the objects, and it is built again whenever it is missing, stale or corrupt.
//
// badger lets only one process open a database, so processes take turns with it; see lease.
package index

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/dgraph-io/badger/v4"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

const (
	// idleTime is how long the database stays open unused, and turnTime how long in use while another process waits.
	idleTime = 500 * time.Millisecond
	turnTime = 150 * time.Millisecond
	// graceTime is how long after its last use the database is taken to be in use still.
	graceTime = 10 * time.Millisecond
)

// ErrLogWentBack is the warning for a store whose log is behind its index.
var ErrLogWentBack = advice.Wrap(lang.Errorf("the log no longer has the last event that the index saw: the store was restored, "+
	"rolled back or damaged, and later packages may be lost. The index is built again"), advice.AuditHead)

// Index is the catalogue of one store. It is safe for concurrent use.
type Index struct {
	store *store.Store
	// dir is empty once the index has fallen back to memory.
	dir      string
	warn     func(error)
	describe Describer

	mu           sync.Mutex
	db           *database // nil between turns
	opened, used time.Time
	// writing is set if the next turn is expected to write, as after one that did.
	writing bool
	// damage is why the database is being built again, until that is done and warn is told.
	damage error
}

// Dir returns the folder, below base, for the index of a store. A store and its copy never share one.
// An empty base is the user's cache directory; if there is none the result is empty too.
func Dir(base string, s *store.Store) string {
	if base == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return ""
		}
		base = filepath.Join(cache, "archivefs")
	}
	return filepath.Join(base, "index-"+record.Sum([]byte(s.ID + "\x00" + disk.Resolve(s.Path())))[:16])
}

// New returns the index of a store, kept in dir. Where dir cannot be used the index is built
// in memory, which is slower to start but just as right; warn is told why.
func New(s *store.Store, dir string, describe Describer, warn func(error)) *Index {
	return &Index{store: s, dir: dir, describe: describe, warn: warn}
}

// Use brings the catalogue up to date with the log and runs use on it. use should be brief,
// for other processes may be waiting, and must bear being run again: after a rebuild, or if it writes in a read-only turn.
// What use reads is verified after it returns, so only its last run counts, and nothing may be acted on until Use returns.
func (ix *Index) Use(use func(*Catalogue) error) error { return ix.UseLagging(0, use) }

// UseLagging is Use for a reader that can do without what others have logged in a bucket within the last lag.
func (ix *Index) UseLagging(lag time.Duration, use func(*Catalogue) error) error {
	return ix.use(openToRead, lag, use)
}

// ExpectWrites spares a caller that is about to add events from opening the database twice, first read-only.
func (ix *Index) ExpectWrites() {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	ix.writing = true
}

// Verify reads the whole database, and builds it again if a checksum fails. Use verifies only what it reads.
func (ix *Index) Verify() error {
	return ix.Use(func(c *Catalogue) error { return guard(c.txn.tables.verifyAll) })
}

// Rebuild throws the catalogue away and builds it again from the store.
func (ix *Index) Rebuild() error { return ix.use(openEmpty, 0, func(*Catalogue) error { return nil }) }

func (ix *Index) use(mode openMode, lag time.Duration, use func(*Catalogue) error) error {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.turnOver(false) {
		ix.release()
	}
	for attempt := 0; ; attempt++ {
		err := ix.try(mode, lag, use)
		if errors.Is(err, badger.ErrReadOnlyTxn) {
			ix.release()
			err = ix.try(openToWrite, lag, use)
		}
		ix.used = time.Now()
		diverged := errors.Is(err, store.ErrDiverged)
		if !diverged && !isDBError(err) {
			ix.reportDamage()
			return err
		}
		if attempt == 2 {
			return err
		}
		ix.noteDamage(damageIn(err))
		if diverged {
			ix.warn(ErrLogWentBack)
		}
		if attempt == 1 {
			ix.fallBack(err)
		}
		mode = openEmpty
	}
}

func (ix *Index) noteDamage(damage error) {
	if ix.damage == nil {
		ix.damage = damage
	}
}

func (ix *Index) reportDamage() {
	if ix.damage != nil {
		ix.warn(fmt.Errorf("%w (%w)", ErrDamaged, ix.damage))
		ix.damage = nil
	}
}

func (ix *Index) try(mode openMode, lag time.Duration, use func(*Catalogue) error) error {
	if err := ix.open(mode); err != nil {
		return err
	}
	return ix.run(lag, use)
}

// open makes sure that there is a database.
func (ix *Index) open(mode openMode) (err error) {
	if ix.db != nil && mode == openEmpty {
		ix.db.discard()
		ix.db = nil
	}
	if ix.db != nil {
		return nil
	}
	if mode == openToRead && ix.writing {
		mode = openToWrite
	}
	if ix.dir != "" {
		ix.db, err = openOnDisk(ix.dir, mode)
		if err == nil {
			return ix.beginTurn()
		}
		ix.fallBack(err)
	}
	ix.db, err = openInMemory()
	return err
}

// beginTurn takes charge of a database that has just been opened on disk.
func (ix *Index) beginTurn() error {
	ix.opened, ix.writing = time.Now(), false
	ix.noteDamage(ix.db.replacedDamage)
	go ix.watch(ix.db)
	return guard(ix.db.tables.refresh)
}

func (ix *Index) fallBack(cause error) {
	if ix.dir != "" {
		ix.warn(advice.Wrap(lang.Errorf("the index in %s cannot be used, so one is built in memory (%w)", ix.dir, cause), advice.ChooseIndex))
	}
	ix.dir = ""
}

func (ix *Index) run(lag time.Duration, use func(*Catalogue) error) (err error) {
	c := &Catalogue{store: ix.store, db: ix.db.DB, describe: ix.describe, lag: lag}
	c.txn.tables = ix.db.tables
	defer func() {
		c.txn.discard()
		ix.writing = ix.writing || c.committed
	}()
	if err := c.catchUp(); err != nil {
		// Damage comes first, since it can look like any other failure.
		c.txn.verify()
		if damageIn(c.failure()) != nil {
			return c.failure()
		}
		return errors.Join(err, c.failure())
	}
	err = use(c)
	if c.failure() == nil && err == nil {
		c.commit()
	}
	// An error is verified too: "not found" is an answer.
	c.txn.verify()
	return errors.Join(c.failure(), err)
}

// turnOver reports whether the database should go to another process, or just be closed.
func (ix *Index) turnOver(idle bool) bool {
	if ix.db == nil || ix.db.lease == nil {
		return false
	}
	unused := time.Since(ix.used)
	return idle && unused > idleTime || (time.Since(ix.opened) > turnTime || idle && unused > graceTime) && ix.db.lease.wanted()
}

// watch closes db when it is idle, or wanted elsewhere.
func (ix *Index) watch(db *database) {
	ticker := time.NewTicker(graceTime)
	defer ticker.Stop()
	for open := true; open; {
		<-ticker.C
		ix.mu.Lock()
		if ix.db == db && ix.turnOver(true) {
			ix.release()
		}
		open = ix.db == db
		ix.mu.Unlock()
	}
}

func (ix *Index) release() {
	if ix.db != nil {
		ix.db.close()
		ix.db = nil
	}
}

// Close gives the database up.
func (ix *Index) Close() {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	ix.release()
}
