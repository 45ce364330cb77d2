package report

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
)

// maxRows bounds each of the page's lists. The CSV form has every row.
const maxRows = 2000

const day = 24 * time.Hour

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("").Funcs(template.FuncMap{"stamp": stamp}).Parse(pageSource))

// band is a row of the chart: how many revisions had their last check within an age.
type band struct {
	Label string
	Under time.Duration
	// Counts and Widths, in per cent, are before and after the audit.
	Counts [2]int
	Widths [2]float64
}

type count struct {
	Status store.Outcome
	N      int
}

type page struct {
	w       io.Writer
	archive *archive.Archive

	Store, StoreID   string
	Time             time.Time
	Bands            []band
	Attention, Sound []fixity.Verdict
	// Omitted counts the verdicts past maxRows.
	Omitted int
	Counts  []count
	*fixity.Summary
	Incomplete error
}

func newPage(w io.Writer, a *archive.Archive) (*page, error) {
	p := &page{w: w, archive: a, Store: a.Path(), StoreID: a.ID(), Time: a.Now(), Bands: []band{
		{Label: "within a day", Under: day}, {Label: "1 to 7 days", Under: 7 * day}, {Label: "7 to 30 days", Under: 30 * day},
		{Label: "30 to 90 days", Under: 90 * day}, {Label: "90 days to a year", Under: 365 * day}, {Label: "over a year", Under: 1<<63 - 1},
	}}
	return p, p.countAges(0)
}

func (p *page) countAges(column int) error {
	now := p.archive.Now()
	for pkg, err := range p.archive.Packages() {
		if err != nil {
			return err
		}
		for _, o := range pkg.Objects {
			p.Bands[slices.IndexFunc(p.Bands, func(b band) bool { return now.Sub(o.Fixity.Checked) <= b.Under })].Counts[column]++
		}
	}
	return nil
}

func (p *page) Add(v fixity.Verdict) {
	list := &p.Attention
	if v.Status == store.OK {
		list = &p.Sound
	}
	switch {
	case v.Object == "" && len(v.Findings) == 0:
	case len(*list) < maxRows:
		*list = append(*list, v)
	default:
		p.Omitted++
	}
}

func (p *page) Finish(summary *fixity.Summary, incomplete error) error {
	if err := p.countAges(1); err != nil {
		return err
	}
	most := 1
	for _, b := range p.Bands {
		most = max(most, b.Counts[0], b.Counts[1])
	}
	for i, b := range p.Bands {
		p.Bands[i].Widths = [2]float64{85 * float64(b.Counts[0]) / float64(most), 85 * float64(b.Counts[1]) / float64(most)}
	}
	for _, status := range []store.Outcome{store.OK, store.Damaged, store.Missing, store.Unchecked} {
		p.Counts = append(p.Counts, count{status, summary.Counts[status]})
	}
	p.Summary, p.Incomplete = summary, incomplete
	return pageTemplate.Execute(p.w, p)
}
