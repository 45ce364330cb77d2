package archive

import (
	"io"

	"golang.org/x/time/rate"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/payload"
)

// cachingRate lets the index keep the admissions that people open, and not all that a walk of the store passes:
// those would double its size, and the compactions would take more memory than all else.
func cachingRate(fsys disk.FS) *rate.Limiter {
	if !fsys.MovesWhole() {
		return rate.NewLimiter(rate.Inf, 0) // in a bucket, each saves a request
	}
	return rate.NewLimiter(1, 256)
}

// Object opens a stored revision. Its admission, with every entry's offsets, comes from the index if that has kept it.
func (a *Archive) Object(o *index.Object) (*store.Object, error) {
	cached, err := Query(a, func(c *index.Catalogue) []byte { return c.Admission(o.Admission) })
	if err != nil {
		return nil, err
	}
	if object, err := a.Store.NewObject(o.ObjectSummary, cached); err == nil {
		return object, nil
	}
	admission, err := a.Store.ReadAdmission(o.Key, o.ObjectSummary)
	if err != nil {
		return nil, err
	}
	if a.caching.Allow() {
		err = a.Index.Use(func(c *index.Catalogue) error {
			c.CacheAdmission(admission)
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	return a.Store.NewObject(o.ObjectSummary, admission)
}

// Contents is what was read from a package, with the way to its bytes.
type Contents struct {
	*store.Admission
	// Open opens an entry. It reads nothing yet.
	Open func(record.Content) *File
}

// File is an open entry. A stored one gives the admitted bytes or an error, and is safe for concurrent use.
type File struct {
	io.ReaderAt
	close func()
}

// Close gives the file's buffers back.
func (f *File) Close() { f.close() }

// Contents opens a stored revision.
func (a *Archive) Contents(held *index.Object) (*Contents, error) {
	o, err := a.Object(held)
	if err != nil {
		return nil, err
	}
	return &Contents{o.Admission, func(content record.Content) *File {
		r := o.NewReader()
		return &File{openEntry(r, content), r.Close}
	}}, nil
}

func openEntry(r *store.Reader, content record.Content) io.ReaderAt {
	return payload.Open(content, r.Part(content.At.Part), r.Part(record.DerivedPart))
}

// Part describes a whole part as an entry's content.
func (c *Contents) Part(part int) record.Content {
	p := c.Parts[part]
	return record.Content{Size: p.Size, SHA256: p.SHA256, At: record.Location{Part: part, Span: record.Span{Length: p.Size}}}
}

// Source presents a stored package as it was received, for its signatures to be verified again.
func Source(r *store.Reader) record.Source {
	src := record.Source{Folder: r.Folder, Derived: &record.Derived{}, Admitted: &r.Package}
	external := map[ExternalID]record.File{}
	for i, p := range r.Parts {
		file := record.File{Part: i, Name: record.BaseName(p.Path), Size: p.Size, Data: r.Part(i)}
		if name, ok := r.Member(p); ok {
			file.Name = name
			src.Files = append(src.Files, file)
		} else if p.External != "" {
			external[ExternalID(p.External)] = file
		}
	}
	src.Resolve = func(id string) (record.File, bool) {
		file, ok := external[ExternalID(id)]
		return file, ok
	}
	return src
}
