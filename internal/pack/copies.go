package pack

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
)

// PreservationCopy is a PDF of a document that the earlier revision has. It takes its original's name.
type PreservationCopy struct {
	// Document is the original's name, or its path in the package's folder. Path is the copy's file.
	Document, Path string
}

func pdfName(original string) string {
	return strings.TrimSuffix(original, filepath.Ext(original)) + ".pdf"
}

// reserveCopyNames keeps new copies from taking the names of earlier ones. A reader would
// number whichever comes second, and a document with a new name counts as replaced.
func (j *job) reserveCopyNames() {
	for _, e := range j.earlier.Entries {
		if e.Folder == record.Access || e.Folder == record.Preservation {
			j.names.Add(e.Folder, e.Name, record.Content{})
		}
	}
}

// addPreservationCopy gives a new document the copy that comes with it, or else one that is made now.
func (j *job) addPreservationCopy(ctx context.Context, doc *draft.Document, given Document) error {
	path, name := given.Copy, filepath.Base(given.Copy)
	if path == "" && j.Preserve != nil {
		made, err := j.Preserve.Convert(ctx, pdfa.Document{Name: doc.Name, Data: disk.File(given.Path), Size: doc.Size})
		if errors.As(err, new(*pdfa.NoCopy)) {
			j.advisef(advice.For(err), "%s has no preservation copy: %v", doc.Name, err)
			return nil
		}
		if err != nil {
			return err
		}
		path, name = made.Path, pdfName(doc.Name)
		j.temporary = append(j.temporary, made.Path)
	}
	if path == "" {
		return nil
	}
	doc.Copy = &draft.Document{}
	return j.describe(ctx, doc.Copy, record.Preservation, path, name)
}

func (j *job) addLaterCopies(ctx context.Context, copies []PreservationCopy) error {
	originals := j.earlier.Originals()
	for _, given := range copies {
		original, err := record.FindDocument(originals, given.Document)
		if err != nil {
			return draft.Faultf("the original of %s: %w", given.Path, err)
		}
		copied := &draft.Document{}
		if err := j.describe(ctx, copied, record.Preservation, given.Path, pdfName(original.Name)); err != nil {
			return err
		}
		j.draft.Copies = append(j.draft.Copies, draft.LaterCopy{Original: original.Name, Copy: copied})
	}
	return nil
}
