// Package handout turns a request for a record into what is to be handed out, whatever the form, and describes that for the log.
package handout

import (
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// maxTextSize bounds the requester and the purpose, in bytes, since the log keeps them for ever.
const maxTextSize = 1000

// Request is what is asked for of a record, by whom and why. Its zero value asks for everything.
type Request struct {
	// Documents are names, or paths in the package's folder.
	Documents          []string
	Requester, Purpose string
	// Public asks for only what anyone may read.
	Public bool
}

// Audience returns whom the request is for.
func (r Request) Audience() access.Audience { return access.PublicIf(r.Public) }

// Selection is what a request gets of one package.
type Selection struct {
	Request Request
	Package *index.Package
	// Documents are entries of the revision that stands for the record. If there are any, nothing else may go out.
	Documents []record.Entry
	// RedactedOnly is set if the record itself is closed to the requester, so that not even its description may go out.
	RedactedOnly bool
}

// IsWhole reports whether the selection is the package's folder, as the request's audience sees it.
func (s *Selection) IsWhole() bool { return len(s.Documents) == 0 }

// Select decides what a request gets of a package, and warns if the record is not open. It writes nothing.
func Select(a *archive.Archive, id string, r Request) (*Selection, error) {
	r.Requester, r.Purpose = cleanText(r.Requester), cleanText(r.Purpose)
	if max(len(r.Requester), len(r.Purpose)) > maxTextSize {
		return nil, draft.Faultf("the requester and the purpose may each have at most %d bytes", maxTextSize)
	}
	p, err := a.Package(id)
	if err != nil {
		return nil, err
	}
	release, err := r.Audience().Release(p, a.Contents)
	if err != nil {
		return nil, err
	}
	s := &Selection{Request: r, Package: p, Documents: release.Copies, RedactedOnly: !release.Whole}
	if len(r.Documents) > 0 {
		if err := s.choose(a); err != nil {
			return nil, err
		}
	}
	s.warnIfNotOpen(a)
	return s, nil
}

func cleanText(text string) string { return strings.TrimSpace(record.DecodeName(text)) }

// choose narrows the selection to the documents that the request names, in that order.
func (s *Selection) choose(a *archive.Archive) error {
	choices := s.Documents
	if !s.RedactedOnly {
		contents, err := a.Contents(s.Package.Latest())
		if err != nil {
			return err
		}
		choices = contents.Latest().Documents()
	}
	s.Documents = nil
	for _, name := range s.Request.Documents {
		entry, err := record.FindDocument(choices, name)
		if err != nil {
			return draft.Faultf("%s: %w", s.Package.ID, err)
		}
		if !slices.Contains(s.Documents, entry) {
			s.Documents = append(s.Documents, entry)
		}
	}
	return nil
}

func (s *Selection) warnIfNotOpen(a *archive.Archive) {
	switch {
	case s.RedactedOnly:
		a.Warn(lang.Errorf("%s is not open, so only its redacted copies are handed out", s.Package.ID))
	case !access.IsOpen(s.Package):
		a.Warn(advice.Wrap(lang.Errorf("%s is not open, and is handed out all the same", s.Package.ID), advice.SeeStanding))
	}
}

// WarnOfClosedRevisions is for a form that has the package's whole folder, and so its earlier revisions.
func (s *Selection) WarnOfClosedRevisions(a *archive.Archive) {
	if s.IsWhole() && !s.Request.Public && access.IsOpen(s.Package) && access.HasClosedRevision(s.Package) {
		a.Warn(advice.Wrap(lang.Errorf("%s has a revision that is not open, which is handed out with it", s.Package.ID), advice.HandOutPublic))
	}
}

// Handout describes, for the log, the files that went out in a form. what is that form in words.
func (s *Selection) Handout(form store.Form, what string, files []store.DisseminatedFile) archive.Handout {
	return archive.Handout{ID: s.Package.ID, What: what, Dissemination: store.Dissemination{
		Requester: s.Request.Requester, Purpose: s.Request.Purpose, Form: form, Public: s.Request.Public,
		Revision: s.Package.Latest().Revision(), FileList: store.NewFileList(files),
	}}
}
