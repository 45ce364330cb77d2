package catalogue

import (
	"bufio"
	"fmt"
	"io"
)

// Files takes the files of a folder, by slash-separated names. disk.OutputDir is one.
type Files interface {
	Add(name string, size int64, write func(io.Writer) error) error
}

// Folder writes a catalogue as index.html, pages of bounded size, and search data.
// A row links to every page of its unit, so paging puts no record further from the index.
type Folder struct {
	files   Files
	header  Header
	current *node
	// listings are those of the open units, from the top. A series has none: it is a part of its agency's.
	listings []*listing
	series   *openSeries
	search   chunk
	chunks   int
	err      error
}

// openSeries is the series whose files are being written.
type openSeries struct {
	*node
	// page is where it begins, which is known once its first file is listed.
	page string
}

// NewFolder returns a Folder that adds to files.
func NewFolder(files Files) *Folder { return &Folder{files: files} }

// Begin implements Writer.
func (f *Folder) Begin(header Header) { f.header = header }

// Open implements Writer.
func (f *Folder) Open(u Unit) {
	n := newNode(u, f.current)
	f.current = n
	switch u.Level {
	case Record:
		f.index(n, f.list(row{node: n}, nil))
	case Series:
		f.series = &openSeries{node: n}
	default:
		f.listings = append(f.listings, newListing(n))
		if n.Parent != nil {
			f.index(n, pageName(n, 1))
		}
	}
}

// Close implements Writer.
func (f *Folder) Close() {
	n := f.current
	f.current = n.Parent
	switch n.Level {
	case Record:
	case Series:
		f.series = nil
	default:
		f.closeListing()
	}
}

// Err implements Writer.
func (f *Folder) Err() error { return f.err }

func (f *Folder) closeListing() {
	l := f.listings[len(f.listings)-1]
	f.listings = f.listings[:len(f.listings)-1]
	if l.unit.Parent == nil {
		f.writeAssets()
	} else {
		f.listGroup(row{node: l.unit, Spans: l.spans})
	}
	if l.last != l.first {
		f.writeSheet(l, l.last)
	}
	f.writeSheet(l, l.first)
}

func (f *Folder) listGroup(r row) {
	page := f.list(r, f.series)
	if f.series != nil && f.series.page == "" {
		f.series.page = page
		f.index(f.series.node, page)
	}
}

// list adds a row to the innermost listing, and returns its page.
func (f *Folder) list(r row, series *openSeries) string {
	l := f.listings[len(f.listings)-1]
	if l.isFull() {
		full := l.last
		l.turn()
		if full != l.first {
			f.writeSheet(l, full)
		}
	}
	l.add(r, series)
	return l.lastSpan().Page
}

func (f *Folder) index(n *node, page string) {
	f.search.add(n, page)
	if f.search.isFull() {
		f.writeChunk()
	}
}

// writeChunk writes search data as a script, because a page that is opened from a disk cannot fetch.
func (f *Folder) writeChunk() {
	data, err := f.search.take()
	if f.err == nil {
		f.err = err
	}
	f.writeText(fmt.Sprintf("search/%d.js", f.chunks), fmt.Sprintf("catalogueData.chunks[%d] = %s;\n", f.chunks, data))
	f.chunks++
}

func (f *Folder) writeAssets() {
	if !f.search.isEmpty() {
		f.writeChunk()
	}
	f.writeText("search/count.js", fmt.Sprintf("catalogueData.count = %d;\n", f.chunks))
	f.writeText("catalogue.css", style)
	f.writeText("catalogue.js", script)
}

func (f *Folder) writeText(name, text string) {
	f.write(name, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (f *Folder) write(name string, write func(io.Writer) error) {
	if f.err != nil {
		return
	}
	f.err = f.files.Add(name, -1, func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 32<<10)
		if err := write(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	})
}
