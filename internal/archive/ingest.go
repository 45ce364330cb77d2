package archive

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// Ingest admits the packages at and below the paths, in parallel, and reports each in order.
// A package is durable before it is reported. Each is first copied into the store's
// staging folder, and that copy is what is verified and then renamed into place.
func (a *Archive) Ingest(ctx context.Context, paths []string, opts Options, report func(Result)) error {
	intake, err := a.NewIntake(opts)
	if err != nil {
		return err
	}
	defer intake.Close()
	in := intake.in
	// More workers than cores, because each spends part of its time waiting for the disk.
	work := func(r *received) *candidate { return in.prepare(ctx, r) }
	arrivals := unwrapAll(ctx, discoverUnder(opts.Policy, paths, a.store.Path()))
	return pipeline.RunGathering(ctx, a.GatherTime(), 2*runtime.GOMAXPROCS(0), arrivals, work, func(batch []*candidate) error {
		in.commit(batch)
		for _, c := range batch {
			if c.staged != nil {
				c.staged.Discard()
			}
			if !errors.Is(c.Err, context.Canceled) {
				report(c.Result)
			}
		}
		return nil
	})
}

type ingest struct {
	*Archive
	Options
	trust     *pki.Trust
	workspace *store.Workspace
}

// candidate is a package on its way in. It is ready to commit once sealed.
type candidate struct {
	Result
	staged *store.Staged
	sealed bool
	// replaces is the stored object with the same bytes, when that has been found damaged.
	replaces *index.Object
	// rights are its container's restrictions.
	rights record.Rights
	// virusCheck is nil if it was not scanned.
	virusCheck *VirusCheck
}

// prepare copies, verifies and seals a package. It changes nothing outside the workspace.
func (in *ingest) prepare(ctx context.Context, r *received) *candidate {
	result, ok := begin(r, Rejected)
	c := &candidate{Result: result}
	meter := &meter{ctx: ctx, progress: in.Progress, left: r.size()}
	defer meter.finish()
	if ok {
		if err := in.stage(c, r, meter); err != nil {
			c.fail(err)
		}
	}
	if c.sealed && in.Scanner != nil {
		if err := in.scan(ctx, c); err != nil {
			c.fail(err)
		}
	}
	if c.Status == Duplicate {
		c.Findings = r.addFindingsTo(c.Findings)
	}
	if !c.sealed && c.staged != nil {
		c.staged.Discard() // now, for it may be large
		c.staged = nil
	}
	return c
}

func (in *ingest) stage(c *candidate, r *received, meter *meter) (err error) {
	if in.refusedAtSight(c, r) {
		return nil
	}
	if c.staged, err = in.workspace.Stage(); err != nil {
		return err
	}
	admission := &c.staged.Admission
	admission.Name, admission.Folder = r.name(), r.folder
	src := record.Source{Folder: r.folder, Derived: record.NewDerived(c.staged.Derived())}
	for i, part := range r.parts() {
		file, err := copyIn(c.staged, part, r.files[i], meter)
		if err != nil {
			return err
		}
		src.Files = append(src.Files, file)
	}
	// With a resolver, what is stored is known only once the package has been read.
	if in.Resolver == nil {
		if held, err := in.alreadyHeld(c, meter); held || err != nil {
			return err
		}
	}
	var resolveErr error
	src.Resolve = func(id string) (record.File, bool) {
		f, ok, err := in.Resolver.lookUp(id)
		var file record.File
		if ok {
			part := store.PortableParts(path.Join(store.ExternalDir, strconv.Itoa(len(admission.Parts)), f.name))[0]
			part.External = id
			file, err = copyIn(c.staged, part, f, meter)
		}
		resolveErr = errors.Join(resolveErr, err)
		return file, ok && err == nil
	}
	pkg, findings, err := Read(src, in.trust)
	if err = errors.Join(err, resolveErr); err != nil {
		return err
	}
	if in.Resolver != nil {
		if held, err := in.alreadyHeld(c, meter); held || err != nil {
			return err
		}
	}
	c.rights = r.rights
	return in.seal(c, pkg, append(findings, r.findings...))
}

