package fsview

import (
	"context"
	"fmt"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/handout"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// pinnedPackage keeps a package as it was when a request was decided, so that what is written is what was judged and is logged.
type pinnedPackage struct {
	*archive.Archive
	pinned *index.Package
}

func (s pinnedPackage) Package(string) (*index.Package, error) { return s.pinned, nil }

// OfSelection returns a package's folder with only what was selected of it. It is for an Extraction.
func OfSelection(a *archive.Archive, s *handout.Selection) (Dir, error) {
	if s.IsWhole() {
		v := New(a, s.Request.Audience())
		v.source = pinnedPackage{a, s.Package}
		return v.Package(s.Package.ID)
	}
	held := s.Package.Latest()
	object, err := a.OpenStored(held)
	if err != nil {
		return nil, err
	}
	// The documents have been judged one by one, and the audience's own view would refuse them with their record.
	b := &builder{view: New(a, access.Owner), held: *held, object: object, at: revisionPath(held.ID, latest), folders: map[string]*folder{".": {}}}
	for _, entry := range s.Documents {
		b.addFile(entry.Path(), entry.Content).encrypted = entry.Encrypted
	}
	return b.folders["."], nil
}

// HandOut extracts a selection into dest, and logs the files that were written, even if the work then failed.
func (x *Extraction) HandOut(ctx context.Context, a *archive.Archive, s *handout.Selection, dest string) error {
	dir, err := OfSelection(a, s)
	if err != nil {
		return err
	}
	s.WarnOfClosedRevisions(a)
	err = x.Extract(ctx, dir, dest)
	if len(x.Written) > 0 {
		a.RecordDissemination(s.Handout(store.FormFolder, fmt.Sprintf("a folder of %s", lang.Count(len(x.Written), "file")), x.Written))
	}
	return err
}
