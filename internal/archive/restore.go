package archive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Source is a replica or a backup to take sound bytes from. Nothing is ever written to it, and it needs no index.
type Source struct {
	store *store.Store
	// disposed returns the keys of the objects that it has disposed of, and may still have the bytes of.
	disposed func() map[string]bool
}

func sourceAt(s *store.Store) Source { return Source{s, sync.OnceValue(s.DisposedKeys)} }

// ErrDisposed is returned for the repair of an object that was disposed of meanwhile.
var ErrDisposed = lang.Errorf("it has been disposed of")

// OpenSource opens one. It may be damaged.
func OpenSource(fsys disk.FS) (Source, error) {
	s, err := store.OpenDamaged(disk.ReadOnly(fsys), time.Now)
	return sourceAt(s), err
}

// AsSource returns the archive as a source for another.
func (a *Archive) AsSource() Source { return sourceAt(a.store) }

func storesOf(sources []Source) []*store.Store {
	var stores []*store.Store
	for _, source := range sources {
		stores = append(stores, source.store)
	}
	return stores
}

func namesOf(sources ...Source) string {
	var paths []string
	for _, source := range sources {
		paths = append(paths, record.DecodeName(source.store.Path()))
	}
	return cmp.Or(strings.Join(paths, ", "), "what the store itself has")
}

// RestoreObject builds and verifies what an object lacks, installs it, and logs that. It returns
// a finding for each file that it restored, and updates o if the object was replaced.
func (a *Archive) RestoreObject(o *index.Object, sources []Source, pace store.Pace) ([]record.Finding, error) {
	workspace, err := a.newWorkspace()
	if err != nil {
		return nil, err
	}
	defer a.closeWorkspace(workspace)
	if !a.Has(o.Key) {
		sources = slices.DeleteFunc(slices.Clone(sources), func(s Source) bool { return s.disposed()[o.Key] })
	}
	stores := storesOf(sources)
	event := store.Event{Type: store.TypeRecovery, Outcome: store.Success, ID: o.ID, Object: o.Key, Detail: "repaired from " + namesOf(sources...)}
	staged, files, err := workspace.Mend(o.Key, o.ObjectSummary, stores, pace)
	if errors.Is(err, store.ErrNoSource) {
		if whole := substitute(workspace, o, stores, pace); whole != nil {
			staged, files, err = whole, []string{store.ObjectDir(o.Key)}, nil
			event.ObjectSummary = &whole.ObjectSummary
		}
	}
	if err != nil || len(files) == 0 {
		return nil, err
	}
	if !a.Has(o.Key) {
		files = []string{store.ObjectDir(o.Key)}
	}
	findings := restoredFindings(files)
	event.Findings = store.Abridge(findings)
	err = a.store.Update(func(tx *store.Tx) error {
		tombstone, err := a.tombstoneIn(store.ObjectDir(o.Key))
		if err != nil || tombstone != nil {
			return cmp.Or(err, ErrDisposed)
		}
		if err := tx.Install(staged); err != nil {
			return err
		}
		_, err = tx.Append(event)
		return err
	})
	if err == nil {
		o.ObjectSummary = staged.ObjectSummary
	}
	return findings, err
}

// substitute stages the object of a source that ingested the package by itself. That differs in its admission, and can stand in whole.
func substitute(workspace *store.Workspace, o *index.Object, stores []*store.Store, pace store.Pace) *store.Staged {
	for _, source := range stores {
		_, other, err := source.Identify(store.ObjectDir(o.Key))
		if err != nil || other.Inventory == o.Inventory {
			continue
		}
		whole, err := workspace.Rebuild(o.Key, other, stores, pace)
		if err == nil {
			return whole
		}
	}
	return nil
}

func restoredFindings(files []string) (findings []record.Finding) {
	for _, file := range files {
		findings = append(findings, record.Finding{
			Code: record.Restored, Severity: record.Info, File: file, Message: file + " was restored; anything that it replaced is in quarantine/.",
		})
	}
	return findings
}

// RestoreLogs restores what it can of the store's log and its mirrors, and returns a finding for each file that it replaced.
func (a *Archive) RestoreLogs(sources []Source) ([]record.Finding, error) {
	return a.restoreFiles(sources, func(tx *store.Tx) ([]string, error) { return mendLogs(tx, storesOf(sources)) })
}

// RestoreMetadata does the same for the files that CheckMetadata checks. One that no source has is left as it is.
func (a *Archive) RestoreMetadata(sources []Source) ([]record.Finding, error) {
	return a.restoreFiles(sources, func(tx *store.Tx) (mended []string, err error) {
		files, err := a.metadataFiles()
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			if len(tx.CheckMetadata([]store.Expected{f}).Damage) == 0 {
				continue
			}
			err := tx.MendMetadata(f, storesOf(sources))
			if err == nil {
				mended = append(mended, f.Path)
			} else if !errors.Is(err, store.ErrNoSource) {
				return mended, err
			}
		}
		return mended, nil
	})
}

// restoreFiles runs a repair under the store's lock, and logs the files that it restored.
func (a *Archive) restoreFiles(sources []Source, mend func(*store.Tx) ([]string, error)) (restored []record.Finding, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		files, err := mend(tx)
		if len(files) == 0 {
			return err
		}
		restored = restoredFindings(files)
		_, logErr := tx.Append(store.Event{
			Type: store.TypeRecovery, Outcome: store.Success, Detail: "repaired from " + namesOf(sources...), Findings: store.Abridge(restored),
		})
		if errors.Is(logErr, store.ErrLogLost) {
			logErr = nil // it is reported as damage
		}
		return cmp.Or(err, logErr)
	})
	return restored, err
}

func mendLogs(tx *store.Tx, sources []*store.Store) (mended []string, err error) {
	var others []store.Log
	if tx.HasParity() {
		others = append(others, tx.LogCopy())
	}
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

// WaiveBreaks logs that the archivist has given up the events that are lost. It covers those breaks and no later one.
func (a *Archive) WaiveBreaks() error {
	return a.store.Update(func(tx *store.Tx) error {
		chain, err := tx.Log().Verify(nil)
		event := store.Event{Type: store.TypePolicy, Outcome: store.Success, Detail: fmt.Sprint("waiver of ", record.LogBroken)}
		for _, b := range chain.Breaks {
			if !b.Waived {
				b.Waived = true
				event.Findings = append(event.Findings, BreakFinding(b))
			}
		}
		if err == nil && len(event.Findings) > 0 {
			_, err = tx.Append(event)
		}
		return err
	})
}