// refusedAtSight spares the copying of a file that is plainly no package, however large.
func (in *ingest) refusedAtSight(c *candidate, r *received) bool {
	src := r.source()
	if formatOf(&src) != nil {
		return false
	}
	_, findings, err := Read(src, in.trust)
	if findings = in.Apply(findings...); err != nil || !record.Refuses(findings) {
		return false
	}
	// It may be in the store all the same, under a waiver; then it is a duplicate.
	if waived, err := query(in.Archive, (*index.Catalogue).HasUnknownFormat); waived || err != nil {
		return false
	}
	c.Findings, c.Format = findings, record.Unknown
	return true
}

func copyIn(staged *store.Staged, part store.Part, f receivedFile, meter *meter) (record.File, error) {
	if f.rawName != f.name {
		part.RawName = []byte(f.rawName)
	}
	source := f.data()
	if f.enclosed == nil {
		opened, err := os.Open(f.path)
		if err != nil {
			return record.File{}, err
		}
		defer opened.Close()
		source = opened
	}
	const all = 1 << 62 // it may still be growing; what is copied is what is verified
	file, err := staged.Add(part, io.NewSectionReader(meteredFile{source, meter}, 0, all))
	file.Name, file.Data = f.name, meteredFile{file.Data, meter}
	return file, err
}

// alreadyHeld reports whether the store has these very bytes, whole. "duplicate" tells the
// user that the source may go, so a stored copy that is damaged is replaced instead.
func (in *ingest) alreadyHeld(c *candidate, meter *meter) (bool, error) {
	key := c.staged.Admission.Key()
	held, err := in.held(key)
	if held == nil || err != nil {
		return false, err
	}
	condition := in.store.Check(key, held.ObjectSummary, func(int) error { return meter.ctx.Err() }, nil)
	switch {
	case condition.Gone || len(condition.Damage) > 0:
		c.replaces = held
		return false, nil
	case !condition.Whole():
		return false, lang.Errorf("the store has this package, but cannot read it: %w", condition.Unreadable[0])
	}
	c.describe(&condition.Object.Package)
	c.Status, c.ID, c.Findings = Duplicate, held.ID, condition.Object.Findings
	return true, nil
}

// seal judges a package's findings, and completes its object if they let it in.
func (in *ingest) seal(c *candidate, pkg *record.Package, findings []record.Finding) error {
	admission := &c.staged.Admission
	if c.replaces == nil {
		findings = append(findings, futureSignatures(pkg, in.Now())...)
	}
	c.Findings = in.policyFor(c).Apply(findings...)
	c.describe(pkg)
	if record.Refuses(c.Findings) {
		return nil
	}
	identify(pkg, admission)
	// Release 0.1.0 would work out a folder's key, and look for its signed members, by the stored names.
	pkg.Extended = pkg.Extended || admission.RenamesMembers()
	admission.ID, admission.Admitted, admission.Package, admission.Findings = pkg.ID, in.store.Now(), *pkg, c.Findings
	if c.replaces != nil {
		admission.ID, admission.Admitted = c.replaces.ID, c.replaces.Admitted
	}
	c.describe(pkg)
	err := c.staged.Seal()
	c.sealed = err == nil
	return err
}

// policyFor returns the policy that a candidate's findings are judged by.
func (in *ingest) policyFor(c *candidate) Policy {
	if c.replaces == nil {
		return in.Policy
	}
	// The same bytes were admitted once, perhaps under laxer rules for certificates.
	return Policy{Accept: slices.Concat(in.Accept, c.replaces.Waived, []record.Code{record.CertificateInvalid})}
}

// identify gives a package that could not be read, and is taken under a waiver, a lineage and an id.
func identify(pkg *record.Package, admission *store.Admission) {
	if len(pkg.Lineage) == 0 {
		pkg.Lineage = []string{admission.Digest()}
		pkg.Statements = make([]record.Statement, 1)
	}
	pkg.ID = cmp.Or(pkg.ID, "unidentified_"+pkg.Lineage[0][:16])
}
