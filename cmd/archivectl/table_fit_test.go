package main

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
)

func TestWrappingLosesNothingAndFits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "b", " ", "  ", "기", "록", "漢", "e\u0301", "😀", "\u1100\u1161"}
	for range 2000 {
		var text strings.Builder
		for range random.IntN(40) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		width := 4 + random.IntN(20)
		lines := wrap(text.String(), width)
		tooWide := slices.ContainsFunc(lines, func(line string) bool { return runewidth.StringWidth(line) > width })
		if tooWide || strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text.String(), " ", "") {
			t.Fatalf("%q at %d is %q", text.String(), width, lines)
		}
	}
}

func TestWhatGivesWayOnANarrowTerminal(t *testing.T) {
	columns := []column{wholeColumn("ID"), optionalColumn("FORMAT"), wrappedColumn("TITLE"), optionalColumn("DATE"), disclosureColumn}
	needed := []int{30, 6, 60, 10, 10}
	for _, c := range []struct {
		terminal int
		want     []int
	}{
		{124, []int{30, 6, 60, 10, 10}},
		{100, []int{30, 6, 36, 10, 10}},
		{90, []int{30, dropped, 34, 10, 10}},
		{60, []int{30, dropped, 16, dropped, 10}},
		{59, []int{30, dropped, below, dropped, 10}},
		{41, nil},
	} {
		got, fits := fitColumns(columns, needed, c.terminal)
		if fits != (c.want != nil) || fits && !slices.Equal(got, c.want) {
			t.Errorf("at %d: %v, %v", c.terminal, got, fits)
		}
	}
}
