package fsview

import (
	"errors"

	"archivefs/internal/archive"
	"archivefs/internal/fsview/page"
	"archivefs/internal/record"
)

const (
	// maxCompared is how many revisions the page describes.
	maxCompared = 20
	// maxPageMetadata bounds the metadata that the page spells out.
	maxPageMetadata = 1 << 20
)

type summaryKey struct {
	at      string
	changes string
}

// summaryFile returns the revision's summary.html.
func (r *revision) summaryFile() Node {
	key := summaryKey{r.at, r.pkg.Stamp()}
	if file, ok := r.view.summaries.Get(key); ok {
		return file
	}
	redact := !r.view.audience.SeesHistory(r.layout.access)
	p := page.Page{ID: r.pkg.ID, Verdict: r.verdict(), Checked: r.object.Fixity.Checked, InRevisions: r.at != revisionPath(r.pkg.ID, latest), Summary: r.pkg.Card.Summary}
	var failure error
	for n := max(1, r.number-maxCompared); n <= r.number; n++ {
		other, err := r.view.revision(r.pkg.ID, n)
		if err == nil && (!redact || !other.layout.access.Closed) {
			described, err := other.describe()
			p.Revisions, failure = append(p.Revisions, described), errors.Join(failure, err)
		}
	}
	if r.layout.err == nil {
		if p.Summary = r.layout.revision.Summary; r.number == r.pkg.Latest().Revision() {
			p.Summary.Rights = r.pkg.Card.Rights
		}
		p.Waivers = r.findings(r.layout.object.Waivers())
	}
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
	if failure == nil {
		r.view.summaries.Add(key, file)
	}
	return file
}

func (r *revision) describe() (page.Revision, error) {
	described := page.Revision{Number: r.number, Format: r.object.Format, Revision: &record.Revision{}}
	if r.layout.err != nil {
		return described, r.layout.err
	}
	described.Revision, described.Labels = r.layout.revision, archive.Labels(r.object.Format)
	var err error
	metadata, ok := r.layout.revision.Metadata()
	if ok && metadata.Size <= maxPageMetadata {
		described.Metadata, err = r.layout.object.Parse(metadata)
	}
	return described, err
}
