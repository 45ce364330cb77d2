package pack

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// ListOptions say how a list is read.
type ListOptions struct {
	// Sheet names the one to read, of a workbook that has several.
	Sheet   string
	Columns []Mapping
}

// List is a batch list that has been read.
type List struct {
	Rows []Listed
	// Skipped has the numbers of the rows that are totals or footnotes.
	Skipped []int
}

// Listed is one row of a batch list.
type Listed struct {
	Request
	Row int
	// Err is why the row cannot be packed.
	Err error
}

// table is what the rows of a list share.
type table struct {
	name, extension string
	base            Request
	columns         []column
}

// ReadList reads a CSV or xlsx with a package in each row. Each starts from base, whose Out is the folder to write in.
func ReadList(name string, format record.Format, base Request, opts ListOptions) (List, error) {
	writer, err := writerOf(format)
	if err != nil {
		return List{}, err
	}
	if base.gives(draft.ID) {
		return List{}, draft.Faultf("one id cannot be that of every row: give them in a column")
	}
	words, err := newVocabulary(slices.Concat(writer.Template(record.LevelRecord).Names, writer.Template(record.LevelFile).Names), opts.Columns)
	if err != nil {
		return List{}, err
	}
	sheets, err := sheet.ReadSheets(name)
	if err != nil {
		return List{}, draft.Faultf("%w", err)
	}
	t := &table{name: name, extension: writer.Extension(), base: base}
	list, err := t.read(sheets, words, opts)
	if err != nil {
		return List{}, fmt.Errorf("%s: %w", name, err)
	}
	return list, nil
}

func (t *table) read(sheets []sheet.Sheet, words *vocabulary, opts ListOptions) (List, error) {
	rows, err := pickSheet(sheets, words, opts.Sheet)
	if err != nil {
		return List{}, err
	}
	if err := words.checkMappings(opts.Columns, rows[0]); err != nil {
		return List{}, err
	}
	if t.columns, err = words.columns(rows[0], rows[1:]); err != nil {
		return List{}, err
	}
	list := t.readRows(rows[0], rows[1:])
	if len(list.Rows) == 0 {
		return List{}, draft.Faultf("no row follows the headings")
	}
	return list, nil
}

// pickSheet returns the rows, from the headings on, of the sheet that is named or else of the only one that is a list.
func pickSheet(sheets []sheet.Sheet, words *vocabulary, wanted string) ([]sheet.Row, error) {
	if wanted != "" {
		at := slices.IndexFunc(sheets, func(s sheet.Sheet) bool { return record.FoldName(s.Name) == record.FoldName(wanted) })
		if at < 0 && len(sheets) == 1 && sheets[0].Name == "" {
			return nil, draft.Faultf("it is a CSV, which has no sheets to choose from")
		}
		if at < 0 {
			return nil, draft.Faultf("it has no sheet %q; its sheets are %s", wanted, sheetNames(sheets))
		}
		sheets = sheets[at : at+1]
	}
	var lists []sheet.Sheet
	for _, s := range sheets {
		at := words.headingRow(s.Rows)
		if at >= 0 {
			lists = append(lists, sheet.Sheet{Name: s.Name, Rows: s.Rows[at:]})
		}
	}
	if len(lists) == 0 {
		return nil, advice.Wrap(draft.Faultf("no row has headings such as 제목 (title) and 문서 (documents)"), advice.MapColumns)
	}
	filled := slices.DeleteFunc(slices.Clone(lists), func(s sheet.Sheet) bool { return len(s.Rows) == 1 })
	switch len(filled) {
	case 0:
		return lists[0].Rows, nil
	case 1:
		return filled[0].Rows, nil
	}
	return nil, advice.Wrap(draft.Faultf("several sheets are lists: %s", sheetNames(filled)), advice.PickSheet)
}

func sheetNames(sheets []sheet.Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, fmt.Sprintf("%q", s.Name))
	}
	return strings.Join(names, ", ")
}

func (t *table) readRows(headings sheet.Row, rows []sheet.Row) (list List) {
	var above sheet.Row
	taken := map[string]int{}
	for _, row := range rows {
		if slices.Equal(row.Cells, headings.Cells) {
			continue // repeated for each printed page
		}
		if isBlank(strings.Join(row.Cells, "")) {
			continue
		}
		if t.isTotalOrNote(row) {
			list.Skipped = append(list.Skipped, row.Number)
			continue
		}
		fillDittos(row, above)
		above = row
		l := Listed{Row: row.Number}
		l.Request, l.Err = t.readRow(row)
		out := record.FoldName(l.Out)
		switch {
		case l.Err != nil:
		case taken[out] != 0:
			l.Err = draft.Faultf("%s, row %d: row %d is also written to %s", t.name, row.Number, taken[out], l.Out)
		default:
			taken[out] = row.Number
		}
		list.Rows = append(list.Rows, l)
	}
	return list
}

// fillDittos leaves a ditto that has nothing above it, which then fails its row.
func fillDittos(row, above sheet.Row) {
	for i, cell := range row.Cells {
		if record.IsDitto(cell) && above.Cell(i) != "" {
			row.Cells[i] = above.Cell(i)
		}
	}
}

// The patterns match squeezed text.
const countPattern = `(?:총|계)?\(?[\d,.]+(?:건|권|철|쪽|매|면|개|점|[kmg]b)?\)?`

var (
	countCell = regexp.MustCompile(`^` + countPattern + `$`)
	totalCell = regexp.MustCompile(`^[\[<(]?(?:총?합계|소계|총계|누계|계|合計|(?:sub|grand)?total|sum|총\d+건|이상|이하여백|이하빈칸|끝)[\]>).:]?(?:` + countPattern + `)?$`)
	// groupTotal matches the likes of 기획과 소계, which could also be a title.
	groupTotal = regexp.MustCompile(`(?:합계|소계|총계)$`)
)

// isTotalOrNote reports whether a row is a word for a total with nothing but counts after it, or a footnote alone.
func (t *table) isTotalOrNote(row sheet.Row) bool {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	label := record.Squeeze(row.Cells[first])
	rest := slices.DeleteFunc(slices.Clone(row.Cells[first+1:]), isBlank)
	if strings.HasPrefix(label, "※") {
		return len(rest) == 0
	}
	isTotal := totalCell.MatchString(label) || groupTotal.MatchString(label) && t.column(first).field != draft.Title
	return isTotal && !slices.ContainsFunc(rest, func(cell string) bool { return !countCell.MatchString(record.Squeeze(cell)) })
}

// column returns an unknown one past the last heading.
func (t *table) column(i int) column {
	if i >= len(t.columns) {
		return column{}
	}
	return t.columns[i]
}

// has reports whether a field has a column.
func (t *table) has(field draft.Field) bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.field == field })
}

// gives reports whether the request sets a field.
func (r *Request) gives(field draft.Field) bool {
	return slices.ContainsFunc(r.Settings, func(s schema.Setting) bool {
		named, _ := draft.FieldOf(s)
		return named == field
	})
}
