package main

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	gap = "  "
	// These stand for the width of a column that is left out, and of one whose cells go on a line below their row.
	dropped, below = -1, -2
	// Optional columns go before a wrapped one gets narrower than comfortable. It never gets narrower than narrowest.
	comfortable, narrowest = 28, 16
)

// fitColumns returns the columns' widths on a terminal, given those that their cells need.
func fitColumns(columns []column, needed []int, terminal int) (widths []int, fits bool) {
	widths = slices.Clone(needed)
	for i, c := range columns {
		if c.mayDrop && totalWidth(narrowed(columns, widths, terminal, comfortable)) > terminal {
			widths[i] = dropped
		}
	}
	for i, c := range slices.Backward(columns) {
		if c.mayWrap && totalWidth(narrowed(columns, widths, terminal, narrowest)) > terminal {
			widths[i] = below
		}
	}
	widths = narrowed(columns, widths, terminal, narrowest)
	return widths, totalWidth(widths) <= terminal
}

// narrowed takes from the widest column that may wrap, until all fit or none of those is wider than least.
func narrowed(columns []column, widths []int, terminal, least int) []int {
	widths = slices.Clone(widths)
	for i, c := range columns {
		if c.mayWrap {
			widths[i] = min(widths[i], max(terminal, least))
		}
	}
	for totalWidth(widths) > terminal {
		widest := -1
		for i, c := range columns {
			if c.mayWrap && widths[i] > least && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

func totalWidth(widths []int) int {
	total := -len(gap)
	for _, width := range widths {
		if width >= 0 {
			total += width + len(gap)
		}
	}
	return total
}

// wrap breaks a text into lines of a width: at a space if there is one, and otherwise within a word.
func wrap(text string, width int) (lines []string) {
	width = max(width, 2) // a Hangul syllable must fit
	for runewidth.StringWidth(text) > width {
		line := runewidth.Truncate(text, width, "")
		space := strings.LastIndexByte(text[:len(line)+1], ' ')
		if space > 0 {
			line = text[:space]
		}
		if line == "" {
			break // one character is wider than the column
		}
		lines = append(lines, line)
		text = strings.TrimLeft(text[len(line):], " ")
	}
	return append(lines, text)
}
