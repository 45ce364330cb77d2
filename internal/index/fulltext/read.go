package fulltext

import (
	"cmp"
	"slices"

	"archivefs/internal/content"
	"archivefs/internal/record"
)

// Object names the stored revision that some results are of.
type Object struct{ ID, Key string }

// Document is an analysed one.
type Document struct {
	content.Document
	SHA256 string
	// TextSize is the bytes of its text.
	TextSize int64
}

// description is what a document's row keeps as JSON.
type description struct {
	content.Document
	Folder record.Folder `json:"folder"`
	CopyOf string        `json:"copyOf,omitempty"`
}

func (s *session) isFinished(o Object) bool {
	return s.number("SELECT 1 FROM packages WHERE id = ? AND object = ?", text(o.ID), text(o.Key)) == 1
}

func (s *session) documents(id string) (documents []Document) {
	for row := range s.rows("SELECT description, sha256, text_size FROM documents WHERE id = ? ORDER BY place", text(id)) {
		var d description
		s.fail(record.DecodeJSON([]byte(row.ColumnText(0)), &d))
		d.Document.Folder, d.Document.CopyOf = d.Folder, d.CopyOf
		documents = append(documents, Document{d.Document, row.ColumnText(1), row.ColumnInt64(2)})
	}
	return documents
}

// Documents returns an object's, in order. It reports false unless all of them have been analysed.
func (db *DB) Documents(o Object) (documents []Document, finished bool, err error) {
	err = db.read(func(s *session) {
		finished = s.isFinished(o)
		if finished {
			documents = s.documents(o.ID)
		}
	})
	if err != nil {
		return nil, false, err
	}
	return documents, finished, nil
}

// Known returns the documents of any of a package's revisions that have been analysed, and need not be again.
func (db *DB) Known(id string) (documents []Document, err error) {
	err = db.read(func(s *session) { documents = s.documents(id) })
	return documents, err
}

// Unfinished reports, for each object, whether any of its documents is yet to be analysed.
func (db *DB) Unfinished(objects []Object) ([]bool, error) {
	unfinished := slices.Repeat([]bool{true}, len(objects))
	return unfinished, db.read(func(s *session) {
		for i, o := range objects {
			unfinished[i] = !s.isFinished(o)
		}
	})
}

// Text returns that of a package's document, if that still has the given digest.
func (db *DB) Text(id string, d *Document) (body string, found bool, err error) {
	const sql = "SELECT body FROM documents JOIN texts ON texts.rowid = number WHERE id = ? AND path = ? AND sha256 = ?"
	err = db.read(func(s *session) {
		for row := range s.rows(sql, text(id), text(d.Path), text(d.SHA256)) {
			body, found = row.ColumnText(0), true
		}
	})
	return body, found, err
}

// Match is a document that has all the words of a query.
type Match struct {
	number int64
	score  float64
}

// Matches returns them all, best first, and otherwise in the order of their analysis. The words are from Words.
func (db *DB) Matches(words []string) (matches []Match, err error) {
	err = db.read(func(s *session) {
		for row := range s.rows("SELECT rowid, score(texts) FROM texts WHERE texts MATCH ?", text(expression(words))) {
			matches = append(matches, Match{row.ColumnInt64(0), row.ColumnFloat(1)})
		}
	})
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.number, b.number)) })
	return matches, err
}

// Found says which document a match is.
type Found struct {
	Object
	Path, SHA256 string
}

// Identify returns the documents of matches, in the same order. It leaves out those that are gone, or whose object is not finished.
func (db *DB) Identify(matches []Match) (found []Found, err error) {
	const sql = "SELECT id, object, path, sha256 FROM documents JOIN packages USING (id, object) WHERE number = ?"
	err = db.read(func(s *session) {
		for _, m := range matches {
			for row := range s.rows(sql, integer(m.number)) {
				found = append(found, Found{Object{row.ColumnText(0), row.ColumnText(1)}, row.ColumnText(2), row.ColumnText(3)})
			}
		}
	})
	return found, err
}

// Progress is how far analysis has followed the catalogue.
type Progress struct {
	// Epoch and Change are a cursor in its changes. Every package before it is finished, or is pending.
	Epoch  string
	Change uint64
	// Pending has the ids of those that could not be read, in order.
	Pending []string
	// Disposals says which have been swept.
	Disposals string
}

// Progress returns it. With no cache it is zero.
func (db *DB) Progress() (p Progress, err error) {
	err = db.read(func(s *session) {
		for row := range s.rows("SELECT epoch, change, disposals FROM progress") {
			p.Epoch, p.Change, p.Disposals = row.ColumnText(0), uint64(row.ColumnInt64(1)), row.ColumnText(2)
		}
		p.Pending = s.column("SELECT id FROM pending ORDER BY id")
	})
	return p, err
}

// Waiting returns the ids of the packages that have a document which needs an outside program.
func (db *DB) Waiting() (ids []string, err error) {
	err = db.read(func(s *session) { ids = s.column("SELECT DISTINCT id FROM documents WHERE state = 'needs-tool'") })
	return ids, err
}
