package archive

import (
	"fmt"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Has reports whether there is a folder for the object with a key.
func (a *Archive) Has(key string) bool { return a.store.Has(key) }

// CheckObject reads every file of an object, and compares it with the digests that lead down from the log.
// If nothing is known to be wrong, examine is given the package as it was received. pace and examine may be nil.
func (a *Archive) CheckObject(o *index.Object, pace store.Pace, examine func(record.Source)) *store.Condition {
	if examine == nil {
		return a.store.Check(o.Key, o.ObjectSummary, pace, nil)
	}
	return a.store.Check(o.Key, o.ObjectSummary, pace, func(r *store.Reader) { examine(sourceOf(r.Admission, r)) })
}

// CheckMetadata checks the store's files outside its objects and its logs: those that init wrote, and the trust.
func (a *Archive) CheckMetadata() (*store.Condition, error) {
	files, err := a.metadataFiles()
	if err != nil {
		return nil, err
	}
	return a.store.CheckMetadata(files), nil
}

func (a *Archive) metadataFiles() ([]store.Expected, error) {
	totals, err := a.Totals()
	if err != nil {
		return nil, err
	}
	items, err := query(a, (*index.Catalogue).Trust)
	var trust []store.TrustChange
	for _, item := range items {
		trust = append(trust, item.TrustChange)
	}
	return a.store.MetadataFiles(trust, totals.Upgraded), err
}

// BreakFinding describes a break in a log.
func BreakFinding(b store.Break) record.Finding {
	f := record.Finding{
		Code: record.LogBroken, Severity: record.Warning, Waived: b.Waived, Where: b.Where, File: b.File, Range: &b.Range,
		Message: fmt.Sprintf("%s, at offset %d: %s.", b.File, b.Range.Offset, b.Reason),
	}
	if !b.Waived {
		f.Severity = record.Error
		f.Remedy = advice.RepairMetadata
	}
	return f
}
