package sheet

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"archivefs/internal/lang"
)

func workbook(data []byte) (sheets []Sheet, err error) {
	if err := checkLimits(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnzipped})
	if err != nil {
		return nil, lang.Errorf("it cannot be read as an xlsx workbook: %w", err)
	}
	defer func() { _ = book.Close() }()
	styles := map[int]*excelize.Style{}
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		shown, err := book.GetRows(name)
		if err != nil {
			return nil, err
		}
		raw, err := book.GetRows(name, excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		merged, err := takeMerged(book, name)
		if err != nil {
			return nil, err
		}
		for r, cells := range raw {
			for c := range cells {
				if r < len(shown) && c < len(shown[r]) {
					cells[c] = cellText(book, styles, name, Column(c)+strconv.Itoa(r+1), cells[c], shown[r][c])
				}
			}
		}
		var rows []Row
		for r, cells := range fillDown(raw, merged) {
			rows = appendRow(rows, r+1, cells)
		}
		sheets = append(sheets, Sheet{Name: name, Rows: rows})
	}
	return sheets, nil
}

// takeMerged returns a sheet's merged ranges and undoes them, since excelize searches them all for each cell that it is asked about.
func takeMerged(book *excelize.File, sheet string) ([]excelize.MergeCell, error) {
	const withoutValues = true
	merged, err := book.GetMergeCells(sheet, withoutValues)
	if err != nil {
		return nil, err
	}
	return merged, book.UnmergeCell(sheet, "A1", Column(excelize.MaxColumns-1)+strconv.Itoa(excelize.TotalRows))
}

// fillDown gives the value of cells that are merged downward to each of their rows that has anything else.
func fillDown(rows [][]string, merged []excelize.MergeCell) [][]string {
	for _, m := range merged {
		column, top, _ := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		for r := top; top > 0 && r < min(bottom, len(rows)) && column <= len(rows[top-1]); r++ {
			if slices.ContainsFunc(rows[r], func(cell string) bool { return cell != "" }) {
				rows[r] = append(rows[r], make([]string, max(0, column-len(rows[r])))...)
				rows[r][column-1] = rows[top-1][column-1]
			}
		}
	}
	return rows
}

var (
	// formatLiteral matches the parts of a number format that are not codes.
	formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)
	dateCode      = regexp.MustCompile(`[yYdD]`)
)

// cellText returns a cell as it is shown, except that a date is whole and a long number has all its digits.
// styles keeps those that have been looked up, which is slow.
func cellText(book *excelize.File, styles map[int]*excelize.Style, sheet, cell, raw, shown string) string {
	number, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return shown
	}
	if kind, _ := book.GetCellType(sheet, cell); kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		return shown
	}
	index, _ := book.GetCellStyle(sheet, cell)
	style, known := styles[index]
	if !known {
		style, _ = book.GetStyle(index) // a cell with a wrong one has none
		styles[index] = style
	}
	if style == nil || style.NumFmt == 0 && style.CustomNumFmt == nil {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	// ECMA-376, 18.8.30; those from 27 are the East Asian ones.
	n := style.NumFmt
	isDate := n >= 14 && n <= 17 || n == 22 || n >= 27 && n <= 36 || n >= 50 && n <= 58
	if style.CustomNumFmt != nil {
		isDate = dateCode.MatchString(formatLiteral.ReplaceAllString(*style.CustomNumFmt, ""))
	}
	properties, _ := book.GetWorkbookProps()
	at, err := excelize.ExcelDateToTime(number, properties.Date1904 != nil && *properties.Date1904)
	if !isDate || err != nil {
		return shown
	} else if at = at.Round(time.Second); at.Equal(at.Truncate(24 * time.Hour)) {
		return at.Format(time.DateOnly)
	}
	return at.Format(time.DateTime)
}
