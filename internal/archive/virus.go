package archive

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// VirusScanner looks for viruses. It is safe for concurrent use. An error means that the work could not be done.
type VirusScanner interface {
	Describe(ctx context.Context) (record.Scanner, error)
	Scan(ctx context.Context, document io.ReaderAt, size int64) (record.ScanResult, error)
}

// VirusCheck is the outcome of scanning one received package, or one stored revision.
type VirusCheck struct {
	ID       string `json:"id"`
	Revision int    `json:"revision"`
	Object   string `json:"object"`
	// Status is Success if all was scanned and is clean, Failure if a virus was found, and otherwise Unchecked.
	Status  store.Outcome  `json:"status"`
	Scanner record.Scanner `json:"scanner"`
	// Documents counts the distinct ones, and Scanned those of them that have a verdict.
	Documents int              `json:"documents"`
	Scanned   int              `json:"scanned"`
	Findings  []record.Finding `json:"findings"`
	// Err is set if some of the package could not be read.
	Err error `json:"-"`
}

// event returns the check as the log keeps it. The detail names no document, since the index shows it with every revision.
func (v *VirusCheck) event() store.Event {
	result := "not known to be clean"
	switch v.Status {
	case store.Success:
		result = "clean"
	case store.Failure:
		result = "a virus was found"
	}
	return store.Event{
		Type: store.TypeVirusCheck, Outcome: v.Status, ID: v.ID, Object: v.Object, Scanner: &v.Scanner, Findings: store.Abridge(v.Findings),
		Detail: fmt.Sprintf("%s; %d of %d documents scanned by %s", result, v.Scanned, v.Documents, v.Scanner),
	}
}

// packageScan scans the objects of one package. A document that several of them have is scanned once.
type packageScan struct {
	scanner     VirusScanner
	description record.Scanner
	// results are by the document's digest.
	results map[string]record.ScanResult
}

func newPackageScan(ctx context.Context, scanner VirusScanner) (*packageScan, error) {
	description, err := scanner.Describe(ctx)
	return &packageScan{scanner: scanner, description: description, results: map[string]record.ScanResult{}}, err
}

// check scans an opened package. Its error is the scanner's.
func (s *packageScan) check(ctx context.Context, o *Opened) (*VirusCheck, error) {
	documents := distinctDocuments(o.Package)
	var gaps []record.Finding
	if !o.wasReadWhole() {
		// The scanner may still find something in the files as they came.
		documents = append(documents, o.receivedFiles()...)
		gaps = append(gaps, record.Newf(record.Error, record.Unscanned, "content", "the package could not be read whole, so it may have documents that were not scanned"))
	}
	check := &VirusCheck{Revision: len(o.Lineage), Scanner: s.description, Documents: len(documents)}
	var hits []record.Finding
	for _, d := range documents {
		var watch readWatch
		result, err := s.scan(ctx, o, d, &watch)
		if watch.err != nil {
			check.Err = cmp.Or(check.Err, watch.err)
			result = record.ScanResult{State: record.NotScanned, Detail: "it could not be read"}
		} else if err != nil {
			return nil, err
		}
		// It is scanned all the same, since only the package says that it is encrypted.
		if d.Encrypted && result.State == record.Clean {
			result = record.ScanResult{State: record.NotScanned, Detail: "it is encrypted"}
		}
		switch result.State {
		case record.Clean:
			check.Scanned++
		case record.Infected:
			check.Scanned++
			hits = append(hits, record.Newf(record.Error, record.Virus, d.where, "the virus scanner found %s", result.Detail))
		case record.NotScanned:
			gaps = append(gaps, record.Newf(record.Error, record.Unscanned, d.where, "it was not scanned for viruses, since %s", result.Detail))
		}
	}
	check.conclude(hits, append(gaps, s.doubts(o.Package)...))
	return check, nil
}

// conclude gives the check its status and its findings. Hits come first, since the log keeps only the first few.
func (v *VirusCheck) conclude(hits, gaps []record.Finding) {
	switch {
	case len(hits) > 0:
		v.Status = store.Failure
	case len(gaps) > 0:
		v.Status = store.Unchecked
	default:
		v.Status = store.Success
	}
	var report record.Report
	for _, f := range slices.Concat(hits, gaps) {
		report.Add(f)
	}
	v.Findings = report.Findings()
}

// scan reads a document under a watch, which tells a failure to read it from one of the scanner.
func (s *packageScan) scan(ctx context.Context, o *Opened, d placedDocument, watch *readWatch) (record.ScanResult, error) {
	result, known := s.results[d.SHA256]
	if known {
		return result, nil
	}
	file := o.OpenFile(d.Content)
	defer file.Close()
	watched := watch.file(record.File{Size: d.Size, Data: file})
	result, err := s.scanner.Scan(ctx, watched.Data, d.Size)
	if err == nil && watch.err == nil {
		s.results[d.SHA256] = result
	}
	return result, err
}

// doubts returns warnings for what keeps a package from being called clean, although all that it has went to the scanner.
func (s *packageScan) doubts(pkg *record.Package) (findings []record.Finding) {
	outside := slices.ContainsFunc(pkg.Revisions, func(r record.Revision) bool {
		_, unresolved := r.Unresolved()
		return unresolved
	})
	if outside {
		findings = append(findings, record.Newf(record.Warning, record.Unscanned, "external documents", "those that were not given were not scanned for viruses"))
	}
	if s.description.Caveat != "" {
		doubt := record.Newf(record.Warning, record.Unscanned, "virus scanner", "%s", s.description.Caveat)
		findings = append(findings, doubt.WithRemedy(advice.SetScanAlerts))
	}
	return findings
}

// placedDocument is a document, with its place for a finding.
type placedDocument struct {
	record.Entry
	where string
}

// distinctDocuments returns the documents of the revisions that a package carries, each under the newest name that it has.
func distinctDocuments(pkg *record.Package) (documents []placedDocument) {
	seen := map[string]bool{}
	for i, revision := range slices.Backward(pkg.Revisions) {
		later := len(pkg.Revisions) - 1 - i
		for _, e := range revision.Documents() {
			if seen[e.SHA256] {
				continue
			}
			seen[e.SHA256] = true
			where := e.Path()
			if later > 0 {
				where = fmt.Sprintf("revision %d, %s", len(pkg.Lineage)-later, where)
			}
			documents = append(documents, placedDocument{e, where})
		}
	}
	return documents
}

// wasReadWhole reports false if the package's reader may have missed documents.
func (o *Opened) wasReadWhole() bool {
	return len(o.Revisions) > 0 && !slices.ContainsFunc(o.Findings, func(f record.Finding) bool {
		return f.Waived && (f.Code == record.Malformed || f.Code == record.Limit)
	})
}

func (o *Opened) receivedFiles() (files []placedDocument) {
	for part := record.DerivedPart + 1; part < len(o.Parts); part++ {
		files = append(files, placedDocument{record.Entry{Content: o.Part(part)}, o.Parts[part].ReceivedPath()})
	}
	return files
}
