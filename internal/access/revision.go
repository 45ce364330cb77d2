package access

import (
	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Revision says which parts of one revision of a package are closed.
type Revision struct {
	// Closed is set unless both this revision and the package are open.
	Closed bool
	// ReceivedClosed is for the package as received. It is also set if that has any other revision in it that is not open.
	ReceivedClosed bool
}

// OfRevision judges revision n of a package, which the object o carries. contents is what o's admission says, or nil if that cannot be read.
func OfRevision(p *index.Package, o *index.Object, contents *record.Package, n int) Revision {
	// Only the current revision's doubts are weighed in the standing.
	inDoubt := o.Key != p.Latest().Key && len(o.Unproven()) > 0
	closed := !p.Standing.RevisionIsOpen(n) || inDoubt
	// Unless this revision is closed the package is open, so each of the others decides for itself.
	hasClosed := closed || contents == nil || contents.ClosedHistory
	for other := 1; other <= o.Revision(); other++ {
		hasClosed = hasClosed || !p.Standing.Revisions[other-1].Open
	}
	return Revision{Closed: closed, ReceivedClosed: hasClosed}
}

// ListsRevision reports whether the audience may know that a revision exists.
func (a Audience) ListsRevision(r Revision) bool { return a != Public || !r.Closed }

// ListsReceived reports whether the audience may know of the package as it was received.
func (a Audience) ListsReceived(r Revision) bool { return a != Public || !r.ReceivedClosed }

// SeesHistory reports whether a revision's page may describe closed revisions, and give the details of events.
// A closed revision's page may, since only those who read what is closed can open it.
func (a Audience) SeesHistory(r Revision) bool { return a.ReadsClosed() || r.Closed }

// SeesDetails reports whether the audience may read the messages of a revision's findings, which may name a closed revision's documents.
func (a Audience) SeesDetails(r Revision) bool {
	return a != Public && (a.SeesHistory(r) || !r.ReceivedClosed)
}

// Findings returns a revision's findings as the audience may see them.
func (a Audience) Findings(r Revision, findings []record.Finding) []record.Finding {
	if a.SeesDetails(r) {
		return findings
	}
	var redacted []record.Finding
	for _, f := range findings {
		f.Message = "the details are not shown here"
		redacted = append(redacted, f.WithRemedy(advice.Remedy{}))
	}
	return redacted
}
