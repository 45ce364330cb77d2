package fsview

import (
	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/fsview/page"
	"archivefs/internal/history"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
)

const (
	// maxCompared is how many revisions the page describes.
	maxCompared = 20
	// maxConverted bounds the NEO2 inside a NEO3 that is read for the page. A listing of the folder waits for the page's size.
	maxConverted = 64 << 20
)

type summaryKey struct {
	at       string
	changes  string
	analysed bool
}

// summaryFile returns the revision's summary.html.
func (r *revision) summaryFile() Node {
	formats := r.formats()
	key := summaryKey{r.at, r.pkg.Stamp(), formats != nil}
	if file, ok := r.view.summaries.Get(key); ok {
		return file
	}
	redact := !r.view.audience.SeesHistory(r.layout.access)
	p := page.Page{ID: r.pkg.ID, Verdict: r.verdict(), Checked: r.object.Fixity.Checked, InRevisions: r.at != revisionPath(r.pkg.ID, latest), Summary: r.pkg.Card.Summary}
	p.Formats = formats
	var ownErr, historyErr error
	p.Own, ownErr = r.describe()
	opts := history.Options{Last: r.number, Count: maxCompared, OpenOnly: redact, MaxConverted: maxConverted, Trees: r.view.trees}
	p.History, historyErr = history.Of(pageArchive{r}, r.pkg, opts)
	if r.layout.err == nil {
		p.Summary = r.object.Redated(r.number, r.layout.revision.Summary)
		p.Own.Signatures = r.signatures()
		p.Waivers = r.findings(r.layout.object.Waivers())
	}
	if r.number == r.pkg.Latest().Revision() {
		p.Summary.Rights, p.Summary.Retention = r.pkg.Card.Rights, r.pkg.Card.Retention
		p.Dates = lifecycle.DatesOf(r.pkg)
	}
	p.Rights, p.Closed = r.pkg.Card.Rights, r.layout.access.Closed
	if !redact {
		p.Hold = r.pkg.Standing.Hold
	}
	p.FindingsRedacted = !r.view.audience.SeesDetails(r.layout.access)
	p.Findings = r.findings(r.object.Fixity.Findings)
	for _, e := range r.pkg.Events() {
		if redact {
			e.Detail = ""
		}
		if r.view.stored() {
			p.Events = append(p.Events, page.Event(e))
		}
	}
	p.Listings = r.listings()
	text := p.Render()
	file := textFile{r.attr("summary.html", text), text}
	if ownErr == nil && historyErr == nil {
		r.view.summaries.Add(key, file)
	}
	return file
}

// formats returns what analysis has found of the current revision's documents. A page does without them if the cache cannot be read.
func (r *revision) formats() []content.Document {
	if !r.view.stored() || r.object.Key != r.pkg.Latest().Key || r.number != r.object.Revision() {
		return nil
	}
	documents, _, _ := r.view.analysis.Documents(r.pkg)
	return documents
}

// signatures returns those that a revision's files may name. A NEO3 also has those of its earlier revisions, which may be closed.
func (r *revision) signatures() []record.Signature {
	if r.layout.access.ReceivedClosed && !r.view.audience.SeesHistory(r.layout.access) {
		return r.layout.object.OwnSignatures(r.number)
	}
	return r.layout.revision.Signatures
}

func (r *revision) describe() (page.Revision, error) {
	described := page.Revision{Number: r.number, Format: r.object.Format}
	if r.layout.err != nil {
		return described, r.layout.err
	}
	described.Revision, described.Labels = *r.layout.revision, archive.Labels(r.object.Format)
	var err error
	metadata, ok := r.layout.revision.Metadata()
	if ok && metadata.Size <= history.MaxMetadata {
		described.Metadata, err = r.layout.object.Parse(metadata)
	}
	return described, err
}

// pageArchive opens the objects that a revision's page tells of, as the view does.
type pageArchive struct{ own *revision }

func (a pageArchive) OpenStored(o *index.Object) (*archive.Opened, error) {
	if o.Key == a.own.object.Key {
		return a.own.layout.object, a.own.layout.err
	}
	return a.own.view.open(o)
}
