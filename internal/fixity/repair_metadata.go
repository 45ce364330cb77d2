package fixity

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// repairMetadata restores the logs first, since they say what all else should be, and then the store's own files.
func repairMetadata(a *archive.Archive, opts RepairOptions) (Verdict, error) {
	var restored []string
	err := mendAndLog(a, opts.Sources, &restored, func(tx *store.Tx) ([]string, error) { return mendLogs(tx, opts.Sources) })
	if err == nil && opts.AcceptBreaks {
		err = waiveBreaks(a)
	}
	if err == nil {
		err = mendAndLog(a, opts.Sources, &restored, func(tx *store.Tx) ([]string, error) { return mendOwnFiles(a, tx, opts.Sources) })
	}
	if err != nil {
		return Verdict{}, err
	}
	v, err := checkMetadata(a, "")
	totals, _ := archive.Query(a, (*index.Catalogue).Totals)
	if err == nil && v.Status == store.OK && (totals.StoreDamaged || len(restored) > 0) {
		_, err = a.Record(v.event())
	}
	switch {
	case v.Status == store.OK && len(restored) > 0:
		v.Status = Repaired
	case v.Status.Bad():
		v.Findings = append(v.Findings, record.Finding{
			Code: record.NoSource, Severity: record.Error,
			Message: "no source has a sound copy.", Remedy: advice.TryAnotherCopy,
		})
	}
	v.Findings = append(restoredFindings(restored), v.Findings...)
	return v, err
}

// mendAndLog runs a repair under the store's lock, and logs the files that it restored.
func mendAndLog(a *archive.Archive, sources []*store.Store, restored *[]string, mend func(*store.Tx) ([]string, error)) error {
	return a.Store.Update(func(tx *store.Tx) error {
		files, err := mend(tx)
		if *restored = append(*restored, files...); len(files) == 0 {
			return err
		}
		_, logErr := tx.Append(store.Event{
			Type: store.TypeRecovery, Outcome: store.Success, Detail: "repaired from " + names(sources), Findings: store.Abridge(restoredFindings(files)),
		})
		if errors.Is(logErr, store.ErrLogLost) {
			logErr = nil // it is reported as damage
		}
		return cmp.Or(err, logErr)
	})
}

func mendLogs(tx *store.Tx, sources []*store.Store) (mended []string, err error) {
	var others []store.Log
	for _, s := range sources {
		logs, _ := s.Logs()
		others = append(others, logs...)
	}
	logs, err := tx.Logs()
	for i := 0; err == nil && i < len(logs); i++ {
		var files []string
		files, err = tx.MendLog(logs[i], slices.DeleteFunc(slices.Clone(others), func(l store.Log) bool { return l.Origin != logs[i].Origin }))
		mended = append(mended, files...)
	}
	return mended, err
}

func mendOwnFiles(a *archive.Archive, tx *store.Tx, sources []*store.Store) (mended []string, err error) {
	files, err := ownFiles(a)
	for _, f := range files {
		if condition := tx.CheckMetadata([]store.Expected{f}); err != nil || len(condition.Damage) == 0 {
			continue
		}
		if err = tx.MendMetadata(f, sources); err == nil {
			mended = append(mended, f.Path)
		} else if errors.Is(err, store.ErrNoSource) {
			err = nil // it is reported as damage
		}
	}
	return mended, err
}

// waiveBreaks logs that the archivist has given up the events that are lost. It covers those breaks and no later one.
func waiveBreaks(a *archive.Archive) error {
	return a.Store.Update(func(tx *store.Tx) error {
		chain, err := tx.Log().Verify(nil)
		event := store.Event{Type: store.TypePolicy, Outcome: store.Success, Detail: fmt.Sprint("waiver of ", record.LogBroken)}
		for _, b := range chain.Breaks {
			if !b.Waived {
				b.Waived = true
				event.Findings = append(event.Findings, breakFinding(b))
			}
		}
		if err == nil && len(event.Findings) > 0 {
			_, err = tx.Append(event)
		}
		return err
	})
}
