package main

import (
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/pack"
)

func defaultsWarning(pairs []string) lang.Phrase {
	return lang.Phrasef("these required values were not given, and are the certificate's or neutral: %s", strings.Join(pairs, ", "))
}

// rowWarnings gathers the warnings of a list's rows, so that each is printed once.
type rowWarnings struct {
	packed             int
	warnings, defaults rowsByText
	// values has each default's value by its name, for as long as all rows agree on it.
	values map[string]string
	// byText has each warning by its English.
	byText map[string]pack.Warning
}

// rowsByText has texts in the order in which they came, each with its rows.
type rowsByText struct {
	texts []string
	rows  map[string][]int
}

func (t *rowsByText) add(text string, row int) {
	if t.rows == nil {
		t.rows = map[string][]int{}
	}
	rows := t.rows[text]
	if rows == nil {
		t.texts = append(t.texts, text)
	}
	if rows == nil || rows[len(rows)-1] != row {
		t.rows[text] = append(rows, row)
	}
}

func (w *rowWarnings) add(row int, result pack.Result) {
	if w.values == nil {
		w.values = map[string]string{}
		w.byText = map[string]pack.Warning{}
	}
	w.packed++
	for _, warning := range result.Warnings {
		w.warnings.add(warning.Text(), row)
		w.byText[warning.Text()] = warning
	}
	for _, pair := range result.Defaults {
		name, value, _ := strings.Cut(pair, "=")
		earlier, seen := w.values[name]
		if seen && earlier != value {
			value = "(various)"
		}
		w.values[name] = value
		w.defaults.add(name, row)
	}
}

// lines returns a line for each warning, and one for each set of rows that have the same defaults.
func (w *rowWarnings) lines() (lines []lang.Phrase) {
	for _, text := range w.warnings.texts {
		lines = append(lines, lang.Phrasef("%s: %s", w.name(w.warnings.rows[text]), w.byText[text]))
	}
	for names := w.defaults.texts; len(names) > 0; {
		rows := w.defaults.rows[names[0]]
		var pairs, others []string
		for _, name := range names {
			if slices.Equal(w.defaults.rows[name], rows) {
				pairs = append(pairs, name+"="+w.values[name])
			} else {
				others = append(others, name)
			}
		}
		lines = append(lines, lang.Phrasef("%s: %s", w.name(rows), defaultsWarning(pairs)))
		names = others
	}
	return lines
}

func (w *rowWarnings) name(rows []int) lang.Phrase {
	if len(rows) == w.packed && w.packed > 1 {
		return lang.Phrasef("every row")
	}
	return nameRows(rows)
}

func nameRows(rows []int) lang.Phrase {
	const most = 20
	if len(rows) == 1 {
		return lang.Phrasef("row %d", rows[0])
	}
	var numbers []string
	for _, row := range rows[:min(len(rows), most)] {
		numbers = append(numbers, strconv.Itoa(row))
	}
	if len(rows) > most {
		return lang.Phrasef("rows %s and %d more", strings.Join(numbers, ", "), len(rows)-most)
	}
	return lang.Phrasef("rows %s", strings.Join(numbers, ", "))
}
