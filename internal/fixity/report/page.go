package report

import (
	_ "embed"
	"html/template"
	"io"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/store"
	"archivefs/internal/webpage"
)

// maxRows bounds each of the page's lists. The CSV form has every row.
const maxRows = 2000

//go:embed page.html
var pageSource string

var pageTemplate = webpage.Template(pageSource, template.FuncMap{"tone": toneOf})

// list is the first maxRows of some verdicts.
type list struct {
	Verdicts []fixity.Verdict
	Omitted  int
}

func (l *list) add(v fixity.Verdict) {
	if len(l.Verdicts) == maxRows {
		l.Omitted++
		return
	}
	l.Verdicts = append(l.Verdicts, v)
}

type page struct {
	w       io.Writer
	archive *archive.Archive
	options fixity.Options

	Store, StoreID string
	Time           time.Time
	Head           store.Head
	// Remarked has what is sound and has findings all the same, such as waivers.
	Attention, Remarked, Sound list
	Coverage                   *coverage
	Conclusion                 conclusion
	// Caveats are all the reasons for which the audit does not vouch for the whole store.
	Caveats []lang.Translatable
}

func newPage(w io.Writer, a *archive.Archive, opts fixity.Options) *page {
	opts.ReadOnly = opts.ReadOnly || a.HasLinkedLog() // as the audit itself decides
	return &page{w: w, archive: a, options: opts, Store: a.Path(), StoreID: a.ID(), Time: a.Now(), Coverage: newCoverage()}
}

func (p *page) Add(v fixity.Verdict) {
	if v.Object != "" {
		p.Coverage.addVerdict(v)
	}
	switch {
	case v.Status != store.OK:
		p.Attention.add(v)
	case len(v.Findings) > 0:
		p.Remarked.add(v)
	case v.Object != "":
		p.Sound.add(v)
	}
}

func (p *page) Finish(summary *fixity.Summary, incomplete error) error {
	depth := store.Full
	if p.options.Quick {
		depth = store.Quick
	}
	if err := p.Coverage.addStore(p.archive, depth); err != nil {
		return err
	}
	o := outcome{options: p.options, summary: summary, incomplete: incomplete, coverage: p.Coverage}
	p.Head, p.Conclusion, p.Caveats = summary.Head, o.conclusion(), o.caveats()
	return pageTemplate().Execute(p.w, p)
}
