package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/htmlindex"

	"archivefs/internal/lang"
)

// The limits of a workbook, over all its sheets. excelize fills in every cell before the last of a row, and every row
// before the last of a sheet, so those count too.
const (
	maxUnzipped = 64 << 20
	maxSheets   = 256
	maxColumns  = 1024
	maxRows     = 1_200_000
	maxCells    = 500_000
	// maxText counts a shared string once for each cell that has it.
	maxText   = 64 << 20
	maxMerged = 20_000
	// maxFormats bounds the formats of numbers and of columns, through which excelize searches for each cell.
	maxFormats = 2000
	// maxFormatCode is four times what Excel allows.
	maxFormatCode = 1024
	// maxOther bounds the XML elements that are not rows, cells or their values.
	maxOther = 1_000_000
)

// limit is a count that may not pass a bound.
type limit struct {
	what       lang.Text
	most, used int
}

func (l *limit) add(n int) error {
	if n > l.most-l.used {
		return lang.Errorf("it passes the limit of %s %s; copy the list to a new workbook, or save it as CSV", humanize.Comma(int64(l.most)), l.what)
	}
	l.used += n
	return nil
}

// survey measures a workbook in one pass over its XML, before excelize builds anything from it.
type survey struct {
	sheets, rows, cells, text, merged, formats, other limit
	// sizes and uses are of the shared strings, by their numbers.
	sizes, uses map[int]int
	// targets has the file of each relationship, and sheetIDs the relationship of each sheet.
	targets  map[relationshipID]string
	sheetIDs []relationshipID
}

type relationshipID string

// checkLimits refuses a workbook that would take too long or too much memory to read.
func checkLimits(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return lang.Errorf("it cannot be read as an xlsx workbook: %w", err)
	}
	unzipped := limit{what: lang.Text("bytes when unzipped"), most: maxUnzipped}
	for _, file := range archive.File {
		if err := unzipped.add(int(min(file.UncompressedSize64, maxUnzipped+1))); err != nil {
			return err
		}
	}
	s := &survey{
		sheets: limit{what: lang.Text("sheets"), most: maxSheets}, rows: limit{what: lang.Text("rows, empty ones included"), most: maxRows},
		cells: limit{what: lang.Text("cells, empty ones included"), most: maxCells}, text: limit{what: lang.Text("bytes of text in cells"), most: maxText},
		merged: limit{what: lang.Text("merged ranges"), most: maxMerged}, formats: limit{what: lang.Text("formats of numbers and columns"), most: maxFormats},
		other: limit{what: lang.Text("XML elements besides its cells"), most: maxOther},
		sizes: map[int]int{}, uses: map[int]int{}, targets: map[relationshipID]string{},
	}
	for _, file := range archive.File {
		if err := s.read(file); err != nil {
			return err
		}
	}
	for number, uses := range s.uses {
		for range uses {
			if err := s.text.add(s.sizes[number]); err != nil {
				return err
			}
		}
	}
	return s.checkSheetsDiffer()
}

// checkSheetsDiffer keeps what was counted once from being read many times.
func (s *survey) checkSheetsDiffer() error {
	seen := map[string]bool{}
	for _, id := range s.sheetIDs {
		file := s.targets[id]
		if file != "" && seen[file] {
			return lang.Errorf("it is damaged: two of its sheets are the same file, %s", file)
		}
		seen[file] = true
	}
	return nil
}

