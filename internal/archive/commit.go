package archive

import (
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// commit installs and logs a batch under the store's lock, and gives each sealed candidate its outcome.
func (in *ingest) commit(batch []*candidate) {
	batch = slices.DeleteFunc(slices.Clone(batch), func(c *candidate) bool { return !c.sealed })
	if len(batch) == 0 {
		return
	}
	err := in.update(batch, func(tx *store.Tx) error { return in.admitAll(tx, batch) })
	if err != nil {
		for _, c := range batch {
			c.Status = Rejected
			c.fail(err)
		}
	} else if err := in.Index.Use(func(*index.Catalogue) error { return nil }); err != nil {
		in.Warn(fmt.Errorf("the index was not brought up to date: %w", err))
	}
}

// update makes the sealed candidates durable, all at once, and then takes the lock for a change.
func (in *ingest) update(batch []*candidate, change func(*store.Tx) error) error {
	var sealed []*store.Staged
	for _, c := range batch {
		if c.sealed {
			sealed = append(sealed, c.staged)
		}
	}
	if err := in.workspace.Sync(sealed...); err != nil {
		return err
	}
	return in.Store.Update(change)
}

// admitAll installs and logs the candidates that are sealed.
func (in *ingest) admitAll(tx *store.Tx, batch []*candidate) error {
	var (
		pending []index.Object
		events  []store.Event
	)
	for _, c := range batch {
		if !c.sealed {
			continue
		}
		logged, err := in.admit(tx, c, pending)
		if err != nil {
			return err
		}
		if events = append(events, logged...); len(logged) > 0 {
			pending = append(pending, index.Object{Key: logged[0].Object, ID: logged[0].ID, ObjectSummary: *logged[0].ObjectSummary})
		}
	}
	_, err := tx.Append(events...)
	return err
}

// conflict returns the finding, as the policy has it, for a candidate whose id is taken.
func (in *ingest) conflict(c *candidate) []record.Finding {
	return in.Apply(record.Newf(record.Error, record.IDConflict, c.Package.ID, "the store has other bytes under this id, and neither package is a revision of the other"))
}

// admit decides a candidate's id, installs it, and returns the events that say so.
func (in *ingest) admit(tx *store.Tx, c *candidate, pending []index.Object) ([]store.Event, error) {
	admission := &c.staged.Admission
	var (
		held          index.Object
		isHeld, clash bool
	)
	err := in.Index.Use(func(cat *index.Catalogue) error {
		held, isHeld = cat.Object(admission.Object)
		c.ID, clash = cat.Place(admission.Package.ID, admission.Object, c.staged.ObjectSummary, pending)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(pending, func(o index.Object) bool { return o.Key == admission.Object }); i >= 0 {
		c.Status, c.ID = Duplicate, pending[i].ID
		return nil, nil
	}
	switch {
	case c.replaces != nil:
		return in.restore(tx, c)
	case isHeld && !held.Unlogged: // another process was quicker
		c.Status, c.ID = Duplicate, held.ID
		return nil, nil
	case isHeld:
		c.ID = held.ID
	case clash:
		c.Findings = append(c.Findings, in.conflict(c)...)
		if record.Refuses(c.Findings) {
			c.ID = admission.Package.ID
			return nil, nil
		}
	}
	if c.ID != admission.ID {
		admission.ID, admission.Findings = c.ID, c.Findings
		if err := c.staged.Seal(); err != nil {
			return nil, err
		}
	}
	c.Status = Ingested
	return AdmissionEvents(store.TypeIngestion, admission, c.ID, c.staged.ObjectSummary, "from "+record.DecodeName(c.Path)), tx.Install(c.staged)
}

// restore puts a candidate in the place of the damaged object that had the same bytes.
func (in *ingest) restore(tx *store.Tx, c *candidate) ([]store.Event, error) {
	c.Status, c.ID = Ingested, c.replaces.ID
	c.Findings = append(c.Findings, record.Newf(record.Info, record.Restored, c.ID, "the stored copy was damaged or missing, and this one has replaced it"))
	return []store.Event{{
		Type: store.TypeRecovery, Outcome: store.Success, ID: c.ID, Object: c.replaces.Key, ObjectSummary: &c.staged.ObjectSummary,
		Detail: "ingested again from " + record.DecodeName(c.Path),
	}, {Type: store.TypeFixity, Outcome: store.OK, ID: c.ID, Object: c.replaces.Key, Depth: store.Full}}, tx.Install(c.staged)
}

// AdmissionEvents returns the event that brings an object into a store, and that of its waiver if it has one.
func AdmissionEvents(how store.EventType, a *store.Admission, id string, summary store.ObjectSummary, detail string) []store.Event {
	events := []store.Event{{Type: how, Outcome: store.Success, ID: id, Object: a.Object, ObjectSummary: &summary, Card: a.Package.Latest().Card(), Detail: detail}}
	if len(holding.Waived) > 0 {
		events = append(events, store.Event{
			Type: store.TypePolicy, Outcome: store.Success, ID: id, Object: a.Object, Findings: store.Abridge(a.Waivers()),
			Detail: "waiver of " + strings.Trim(fmt.Sprint(holding.Waived), "[]"),
		})
	}
	return events
}
