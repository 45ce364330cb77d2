package catalogue

import "fmt"

const (
	indexName = "index.html"
	// A page is full at either of these. The bytes are those of its rows' text, without markup.
	maxPageRows  = 500
	maxPageBytes = 256 << 10
)

// listing is the pages of one unit: the top's agencies, an agency's files, or a file's records.
type listing struct {
	unit *node
	// first is held until the unit is closed, because it links to all the others.
	first, last *sheet
	spans       []span
}

// sheet is one page of a listing.
type sheet struct {
	Number int
	Tables []table
	size   int
}

// table has rows of one level. Those of files stand under their series.
type table struct {
	Series *node
	// Continued is set if the series began on an earlier page.
	Continued bool
	Rows      []row
}

// row is a record, or a unit that has a listing of its own.
type row struct {
	*node
	Spans []span
}

// span names a page, relative to the index, and the numbers of its first and last row.
type span struct {
	Page     string
	From, To int
}

func newListing(n *node) *listing {
	first := &sheet{Number: 1}
	return &listing{unit: n, first: first, last: first, spans: []span{{Page: pageName(n, 1), From: 1}}}
}

func pageName(n *node, number int) string {
	switch {
	case number > 1:
		return fmt.Sprintf("pages/%s-%d.html", n.Key, number)
	case n.Parent == nil:
		return indexName
	}
	return "pages/" + n.Key + ".html"
}

func (l *listing) lastSpan() *span { return &l.spans[len(l.spans)-1] }

func (l *listing) isFull() bool {
	last := l.lastSpan()
	return last.To-last.From+1 >= maxPageRows || l.last.size >= maxPageBytes
}

// turn begins the next page.
func (l *listing) turn() {
	rows := l.lastSpan().To
	l.last = &sheet{Number: l.last.Number + 1}
	l.spans = append(l.spans, span{Page: pageName(l.unit, l.last.Number), From: rows + 1, To: rows})
}

// add puts a row on the last page. series is nil unless the row is a file's.
func (l *listing) add(r row, series *openSeries) {
	l.lastSpan().To++
	r.Number = l.lastSpan().To
	var next table
	if series != nil {
		next = table{Series: series.node, Continued: series.page != ""}
	}
	page := l.last
	if len(page.Tables) == 0 || page.Tables[len(page.Tables)-1].Series != next.Series {
		page.Tables = append(page.Tables, next)
		page.size += textSize(next.Series)
	}
	last := &page.Tables[len(page.Tables)-1]
	last.Rows = append(last.Rows, r)
	page.size += textSize(r.node) + len(r.Spans)*len(l.lastSpan().Page)
}

func textSize(n *node) int {
	if n == nil {
		return 0
	}
	size := len(n.ID) + len(n.Title) + len(n.Summary)
	for _, field := range n.Differing {
		for _, value := range field.Values {
			size += len(value)
		}
	}
	for _, document := range n.Documents {
		size += len(document.Title) + len(document.Href)
	}
	return size
}
