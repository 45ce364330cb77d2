package holdings

import (
	_ "embed"
	"io"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/content"
	"archivefs/internal/content/identify"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/webpage"
)

//go:embed page.html
var pageSource string

var pageTemplate = webpage.Template(pageSource, nil)

// PageGroupings returns what to Count for the page of some keys: each alone, then both together, then the document formats.
func PageGroupings(by []Key) (groupings [][]Key) {
	for _, key := range by {
		groupings = append(groupings, []Key{key})
	}
	if len(by) > 1 {
		groupings = append(groupings, by)
	}
	if !slices.Contains(by, DocumentFormat) {
		groupings = append(groupings, []Key{DocumentFormat})
	}
	return groupings
}

// Caption says when holdings were counted, and which.
type Caption struct {
	Time time.Time
	// Selection is the user's filters, or "" for the whole store.
	Selection string
}

type page struct {
	Caption
	Total     Counts
	LongYears int
	Advice    advice.Remedy
	Charts    []chart
}

type chart struct {
	Title lang.Phrase
	// ByFormat is set if a package may count in several rows.
	ByFormat bool
	Bars     []bar
}

type bar struct {
	Labels []webpage.Label
	Counts
	// The widths are percentages of the chart's longest bar.
	Width, RiskWidth float64
}

// WritePage writes a page that needs no other file, with a chart of each table.
func (h *Holdings) WritePage(w io.Writer, caption Caption) error {
	p := page{
		Caption:   caption,
		Total:     h.Total,
		LongYears: LongYears,
		Advice:    advice.AnalyzeForHoldings,
	}
	for _, t := range h.Tables {
		p.Charts = append(p.Charts, h.chartOf(t))
	}
	return pageTemplate().Execute(w, p)
}

func (h *Holdings) chartOf(t *Table) chart {
	c := chart{Title: titleOf(t.By), ByFormat: slices.Contains(t.By, DocumentFormat)}
	rows := t.Rows()
	longest := 1
	for _, row := range rows {
		longest = max(longest, row.Documents)
	}
	for _, row := range rows {
		b := bar{Counts: row.Counts, Width: webpage.BarWidth(row.Documents, longest), RiskWidth: webpage.BarWidth(row.AtRisk, longest)}
		for i, key := range t.By {
			b.Labels = append(b.Labels, h.labelOf(key, row.Values[i]))
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}

func titleOf(by []Key) lang.Phrase {
	if len(by) == 1 {
		return lang.Phrasef("By %s", lang.Word(by[0]))
	}
	return lang.Phrasef("By %s and %s", lang.Word(by[0]), lang.Word(by[1]))
}

func (h *Holdings) labelOf(key Key, value string) webpage.Label {
	switch {
	case key == Agency && h.AgencyName(value) != value:
		return webpage.Label{Korean: h.AgencyName(value), English: value}
	case value == Unknown:
		return webpage.LabelOf(lang.Text("Not known"))
	case key == Format && value == string(record.Listed):
		return webpage.LabelOf(lang.Text("Listed records"))
	case key != DocumentFormat:
		return webpage.Label{Korean: value}
	case value == NotAnalysed:
		return webpage.LabelOf(lang.Text("Not analysed"))
	case value == NoDocuments:
		return webpage.LabelOf(lang.Text("No documents"))
	}
	return webpage.Label{Korean: value, English: identify.Name(content.Format(value))}
}
