package archive

import (
	"cmp"

	"golang.org/x/time/rate"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// cachingRate lets the index keep the admissions that people open, and not all that a walk of the store passes:
// those would double its size, and the compactions would take more memory than all else.
func cachingRate(fsys disk.FS) *rate.Limiter {
	if !fsys.MovesWhole() {
		return rate.NewLimiter(rate.Inf, 0) // in a bucket, each saves a request
	}
	return rate.NewLimiter(1, 256)
}

// Object opens a stored revision. Its admission, with every entry's offsets, may come from the index if that has kept it:
// from a bucket to save a request, and from a disk only if the store's own is damaged, since reading the file is quicker.
func (a *Archive) Object(o *index.Object) (*store.Object, error) {
	if a.store.RewritesSegments() {
		object, err := a.cachedObject(o)
		if object != nil || err != nil {
			return object, err
		}
	}
	admission, readErr := a.store.ReadAdmission(o.Key, o.ObjectSummary)
	if readErr != nil {
		object, err := a.cachedObject(o)
		if object != nil {
			return object, nil
		}
		return nil, cmp.Or(err, readErr)
	}
	if a.caching.Allow() {
		err := a.index.UseLagging(a.lag, func(c *index.Catalogue) error {
			if c.Admission(o.Admission) == nil {
				c.CacheAdmission(admission)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return a.store.NewObject(o.ObjectSummary, admission)
}

// cachedObject returns nil if the index has no sound admission of it.
func (a *Archive) cachedObject(o *index.Object) (*store.Object, error) {
	cached, err := query(a, func(c *index.Catalogue) []byte { return c.Admission(o.Admission) })
	if err != nil {
		return nil, err
	}
	object, _ := a.store.NewObject(o.ObjectSummary, cached)
	return object, nil
}

// Contents describes a stored revision's files, as OpenStored would give them.
func (a *Archive) Contents(held *index.Object) (*record.Package, error) {
	opened, err := a.OpenStored(held)
	if err != nil {
		return nil, err
	}
	opened.Close()
	return opened.Package, nil
}

// OpenStored opens a stored revision. Its bytes are verified as they are read.
func (a *Archive) OpenStored(held *index.Object) (*Opened, error) {
	object, err := a.Object(held)
	if err != nil {
		return nil, err
	}
	return openObject(object, held)
}

func openObject(object *store.Object, held *index.Object) (*Opened, error) {
	pkg := object.Package
	pkg.ID = held.ID
	reader := object.NewReader()
	opened := &Opened{
		Package: &pkg, Source: sourceOf(object.Admission, reader), Findings: object.Findings, Parts: object.Parts,
		reader: reader, newReader: func() partReader { return object.NewReader() },
	}
	if err := opened.correct(held.Admission); err != nil {
		opened.Close()
		return nil, err
	}
	return opened, nil
}

// sourceOf presents a stored package as it was received, for its signatures to be verified again.
func sourceOf(admission *store.Admission, r partReader) record.Source {
	src := record.Source{Folder: admission.Folder, Derived: &record.Derived{}, Admitted: &admission.Package}
	external := map[ExternalID]record.File{}
	for i, p := range admission.Parts {
		file := record.File{Part: i, Name: record.BaseName(p.ReceivedPath()), Size: p.Size, Data: r.Part(i)}
		if name, ok := admission.Member(p); ok {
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
