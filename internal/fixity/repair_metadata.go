package fixity

import (
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// repairMetadata restores the logs first, since they say what all else should be, and then the store's other files.
func repairMetadata(a *archive.Archive, opts RepairOptions) (Verdict, error) {
	logs, err := a.RestoreLogs(opts.Sources)
	if err == nil && opts.AcceptBreaks {
		err = a.WaiveBreaks()
	}
	if err != nil {
		return Verdict{}, err
	}
	files, err := a.RestoreMetadata(opts.Sources)
	if err != nil {
		return Verdict{}, err
	}
	restored := slices.Concat(logs, files)
	v, err := checkMetadata(a, "")
	totals, _ := a.Totals()
	if err == nil && v.Status == store.OK && (totals.StoreDamaged || totals.EventsLost || len(restored) > 0) {
		_, err = a.Record(v.event())
	}
	switch {
	case v.Status == store.OK && len(restored) > 0:
		v.Status = Repaired
	case v.Status.Bad():
		v.Findings = append(v.Findings, record.Finding{
			Code: record.NoSource, Severity: record.Error, Message: "no source has a sound copy.", Remedy: advice.TryAnotherCopy,
		})
	}
	v.Findings = append(restored, v.Findings...)
	return v, err
}
