package archive

import (
	"errors"
	"fmt"

	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
)

// Texts returns the cache of the documents' formats and text.
func (a *Archive) Texts() *fulltext.DB { return a.texts }

// SweepTexts erases from that cache all that came from an object which has been disposed of.
func (a *Archive) SweepTexts() error {
	if !a.texts.Exists() {
		return nil
	}
	err := a.sweepTexts()
	if errors.Is(err, fulltext.ErrEmptied) {
		a.Warn(err)
		return nil
	}
	return err
}

func (a *Archive) sweepTexts() error {
	// The count tells only within one build of the index, for a store may have been restored.
	mark, err := query(a, func(c *index.Catalogue) string {
		if c.DisposalCount() == 0 {
			return ""
		}
		return fmt.Sprint(c.Totals().Epoch, " ", c.DisposalCount())
	})
	if err != nil {
		return err
	}
	progress, err := a.texts.Progress()
	if err != nil || progress.Disposals == mark {
		return err
	}
	if err := a.texts.Update(a.forgetDisposed); err != nil {
		return err
	}
	if err := a.texts.EraseDeleted(); err != nil {
		return err
	}
	return a.texts.Update(func(tx fulltext.Tx) error {
		tx.NoteSwept(mark)
		return nil
	})
}

func (a *Archive) forgetDisposed(tx fulltext.Tx) error {
	for d, err := range a.AllDisposed() {
		if err != nil {
			return err
		}
		for _, disposal := range d.Disposals {
			tombstones, err := a.tombstonesOf(&disposal)
			if err != nil {
				return err
			}
			for _, t := range tombstones {
				tx.Forget(fulltext.Object{ID: d.ID, Key: t.Key})
			}
		}
		if d.Gone {
			tx.Unlist(d.ID)
		}
	}
	return nil
}
