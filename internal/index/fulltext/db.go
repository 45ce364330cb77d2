// Package fulltext is the cache of what analysis has found in documents: their formats, and their text with an index of it.
// It is one SQLite database beside the catalogue. Deleting it loses nothing that cannot be found again.
package fulltext

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/fts5"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

const (
	fileName = "text.db"
	// layoutVersion changes with the tables, and with any reader that would now give other results. An older cache is emptied.
	layoutVersion = 1
	busyTime      = time.Minute
)

// A document's number is never used again, since a search that holds it would then name another.
const tables = `
CREATE TABLE progress (epoch TEXT NOT NULL, change INTEGER NOT NULL, disposals TEXT NOT NULL);
INSERT INTO progress VALUES ('', 0, '');
CREATE TABLE packages (id TEXT PRIMARY KEY, object TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE pending (id TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE documents (
	number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL, path TEXT NOT NULL, object TEXT NOT NULL, place INTEGER NOT NULL, sha256 TEXT NOT NULL,
	state TEXT NOT NULL, text_size INTEGER NOT NULL, description TEXT NOT NULL, UNIQUE (id, path));
CREATE INDEX waiting ON documents (id) WHERE state = 'needs-tool';
CREATE VIRTUAL TABLE texts USING fts5(body, tokenize = pairs, columnsize = 0);
INSERT INTO texts (texts, rank) VALUES ('secure-delete', 1);
`

// ErrNoFolder is the error for writing where there is no folder for the cache.
var ErrNoFolder = advice.Wrap(lang.Errorf("there is no folder to keep the documents' text in"), advice.ChooseIndex)

// errUnfit is why a cache that is not damaged is emptied.
var errUnfit = lang.Errorf("it was made by another release")

// DB is the cache of one store. It is safe for concurrent use, and does one thing at a time.
type DB struct {
	dir string

	mu   sync.Mutex
	conn *sqlite3.Conn
	// file is what conn has open. Another process may put a new one in its place.
	file fs.FileInfo
}

// New returns the cache in a folder, which may be "". It touches nothing yet.
func New(dir string) *DB { return &DB{dir: dir} }

// Close gives the database up. A later use opens it again.
func (db *DB) Close() {
	db.mu.Lock()
	defer db.mu.Unlock()
	db.disconnect()
}

func (db *DB) disconnect() {
	if db.conn != nil {
		_ = db.conn.Close() // all that was written has been committed
		db.conn = nil
	}
}

func (db *DB) path() string { return filepath.Join(db.dir, fileName) }

// Exists reports whether anything has ever been analysed.
func (db *DB) Exists() bool { return db.dir != "" && disk.Exists(db.path()) }

// read runs a look-up on one state of the cache. With no cache it does nothing.
func (db *DB) read(lookUp func(*session)) error {
	if !db.Exists() {
		return nil
	}
	return db.use("BEGIN", lookUp)
}

// write makes a change whole or not at all, and makes the cache if there is none.
func (db *DB) write(change func(*session)) error {
	if db.dir == "" {
		return ErrNoFolder
	}
	return db.use("BEGIN IMMEDIATE", change)
}

// use runs work in a transaction. A cache that proves damaged is emptied, and a change is then lost with the rest.
func (db *DB) use(begin string, work func(*session)) error {
	db.mu.Lock()
	defer db.mu.Unlock()
	err := db.connect()
	if err == nil {
		err = transact(db.conn, begin, work)
	}
	if !isUnusable(err) {
		return db.named(err)
	}
	db.disconnect()
	if err := db.replace(db.file); err != nil {
		return db.named(err)
	}
	return advice.Wrap(fmt.Errorf("%w (%w)", ErrEmptied, err), advice.Analyze)
}

// ErrEmptied is wrapped by the error of the use that found the cache unfit. The next use finds an empty one.
var ErrEmptied = lang.Errorf("the cache of the documents' text could not be read, and has been emptied")

func (db *DB) named(err error) error {
	_, own := errors.AsType[*sqlite3.Error](err)
	if own {
		return fmt.Errorf("%s: %w", db.path(), err)
	}
	return err
}

func isUnusable(err error) bool {
	return errors.Is(err, errUnfit) || errors.Is(err, sqlite3.CORRUPT) || errors.Is(err, sqlite3.NOTADB) || errors.Is(err, sqlite3.IOERR_DATA)
}

func (db *DB) connect() error {
	now, err := os.Stat(db.path())
	if disk.IsAbsent(err) {
		if err := db.replace(nil); err != nil {
			return err
		}
		now, err = os.Stat(db.path())
	}
	if err != nil || db.conn != nil && os.SameFile(now, db.file) {
		return err
	}
	db.disconnect()
	db.file = now
	if db.conn, err = open(db.path()); err != nil {
		return err
	}
	return transact(db.conn, "BEGIN", func(s *session) {
		if s.number("PRAGMA user_version") != layoutVersion {
			s.fail(errUnfit)
		}
	})
}

func open(path string) (*sqlite3.Conn, error) {
	// The name is a URI, so that no character in it is taken for a parameter.
	name := url.URL{Scheme: "file", OmitHost: true, Path: filepath.ToSlash(path), RawQuery: "vfs=" + unmappedVFS}
	conn, err := sqlite3.OpenFlags(name.String(), sqlite3.OPEN_READWRITE|sqlite3.OPEN_URI)
	if err != nil {
		return nil, err
	}
	// A process that still has a replaced database open would otherwise delete the new one's log, by its name.
	_, persistErr := conn.FileControl("main", sqlite3.FCNTL_PERSIST_WAL, true)
	err = errors.Join(persistErr, conn.BusyTimeout(busyTime), fts5.RegisterCustom(conn, extend))
	if err == nil {
		err = conn.Exec("PRAGMA secure_delete = ON; PRAGMA synchronous = NORMAL; PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 0")
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}

// replace puts an empty cache in the place of the file old, or of none, unless another process has just done so.
func (db *DB) replace(old fs.FileInfo) error {
	// It has the text of closed records too.
	if err := os.MkdirAll(db.dir, 0o700); err != nil {
		return err
	}
	lock := flock.New(db.path() + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer func() { _ = lock.Unlock() }()
	now, err := os.Stat(db.path())
	if err == nil && (old == nil || !os.SameFile(now, old)) {
		return nil
	}
	fresh := db.path() + ".new"
	for _, name := range []string{db.path(), fresh} {
		for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
			if err := os.Remove(name + suffix); err != nil && !disk.IsAbsent(err) {
				return err
			}
		}
	}
	if err := create(fresh); err != nil {
		return err
	}
	return os.Rename(fresh, db.path())
}

func create(path string) error {
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		return err
	}
	conn, err := open(path)
	if err != nil {
		return err
	}
	// Each page has a checksum, so that rot is never read as another document's text, or as no match.
	err = conn.EnableChecksums("main")
	if err == nil {
		err = conn.Exec(fmt.Sprintf("%s PRAGMA user_version = %d; PRAGMA journal_mode = WAL", tables, layoutVersion))
	}
	return errors.Join(err, conn.Close())
}
