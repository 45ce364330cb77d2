package archive

import (
	"context"
	"runtime"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/standing"
	"archivefs/internal/stream/pipeline"
)

// Status is what became of a package that was given.
type Status string

// The statuses of ingest, and those of verify.
const (
	Ingested  Status = "ingested"
	Duplicate Status = "duplicate"
	Rejected  Status = "rejected"
	Valid     Status = "valid"
	Invalid   Status = "invalid"
)

// Result is the outcome for one package that was given.
type Result struct {
	Path     string           `json:"path"`
	ID       string           `json:"id"`
	Status   Status           `json:"status"`
	Format   record.Format    `json:"format,omitempty"`
	Title    string           `json:"title,omitempty"`
	Revision int              `json:"revision,omitempty"`
	Findings []record.Finding `json:"findings"`
	// Signatures are those of the newest revision.
	Signatures []record.Signature `json:"signatures,omitempty"`
	// Package is nil if nothing could be read.
	Package *record.Package `json:"-"`
	// Err is set when the work could not be done. The package may be sound.
	Err error `json:"-"`
}

// Options are those of ingest and verify.
type Options struct {
	Policy
	Resolver Resolver
	// Bindings are for a package that is verified outside a store. An ingest goes by the store's own.
	Bindings standing.Bindings
	// Scanner, if set, checks the documents of each package that an ingest would admit.
	Scanner VirusScanner
	// Progress, if set, is told of each run of the user's bytes that has been dealt with.
	Progress func(bytes int64)
}

func (r *Result) describe(pkg *record.Package) {
	r.Package, r.ID, r.Format, r.Revision = pkg, pkg.ID, pkg.Format, len(pkg.Lineage)
	r.Title, r.Signatures = pkg.Latest().Summary.Title, pkg.Latest().Signatures
}

// fail records that the work could not be done.
func (r *Result) fail(err error) {
	r.Err = err
	r.Findings = append(r.Findings, record.Finding{
		Code: record.Unreadable, Severity: record.Error, Remedy: advice.For(err),
		Message: "the work could not be done, which says nothing of the package: " + err.Error() + ". Mend that and try again.",
	})
}

// begin starts a result with the given status, and reports whether there is a package to go on with.
func begin(r *received, status Status) (Result, bool) {
	result := Result{Path: r.path, Status: status, Findings: []record.Finding{}}
	if r.err != nil {
		result.fail(r.err)
	} else if r.refusal != nil {
		result.Findings = append(result.Findings, *r.refusal)
	}
	return result, len(result.Findings) == 0
}

// Size returns the bytes in the packages at and below the paths, for a progress bar.
func Size(paths []string) (total int64) {
	for r := range discover(paths, "") {
		total += r.size()
	}
	return total
}

// Verify checks the packages at and below the paths, in parallel, and reports each in order.
func Verify(ctx context.Context, paths []string, trust *pki.Trust, opts Options, report func(Result)) error {
	work := func(r *received) Result { return verify(ctx, r, trust, opts) }
	return pipeline.Run(ctx, runtime.GOMAXPROCS(0), unwrapAll(ctx, discoverUnder(opts.Policy, paths, "")), work, func(results []Result) error {
		for _, result := range results {
			if ctx.Err() == nil {
				report(result)
			}
		}
		return nil
	})
}

func verify(ctx context.Context, r *received, trust *pki.Trust, opts Options) Result {
	result, ok := begin(r, Invalid)
	if !ok {
		return result
	}
	var o Opened
	if _, err := o.read(ctx, r, trust, opts, &record.Derived{}); err != nil {
		result.fail(err)
		return result
	}
	o.judgeAuthority(opts)
	return o.Result(r.path)
}
