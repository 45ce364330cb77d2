package access

import (
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/standing"
)

// ErrRefused is wrapped by the error for something that may not be handed out as asked.
var ErrRefused = lang.Errorf("the request is refused")

func refuse(p *index.Package, reason lang.Text, remedy advice.Remedy) error {
	return advice.Wrap(lang.Errorf("%s: %w: %s", p.ID, ErrRefused, reason), remedy)
}

// Contents returns what the admission of a stored object says.
type Contents func(*index.Object) (*record.Package, error)

// Release is what of a record may be handed out to an audience.
type Release struct {
	// Whole is set if that is the package's folder, as the audience's mount shows it.
	Whole bool
	// Copies are otherwise all that there is: redacted copies, as entries of the revision that stands for the record.
	Copies []record.Entry
}

// Release decides what the audience may be handed of a record. Its error wraps ErrRefused if that is nothing.
func (a Audience) Release(p *index.Package, contents Contents) (Release, error) {
	switch {
	case a.Reads(p):
		return Release{Whole: true}, nil
	case len(p.Standing.Doubts) > 0:
		return Release{}, refuse(p, lang.Text("the record's standing is in doubt"), advice.SeeStanding)
	case !p.Standing.Rights.IsPartlyDisclosed():
		return Release{}, refuse(p, lang.Text("the record is not disclosed, or is classified or limited in its viewing"), advice.SeeStanding)
	}
	copies, err := releasedCopies(p, contents)
	if err != nil {
		return Release{}, err
	}
	if len(copies) == 0 {
		return Release{}, refuse(p, lang.Text("the record is partly disclosed, and has no redacted copy that an authorised revision vouches for"), advice.AddRedactedCopy)
	}
	return Release{Copies: copies}, nil
}

// VouchingRevision returns the last authorised revision, and the object that carries it. Anyone who is trusted can add
// a document in a hand-over, so only this revision's word counts for what a copy is.
func VouchingRevision(p *index.Package) (int, *index.Object, error) {
	n := p.Latest().Revision()
	for n > 0 && p.Standing.Revisions[n-1].Objection != standing.None {
		n--
	}
	holder := p.Holder(n)
	if holder == nil || len(holder.Unproven()) > 0 {
		return 0, nil, refuse(p, lang.Text("the store has no authorised revision, with a proven signer, to vouch for the record's copies"), advice.IngestAuthorised)
	}
	return n, holder, nil
}

// releasedCopies returns the redacted copies that are vouched for, and that the record still has.
func releasedCopies(p *index.Package, contents Contents) ([]record.Entry, error) {
	n, holder, err := VouchingRevision(p)
	if err != nil {
		return nil, err
	}
	held, err := contents(holder)
	if err != nil {
		return nil, err
	}
	vouching := held.Revision(n)
	_, incomplete := vouching.Unresolved()
	if incomplete {
		return nil, refuse(p, lang.Text("the store lacks a document of this logical package, which may be a newer redacted copy"), advice.ResolveDocuments)
	}
	current, err := contents(p.Latest())
	if err != nil {
		return nil, err
	}
	vouched := newestRedactedCopies(vouching)
	return slices.DeleteFunc(current.Latest().Documents(), func(e record.Entry) bool {
		return !e.Redacted || !vouched[record.NewDocumentID(e.Path(), e.SHA256)] || vouching.RedactsNothing(e)
	}), nil
}

// newestRedactedCopies returns the last of each original. No revision drops a copy, so a newer one is how a faulty one is withdrawn.
func newestRedactedCopies(r *record.Revision) map[record.DocumentID]bool {
	newest := map[record.DocumentID]bool{}
	seen := map[string]bool{}
	for _, e := range slices.Backward(r.Entries) {
		if e.Redacted && e.CopyOf != "" && !seen[e.CopyOf] {
			seen[e.CopyOf] = true
			newest[record.NewDocumentID(e.Path(), e.SHA256)] = true
		}
	}
	return newest
}

// HasClosedRevision reports whether a package's folder has any revision that is not open.
func HasClosedRevision(p *index.Package) bool {
	for n := 1; n <= p.Revisions(); n++ {
		if !p.Standing.RevisionIsOpen(n) {
			return true
		}
	}
	return false
}