// read measures a member up to any fault in its XML. A picture is no XML, and excelize reports the faults that matter.
func (s *survey) read(file *zip.File) error {
	content, err := file.Open()
	if err != nil {
		return lang.Errorf("it cannot be read as an xlsx workbook: %w", err)
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = decodeCharset
	p := &part{survey: s, name: strings.ToLower(file.Name), widths: map[int]int{}}
	for {
		token, _ := decoder.RawToken()
		switch token := token.(type) {
		case nil:
			return p.checkMerged()
		case xml.StartElement:
			err = p.start(token)
		case xml.CharData:
			p.characters(token)
		case xml.EndElement:
			p.end(token.Name.Local)
		}
		if err != nil {
			return err
		}
	}
}

func decodeCharset(label string, input io.Reader) (io.Reader, error) {
	charset, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	return charset.NewDecoder().Reader(input), nil
}

// part is the state of the survey within one member.
type part struct {
	*survey
	name string

	row, lastRow, column int
	// widths has the last column of each row that has cells.
	widths map[int]int
	ranges []cellRange

	inRow, inSharedCell, inString bool
	// value is the number of a shared string as it is being read, and stringCount counts those that are defined.
	value       []byte
	stringCount int
	stringSize  int
}

func attribute(el xml.StartElement, name string) string {
	value := ""
	for _, a := range el.Attr {
		if a.Name.Local == name {
			value = a.Value
		}
	}
	return value
}

func (p *part) start(el xml.StartElement) error {
	switch name := el.Name.Local; {
	case name == "row":
		return p.startRow(attribute(el, "r"))
	case name == "c" && p.inRow:
		p.inSharedCell, p.value = attribute(el, "t") == "s", p.value[:0]
		return p.startCell(attribute(el, "r"))
	case name == "v" || name == "f" || name == "is" || name == "t":
		p.value = p.value[:0]
		return nil
	case name == "si":
		p.inString, p.stringSize = true, 0
	case name == "mergeCell":
		p.ranges = append(p.ranges, parseRange(attribute(el, "ref")))
		return p.merged.add(1)
	case name == "numFmt" && len(attribute(el, "formatCode")) > maxFormatCode:
		return lang.Errorf("a number format in it passes the limit of %d bytes", maxFormatCode)
	case name == "numFmt" || name == "col" && attribute(el, "min") != "":
		return p.formats.add(1)
	case name == "sheet":
		p.sheetIDs = append(p.sheetIDs, relationshipID(attribute(el, "id")))
		return p.sheets.add(1)
	case name == "Relationship" && strings.HasSuffix(p.name, "workbook.xml.rels"):
		p.targets[relationshipID(attribute(el, "Id"))] = path.Clean(attribute(el, "Target"))
	}
	return p.other.add(1)
}

func (p *part) characters(text []byte) {
	if p.inString {
		p.stringSize += len(text)
	}
	if p.inSharedCell {
		p.value = append(p.value, text...)
	}
}

func (p *part) end(name string) {
	switch {
	case name == "row":
		p.inRow = false
	case name == "c":
		p.inSharedCell = false
	case name == "v" && p.inSharedCell:
		number, _ := strconv.Atoi(string(bytes.TrimSpace(p.value))) // excelize also takes anything else for 0
		p.uses[number]++
	case name == "si":
		p.sizes[p.stringCount] = max(p.sizes[p.stringCount], p.stringSize)
		p.inString, p.stringCount = false, p.stringCount+1
	}
}

func (p *part) startRow(reference string) error {
	number, _ := strconv.Atoi(reference)
	if number <= 0 {
		number = p.row + 1
	}
	p.inRow, p.row, p.column = true, number, 0
	return p.reachRow(number)
}

// reachRow counts a row, and any that are left out before it.
func (p *part) reachRow(number int) error {
	added := max(1, number-p.lastRow)
	p.lastRow = max(p.lastRow, number)
	return p.rows.add(added)
}

func (p *part) startCell(reference string) error {
	column, row, err := excelize.CellNameToCoordinates(reference)
	if err != nil {
		column, row = p.column+1, p.row
	}
	if column > maxColumns {
		return lang.Errorf("cell %s%d is past column %s, the last that is read; delete the columns to the right of the list", Column(column-1), row, Column(maxColumns-1))
	}
	if row > p.lastRow {
		if err := p.reachRow(row); err != nil {
			return err
		}
	}
	added := max(1, column-p.column)
	p.column, p.widths[row] = column, max(p.widths[row], column)
	return p.cells.add(added)
}

// cellRange is a rectangle of cells, which count from 1.
type cellRange struct {
	reference                string
	left, top, right, bottom int
}

func parseRange(reference string) cellRange {
	first, last, _ := strings.Cut(reference, ":")
	x1, y1, _ := excelize.CellNameToCoordinates(first) // excelize refuses one that is wrong
	x2, y2, err := excelize.CellNameToCoordinates(last)
	if err != nil {
		x2, y2 = x1, y1
	}
	return cellRange{reference, min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)}
}

// checkMerged counts the cells that fillDown visits and adds. It refuses ranges that overlap, as Excel does.
func (p *part) checkMerged() error {
	for i, a := range p.ranges {
		for _, b := range p.ranges[:i] {
			if a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right && a != b {
				return lang.Errorf("it is damaged: the merged ranges %s and %s overlap", b.reference, a.reference)
			}
		}
		for row := a.top + 1; row <= min(a.bottom, p.lastRow); row++ {
			added, width := 1, p.widths[row]
			if width > 0 && a.left > width {
				added, p.widths[row] = a.left-width, a.left
			}
			if err := p.cells.add(added); err != nil {
				return err
			}
		}
	}
	return nil
}
