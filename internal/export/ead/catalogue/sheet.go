package catalogue

import "io"

// sheetView is what one page of a Folder shows. Its pages are named relative to the index.
type sheetView struct {
	Header
	Policy string
	// Root leads from this page to the index's folder.
	Root   string
	Unit   *node
	Trail  []Link
	Number int
	Tables []table
	// Spans is set on the first page only: later ones are written before their number is known.
	Spans                 []span
	First, Previous, Next string
}

func (f *Folder) writeSheet(l *listing, s *sheet) {
	view := sheetView{Header: f.header, Policy: folderPolicy, Unit: l.unit, Trail: f.trail(l.unit), Number: s.Number, Tables: s.Tables}
	if s.Number == 1 {
		view.Spans = l.spans
	} else {
		view.First = pageName(l.unit, 1)
		view.Previous = pageName(l.unit, s.Number-1)
	}
	if s.Number < len(l.spans) {
		view.Next = pageName(l.unit, s.Number+1)
	}
	name, templates := pageName(l.unit, s.Number), indexTemplates
	if name != indexName {
		view.Root, templates = "../", innerTemplates
	}
	f.write(name, func(w io.Writer) error { return templates().ExecuteTemplate(w, "sheet", view) })
}

// trail links to the units above n.
func (f *Folder) trail(n *node) []Link {
	if n.Parent == nil {
		return nil
	}
	links := []Link{{Title: f.header.Title, Href: indexName}}
	for _, higher := range n.Above() {
		href := pageName(higher, 1)
		if higher.Level == Series {
			href = f.seriesPage() + "#" + higher.Key
		}
		links = append(links, Link{Title: higher.Heading(), Href: href})
	}
	return links
}

// seriesPage returns where the open series begins, or will begin while its first file is being written.
func (f *Folder) seriesPage() string {
	if f.series.page != "" {
		return f.series.page
	}
	agency := f.listings[len(f.series.Above())]
	if agency.isFull() {
		return pageName(agency.unit, agency.last.Number+1)
	}
	return agency.lastSpan().Page
}
