package archive

import (
	"context"
	"fmt"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// Loose is one package outside any store, described as a store would describe it. It must be closed.
type Loose struct {
	// Result is that of verifying it. The rest can be used only if it is Valid.
	Result
	opened    *Opened
	admission *store.Admission
}

// OpenLoose verifies the one package at a path.
func OpenLoose(ctx context.Context, path string, trust *pki.Trust, opts Options) (*Loose, error) {
	r := single(path)
	// The digests are taken first, so that a copy of a file that changes later does not match them.
	admission, err := r.admission()
	if err != nil {
		return nil, err
	}
	opened, err := openReceived(ctx, r, trust, opts)
	if err != nil {
		return nil, err
	}
	l := &Loose{Result{Path: path, Status: Invalid, Findings: opened.Findings}, opened, admission}
	if !record.Refuses(l.Findings) {
		identify(opened.Package, admission)
		l.Status, admission.Admitted, admission.Package, admission.Findings = Valid, time.Now(), *opened.Package, l.Findings
	}
	l.describe(opened.Package)
	return l, nil
}

// Close removes what was derived from the package.
func (l *Loose) Close() { l.opened.Close() }

// Catalogued returns the package as an index would have it.
func (l *Loose) Catalogued() *index.Package {
	o := index.Object{Key: l.admission.Key(), ID: l.ID, ObjectSummary: l.admission.ObjectSummary("", "")}
	o.Fixity = index.Fresh(o.Admitted)
	return &index.Package{ID: l.ID, Objects: []index.Object{o}, Description: index.Description{Card: *l.Package.Latest().Card()}}
}

// Contents returns its entries. Their bytes are not verified again as they are read: compare them with their digests.
func (l *Loose) Contents() *Contents {
	return &Contents{l.admission, func(content record.Content) *File { return &File{l.opened.Open(content), func() {}} }}
}

// admission names and digests the files of a package where they lie.
func (r *received) admission() (*store.Admission, error) {
	a := &store.Admission{Name: r.name(), Folder: r.folder, Parts: make([]store.Part, record.DerivedPart+1)}
	for i := 0; i < len(r.files) && r.refusal == nil; i++ {
		f := r.files[i]
		sum, err := disk.Digest(f.path)
		if err != nil {
			return nil, err
		}
		a.Parts = append(a.Parts, store.Part{Path: r.partPath(a.Name, f), Size: f.size, SHA256: sum})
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
		return "", fmt.Errorf("%s is neither a file nor a NEO3 folder", path)
	}
	return admission.Digest(), nil
}
