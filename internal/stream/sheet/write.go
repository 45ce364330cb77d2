// Package sheet reads and writes tables as spreadsheets have them.
package sheet

import (
	"encoding/csv"
	"io"
	"strings"

	"archivefs/internal/record"
)

// Writer writes CSV that Excel opens with Hangul intact and runs nothing from.
type Writer struct {
	csv *csv.Writer
	// Keep says which control and direction characters of a cell are written. The others become spaces.
	Keep Keep
}

// Keep is a choice among the characters that could steer a terminal.
type Keep int

// The choices. KeepAll is for a file of paths, which only a program reads.
const (
	KeepNone Keep = iota
	KeepLineBreaks
	KeepAll
)

func (k Keep) apply(cell string) string {
	switch k {
	case KeepAll:
		return cell
	case KeepLineBreaks:
		lines := strings.Split(cell, "\n")
		for i := range lines {
			lines[i] = record.OneLine(lines[i])
		}
		return strings.Join(lines, "\n")
	}
	return record.OneLine(cell)
}

// NewWriter begins a table with its heading.
func NewWriter(w io.Writer, heading ...string) *Writer {
	t := &Writer{csv: csv.NewWriter(w)}
	t.csv.UseCRLF = true
	// Without the byte-order mark, Korean Windows reads the file as CP949.
	t.Row(append([]string{"\ufeff" + heading[0]}, heading[1:]...)...)
	return t
}

// Row writes a row. A cell that would be taken for a formula gets an apostrophe before it.
func (t *Writer) Row(cells ...string) {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = t.Keep.apply(cell)
		if isFormula(safe[i]) {
			safe[i] = "'" + safe[i]
		}
	}
	_ = t.csv.Write(safe) // kept for Flush
}

// Flush writes what is buffered, and returns the first error.
func (t *Writer) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}

func isFormula(cell string) bool {
	return strings.IndexAny(strings.TrimSpace(cell), "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r") == 0
}

// Unguard takes off an apostrophe that Row has put before a cell.
func Unguard(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && isFormula(rest) {
		return rest
	}
	return cell
}
