package main

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// column is a table's, with what may be done to it on a narrow terminal.
type column struct {
	heading lang.Translatable
	// mayWrap lets a cell go on to further lines or below its row, and mayDrop lets the column be left out.
	mayWrap, mayDrop bool
	// onlyOnTerminal keeps it from scripts, which have the columns of earlier releases.
	onlyOnTerminal bool
}

// wholeColumn is one whose cells are copied or compared, such as ids.
func wholeColumn(heading lang.Text) column { return column{heading: heading} }

func wrappedColumn(heading lang.Text) column { return column{heading: heading, mayWrap: true} }

// optionalColumn is one that a narrow terminal does without. The leftmost goes first.
func optionalColumn(heading lang.Text) column { return column{heading: heading, mayDrop: true} }

// The columns that a terminal gets in every list of records.
var (
	disclosureColumn = column{heading: lang.Text("DISCLOSURE"), onlyOnTerminal: true}
	retentionColumn  = column{heading: lang.Text("RETENTION"), onlyOnTerminal: true}
)

// table prints rows in columns, a screenful or more at a time, with Hangul taken as two cells wide.
type table struct {
	out      *output
	columns  []column
	headings []string
	// rows are not printed yet, and widths are those of all rows so far.
	rows    [][]string
	widths  []int
	flushed bool
}

func (o *output) table(columns ...column) *table {
	t := &table{out: o, columns: columns, widths: make([]int, len(columns))}
	for i, c := range columns {
		t.headings = append(t.headings, record.OneLine(o.say(c.heading)))
		t.widths[i] = runewidth.StringWidth(t.headings[i])
	}
	return t
}

// add takes a cell for each of the first columns.
func (t *table) add(cells ...string) {
	const held = 1000
	if t.out.json {
		return
	}
	for i := range cells {
		cells[i] = record.OneLine(cells[i])
		t.widths[i] = max(t.widths[i], runewidth.StringWidth(cells[i]))
	}
	t.rows = append(t.rows, cells)
	if len(t.rows) == held {
		t.flush()
	}
}

func (t *table) flush() {
	if t.flushed && len(t.rows) == 0 {
		return
	}
	if t.out.reader().isTerminal {
		t.printFitted(terminalWidth(t.out))
	} else {
		t.printWhole()
	}
	t.rows, t.flushed = nil, true
}

func terminalWidth(o *output) int {
	width, _, err := term.GetSize(int(o.stdout.Fd()))
	if err != nil || width <= 0 {
		return 80
	}
	return width
}

// printWhole gives a script one line for each row, however long.
func (t *table) printWhole() {
	widths := slices.Clone(t.widths)
	for i, c := range t.columns {
		if c.onlyOnTerminal {
			widths[i] = dropped
		}
	}
	if !t.flushed {
		t.out.printLine(joinCells(t.headings, widths))
	}
	for _, row := range t.rows {
		t.out.printLine(joinCells(row, widths))
	}
}

// printFitted repeats the headings for each batch of rows, since the columns may have changed.
func (t *table) printFitted(width int) {
	widths, fits := fitColumns(t.columns, t.widths, width)
	if !fits {
		t.printStacked(width)
		return
	}
	t.printWrapped(t.headings, widths)
	for _, row := range t.rows {
		t.printWrapped(row, widths)
		for i, cell := range row {
			if widths[i] == below && cell != "" {
				t.printWrapped([]string{"", t.headings[i] + ": " + cell}, []int{0, width - len(gap)})
			}
		}
	}
}

func (t *table) printWrapped(row []string, widths []int) {
	var lines [][]string
	for i, cell := range row {
		if widths[i] < 0 {
			continue
		}
		for n, piece := range wrap(cell, widths[i]) {
			if n == len(lines) {
				lines = append(lines, make([]string, len(row)))
			}
			lines[n][i] = piece
		}
	}
	for _, line := range lines {
		t.out.printLine(joinCells(line, widths))
	}
}

// printStacked gives each cell a line of its own, after its heading.
func (t *table) printStacked(width int) {
	labels := 0
	for _, heading := range t.headings {
		labels = max(labels, runewidth.StringWidth(heading))
	}
	labels = min(labels, width/2)
	widths := []int{labels, width - labels - len(gap)}
	for _, row := range t.rows {
		for i, cell := range row {
			if cell != "" {
				t.printWrapped([]string{t.headings[i], cell}, widths)
			}
		}
		t.out.printLine("")
	}
}

func joinCells(cells []string, widths []int) string {
	var shown []string
	for i, cell := range cells {
		if widths[i] >= 0 {
			shown = append(shown, runewidth.FillRight(cell, widths[i]))
		}
	}
	return strings.Join(shown, gap)
}
