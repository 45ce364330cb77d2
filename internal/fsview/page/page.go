// Package page writes a package's summary.html.
package page

import (
	"bytes"
	_ "embed"
	"html/template"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/content"
	"archivefs/internal/history"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/webpage"
)

// Page is what is shown of one revision.
type Page struct {
	ID      string
	Summary record.Summary
	// Rights and Hold are the record's as they stand now, whichever revision this is.
	Rights record.Rights
	Hold   *store.Decision
	// Closed is set unless anyone may read this revision.
	Closed bool
	// Dates are set for the current revision.
	Dates   lifecycle.Dates
	Verdict store.Outcome
	Checked time.Time
	// InRevisions is set for a page in revisions/<n>/.
	InRevisions bool
	// Own is the page's own revision.
	Own Revision
	// History has the revisions that may be shown, oldest first. It is empty on the page of a first revision.
	History           []history.Revision
	Findings, Waivers []record.Finding
	// FindingsRedacted is set if the reader may not see their details.
	FindingsRedacted bool
	Events           []Event
	Listings         []store.Listing
	// Formats has the documents that have been analysed.
	Formats []content.Document
}

// Revision is one signed state of the package.
type Revision struct {
	record.Revision
	Number int
	Format record.Format
	// Metadata is nil if it is too large or cannot be read.
	Metadata *etree.Element
	// Labels gives the Korean for an element's name, or "".
	Labels func(name string) string
}

// Event is something that the store did with the package.
type Event struct {
	Time    time.Time
	Type    store.EventType
	Outcome store.Outcome
	Detail  string
}

// Name says what happened. The only policy that is assigned to a single package is a waiver.
func (e Event) Name() lang.Translatable {
	if e.Type == store.TypePolicy {
		return lang.Text("Waived")
	}
	return lang.Word(e.Type)
}

//go:embed page.html
var source string

var pageTemplate = webpage.Template(source, template.FuncMap{
	"stated":    func(t time.Time) string { return formatDate(record.Date{Time: t}) },
	"rows":      rowsOf,
	"kindOf":    kindOf,
	"shortName": pki.ShortName,
	"href":      func(e record.Entry) string { return strings.ReplaceAll(url.PathEscape(e.Path()), "%2F", "/") },
})

// formatDate spells a package's date in Korean time. One with no time of day is no moment, and keeps the day that the package states.
func formatDate(d record.Date) string {
	if !d.IsMoment() {
		return d.Day()
	}
	return webpage.Time(d.Time)
}

// Render returns the page. Everything from a package is text in it.
func (p *Page) Render() []byte {
	const usualSize = 16 << 10
	var out bytes.Buffer
	out.Grow(usualSize)
	if err := pageTemplate().Execute(&out, p); err != nil {
		return []byte(template.HTMLEscapeString("The page cannot be made: " + err.Error()))
	}
	return out.Bytes()
}

// ListsOf returns the link to the lists that a listing is from.
func (p *Page) ListsOf(l store.Listing) string {
	link := "../../packages/" + url.PathEscape(l.Evidence) + "/package/"
	if p.InRevisions {
		return "../../" + link
	}
	return link
}

// Revisions returns the rows of the table of revisions.
func (p *Page) Revisions() []history.Revision {
	if len(p.History) > 0 || p.Own.Number == 0 {
		return p.History
	}
	only := history.Revision{Number: p.Own.Number, Title: p.Own.Summary.Title, Carried: true}
	if len(p.Own.Signatures) > 0 {
		only.Time = p.Own.Signatures[0].Time
	}
	return []history.Revision{only}
}

// Faults returns what the last check found. Waivers have their own list.
func (p *Page) Faults() []record.Finding {
	return slices.DeleteFunc(slices.Clone(p.Findings), func(f record.Finding) bool { return f.Waived })
}

func kindOf(document record.Entry) lang.Text {
	switch {
	case document.Redacted:
		return lang.Text("Redacted copy")
	case document.Folder == record.Preservation:
		return lang.Text("Preservation copy")
	case document.Folder == record.Access:
		return lang.Text("Access copy")
	}
	return lang.Text("Original")
}

// Documents returns the originals and copies.
func (r Revision) Documents() (documents []record.Entry) {
	for _, e := range r.Entries {
		if e.IsDocument() {
			documents = append(documents, e)
		}
	}
	return documents
}

// FormatOf returns what a document has been identified as, or nil.
func (p *Page) FormatOf(e record.Entry) *content.Identity {
	at := slices.IndexFunc(p.Formats, func(d content.Document) bool { return d.Path == e.Path() })
	if at < 0 {
		return nil
	}
	return &p.Formats[at].Identity
}

// Doubts returns the codes of the waived findings about a signature.
func (p *Page) Doubts(s record.Signature) (codes []record.Code) {
	for _, w := range p.Waivers {
		if strings.HasPrefix(w.Where, s.Where) {
			codes = append(codes, w.Code)
		}
	}
	return codes
}

// Unchanged reports whether all that was signed is known to be as it was.
func (p *Page) Unchanged() bool {
	return p.Verdict == store.OK && !slices.ContainsFunc(p.Waivers, func(w record.Finding) bool {
		return w.Code != record.UntrustedSigner && w.Code != record.CertificateInvalid && w.Code != record.Schema && w.Code != record.IDConflict
	})
}
