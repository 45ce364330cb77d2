package fulltext

import (
	"encoding/json"
	"errors"

	"github.com/ncruces/go-sqlite3"

	"archivefs/internal/lang"
)

// Tx changes the cache. Other writers wait for it, and readers see none of it until it ends.
type Tx struct{ s *session }

// Update makes a change whole, or not at all if it fails.
func (db *DB) Update(change func(Tx) error) error {
	return db.write(func(s *session) {
		if s.err == nil {
			s.fail(change(Tx{s}))
		}
	})
}

// Put keeps the results for the document at a place among an object's. It replaces any under the same path.
func (tx Tx) Put(o Object, place int, d *Document, body string) {
	tx.remove("id = ? AND path = ?", text(o.ID), text(d.Path))
	const sql = `INSERT INTO documents (id, path, object, place, sha256, state, text_size, description) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING number`
	number := tx.s.number(sql, text(o.ID), text(d.Path), text(o.Key), integer(int64(place)), text(d.SHA256), text(string(d.Text)), integer(int64(len(body))), tx.describe(d))
	if body != "" {
		tx.s.run("INSERT INTO texts (rowid, body) VALUES (?, ?)", integer(number), text(body))
	}
}

func (tx Tx) describe(d *Document) argument {
	data, err := json.Marshal(description{d.Document, d.Folder, d.CopyOf})
	tx.s.fail(err)
	return text(string(data))
}

// Keep takes the results for a document that an earlier revision had too as this object's.
func (tx Tx) Keep(o Object, place int, d *Document) {
	const sql = "UPDATE documents SET object = ?, place = ?, description = ? WHERE id = ? AND path = ? AND sha256 = ?"
	tx.s.run(sql, text(o.Key), integer(int64(place)), tx.describe(d), text(o.ID), text(d.Path), text(d.SHA256))
}

// Finish shows an object's results, and drops those of the package's other revisions. If fewer than count are there, it is left pending.
func (tx Tx) Finish(o Object, count int) {
	tx.remove("id = ? AND object != ?", text(o.ID), text(o.Key))
	if tx.s.number("SELECT count(*) FROM documents WHERE id = ?", text(o.ID)) != int64(count) {
		tx.Postpone(o.ID)
		return
	}
	tx.s.run("INSERT OR REPLACE INTO packages VALUES (?, ?)", text(o.ID), text(o.Key))
	tx.s.run("DELETE FROM pending WHERE id = ?", text(o.ID))
}

// Postpone notes a package as one to try again.
func (tx Tx) Postpone(id string) { tx.s.run("INSERT OR IGNORE INTO pending VALUES (?)", text(id)) }

// Advance moves the cursor of Progress.
func (tx Tx) Advance(epoch string, change uint64) {
	tx.s.run("UPDATE progress SET epoch = ?, change = ?", text(epoch), integer(int64(change)))
}

// Forget drops all that was taken from an object, and leaves its package to be analysed again if it is not gone.
func (tx Tx) Forget(o Object) {
	tx.remove("id = ? AND object = ?", text(o.ID), text(o.Key))
	tx.s.run("DELETE FROM packages WHERE id = ? AND object = ?", text(o.ID), text(o.Key))
}

// Unlist drops a package that is gone from those to try again.
func (tx Tx) Unlist(id string) { tx.s.run("DELETE FROM pending WHERE id = ?", text(id)) }

// NoteSwept sets the Disposals of Progress.
func (tx Tx) NoteSwept(disposals string) {
	tx.s.run("UPDATE progress SET disposals = ?", text(disposals))
}

// remove deletes the documents that meet a condition, with their text.
func (tx Tx) remove(condition string, arguments ...argument) {
	var numbers []int64
	for row := range tx.s.rows("DELETE FROM documents WHERE "+condition+" RETURNING number", arguments...) {
		numbers = append(numbers, row.ColumnInt64(0))
	}
	for _, number := range numbers {
		tx.s.run("DELETE FROM texts WHERE rowid = ?", integer(number))
	}
}

// EraseDeleted empties the write-ahead log, which still has the pages of what has been deleted.
func (db *DB) EraseDeleted() error {
	db.mu.Lock()
	defer db.mu.Unlock()
	err := db.connect()
	if err == nil {
		_, _, err = db.conn.WALCheckpoint("main", sqlite3.CHECKPOINT_TRUNCATE)
	}
	if errors.Is(err, sqlite3.BUSY) {
		return lang.Errorf("a search has kept the cache of the documents' text in use")
	}
	return db.named(err)
}
