package archive

import (
	"errors"
	"iter"
	"slices"
	"sync"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// Events yields the log's events, oldest first. Given ids it yields those packages', beginning
// with any in the mirrored logs of the stores that they came from. Damaged lines are passed over,
// with a warning unless their loss has been waived.
func (a *Archive) Events(ids ...string) iter.Seq2[*store.Event, error] {
	return func(yield func(*store.Event, error) bool) {
		var logs []store.Log
		if len(ids) > 0 {
			logs, _ = a.store.Mirrors() // an audit reports any that cannot be listed
		}
		for i, log := range append(logs, a.store.Log()) {
			// Only a log that has a damaged line is read a second time.
			verify := sync.OnceValues(func() (store.Chain, error) { return log.Verify(nil) })
			for line, err := range log.Lines(store.Cursor{}) {
				switch e := line.Event; {
				case err != nil:
					yield(nil, err)
					return
				case e == nil:
					chain, err := verify()
					if err == nil && chain.Waives(line) {
						continue
					}
					a.Warn(advice.Wrap(lang.Errorf("the log segment %s has a damaged line at offset %d", line.Segment, line.Offset), advice.RunAudit))
					a.markDamaged()
				case len(ids) == 0 || slices.Contains(ids, e.ID):
					if i < len(logs) {
						e.Origin = log.Origin
					}
					if !yield(e, nil) {
						return
					}
				}
			}
		}
	}
}

// markDamaged has the index say that the store is damaged, until an audit or a repair finds otherwise.
func (a *Archive) markDamaged() {
	err := a.index.Use(func(c *index.Catalogue) error {
		c.MarkDamaged()
		return nil
	})
	if err != nil {
		a.Warn(err)
	}
}

// Record logs verdicts, and returns the log's new head. If the store cannot
// be written they go to the index alone, and the error says why.
func (a *Archive) Record(events ...store.Event) (head store.Head, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		head, err = tx.Append(events...)
		return err
	})
	if err == nil {
		return head, nil
	}
	head, _ = a.store.Head()
	err = lang.Errorf("cannot record the result in the log: %w", err)
	return head, errors.Join(err, a.index.Use(func(c *index.Catalogue) error {
		for _, e := range events {
			c.Apply(&e)
		}
		return nil
	}))
}

// Observe is Record for verdicts that are not meant to be logged. The index learns what is damaged, and keeps its times of checks.
func (a *Archive) Observe(events ...store.Event) (store.Head, error) {
	head, _ := a.store.Head() // the check of the log reports one that cannot be read
	return head, a.index.Use(func(c *index.Catalogue) error {
		for _, e := range events {
			c.Observe(&e)
		}
		return nil
	})
}

// VerifyLog verifies one of the store's logs, and marks the store damaged if it is not sound. visit may be nil.
func (a *Archive) VerifyLog(log store.Log, visit func(*store.Event)) (store.Chain, error) {
	chain, err := log.Verify(visit)
	if err == nil && !chain.Sound() {
		a.markDamaged()
	}
	return chain, err
}

// Head returns the log's last sound event.
func (a *Archive) Head() (store.Head, error) { return a.store.Head() }

// Logs returns the store's own log, and then its mirrors of other stores' logs. They can only be read.
func (a *Archive) Logs() ([]store.Log, error) { return a.store.Logs() }

// Log returns the store's own log.
func (a *Archive) Log() store.Log { return a.store.Log() }

// HasLinkedLog reports whether the log's folder is a symbolic link.
func (a *Archive) HasLinkedLog() bool { return a.store.HasLinkedLog() }
