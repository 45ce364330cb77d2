package archive

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// localParts are the parts of a package outside any store. Their bytes are not verified again as they are read.
type localParts struct {
	parts []io.ReaderAt
	// derived is the temporary file of the derived part, if closing these parts removes it.
	derived *os.File
}

func (l localParts) Part(part int) io.ReaderAt { return l.parts[part] }

func (l localParts) Close() {
	if l.derived != nil {
		_ = l.derived.Close()
		_ = os.Remove(l.derived.Name())
	}
}

// OpenPath verifies the one package at a path. If its findings refuse it, only those can be used.
func OpenPath(ctx context.Context, path string, trust *pki.Trust, opts Options) (*Opened, error) {
	return openReceived(ctx, single(path), trust, opts)
}

// OpenAndCatalogue is OpenPath, and also describes the package as a store's catalogue would. That is nil if it is refused.
// The digests are taken first, so that a copy of a file that changes later does not match them.
func OpenAndCatalogue(ctx context.Context, path string, trust *pki.Trust, opts Options) (*Opened, *index.Package, error) {
	r := unwrapOne(ctx, single(path))
	admission, err := r.admission()
	if err != nil {
		return nil, nil, err
	}
	opened, err := openReceived(ctx, r, trust, opts)
	if err != nil {
		return nil, nil, err
	}
	opened.judgeAuthority(opts)
	if record.Refuses(opened.Findings) {
		return opened, nil, nil
	}
	identify(opened.Package, admission)
	opened.Parts = admission.Parts
	admission.Admitted = time.Now()
	admission.Package = *opened.Package
	admission.Findings = opened.Findings
	o := index.Object{Key: admission.Key(), ID: opened.ID, ObjectSummary: admission.ObjectSummary("", ""), Fixity: index.Fresh(admission.Admitted)}
	return opened, index.NewPackage(o, *opened.Latest().Card(), opts.Bindings), nil
}

func openReceived(ctx context.Context, r *received, trust *pki.Trust, opts Options) (*Opened, error) {
	result, ok := begin(r, Invalid)
	if !ok {
		return &Opened{Package: &record.Package{}, Findings: result.Findings, reader: localParts{}}, result.Err
	}
	derived, err := os.CreateTemp("", "archivefs-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(derived.Name()) // so that a kill leaves nothing; Windows allows it only after Close
	o := &Opened{}
	parts, err := o.read(ctx, r, trust, opts, record.NewDerived(derived))
	parts[record.DerivedPart] = derived
	o.reader = localParts{parts: parts, derived: derived}
	o.newReader = func() partReader { return localParts{parts: parts} }
	if err != nil {
		o.Close()
		return nil, err
	}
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
		resolveErr = errors.Join(resolveErr, err)
		parts = append(parts, disk.File(f.path))
		return record.File{Part: len(parts) - 1, Name: f.name, Size: f.size, Data: disk.File(f.path)}, ok
	}
	pkg, findings, err := Read(o.Source, trust)
	o.Package, o.Findings = pkg, opts.Apply(append(findings, r.findings...)...)
	return parts, errors.Join(err, resolveErr)
}

// admission names and digests the files of a package where they lie.
func (r *received) admission() (*store.Admission, error) {
	a := &store.Admission{Name: r.name(), Folder: r.folder, Parts: make([]store.Part, record.DerivedPart+1)}
	if r.refusal != nil {
		return a, r.err
	}
	for i, part := range r.parts() {
		sum, err := r.files[i].digest()
		if err != nil {
			return nil, err
		}
		part.Size, part.SHA256 = r.files[i].size, sum
		a.Parts = append(a.Parts, part)
	}
	return a, r.err
}

// DigestOf returns the digest of the package at a path, as the store has it of what it receives.
func DigestOf(path string) (string, error) {
	r := single(path)
	admission, err := r.admission()
	if err != nil {
		return "", err
	} else if r.refusal != nil {
		return "", lang.Errorf("%s is neither a file nor a package's folder", path)
	}
	return admission.Digest(), nil
}
