package archive

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// CopyTrust adds what the source trusts, and removes what the source has removed, and does the same for its bindings.
// It leaves alone what the replica has a later word on. The findings name what could not be copied.
func (r *Replication) CopyTrust() ([]record.Finding, error) {
	if errors.Is(r.source.checkLog(), ErrEventsLost) {
		return nil, nil // the mirroring of the log reports that
	}
	if !r.comparison.own.sound {
		r.source.markDamaged()
	}
	list, err := r.source.TrustList()
	if err != nil {
		return nil, err
	}
	var (
		items    []pki.Item
		findings []record.Finding
	)
	for _, t := range list {
		if r.comparison.outdated[setting{fingerprint: t.TrustItem.Fingerprint}] {
			continue
		}
		if t.Err == nil {
			items = append(items, t.Item)
			continue
		}
		findings = append(findings, record.Finding{
			Code: record.NoSource, Severity: record.Error, File: t.File(), Message: "it was not copied: " + t.Err.Error() + ".", Remedy: advice.RepairMetadata,
		})
	}
	if _, err := r.replica.AddTrust(items); err != nil {
		return findings, err
	}
	removed, unbound, err := r.removals()
	if err != nil {
		return findings, err
	}
	if err := cmp.Or(r.copyBindings(unbound), r.copyTerms()); err != nil {
		return findings, err
	}
	held, err := query(r.replica, (*index.Catalogue).Trust)
	for i := 0; err == nil && i < len(held); i++ {
		if removed[held[i].Fingerprint] {
			_, err = r.replica.RemoveTrust(held[i].Fingerprint)
		}
	}
	return findings, err
}

// removals returns the fingerprints and the bindings that the replica must not have. Besides what the source has removed,
// that is what the replica itself removed before it was restored, which only the source's mirror may still say.
func (r *Replication) removals() (removed map[string]bool, unbound []store.Binding, err error) {
	c := r.comparison
	lost, err := forgottenIn(r.source.store, r.replica.ID(), c.other)
	if err != nil {
		return nil, nil, err
	}
	last := lost.settings
	maps.Copy(last, c.own.settings)
	removed = map[string]bool{}
	for _, key := range slices.SortedFunc(maps.Keys(last), func(a, b setting) int { return cmp.Compare(last[a].Seq, last[b].Seq) }) {
		e := last[key]
		switch {
		case !removes(e) || c.outdated[key]:
		case e.Trust != nil:
			removed[e.Trust.Fingerprint] = true
		default:
			unbound = append(unbound, *e.Binding)
		}
	}
	return removed, unbound, nil
}

// copyBindings also gives the replica its source's format, which its mirror of the log needs.
func (r *Replication) copyBindings(unbound []store.Binding) error {
	if r.source.Format() > store.FirstFormat {
		if err := r.replica.store.Update(r.replica.upgrade); err != nil {
			return err
		}
	}
	bindings, err := r.source.Bindings()
	if err != nil {
		return err
	}
	bindings = slices.DeleteFunc(bindings, func(b store.Binding) bool { return r.comparison.outdated[bindingKey(b)] })
	_, err = r.replica.Bind(append(unbound, bindings...)...)
	return err
}

func (r *Replication) copyTerms() error {
	source, err := r.source.Totals()
	if err != nil || source.Terms == nil || r.comparison.outdated[setting{}] {
		return err
	}
	replica, err := r.replica.Totals()
	if err != nil || replica.Terms != nil && *replica.Terms == *source.Terms {
		return err
	}
	return r.replica.SetTerms(*source.Terms)
}

// MirrorLogs copies the source's log, and those that it mirrors itself, so that history follows the packages.
func (r *Replication) MirrorLogs() (findings []record.Finding, err error) {
	logs, err := r.source.Logs()
	if err != nil {
		return nil, err
	}
	err = r.replica.store.Update(func(tx *store.Tx) error {
		for i, log := range logs {
			if i > 0 && (log.Origin == r.replica.ID() || log.Origin == r.source.ID()) {
				continue
			}
			finding := record.Finding{Code: record.LogBroken, Severity: record.Error, File: "log"}
			diverged, err := tx.Mirror(log)
			switch {
			case i > 0 && errors.Is(err, store.ErrLogBehind):
				continue // the replica has had it first-hand
			case errors.Is(err, store.ErrLogBroken) || errors.Is(err, store.ErrLogBehind):
				finding.Message = fmt.Sprintf("the log of the store %s was not mirrored: %v.", log.Origin, err)
				finding.Remedy = advice.RepairMetadata
			case err != nil:
				return err
			case diverged:
				finding.Severity = record.Warning
				finding.Message = fmt.Sprintf(
					"the log of the store %s does not continue the one mirrored before, as after a restore. The replica keeps both in mirrors/.", log.Origin)
			default:
				continue
			}
			findings = append(findings, finding)
		}
		return nil
	})
	return findings, err
}
