package pack

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// Listed is one row of a batch list.
type Listed struct {
	Request
	Row int
	// Err is why the row cannot be packed.
	Err error
}

func isDocuments(heading string) bool {
	return record.IsOneOf(strings.TrimRight(heading, "0123456789 "), "documents", "document", "files", "file", "문서", "파일", "파일명", "본문", "붙임", "첨부", "첨부파일")
}

func fieldOf(heading string) draft.Field {
	field, _ := draft.FieldOf(schema.Setting{Name: heading})
	return field
}

// known counts a row's cells that are headings of the commonest columns.
func known(row sheet.Row) (n int) {
	for _, cell := range row.Cells {
		if fieldOf(cell) != "" || isDocuments(cell) || record.IsOneOf(cell, "TitleWords", "MainTitle", "공식표제", "본제목") {
			n++
		}
	}
	return n
}

// headingOf returns the place of the row, among the first few, with the most headings. It is -1 if none has any.
func headingOf(rows []sheet.Row) int {
	best, most := -1, 0
	for i, row := range rows[:min(len(rows), 20)] {
		if n := known(row); n > most {
			best, most = i, n
		}
	}
	return best
}

// ReadList reads a CSV or xlsx with a package in each row. Each starts from base, whose Out is the folder to write in.
func ReadList(name string, format record.Format, base Request) ([]Listed, error) {
	writer, err := writerOf(format)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(base.Settings, func(s schema.Setting) bool { return fieldOf(s.Name) == draft.ID }) {
		return nil, draft.Faultf("one id cannot be that of every row: give them in a column")
	}
	sheets, err := sheet.Read(name)
	if err != nil {
		return nil, draft.Faultf("%w", err)
	}
	sheets = slices.DeleteFunc(sheets, func(rows []sheet.Row) bool { return headingOf(rows) < 0 })
	if len(sheets) != 1 {
		return nil, draft.Faultf("%s: there must be one sheet with a row of headings, such as 제목 (title) and 문서 (documents), and there are %d", name, len(sheets))
	}
	at := headingOf(sheets[0])
	heading, taken := sheets[0][at], map[string]int{}
	titled := slices.ContainsFunc(base.Settings, func(s schema.Setting) bool { return fieldOf(s.Name) == draft.Title })
	var list []Listed
	for _, row := range sheets[0][at+1:] {
		if slices.Equal(row.Cells, heading.Cells) {
			continue // repeated for each printed page
		}
		l := Listed{Request: base, Row: row.Number}
		l.Settings, l.Documents = nil, nil
		l.Err = l.read(name, writer.Extension(), heading, row, titled)
		if l.Err == nil {
			l.Settings, l.Err = draft.Gather(l.Settings)
		}
		l.Settings, l.Documents = slices.Concat(base.Settings, l.Settings), slices.Concat(l.Documents, base.Documents)
		if other := taken[record.FoldName(l.Out)]; other != 0 && l.Err == nil {
			l.Err = draft.Faultf("%s, row %d: row %d is also written to %s", name, row.Number, other, l.Out)
		} else if l.Err == nil {
			taken[record.FoldName(l.Out)] = row.Number
		}
		list = append(list, l)
	}
	if len(list) == 0 {
		return nil, draft.Faultf("%s: no row follows the headings", name)
	}
	return list, nil
}

func (l *Listed) read(list, extension string, heading, row sheet.Row, titled bool) error {
	var out, agency, file, id, copiesWhere string
	var copies []string
	for i, cell := range row.Cells {
		name := heading.Cell(i)
		where := fmt.Sprintf("%s, row %d, column %s (%s)", list, row.Number, sheet.Column(i), name)
		switch field := fieldOf(name); {
		case cell == "" && field == draft.Title && !titled:
			return draft.Faultf("%s: it is empty", where)
		case cell == "" || record.IsOneOf(name, "no", "no.", "#", "번호", "연번", "순번", "비고", "note", "notes"):
		case name == "":
			return draft.Faultf("%s: the column has no heading", where)
		case sheet.IsShortened(cell):
			return draft.Faultf("%s: Excel has shortened a number to %s; format the column as text, and type it again", where, cell)
		case isDocuments(name):
			for _, path := range pathsIn(list, cell) {
				l.Documents = append(l.Documents, Document{Path: path, Where: where})
			}
		case record.IsOneOf(name, "copies", "copy", "보존포맷", "문서보존포맷"):
			copies, copiesWhere = pathsIn(list, cell), where
		case record.IsOneOf(name, "out", "출력", "장기보존파일명"):
			out = cell
		case record.IsOneOf(name, "level", "구분"):
			if err := l.SetLevel(cell, where); err != nil {
				return err
			}
		default:
			s := schema.NewSetting(name, cell, where)
			switch field {
			case draft.ID:
				id = cell
			case draft.AgencyCode:
				agency = cell
			case draft.FileID:
				file = cell
			case draft.Keyword:
				s.Items = nil
				for _, word := range splitCell(cell, ",;\n") {
					s.Items = append(s.Items, schema.Item{Text: word})
				}
			}
			l.Settings = append(l.Settings, s)
		}
	}
	if len(copies) > len(l.Documents) {
		return draft.Faultf("%s: there are more copies than documents", copiesWhere)
	}
	for i, path := range copies {
		// A copy goes with the document of its name, or else with the one in its place.
		if named := slices.IndexFunc(l.Documents, func(d Document) bool { return d.Copy == "" && stem(d.Path) == stem(path) }); named >= 0 {
			i = named
		} else if l.Documents[i].Copy != "" || len(copies) < len(l.Documents) && len(copies) > 1 {
			return draft.Faultf("%s: it is unclear which document %s is a copy of; give it that one's name", copiesWhere, path)
		}
		l.Documents[i].Copy = path
	}
	var names record.Layout
	id = strings.Join(slices.DeleteFunc([]string{agency, file, cmp.Or(id, fmt.Sprint("row-", row.Number))}, func(part string) bool { return part == "" }), "_")
	names.Add(record.Top, cmp.Or(out, strings.NewReplacer("/", "_", `\`, "_").Replace(id)+extension), record.Content{})
	l.Out = filepath.Join(l.Out, names.Entries[0].Name)
	return nil
}

func stem(path string) string {
	return record.FoldName(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
}

func splitCell(cell, separators string) (parts []string) {
	for _, part := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// pathsIn returns the files that a cell names. A name may itself have a separator in it.
func pathsIn(list, cell string) (paths []string) {
	if _, err := os.Stat(disk.Beside(list, cell)); err == nil {
		return []string{disk.Beside(list, cell)}
	}
	for _, name := range splitCell(cell, ";|\n") {
		paths = append(paths, disk.Beside(list, name))
	}
	return paths
}
