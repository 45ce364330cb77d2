package catalogue

import (
	"html/template"
	"io"
)

// Page writes a catalogue as one self-contained page, on which each file opens to show its records.
type Page struct {
	out     io.Writer
	header  Header
	current *node
	// records counts those of the current file.
	records int
	search  chunk
	err     error
}

// NewPage returns a Page that writes to out, which should be buffered.
func NewPage(out io.Writer) *Page { return &Page{out: out} }

// pageTop is what the beginning of the page shows.
type pageTop struct {
	Header
	Policy string
	Unit   *node
}

// Begin implements Writer.
func (p *Page) Begin(header Header) { p.header = header }

// Open implements Writer.
func (p *Page) Open(u Unit) {
	n := newNode(u, p.current)
	p.current = n
	if n.Parent == nil {
		p.execute("page", pageTop{Header: p.header, Policy: pagePolicy, Unit: n})
		return
	}
	switch u.Level {
	case Record:
		p.writeRecord(n)
	case File:
		p.execute("file", n)
	default:
		p.execute("group", n)
	}
	p.search.add(n, "")
	if p.search.isFull() {
		p.writeSearch()
	}
}

func (p *Page) writeRecord(n *node) {
	if p.records == 0 {
		p.execute("records", nil)
	}
	p.records++
	n.Number = p.records
	p.execute("record", n)
}

// Close implements Writer.
func (p *Page) Close() {
	n := p.current
	p.current = n.Parent
	switch {
	case n.Parent == nil:
		p.writeSearch()
		p.execute("page end", p.header)
	case n.Level == File:
		p.execute("file end", p.records)
		p.records = 0
	case n.Level != Record:
		p.execute("group end", nil)
	}
}

// Err implements Writer.
func (p *Page) Err() error { return p.err }

func (p *Page) writeSearch() {
	if p.search.isEmpty() {
		return
	}
	data, err := p.search.take()
	if p.err == nil {
		p.err = err
	}
	p.execute("search data", template.JS(data))
}

func (p *Page) execute(name string, data any) {
	if p.err == nil {
		p.err = pageTemplates().ExecuteTemplate(p.out, name, data)
	}
}
