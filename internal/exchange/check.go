package exchange

import (
	"cmp"
	"context"
	"crypto/sha256"
	"slices"

	"archivefs/internal/exchange/table"
	"archivefs/internal/lang"
)

// Problem is a fault in one of a batch's files.
type Problem struct {
	File string `json:"file"`
	table.Fault
	// Warning is set for one that returns nothing.
	Warning bool `json:"warning,omitempty"`
	table   *table.Table
}

var (
	noList   = table.NewWording("missing", "the batch has no such list, or it is empty")
	twoLists = table.NewWording("duplicate", "the batch has this list twice")
	repeated = table.NewWording("duplicate", "line %d has the same key")
	noFile   = table.NewWording("orphan", "no file (철) of the batch has the key %q")
	noRecord = table.NewWording("orphan", "no record of the batch has the key %q")
)

// key is the digest of one, so that a million fit in memory.
type key [12]byte

func keyOf(text string) key {
	sum := sha256.Sum256([]byte(text))
	return key(sum[:])
}

// entry is where a row that describes a file or a record, or is about one, is, and which others are below it.
type entry struct {
	offset int64
	line   int32
	// parent, first and next count from 1, in the entries of the level above, below and the same. They are chained last first.
	parent, first, next int32
}

// survey is a batch's lists, checked against the standard and against each other.
type survey struct {
	*Batch
	report         func(Problem)
	files, records []entry
	// details are the rows that are about a record, table after table. detailsEnd has their count after each table.
	details    []entry
	detailsEnd map[*table.Table]int32
	// fileDetails has the rows that are about each file.
	fileDetails map[int32][]placed
	// returned has the first problem of each file that has one, in Korean.
	returned           map[int32]string
	Problems, Warnings int
	// strict makes a problem of each warning.
	strict bool
}

// placed is a row of a table.
type placed struct {
	table *table.Table
	entry
}

// fault reports a problem, and with it returns a file, unless that is 0.
func (s *survey) fault(t *table.Table, file int32, f table.Fault) {
	if _, known := s.returned[file]; !known && file > 0 {
		s.returned[file] = lang.Korean.Sprintf("%s, line %d, %s", t.Name[len(s.Kind.Name)+1:], f.Line, f.Korean)
	}
	s.Problems++
	s.report(Problem{File: cmp.Or(s.Lists[t], s.Name.With(t.FileToken(), "txt").String()), Fault: f, table: t})
}

// warn reports what is irregular, and is no reason to return a file.
func (s *survey) warn(t *table.Table, file int32, f table.Fault) {
	if s.strict {
		s.fault(t, file, f)
		return
	}
	s.Warnings++
	s.report(Problem{File: s.Lists[t], Fault: f, Warning: true, table: t})
}

// below adds an entry under a parent, which may be 0.
func below(parents []entry, parent int32, entries []entry, row *table.Row) []entry {
	e := entry{offset: row.Offset, line: int32(row.Line), parent: parent}
	if parent > 0 {
		e.next, parents[parent-1].first = parents[parent-1].first, int32(len(entries)+1)
	}
	return append(entries, e)
}

// chain returns the numbers of the entries below one, in the order of their lists.
func chain(e entry, entries []entry) (numbers []int32) {
	for i := e.first; i > 0; i = entries[i-1].next {
		numbers = append(numbers, i)
	}
	slices.Reverse(numbers)
	return numbers
}

// detailsOf returns the rows that are about a record.
func (s *survey) detailsOf(record entry) (found []placed) {
	for _, n := range chain(record, s.details) {
		at := slices.IndexFunc(s.Kind.Tables, func(t *table.Table) bool { return n <= s.detailsEnd[t] })
		found = append(found, placed{s.Kind.Tables[at], s.details[n-1]})
	}
	return found
}

func surveyOf(ctx context.Context, b *Batch, report func(Problem)) (*survey, error) {
	s := &survey{Batch: b, report: report, returned: map[int32]string{}, detailsEnd: map[*table.Table]int32{}, fileDetails: map[int32][]placed{}}
	keys := &keys{files: map[key]int32{}, records: map[key]int32{}, spellings: map[key][]keyedFile{}}
	rows := 0
	for i, t := range b.Kind.Tables {
		if err := b.eachRow(t, func(row *table.Row, faults []table.Fault) error {
			file, fault := s.place(row, keys)
			if rows++; fault != nil && faults == nil {
				faults = append(faults, *fault)
			}
			for _, f := range faults {
				s.fault(t, file, f)
			}
			return ctx.Err()
		}); err != nil {
			return nil, err
		}
		s.detailsEnd[t] = int32(len(s.details))
		if last := i == len(b.Kind.Tables)-1; i == 0 && !b.Kind.AnyTable && (b.Lists[t] == "" || rows == 0 && b.Kind == table.Transfer) || last && b.Kind.AnyTable && len(b.Lists) == 0 {
			s.fault(b.Kind.Tables[0], 0, noList.At(0, ""))
		}
	}
	for _, name := range b.doubled {
		parsed, _ := table.ParseName(name)
		t, _ := b.Kind.Has(parsed)
		for file := range max(1, len(s.files)) {
			s.fault(t, int32(min(file+1, len(s.files))), twoLists.At(0, ""))
		}
	}
	return s, nil
}
