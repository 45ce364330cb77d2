package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/parity"
	"archivefs/internal/stream/pipeline"
)

// DefaultParity is the percentage that a store gets unless it asks for another.
const DefaultParity = 5

// ParityPercent returns the store's setting, which is 0 while parity is off.
func (a *Archive) ParityPercent() (int, error) {
	totals, err := a.Totals()
	if !a.store.CanKeepParity() {
		return 0, err // it was copied into a bucket
	}
	return totals.Parity, err
}

// HasParity reports whether there is any to repair from.
func (a *Archive) HasParity() bool { return a.store.HasParity() }

// SetParity logs a percentage, if that is new, and copies the log. With 0 it removes all parity.
func (a *Archive) SetParity(percent int) error {
	switch {
	case percent < 0 || percent > parity.MaxPercent:
		return draft.Faultf("parity must be from 0 to %d percent", parity.MaxPercent)
	case !a.store.CanKeepParity():
		return draft.Faultf("parity is for a store on a disk: a bucket's engine keeps its own, and a replica guards against the rest")
	}
	return a.store.Update(func(tx *store.Tx) error {
		if err := a.checkLog(); err != nil {
			return err
		}
		before, err := a.ParityPercent()
		if err == nil && before != percent {
			setting := &store.Parity{Percent: percent}
			err = a.appendUpgraded(tx, store.Event{Type: store.TypePolicy, Outcome: store.Success, Parity: setting, Detail: fmt.Sprintf("parity set to %d%%", percent)})
		}
		switch {
		case err != nil:
			return err
		case percent == 0:
			return tx.RemoveParity()
		}
		return tx.RenewLogCopy()
	})
}

// ParityResult is what became of one object's parity.
type ParityResult struct {
	index.Object
	// Lack is why it needed making, or nil.
	Lack error
	// Err is why it could not be checked or made. For a damaged object it is a *store.Damage.
	Err error
	// Bytes is the size of what was made.
	Bytes  int64
	staged *store.StagedParity
}

// CheckParity returns the error that says why an object's parity needs making, or nil. pace may be nil.
func (a *Archive) CheckParity(o *index.Object, percent int, pace store.Pace) error {
	return a.store.CheckParity(o.Key, o.ObjectSummary, percent, pace)
}

// MakeParity gives each object the parity that it lacks. pace may be nil.
func (a *Archive) MakeParity(ctx context.Context, objects iter.Seq[index.Object], percent int, pace store.Pace, report func(ParityResult)) error {
	workspace, err := a.newWorkspace()
	if err != nil {
		return err
	}
	defer a.closeWorkspace(workspace)
	return a.makeParity(ctx, workspace, objects, percent, pace, report)
}

// RemakeParity is MakeParity for one object whose parity is known to be lacking, and so is not read again.
func (a *Archive) RemakeParity(o *index.Object, percent int, pace store.Pace) error {
	workspace, err := a.newWorkspace()
	if err != nil {
		return err
	}
	defer a.closeWorkspace(workspace)
	staged, err := workspace.StageParity(o.Key, o.ObjectSummary, percent, pace)
	if err != nil {
		return err
	}
	return a.placeParity(workspace, []ParityResult{{staged: staged}})
}

func (a *Archive) makeParity(ctx context.Context, w *store.Workspace, objects iter.Seq[index.Object], percent int, pace store.Pace, report func(ParityResult)) error {
	stage := func(o index.Object) ParityResult {
		r := ParityResult{Object: o, Lack: a.CheckParity(&o, percent, nil)}
		if r.Lack != nil {
			r.staged, r.Err = w.StageParity(o.Key, o.ObjectSummary, percent, pace)
		}
		if r.staged != nil {
			r.Bytes = r.staged.Size
		}
		return r
	}
	return pipeline.Run(ctx, runtime.GOMAXPROCS(0), objects, stage, func(batch []ParityResult) error {
		if err := a.placeParity(w, batch); err != nil {
			return err
		}
		for _, r := range batch {
			report(r)
		}
		return nil
	})
}

func (a *Archive) placeParity(w *store.Workspace, batch []ParityResult) error {
	var staged []*store.StagedParity
	for _, r := range batch {
		if r.staged != nil {
			staged = append(staged, r.staged)
		}
	}
	if staged == nil {
		return nil
	}
	if err := w.SyncParity(staged); err != nil {
		return err
	}
	return a.store.Update(func(tx *store.Tx) error {
		// Parity holds some of a record's content, so none may come in after its disposal.
		wanted, err := query(a, func(c *index.Catalogue) []*store.StagedParity {
			return slices.DeleteFunc(slices.Clone(staged), func(p *store.StagedParity) bool { return c.TombstoneIn(store.ObjectDir(p.Key)) != nil })
		})
		if err != nil {
			return err
		}
		return tx.PlaceParity(wanted)
	})
}

// protectInstalled gives parity to the objects that a workspace has put in the store, if parity is on. They are stored whether or not it can.
func (a *Archive) protectInstalled(w *store.Workspace) {
	installed := w.TakeInstalled()
	if len(installed) == 0 || !a.store.HasParity() {
		return
	}
	var objects []index.Object
	for _, st := range installed {
		objects = append(objects, index.Object{Key: st.Key, ObjectSummary: st.ObjectSummary})
	}
	var failure error
	percent, err := a.ParityPercent()
	if percent > 0 {
		err = a.makeParity(context.Background(), w, slices.Values(objects), percent, nil, func(r ParityResult) { failure = cmp.Or(failure, r.Err) })
	}
	if err = cmp.Or(err, failure); err != nil {
		a.Warn(lang.Errorf("some parity was not made, and the next audit will make it: %w", err))
	}
}

// RestoreLogEnd brings back the end of a log that has lost it, from its parity. It returns a finding for each file that it replaced.
func (a *Archive) RestoreLogEnd() ([]record.Finding, error) {
	if !a.store.HasParity() {
		return nil, nil
	}
	restored, err := a.restoreFiles(nil, (*store.Tx).ExtendFromCopy)
	if errors.Is(err, store.ErrReadOnly) {
		return nil, nil
	}
	return restored, err
}

// CheckLogParity returns the files of the log's parity that contradict the log.
func (a *Archive) CheckLogParity() ([]string, error) { return a.store.CheckLogCopy() }

// RenewLogParity brings the log's parity up to date, unless the log has a break.
func (a *Archive) RenewLogParity() error { return a.store.Update((*store.Tx).RenewLogCopy) }

// SurveyParity looks for parity that belongs to no object in the store.
func (a *Archive) SurveyParity() (Survey, error) {
	var survey Survey
	sifter := &sifter{archive: a, unlogged: func(file string, tombstone *index.Tombstone) {
		switch {
		case tombstone == nil:
			survey.Strays = append(survey.Strays, file)
		case !a.store.Has(tombstone.Key): // else Survey has it
			survey.Undeleted = append(survey.Undeleted, *tombstone)
		}
	}}
	err := a.store.WalkParity(sifter.add, func(name string) error {
		survey.Strays = append(survey.Strays, name)
		return nil
	})
	if err == nil {
		err = sifter.flush()
	}
	return survey, err
}
