package archive

import (
	"io"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// Opened is a package that has been read, from a file or from the store, and whose entries can be opened.
type Opened struct {
	// Source is the package as it was received.
	record.Source
	*record.Package
	// Findings are as the policy has them. For a stored package they are those of its ingest.
	Findings []record.Finding
	// Parts are its files, as a store has them. OpenPath leaves them out, since they cost another reading.
	Parts []store.Part

	// reader serves Source and Open, and newReader each OpenFile.
	reader    partReader
	newReader func() partReader
}

// partReader gives the bytes of a package's parts, by number.
type partReader interface {
	Part(part int) io.ReaderAt
	Close()
}

// Close gives back what Source and Open have used.
func (o *Opened) Close() { o.reader.Close() }

// Open returns an entry's bytes, until the package is closed.
func (o *Opened) Open(content record.Content) io.ReaderAt { return openEntry(o.reader, content) }

// File is an open entry. A stored one gives the admitted bytes or an error, and is safe for concurrent use.
type File struct {
	io.ReaderAt
	reader partReader
}

// OpenFile is Open for a reader that comes and goes by itself, with buffers of its own. It reads nothing yet.
func (o *Opened) OpenFile(content record.Content) *File {
	reader := o.newReader()
	return &File{openEntry(reader, content), reader}
}

// Close gives the file's buffers back.
func (f *File) Close() { f.reader.Close() }

func openEntry(r partReader, content record.Content) io.ReaderAt {
	return payload.Open(content, r.Part(content.At.Part), r.Part(record.DerivedPart))
}

// Part describes a whole part as an entry's content.
func (o *Opened) Part(part int) record.Content {
	p := o.Parts[part]
	return record.Content{Size: p.Size, SHA256: p.SHA256, At: record.Location{Part: part, Span: record.Span{Length: p.Size}}}
}

// Waivers returns the findings that the package was taken in spite of.
func (o *Opened) Waivers() []record.Finding { return record.Waivers(o.Findings) }

// Result returns the outcome of verifying the package, which is at a path.
func (o *Opened) Result(path string) Result {
	result := Result{Path: path, Status: Valid, Findings: o.Findings}
	if record.Refuses(o.Findings) {
		result.Status = Invalid
	}
	result.describe(o.Package)
	return result
}

// Parse returns the root of an entry that is XML.
func (o *Opened) Parse(content record.Content) (*etree.Element, error) {
	file := o.OpenFile(content)
	defer file.Close()
	doc, err := xmlscan.Parse(file, content.Size, xmlscan.Options{})
	if err != nil {
		return nil, err
	}
	return doc.Root(), nil
}

// maxDescription bounds, in bytes, the metadata that Particulars reads.
const maxDescription = 16 << 20

// Particulars returns what the latest revision's metadata says besides its summary. It is empty for a format that says no more.
func (o *Opened) Particulars() (record.Particulars, error) {
	reader, ok := all.ReaderOf[format.ParticularsReader](o.Format)
	metadata, described := o.Latest().Metadata()
	if !ok || !described || metadata.Size > maxDescription {
		return record.Particulars{}, nil
	}
	root, err := o.Parse(metadata)
	if err != nil {
		return record.Particulars{}, err
	}
	return reader.Particulars(root), nil
}

// ReadAfresh describes the package from its bytes, for what an earlier release left out of its admission.
// The signatures were judged at ingest, so it needs no trust and gives no findings.
func (o *Opened) ReadAfresh() (*record.Package, error) {
	source := o.Source
	source.Admitted = nil // with it, a reader gives the stored description back
	pkg, _, err := Read(source, pki.NewTrust())
	return pkg, err
}
