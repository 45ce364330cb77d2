package sheet

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// MaxSize bounds a table's file.
const MaxSize = 64 << 20

// Row is a row that is not empty.
type Row struct {
	// Number is the one that a spreadsheet shows.
	Number int
	// Cells are trimmed.
	Cells []string
}

// Cell returns a cell, or "" past the row's end.
func (r Row) Cell(i int) string {
	if i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

var shortened = regexp.MustCompile(`^\d(\.\d+)?E\+\d\d$`)

// IsShortened reports whether a cell is a long number that Excel has rounded for display and then saved so.
func IsShortened(cell string) bool { return shortened.MatchString(cell) }

// Column returns the letters of a column, which counts from 0.
func Column(i int) string {
	name, _ := excelize.ColumnNumberToName(min(i+1, excelize.MaxColumns))
	return name
}

// Sheet is one table of a workbook. A CSV is one sheet with no name.
type Sheet struct {
	Name string
	Rows []Row
}

// Read is ReadSheets for a caller that needs only the rows.
func Read(name string) ([][]Row, error) {
	sheets, err := ReadSheets(name)
	var rows [][]Row
	for _, s := range sheets {
		rows = append(rows, s.Rows)
	}
	return rows, err
}

// ReadSheets reads a CSV, or the visible sheets of an xlsx workbook.
func ReadSheets(name string) (sheets []Sheet, err error) {
	data, err := disk.ReadSmall(name, MaxSize)
	if err != nil {
		return nil, err
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		sheets, err = workbook(data)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		err = lang.Errorf("it is an xls workbook, or has a password: save it as xlsx or CSV without one")
	default:
		var text string
		if text, err = record.DecodeText(data); err == nil {
			var rows []Row
			rows, err = Split(text)
			sheets = []Sheet{{Rows: rows}}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return sheets, nil
}

// separatorLine is Excel's way to name the separator.
var separatorLine = regexp.MustCompile(`^sep=([,;\t|])\n`)

// Split reads CSV. The separator is the one of tab, comma and semicolon that gives the most rows of several cells.
func Split(text string) (best []Row, failure error) {
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, "\x1a"))
	separators, most := "\t,;", -1
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		separators, text = m[1], text[len(m[0]):]
	}
	for _, separator := range separators {
		rows, err := split(text, separator)
		if n := len(slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return len(r.Cells) < 2 })); n > most {
			best, failure, most = rows, err, n
		}
	}
	return best, failure
}

// split is not encoding/csv, which either refuses a cell such as "공개" 지침 or lets it swallow the rows after it.
func split(text string, separator rune) (rows []Row, err error) {
	ends := string(separator) + "\n"
	var cells []string
	for number := 1; text != ""; {
		cell, rest, quoted := unquote(strings.TrimLeft(text, " "), ends)
		if !quoted {
			end := strings.IndexAny(text, ends)
			if end < 0 {
				end = len(text)
			}
			if cell, rest = text[:end], text[end:]; strings.HasPrefix(cell, `"`) && strings.Count(cell, `"`) == 1 {
				return rows, lang.Errorf("row %d: a quotation mark is not closed", number)
			}
		}
		if cells, text = append(cells, cell), rest[min(1, len(rest)):]; text == "" || rest[0] == '\n' {
			rows, cells, number = appendRow(rows, number, cells), nil, number+1
		}
	}
	return rows, nil
}

// unquote reads a cell that is wholly in quotation marks, and returns what follows it.
func unquote(text, ends string) (cell, rest string, ok bool) {
	rest, ok = strings.CutPrefix(text, `"`)
	for ok {
		if _, rest, ok = strings.Cut(rest, `"`); !strings.HasPrefix(rest, `"`) {
			break
		}
		rest = rest[1:]
	}
	after := strings.TrimLeft(rest, " ")
	if !ok || after != "" && !strings.Contains(ends, after[:1]) {
		return "", "", false
	}
	return strings.ReplaceAll(text[1:len(text)-len(rest)-1], `""`, `"`), after, true
}

func appendRow(rows []Row, number int, cells []string) []Row {
	for i := range cells {
		cells[i] = strings.TrimSpace(strings.Trim(cells[i], "\ufeff\u200b"))
	}
	if strings.Join(cells, "") == "" {
		return rows
	}
	return append(rows, Row{number, cells})
}
