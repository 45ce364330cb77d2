package pack

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// rowReader turns one row of a list into a request.
type rowReader struct {
	*table
	Request
	number int
	// fields has the cells that name the package.
	fields                    map[draft.Field]string
	out                       string
	copies, working, redacted []namedFile
}

// namedFile is a file with the cell that names it.
type namedFile struct {
	path  string
	where lang.Phrase
}

func (f namedFile) equal(other namedFile) bool {
	return f.path == other.path && f.where.String() == other.where.String()
}

func (t *table) readRow(row sheet.Row) (Request, error) {
	r := rowReader{table: t, Request: t.base, number: row.Number, fields: map[draft.Field]string{}}
	r.Settings, r.Documents, r.Undated = nil, nil, true
	err := r.read(row)
	r.Settings = slices.Concat(t.base.Settings, r.Settings)
	r.Documents = slices.Concat(r.Documents, t.base.Documents)
	return r.Request, err
}

func (r *rowReader) read(row sheet.Row) (err error) {
	if err := r.readCells(row); err != nil {
		return err
	}
	if err := r.pair(r.copies, func(d *Document) *string { return &d.Copy }); err != nil {
		return err
	}
	if err := r.pair(r.working, func(d *Document) *string { return &d.Working }); err != nil {
		return err
	}
	if err := r.pair(r.redacted, func(d *Document) *string { return &d.Redacted }); err != nil {
		return err
	}
	if r.fields[draft.ID] == "" && r.fields[draft.RegistrationNumber] != "" && !r.has(draft.ID) {
		r.set(column{name: string(draft.ID), field: draft.ID}, r.fields[draft.RegistrationNumber], lang.Phrasef("%s, row %d", r.name, r.number))
	}
	if r.Level == record.LevelFile {
		r.takeFileTitleAsOwn()
	}
	r.Out = filepath.Join(r.Out, r.fileName())
	r.Settings, err = draft.Gather(r.Settings)
	return err
}

// takeFileTitleAsOwn is for a list of files (철), in which 기록물철명 is the title.
func (r *rowReader) takeFileTitleAsOwn() {
	for i, s := range r.Settings {
		field, _ := draft.FieldOf(s)
		if field == draft.FileTitle {
			r.Settings[i].Name = string(draft.Title)
		}
	}
}

// readCells names the row's first few bad cells together.
func (r *rowReader) readCells(row sheet.Row) error {
	const mostNamed = 5
	var faults lang.Clauses
	for i := range max(len(row.Cells), len(r.columns)) {
		err := r.readCell(i, row.Cell(i))
		if err != nil && len(faults) < mostNamed {
			faults = append(faults, lang.Phrasef("%v", err))
		}
	}
	if faults != nil {
		return draft.Faultf("%s", faults)
	}
	return nil
}

func (r *rowReader) readCell(i int, cell string) error {
	c := r.column(i)
	if c.role == ignoredColumn || isBlank(cell) && c.field != draft.Title {
		return nil
	}
	where := lang.Phrasef("%s, row %d, column %s (%s)", r.name, r.number, sheet.Column(i), c.heading)
	switch {
	case isBlank(cell) && r.base.gives(draft.Title):
		return nil
	case isBlank(cell):
		return draft.Faultf("%s: it is empty", where)
	case c.role == unknownColumn:
		return draft.Faultf("%s: the column has no heading", where)
	case record.IsErrorCell(cell):
		return draft.Faultf("%s: %s is a spreadsheet's error, and no value", where, cell)
	case record.IsDitto(cell):
		return draft.Faultf("%s: %s means the value above, and there is none", where, cell)
	case sheet.IsShortened(cell):
		return draft.Faultf("%s: Excel has shortened a number to %s; format the column as text, and type it again", where, cell)
	}
	switch c.role {
	case documentsColumn:
		for _, path := range pathsIn(r.name, cell) {
			r.Documents = append(r.Documents, Document{Path: path, Where: where})
		}
	case copiesColumn:
		r.copies = append(r.copies, r.filesIn(cell, where)...)
	case workingColumn:
		r.working = append(r.working, r.filesIn(cell, where)...)
	case redactedColumn:
		r.redacted = append(r.redacted, r.filesIn(cell, where)...)
	case outColumn:
		r.out = cell
	case levelColumn:
		return r.SetLevel(cell, where)
	default:
		r.set(c, cell, where)
	}
	return nil
}

