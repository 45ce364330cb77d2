package report

import (
	"cmp"
	"slices"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/webpage"
)

// maxAgencies bounds the rows of the chart by agency. The rest share one.
const maxAgencies = 15

// row is a group of packages in a chart.
type row struct {
	Label webpage.Label
	tally
	Bar []segment
}

// segment is a part of a bar. Its place and width are percentages of the chart's width.
type segment struct {
	Class    string
	X, Width float64
}

// ByAgency returns the rows of a chart, with the agencies that have trouble first and then the largest.
func (c *coverage) ByAgency() []row {
	var rows []row
	for _, r := range c.byAgency {
		rows = append(rows, *r)
	}
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(b.Bad()-a.Bad(), b.Unchecked-a.Unchecked, b.All()-a.All(),
			strings.Compare(a.Label.Korean, b.Label.Korean), strings.Compare(a.Label.English, b.Label.English))
	})
	if len(rows) > maxAgencies+1 {
		rest := row{Label: webpage.LabelOf(lang.Phrasef("%d other agencies", len(rows)-maxAgencies))}
		for _, r := range rows[maxAgencies:] {
			rest.tally = rest.plus(r.tally)
		}
		rows = append(rows[:maxAgencies], rest)
	}
	return withBars(rows)
}

// ByAge returns the rows of a chart of how long packages had gone unchecked before this audit. Empty bands are left out.
func (c *coverage) ByAge() []row {
	var rows []row
	for i, t := range c.byAge {
		if t.All() > 0 {
			rows = append(rows, row{Label: webpage.LabelOf(ageBands[i].label), tally: t})
		}
	}
	return withBars(rows)
}

func withBars(rows []row) []row {
	longest := 0
	for _, r := range rows {
		longest = max(longest, r.All())
	}
	for i, r := range rows {
		rows[i].Bar = barOf(r.tally, longest)
	}
	return rows
}

// barOf puts trouble first. A small count is drawn wider than it is, which may push the end of the bar out of the chart.
func barOf(t tally, longest int) (bar []segment) {
	x := 0.0
	add := func(class string, count int) {
		if count > 0 {
			width := webpage.BarWidth(count, longest)
			bar = append(bar, segment{class, x, width})
			x += width
		}
	}
	add(string(bad), t.Bad())
	add(string(warning), t.Unchecked)
	add("sound", t.OK)
	add("left-out", t.LeftOut)
	return bar
}
