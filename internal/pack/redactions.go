package pack

import (
	"context"
	"path/filepath"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
)

// Redaction is a redacted copy of a document that the earlier revision has.
type Redaction struct {
	// Document is the original's name, or its path in the package's folder. Path is the copy's file.
	Document, Path string
}

func (r *Request) hasRedactedCopies() bool {
	return len(r.Redactions) > 0 || slices.ContainsFunc(r.Documents, func(d Document) bool { return d.Redacted != "" })
}

func (j *job) addRedactions(ctx context.Context, redactions []Redaction) error {
	originals := j.earlierOriginals()
	for _, given := range redactions {
		original, err := record.FindDocument(originals, given.Document)
		if err != nil {
			return draft.Faultf("the original of %s: %w", given.Path, err)
		}
		if slices.ContainsFunc(j.draft.Redactions, func(r draft.LaterCopy) bool { return r.Original == original.Name }) {
			return draft.Faultf("%s is given two redacted copies", original.Name)
		}
		redacted := &draft.Document{}
		if err := j.describe(ctx, redacted, record.Access, given.Path, filepath.Base(given.Path)); err != nil {
			return err
		}
		j.draft.Redactions = append(j.draft.Redactions, draft.LaterCopy{Original: original.Name, Copy: redacted})
	}
	return nil
}

// earlierOriginals includes the documents of a logical package that are not at hand, which only their titles name.
func (j *job) earlierOriginals() []record.Entry {
	originals := j.earlier.Originals()
	for _, e := range j.earlier.External {
		if !e.Resolved {
			originals = append(originals, record.Entry{Folder: record.Originals, Name: e.Title})
		}
	}
	return originals
}

// checkRedactedCopies looks at those that are new in the revision that was made.
func (j *job) checkRedactedCopies(made *record.Revision) error {
	earlier := j.earlier.DocumentIDs()
	for _, e := range made.Entries {
		if !e.Redacted || slices.Contains(earlier, record.NewDocumentID(e.Path(), e.SHA256)) {
			continue
		}
		if made.RedactsNothing(e) {
			return draft.Faultf("the redacted copy %s is identical to a document that is not redacted", e.Name)
		}
	}
	if !made.Summary.IsOpen() && !made.Summary.IsPartlyDisclosed() {
		j.advisef(advice.DisclosePartly, "the record is not partly disclosed, so its redacted copies are not for the public")
	}
	return nil
}