// isBlank reports whether a cell is empty, or has the dash that offices put in an empty one.
func isBlank(cell string) bool { return strings.Trim(cell, "-–—－") == "" }

func (r *rowReader) set(c column, cell string, where lang.Phrase) {
	cell = withoutNumberFormat(c.field, cell)
	s := schema.NewSettingAt(c.name, cell, where)
	if c.field == draft.Keyword {
		s.Items = nil
		for _, word := range splitCell(cell, ",;\n") {
			s.Items = append(s.Items, schema.Item{Text: word})
		}
	}
	r.fields[c.field] = cell
	r.Settings = append(r.Settings, s)
}

var (
	// formattedCode matches digits as a spreadsheet's number formats show them, such as 3,990,011 or 3990011.0.
	formattedCode = regexp.MustCompile(`^(\d{1,3}(?:[,. ']\d{3}){2,}|\d+)(?:[.,]00?)?$`)
	// groupedID is stricter, since 1.0 or 101,102 may well be an identifier.
	groupedID = regexp.MustCompile(`^(\d{1,3}(?:,\d{3}){2,})$`)
	notDigit  = regexp.MustCompile(`\D`)
)

// withoutNumberFormat returns the digits of a code that a spreadsheet has shown as a quantity.
func withoutNumberFormat(field draft.Field, cell string) string {
	var m []string
	switch field {
	case draft.AgencyCode, draft.SectionCode:
		m = formattedCode.FindStringSubmatch(norm.NFKC.String(cell))
	case draft.ID, draft.FileID, draft.RegistrationNumber:
		m = groupedID.FindStringSubmatch(cell)
	}
	if m == nil {
		return cell
	}
	return notDigit.ReplaceAllString(m[1], "")
}

func (r *rowReader) filesIn(cell string, where lang.Phrase) (files []namedFile) {
	for _, path := range pathsIn(r.name, cell) {
		files = append(files, namedFile{path, where})
	}
	return files
}

// pair gives each copy to the document of its name, or else to the one in its place.
func (r *rowReader) pair(copies []namedFile, slot func(*Document) *string) error {
	for i, file := range copies {
		if len(copies) > len(r.Documents) {
			return draft.Faultf("%s: there are more copies than documents", file.where)
		}
		named := r.namesake(file.path, slot)
		if named >= 0 {
			i = named
		} else if *slot(&r.Documents[i]) != "" || len(copies) < len(r.Documents) && (len(copies) > 1 || slices.ContainsFunc(r.redacted, file.equal)) {
			return draft.Faultf("%s: it is unclear which document %s is a copy of; give it that one's name", file.where, file.path)
		}
		*slot(&r.Documents[i]) = file.path
	}
	return nil
}

// namesake returns the document that has a copy's name and no copy yet, or -1. 지침-공개용.pdf has the name of 지침.hwp.
func (r *rowReader) namesake(path string, slot func(*Document) *string) int {
	for _, name := range []string{stem(path), copySuffix.ReplaceAllString(stem(path), "")} {
		for i := range r.Documents {
			if *slot(&r.Documents[i]) == "" && stem(r.Documents[i].Path) == name {
				return i
			}
		}
	}
	return -1
}

var copySuffix = regexp.MustCompile(`(?i)[ _(-]*(공개용|부분공개본?|공개본|마스킹본?|redacted)\)?$`)

func (r *rowReader) fileName() string {
	parts := []string{r.fields[draft.AgencyCode], r.fields[draft.FileID], cmp.Or(r.fields[draft.ID], fmt.Sprint("row-", r.number))}
	id := strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "_")
	var names record.Layout
	names.Add(record.Top, cmp.Or(r.out, strings.NewReplacer("/", "_", `\`, "_").Replace(id)+r.extension), record.Content{})
	return names.Entries[0].Name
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
