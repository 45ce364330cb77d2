package archive

import (
	"context"
	"errors"
	"io"
	"os"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/payload"
)

// Opened is a package that has been read, from a file or from the store, and whose entries can be opened.
type Opened struct {
	record.Source
	*record.Package
	// Findings are as the policy has them. For a stored package they are those of its ingest.
	Findings []record.Finding
	// Open returns an entry's bytes.
	Open  func(record.Content) io.ReaderAt
	Close func()
}

// OpenPath verifies the one package at a path. If its findings refuse it, only those can be used.
func OpenPath(ctx context.Context, path string, trust *pki.Trust, opts Options) (*Opened, error) {
	return openReceived(ctx, single(path), trust, opts)
}

func openReceived(ctx context.Context, r *received, trust *pki.Trust, opts Options) (*Opened, error) {
	result, ok := begin(r, Invalid)
	if !ok {
		return &Opened{Package: &record.Package{}, Findings: result.Findings, Close: func() {}}, result.Err
	}
	derived, err := os.CreateTemp("", "archivefs-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(derived.Name()) // so that a kill leaves nothing; Windows allows it only after Close
	o := &Opened{Close: func() {
		_ = derived.Close()
		_ = os.Remove(derived.Name())
	}}
	parts, err := o.read(ctx, r, trust, opts, record.NewDerived(derived))
	if err != nil {
		o.Close()
		return nil, err
	}
	parts[record.DerivedPart] = derived
	o.Open = func(c record.Content) io.ReaderAt { return payload.Open(c, parts[c.At.Part], derived) }
	return o, nil
}

// read verifies a package where it lies, and returns its parts by number.
func (o *Opened) read(ctx context.Context, r *received, trust *pki.Trust, opts Options, derived *record.Derived) ([]io.ReaderAt, error) {
	o.Source = r.source()
	o.Derived = derived
	meter := &meter{ctx: ctx, progress: opts.Progress, left: r.size()}
	defer meter.finish()
	parts := []io.ReaderAt{nil}
	for i := range o.Files {
		o.Files[i].Data = meteredFile{o.Files[i].Data, meter}
		parts = append(parts, o.Files[i].Data)
	}
	var resolveErr error
	o.Resolve = func(id string) (record.File, bool) {
		f, ok, err := opts.Resolver.lookUp(id)
		resolveErr, parts = errors.Join(resolveErr, err), append(parts, disk.File(f.path))
		return record.File{Part: len(parts) - 1, Name: f.name, Size: f.size, Data: disk.File(f.path)}, ok
	}
	pkg, findings, err := Read(o.Source, trust)
	o.Package, o.Findings = pkg, opts.Apply(findings...)
	return parts, errors.Join(err, resolveErr)
}

// OpenStored opens a stored revision. Its bytes are verified as they are read.
func (a *Archive) OpenStored(held *index.Object) (*Opened, error) {
	object, err := a.Object(held)
	if err != nil {
		return nil, err
	}
	r, pkg := object.NewReader(), object.Package
	pkg.ID = held.ID
	return &Opened{Source: Source(r), Package: &pkg, Findings: object.Findings, Close: r.Close, Open: func(c record.Content) io.ReaderAt {
		return openEntry(r, c)
	}}, nil
}
