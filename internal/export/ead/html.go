package ead

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/export/ead/catalogue"
)

// WriteCatalogue writes a finding aid as a new folder of pages, which appears whole or not at all.
// Relative links lead to a packages folder beside it. It returns what is missing from the finding aid.
func WriteCatalogue(ctx context.Context, name string, a *archive.Archive, opts Options) (missing []string, err error) {
	dir, err := disk.NewOutputDir(name)
	if err != nil {
		return nil, err
	}
	defer dir.Discard()
	opts.HTML = true
	opts.folder = catalogue.NewFolder(dir)
	missing, err = Write(ctx, io.Discard, a, opts)
	if err = cmp.Or(err, opts.folder.Err()); err != nil {
		return nil, err
	}
	return missing, dir.Commit()
}

// htmlFolder takes the pages that WriteCatalogue writes.
type htmlFolder = *catalogue.Folder

// htmlSink hands units to a catalogue. It walks their profiles, so it shows whatever elements those have.
type htmlSink struct {
	pages  catalogue.Writer
	header catalogue.Header
}

// newHTMLSink writes to the options' folder, or else one page to out, which must keep its first error.
func newHTMLSink(out io.Writer, opts Options) *htmlSink {
	if opts.folder != nil {
		return &htmlSink{pages: opts.folder}
	}
	return &htmlSink{pages: catalogue.NewPage(out)}
}

func (h *htmlSink) begin(header unit) {
	h.header = catalogue.Header{
		Title:     header.htmlText(Title),
		Publisher: header.htmlText(Publisher),
		Fields:    htmlFields(header, Title),
	}
}

func (h *htmlSink) open(u unit, depth int) {
	described := htmlUnit(u)
	if depth == 0 {
		if described.Level == catalogue.Collection && described.Title == "" {
			// Nothing else says whose catalogue it is.
			h.header.Title = strings.TrimSpace(h.header.Publisher + " " + h.header.Title)
		}
		h.pages.Begin(h.header)
	}
	h.pages.Open(described)
}

func (h *htmlSink) close(int) { h.pages.Close() }

func (u unit) htmlText(fact Fact) string {
	return strings.Join(u.values(element{fact: fact}), ", ")
}

func htmlUnit(u unit) catalogue.Unit {
	described := catalogue.Unit{
		Level:  catalogue.Level(u.level),
		ID:     u.htmlText(ID),
		Title:  u.htmlText(Title),
		Date:   u.htmlText(Date),
		Extent: htmlExtent(u),
		Fields: htmlFields(u, ID, Title, Date, Extent),
	}
	for i, l := range u.links {
		if i == 0 && l.Title == "summary.html" {
			described.Summary = l.Href
		} else {
			described.Documents = append(described.Documents, catalogue.Link{Title: l.Title, Href: l.Href})
		}
	}
	return described
}

// htmlFields returns each fact of a unit's profile once, but for those that are shown elsewhere.
func htmlFields(u unit, shown ...Fact) (fields []catalogue.Field) {
	for _, e := range u.profile {
		values := u.values(e)
		if slices.Contains(shown, e.fact) || values == nil && !isGathered(e) {
			continue
		}
		shown = append(shown, e.fact)
		fields = append(fields, catalogue.Field{
			Name:     string(e.fact),
			Label:    e.label,
			Values:   values,
			Prose:    strings.HasSuffix(e.path, "/p") && e.fact != Retention,
			Searched: !isRoutine(e),
		})
	}
	return fields
}

// isGathered reports whether a higher unit lists an element's values from the units below it.
// A record that has none must not seem to share its neighbours'.
func isGathered(e element) bool {
	return isRoutine(e) && e.fact != Use || e.fact == Creator || e.fact == Section || e.fact == Function
}

// isRoutine reports whether many records share an element's values, which would only swell the search data.
func isRoutine(e element) bool {
	first, _, _ := strings.Cut(e.path, "/")
	return slices.Contains([]Fact{Genre, Language, Retention, Access, Use}, e.fact) || e.name() == "legalstatus" ||
		slices.Contains([]string{"custodhist", "acqinfo", "phystech", "originalsloc", "altformavail"}, first)
}

// htmlExtent rounds sizes, and drops what goes without saying.
func htmlExtent(u unit) (extent []string) {
	for _, value := range u.values(element{fact: Extent}) {
		if value == "전자파일 0개" || value == "0바이트" || value == "1건" && u.level == "item" {
			continue
		}
		extent = append(extent, readableSize(value))
	}
	return extent
}

// readableSize turns "1,234바이트" into "1.2 KiB", and leaves any other extent as it is.
func readableSize(extent string) string {
	digits, isSize := strings.CutSuffix(extent, "바이트")
	size, err := strconv.ParseUint(strings.ReplaceAll(digits, ",", ""), 10, 64)
	if !isSize || err != nil {
		return extent
	}
	return humanize.IBytes(size)
}
