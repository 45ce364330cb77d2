package archive

import (
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// commit installs and logs a batch under the store's lock, and gives each sealed candidate its outcome.
func (in *ingest) commit(batch []*candidate) {
	batch = sealedOf(batch)
	if len(batch) == 0 {
		return
	}
	err := in.update(batch, func(tx *store.Tx) error {
		placements, err := in.placeAll(batch)
		if err != nil {
			return err
		}
		return in.admitAll(tx, batch, placements, nil)
	})
	if err != nil {
		for _, c := range batch {
			c.Status = Rejected
			c.fail(err)
		}
	} else if err := in.index.Use(func(*index.Catalogue) error { return nil }); err != nil {
		in.Warn(lang.Errorf("the index was not brought up to date: %w", err))
	}
	in.protectInstalled(in.workspace)
}

// update makes sealed candidates durable, all at once, and then takes the lock for a change.
func (in *ingest) update(batch []*candidate, change func(*store.Tx) error) error {
	var sealed []*store.Staged
	for _, c := range batch {
		sealed = append(sealed, c.staged)
	}
	if err := in.workspace.Sync(sealed...); err != nil {
		return err
	}
	return in.store.Update(change)
}

func sealedOf(batch []*candidate) []*candidate {
	return slices.DeleteFunc(slices.Clone(batch), func(c *candidate) bool { return !c.sealed })
}

// placeAll decides where sealed candidates go, and adds to their findings what speaks against that.
func (in *ingest) placeAll(batch []*candidate) ([]placement, error) {
	arriving := make([]index.Object, len(batch))
	for i, c := range batch {
		admission := &c.staged.Admission
		arriving[i] = index.Object{Key: admission.Object, ID: admission.Package.ID, ObjectSummary: c.staged.ObjectSummary}
	}
	placements, err := in.place(arriving, func(p *placement) bool { return !record.Refuses(in.objections(batch[p.at], p)) })
	if err != nil {
		return nil, err
	}
	for i, c := range batch {
		c.Findings = append(c.Findings, in.objections(c, &placements[i])...)
	}
	return placements, nil
}

// objections returns the findings, as the policy has them, that only a candidate's place in the store shows.
func (in *ingest) objections(c *candidate, p *placement) []record.Finding {
	findings := p.authority
	if p.clash {
		const taken = "the store has other bytes under this id, and neither package is a revision of the other"
		findings = append(findings, record.Newf(record.Error, record.IDConflict, c.Package.ID, taken))
	}
	if p.disposal != nil {
		findings = append(findings, disposedFinding(record.Error, p.id, p.disposal))
	}
	return in.Apply(findings...)
}

// admitAll installs and logs the candidates that have been placed, and then logs some decisions.
func (in *ingest) admitAll(tx *store.Tx, batch []*candidate, placements []placement, decisions []store.Event) error {
	var events []store.Event
	restored := map[string]bool{}
	for i, c := range batch {
		var (
			logged []store.Event
			err    error
		)
		switch {
		case c.replaces != nil && placements[i].disposal == nil && !restored[c.replaces.Key]:
			restored[c.replaces.Key] = true
			logged, err = in.restore(tx, c)
		case placements[i].duplicate:
			c.Status, c.ID = Duplicate, placements[i].id
		case !record.Refuses(c.Findings):
			logged, err = in.admit(tx, c, placements[i].id)
		}
		if err != nil {
			return err
		}
		events = append(events, logged...)
		if len(logged) > 0 {
			events = append(events, c.virusEvents()...)
		}
	}
	_, err := tx.Append(append(events, decisions...)...)
	return err
}

// admit installs a candidate under an id, and returns the events that say so.
func (in *ingest) admit(tx *store.Tx, c *candidate, id string) ([]store.Event, error) {
	admission := &c.staged.Admission
	if err := in.upgradeFor(tx, &admission.Package); err != nil {
		return nil, err
	}
	if id != admission.ID || len(c.Findings) != len(admission.Findings) {
		admission.ID, admission.Findings = id, c.Findings
		if err := c.staged.Seal(); err != nil {
			return nil, err
		}
	}
	if err := in.restrict(tx, c, id); err != nil {
		return nil, err
	}
	c.Status, c.ID = Ingested, id
	events := admissionEvents(store.TypeIngestion, admission, id, c.staged.ObjectSummary, "from "+record.DecodeName(c.Path))
	return events, tx.Install(c.staged)
}

// restore puts a candidate in the place of the damaged object that had the same bytes.
func (in *ingest) restore(tx *store.Tx, c *candidate) ([]store.Event, error) {
	if err := in.upgradeFor(tx, &c.staged.Admission.Package); err != nil {
		return nil, err
	}
	c.Status, c.ID = Ingested, c.replaces.ID
	c.Findings = append(c.Findings, record.Newf(record.Info, record.Restored, c.ID, "the stored copy was damaged or missing, and this one has replaced it"))
	return []store.Event{{
		Type: store.TypeRecovery, Outcome: store.Success, ID: c.ID, Object: c.replaces.Key, ObjectSummary: &c.staged.ObjectSummary,
		Detail: "ingested again from " + record.DecodeName(c.Path),
	}, {Type: store.TypeFixity, Outcome: store.OK, ID: c.ID, Object: c.replaces.Key, Depth: store.Full}}, tx.Install(c.staged)
}

// admissionEvents returns the event that brings an object into a store, and that of its waiver if it has one.
func admissionEvents(how store.EventType, a *store.Admission, id string, summary store.ObjectSummary, detail string) []store.Event {
	events := []store.Event{{Type: how, Outcome: store.Success, ID: id, Object: a.Object, ObjectSummary: &summary, Card: a.Package.Latest().Card(), Detail: detail}}
	if len(summary.Waived) > 0 {
		events = append(events, store.Event{
			Type: store.TypePolicy, Outcome: store.Success, ID: id, Object: a.Object, Findings: store.Abridge(a.Waivers()),
			Detail: "waiver of " + strings.Trim(fmt.Sprint(summary.Waived), "[]"),
		})
	}
	return events
}
