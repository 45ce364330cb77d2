package holdings

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"archivefs/internal/advice"
	"archivefs/internal/content"
	"archivefs/internal/content/identify"
	"archivefs/internal/record"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("holdings").Funcs(template.FuncMap{
	"count": func(n int) string { return humanize.Comma(int64(n)) },
	"size":  func(n int64) string { return humanize.IBytes(uint64(n)) },
}).Parse(pageSource))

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

type term struct{ Korean, English string }

type page struct {
	Time, Selection string
	Total           Counts
	LongYears       int
	Advice          advice.Remedy
	Charts          []chart
}

type chart struct {
	Title term
	// ByFormat is set if a package may count in several rows.
	ByFormat bool
	Bars     []bar
}

type bar struct {
	Labels []term
	Counts
	// The widths are percentages of the chart's longest bar.
	Width, RiskWidth float64
}

// WritePage writes a page that needs no other file, with a chart of each table.
func (h *Holdings) WritePage(w io.Writer, caption Caption) error {
	p := page{
		Time:      caption.Time.In(record.KST).Format("2006-01-02 15:04"),
		Selection: caption.Selection,
		Total:     h.Total,
		LongYears: LongYears,
		Advice:    advice.AnalyzeForHoldings,
	}
	for _, t := range h.Tables {
		p.Charts = append(p.Charts, h.chartOf(t))
	}
	return pageTemplate.Execute(w, p)
}

func (h *Holdings) chartOf(t *Table) chart {
	c := chart{Title: titleOf(t.By), ByFormat: slices.Contains(t.By, DocumentFormat)}
	rows := t.Rows()
	longest := 1
	for _, row := range rows {
		longest = max(longest, row.Documents)
	}
	for _, row := range rows {
		b := bar{Counts: row.Counts, Width: width(row.Documents, longest), RiskWidth: width(row.AtRisk, longest)}
		for i, key := range t.By {
			b.Labels = append(b.Labels, h.labelOf(key, row.Values[i]))
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}

// width keeps a small count visible.
func width(count, longest int) float64 {
	const thinnest = 0.5
	if count == 0 {
		return 0
	}
	return max(thinnest, 100*float64(count)/float64(longest))
}

func titleOf(by []Key) term {
	title := termOf(by[0])
	for _, key := range by[1:] {
		title.Korean += "·" + termOf(key).Korean
		title.English += " and " + termOf(key).English
	}
	return term{title.Korean + "별", "By " + title.English}
}

func termOf(key Key) term {
	switch key {
	case Year:
		return term{"생산연도", "year"}
	case Agency:
		return term{"생산기관", "agency"}
	case Format:
		return term{"패키지 포맷", "package format"}
	case DocumentFormat:
		return term{"문서 포맷", "document format"}
	case Retention:
		return term{"보존기간", "retention"}
	case Disclosure:
		return term{"공개구분", "disclosure"}
	default:
		return term{"입수연도", "year of ingest"}
	}
}

func (h *Holdings) labelOf(key Key, value string) term {
	switch {
	case key == Agency && h.AgencyName(value) != value:
		return term{h.AgencyName(value), value}
	case value == Unknown:
		return term{"미상", "unknown"}
	case key == Format && value == string(record.Listed):
		return term{"비전자 기록물", "listed"}
	case key != DocumentFormat:
		return term{Korean: value}
	case value == NotAnalysed:
		return term{"미분석", "not analysed"}
	case value == NoDocuments:
		return term{"문서 없음", "no documents"}
	}
	return term{value, identify.Name(content.Format(value))}
}
