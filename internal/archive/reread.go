package archive

import (
	"bytes"
	"io"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// correction has the documents that this release reads in an object whose admission has wrong ones. The object itself never changes.
type correction struct {
	// documents has those of each revision. It is nil if the admission is right.
	documents [][]record.Entry
	// derived continues the object's derived part.
	derived []byte
}

// corrections are by the digest of the admission.
var corrections, _ = lru.New[string, correction](64) // it fails only for a size below one

// correct gives a stored package the right documents, if release 0.1.0 misread some.
func (o *Opened) correct(admission string) error {
	if o.Format != record.VERS || o.Statements != nil {
		return nil
	}
	c, known := corrections.Get(admission)
	if !known {
		var err error
		if c, err = o.readDocumentsAgain(); err != nil {
			return err
		}
		corrections.Add(admission, c)
	}
	if c.documents == nil {
		return nil
	}
	o.Revisions = slices.Clone(o.Revisions)
	for i := range o.Revisions {
		revision := &o.Revisions[i]
		others := slices.DeleteFunc(slices.Clone(revision.Entries), func(e record.Entry) bool { return e.IsDocument() })
		revision.Entries = slices.Concat(others, c.documents[i])
	}
	stored, newReader := o.Parts[record.DerivedPart].Size, o.newReader
	o.reader = extendedParts{o.reader, stored, c.derived}
	o.newReader = func() partReader { return extendedParts{newReader(), stored, c.derived} }
	return nil
}

func (o *Opened) readDocumentsAgain() (correction, error) {
	misread, err := o.wasMisread()
	if err != nil || !misread {
		return correction{}, err
	}
	var derived bytes.Buffer
	src := o.Source
	src.Derived = record.NewDerivedAfter(&derived, o.Parts[record.DerivedPart].Size)
	pkg, _, err := Read(src, pki.NewTrust())
	if err != nil || len(pkg.Revisions) != len(o.Revisions) {
		return correction{}, err
	}
	c := correction{derived: derived.Bytes()}
	for i := range pkg.Revisions {
		c.documents = append(c.documents, pkg.Revisions[i].Documents())
	}
	return c, nil
}

func (o *Opened) wasMisread() (bool, error) {
	corrector, ok := all.ReaderOf[format.Corrector](o.Format)
	if !ok {
		return false, nil
	}
	for i := range o.Revisions {
		metadata, ok := o.Revisions[i].Metadata()
		if !ok {
			continue
		}
		root, err := o.Parse(metadata)
		if err != nil || corrector.Misread(root) {
			return true, err
		}
	}
	return false, nil
}

// extendedParts are an object's, with more bytes after those stored in its derived part. No entry lies in both.
type extendedParts struct {
	partReader
	stored int64
	more   []byte
}

func (p extendedParts) Part(part int) io.ReaderAt {
	if part == record.DerivedPart {
		return p
	}
	return p.partReader.Part(part)
}

func (p extendedParts) ReadAt(b []byte, offset int64) (int, error) {
	if offset < p.stored {
		return p.partReader.Part(record.DerivedPart).ReadAt(b, offset)
	}
	return bytes.NewReader(p.more).ReadAt(b, offset-p.stored)
}
