package archive

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"path/filepath"
	"slices"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/payload"
)

// unwrapAll yields, in the place of each container, the packages in it. The container follows them if it has more than those.
func unwrapAll(ctx context.Context, given iter.Seq[*received]) iter.Seq[*received] {
	return func(yield func(*received) bool) {
		for r := range given {
			c := r.contents(ctx)
			for _, p := range c.Packages {
				if !yield(c.received(p)) {
					return
				}
			}
			if (len(c.Packages) == 0 || c.Partial) && !yield(r) {
				return
			}
		}
	}
}

// unwrapOne returns the current package of a container that has one record and nothing else. It returns any other as it is.
func unwrapOne(ctx context.Context, r *received) *received {
	c := r.contents(ctx)
	current := slices.DeleteFunc(c.Packages, func(p format.Enclosed) bool { return !p.Current })
	if len(current) != 1 || c.Partial {
		return r
	}
	return c.received(current[0])
}

// container is a received package that has been found to hold others.
type container struct {
	format.Contents
	path string
	// parts are by number. The derived part has only the seek tables of a ZIP.
	parts []io.ReaderAt
}

// contents returns no packages where they could not be read, and leaves that error in r.
func (r *received) contents(ctx context.Context) container {
	if r.err != nil || r.refusal != nil {
		return container{}
	}
	src := r.source()
	formats := all.Implementing[format.Container]()
	i := slices.IndexFunc(formats, func(f format.Container) bool { return f.Recognise(&src) })
	if i < 0 {
		return container{}
	}
	c := container{path: r.path, parts: []io.ReaderAt{nil}}
	meter := &meter{ctx: ctx}
	for i, file := range src.Files {
		c.parts = append(c.parts, file.Data)
		src.Files[i].Data = meteredFile{file.Data, meter}
	}
	var (
		derived bytes.Buffer
		watch   readWatch
	)
	src.Derived = record.NewDerived(&derived)
	watch.over(&src)
	c.Contents = formats[i].Contents(&src)
	r.err = errors.Join(watch.err, src.Derived.Err())
	if r.err != nil {
		return container{}
	}
	c.parts[record.DerivedPart] = bytes.NewReader(derived.Bytes())
	return c
}

func (c container) received(p format.Enclosed) *received {
	r := &received{path: filepath.Join(c.path, filepath.FromSlash(p.Path)), folder: p.Folder, findings: p.Findings, rights: p.Rights}
	for _, f := range p.Files {
		name := storableName(f.Name)
		open := func() io.ReaderAt { return payload.Open(f.Content, c.parts[f.At.Part], c.parts[record.DerivedPart]) }
		r.files = append(r.files, receivedFile{name: name, rawName: f.Name, size: f.Size, enclosed: open, sha256: f.SHA256})
	}
	return r
}

// addFindingsTo is for a package that the store already has, of which its container may have something new to say.
func (r *received) addFindingsTo(stored []record.Finding) []record.Finding {
	isRepeated := func(old record.Finding) bool {
		return slices.ContainsFunc(r.findings, func(f record.Finding) bool { return f.Text() == old.Text() })
	}
	return append(slices.DeleteFunc(slices.Clone(stored), isRepeated), r.findings...)
}

// restrict logs what a candidate's container has restricted. That must be durable before the package is installed,
// since a crash leaves an object to be adopted, and it must never show without its restriction.
func (in *ingest) restrict(tx *store.Tx, c *candidate, id string) error {
	if !c.rights.Restricts() {
		return nil
	}
	warrant := store.NewWarrant("the exporting store", "it came with this restriction", in.Now())
	decision := store.Decision{Warrant: warrant, Revision: len(c.Package.Lineage), Rights: c.rights, OnlyRestricts: true}
	return in.appendUpgraded(tx, decision.Event(id))
}
