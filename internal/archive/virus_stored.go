package archive

import (
	"cmp"
	"context"
	"iter"
	"runtime"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/pipeline"
)

// CheckForViruses scans every stored revision of the packages, in parallel, and logs and reports each in order.
// It changes no verdict on fixity, and stops when the scanner fails.
func (a *Archive) CheckForViruses(ctx context.Context, scanner VirusScanner, packages iter.Seq2[*index.Package, error], report func(*VirusCheck)) error {
	// job is a package and what came of it.
	type job struct {
		pkg    *index.Package
		checks []*VirusCheck
		err    error
	}
	jobs := func(yield func(job) bool) {
		for p, err := range packages {
			if !yield(job{pkg: p, err: err}) {
				return
			}
		}
	}
	work := func(j job) job {
		if j.err == nil {
			j.checks, j.err = a.scanStored(ctx, scanner, j.pkg)
		}
		return j
	}
	return pipeline.RunGathering(ctx, a.GatherTime(), runtime.GOMAXPROCS(0), jobs, work, func(batch []job) error {
		var (
			checks  []*VirusCheck
			failure error
		)
		for _, j := range batch {
			checks = append(checks, j.checks...)
			failure = cmp.Or(failure, j.err)
		}
		logErr := a.logVirusChecks(checks)
		for _, check := range checks {
			report(check)
		}
		return cmp.Or(failure, logErr)
	})
}

// scanStored returns the checks that were finished, even with an error.
func (a *Archive) scanStored(ctx context.Context, scanner VirusScanner, p *index.Package) (checks []*VirusCheck, err error) {
	scan, err := newPackageScan(ctx, scanner)
	if err != nil {
		return nil, err
	}
	for _, o := range p.Objects {
		if o.Format == record.Listed || o.Format == record.Evidence {
			continue // it has no documents
		}
		check, err := a.scanObject(ctx, scan, &o)
		if err != nil {
			return checks, err
		}
		check.ID, check.Object, check.Revision = o.ID, o.Key, o.Revision()
		checks = append(checks, check)
	}
	return checks, nil
}

func (a *Archive) scanObject(ctx context.Context, scan *packageScan, o *index.Object) (*VirusCheck, error) {
	opened, err := a.OpenStored(o)
	if err != nil {
		unread := record.Newf(record.Warning, record.Unscanned, "content", "it was not scanned for viruses, since it could not be read")
		return &VirusCheck{Status: store.Unchecked, Scanner: scan.description, Findings: []record.Finding{unread}, Err: err}, nil
	}
	defer opened.Close()
	check, err := scan.check(ctx, opened)
	if err != nil {
		return nil, err
	}
	// The package is in the store, so the advice on how to get it admitted does not apply.
	for i := range check.Findings {
		f := &check.Findings[i]
		if f.Code == record.Virus {
			f.Remedy = advice.Remedy{}
		} else if f.Severity == record.Error {
			f.Soften()
		}
	}
	return check, nil
}

func (a *Archive) logVirusChecks(checks []*VirusCheck) error {
	if len(checks) == 0 {
		return nil
	}
	var events []store.Event
	for _, check := range checks {
		events = append(events, check.event())
	}
	_, err := a.Record(events...)
	return err
}
