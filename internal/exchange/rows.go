package exchange

import (
	"slices"

	"archivefs/internal/exchange/table"
)

// rows are all that a transfer's lists say of one file or record: its own row, and those that are about it.
type rows struct {
	*table.Row
	details []*table.Row
	// faulty is set if any of them breaks its table.
	faulty bool
}

// in returns the details that are rows of a table.
func (r *rows) in(t *table.Table) []*table.Row {
	return slices.DeleteFunc(slices.Clone(r.details), func(row *table.Row) bool { return row.Table != t })
}

func (r *rows) isFile() bool { return r.Table == table.TransMST }

// rowReader reads the rows of a surveyed transfer again, in any order. It must be closed.
type rowReader struct {
	*survey
	lists map[*table.Table]*List
}

func newRowReader(s *survey) *rowReader {
	return &rowReader{survey: s, lists: map[*table.Table]*List{}}
}

func (r *rowReader) close() {
	for _, list := range r.lists {
		_ = list.Close()
	}
}

// row reads one, and reports whether it is sound.
func (r *rowReader) row(at placed) (*table.Row, bool, error) {
	list := r.lists[at.table]
	if list == nil {
		var err error
		if list, err = r.open(at.table); err != nil {
			return nil, false, err
		}
		r.lists[at.table] = list
		_, _, _ = list.Next() // the first row tells how rows end; a failure comes again
	}
	list.MoveTo(at.offset, int(at.line))
	row, faults, err := list.Next()
	return row, faults == nil, err
}

func (r *rowReader) rowsAt(own placed, details []placed) (*rows, error) {
	row, sound, err := r.row(own)
	if err != nil {
		return nil, err
	}
	found := &rows{Row: row, faulty: !sound}
	for _, at := range details {
		row, sound, err := r.row(at)
		if err != nil {
			return nil, err
		}
		found.details = append(found.details, row)
		found.faulty = found.faulty || !sound
	}
	return found, nil
}

// file returns the rows of the file with a number.
func (r *rowReader) file(n int32) (*rows, error) {
	return r.rowsAt(placed{table.TransMST, r.files[n-1]}, r.fileDetails[n])
}

// record returns the rows of the record with a number.
func (r *rowReader) record(n int32) (*rows, error) {
	return r.rowsAt(placed{table.TransDTL, r.records[n-1]}, r.detailsOf(r.records[n-1]))
}
