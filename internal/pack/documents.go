package pack

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Document is one of the user's files, to go in a package.
type Document struct {
	Path string
	// Copy is the path of a ready-made preservation copy. Name stands in for the file's own.
	Copy, Name, ExternalID string
	Settings               []schema.Setting
	// Where says, in errors, where the user named it.
	Where string
}

// addDocuments looks at each file, and makes the copies that are wanted.
func (j *job) addDocuments(ctx context.Context, documents []Document) error {
	var names record.Layout
	describe := func(doc *draft.Document, folder record.Folder, path, name, where string) error {
		info, err := os.Stat(path)
		if err == nil && !info.Mode().IsRegular() {
			err = errors.New(path + " is not a regular file; of a folder, name the files")
		}
		if err != nil {
			return draft.Faultf("%s%w", where, err)
		}
		names.Add(folder, strings.NewReplacer(`\`, "_", "/", "_").Replace(record.DecodeName(name)), record.Content{})
		doc.Name, doc.Size, doc.Modified = names.Entries[len(names.Entries)-1].Name, info.Size(), info.ModTime()
		doc.Data, j.paths[doc] = watched{disk.File(path), ctx, j.Progress}, path
		return nil
	}
	j.draft.Documents = make([]draft.Document, len(documents))
	for i, given := range documents {
		doc, where := &j.draft.Documents[i], strings.TrimPrefix(given.Where+": ", ": ")
		doc.Settings, doc.ExternalID = given.Settings, given.ExternalID
		if err := xmlscan.CheckText(doc.ExternalID); err != nil {
			return draft.Faultf("%s%w", where, err)
		}
		if err := describe(doc, record.Originals, given.Path, cmp.Or(given.Name, filepath.Base(given.Path)), where); err != nil {
			return err
		}
		name := filepath.Base(given.Copy)
		if given.Copy == "" && j.Preserve != nil {
			made, err := j.Preserve.Convert(ctx, given.Path)
			if errors.As(err, new(pdfa.NotConverted)) {
				j.advisef(advice.For(err), "%s has no preservation copy: %v", doc.Name, err)
			} else if err != nil {
				return err
			}
			given.Copy, name, j.temporary = made, strings.TrimSuffix(doc.Name, filepath.Ext(doc.Name))+".pdf", append(j.temporary, made)
		}
		if given.Copy != "" {
			doc.Copy = &draft.Document{}
			if err := describe(doc.Copy, record.Preservation, given.Copy, name, where); err != nil {
				return err
			}
		}
	}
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
