package fulltext

import (
	"cmp"
	"iter"

	"github.com/ncruces/go-sqlite3"
)

// session is a transaction that keeps its first error, so that a run of statements is checked once. After an error they do nothing.
type session struct {
	conn       *sqlite3.Conn
	statements map[string]*sqlite3.Stmt
	err        error
}

// argument gives a statement's nth parameter its value.
type argument func(stmt *sqlite3.Stmt, n int) error

func text(value string) argument {
	return func(stmt *sqlite3.Stmt, n int) error { return stmt.BindText(n, value) }
}

func integer(value int64) argument {
	return func(stmt *sqlite3.Stmt, n int) error { return stmt.BindInt64(n, value) }
}

func transact(conn *sqlite3.Conn, begin string, work func(*session)) error {
	s := &session{conn: conn, statements: map[string]*sqlite3.Stmt{}, err: conn.Exec(begin)}
	work(s)
	for _, stmt := range s.statements {
		s.fail(stmt.Close())
	}
	if s.err == nil {
		s.err = conn.Exec("COMMIT")
	}
	if !conn.GetAutocommit() {
		s.fail(conn.Exec("ROLLBACK"))
	}
	return s.err
}

func (s *session) fail(err error) { s.err = cmp.Or(s.err, err) }

// rows runs a statement, and yields it at each of its rows.
func (s *session) rows(sql string, arguments ...argument) iter.Seq[*sqlite3.Stmt] {
	return func(yield func(*sqlite3.Stmt) bool) {
		stmt := s.prepare(sql)
		for i := 0; s.err == nil && i < len(arguments); i++ {
			s.fail(arguments[i](stmt, i+1))
		}
		if s.err != nil {
			return
		}
		for stmt.Step() {
			if !yield(stmt) {
				break
			}
		}
		s.fail(stmt.Err())
		s.fail(stmt.Reset())
	}
}

func (s *session) prepare(sql string) *sqlite3.Stmt {
	if s.statements[sql] == nil && s.err == nil {
		stmt, _, err := s.conn.Prepare(sql)
		if err != nil {
			s.fail(err)
			return nil
		}
		s.statements[sql] = stmt
	}
	return s.statements[sql]
}

// number runs a statement, and returns the first value of its last row, or 0.
func (s *session) number(sql string, arguments ...argument) (n int64) {
	for row := range s.rows(sql, arguments...) {
		n = row.ColumnInt64(0)
	}
	return n
}

// run is for a statement that has no rows.
func (s *session) run(sql string, arguments ...argument) { s.number(sql, arguments...) }

// column runs a statement, and returns the first value of each of its rows.
func (s *session) column(sql string, arguments ...argument) (values []string) {
	for row := range s.rows(sql, arguments...) {
		values = append(values, row.ColumnText(0))
	}
	return values
}
