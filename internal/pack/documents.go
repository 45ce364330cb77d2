package pack

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Document is one of the user's files, to go in a package.
type Document struct {
	Path string
	// Copy is the path of a ready-made preservation copy. Name stands in for the file's own.
	Copy, Name, ExternalID string
	// Working is the path of a working copy (업무활용본), and Redacted that of a redacted copy.
	Working, Redacted string
	Settings          []schema.Setting
	// Where says, in errors, where the user named it.
	Where lang.Phrase
}

// addDocuments looks at each file, and makes the copies that are wanted.
func (j *job) addDocuments(ctx context.Context, documents []Document) error {
	j.draft.Documents = make([]draft.Document, len(documents))
	for i, given := range documents {
		err := j.addDocument(ctx, &j.draft.Documents[i], given)
		if draft.IsFault(err) && !given.Where.IsZero() {
			return lang.Errorf("%s: %w", given.Where, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *job) addDocument(ctx context.Context, doc *draft.Document, given Document) error {
	doc.Settings, doc.ExternalID = given.Settings, given.ExternalID
	if err := xmlscan.CheckText(doc.ExternalID); err != nil {
		return draft.Faultf("%w", err)
	}
	if err := j.describe(ctx, doc, record.Originals, given.Path, cmp.Or(given.Name, filepath.Base(given.Path))); err != nil {
		return err
	}
	if err := j.addPreservationCopy(ctx, doc, given); err != nil {
		return err
	}
	if given.Working != "" {
		doc.Working = &draft.Document{}
		if err := j.describe(ctx, doc.Working, record.Access, given.Working, filepath.Base(given.Working)); err != nil {
			return err
		}
	}
	if given.Redacted == "" {
		return nil
	}
	doc.Redacted = &draft.Document{}
	return j.describe(ctx, doc.Redacted, record.Access, given.Redacted, filepath.Base(given.Redacted))
}

// describe fills in a document from the file at a path, under a name that is free in its folder.
func (j *job) describe(ctx context.Context, doc *draft.Document, folder record.Folder, path, name string) error {
	info, err := os.Stat(path)
	if err != nil {
		return draft.Faultf("%w", err)
	}
	if !info.Mode().IsRegular() {
		return draft.Faultf("%s is not a regular file; of a folder, name the files", path)
	}
	j.names.Add(folder, strings.NewReplacer(`\`, "_", "/", "_").Replace(record.DecodeName(name)), record.Content{})
	doc.Name, doc.Size, doc.Modified = j.names.Last().Name, info.Size(), info.ModTime()
	doc.Data = watched{disk.File(path), ctx, j.Progress}
	j.paths[doc] = path
	return nil
}

func (j *job) removeTemporary() {
	for _, name := range j.temporary {
		os.Remove(name)
	}
}

// watched stops a document's reads when the work is cancelled, and counts them.
type watched struct {
	io.ReaderAt
	ctx      context.Context
	progress func(int64)
}

func (w watched) ReadAt(p []byte, offset int64) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.ReaderAt.ReadAt(p, offset)
	if w.progress != nil {
		w.progress(int64(n))
	}
	return n, err
}

// Size returns the bytes of the requests' documents, for a progress bar.
func Size(requests []Request) (total int64) {
	for _, r := range requests {
		for _, doc := range r.Documents {
			total += archive.Size([]string{doc.Path})
		}
	}
	return total
}
