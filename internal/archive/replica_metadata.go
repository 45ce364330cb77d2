package archive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// CopyTrust adds what the source trusts, and removes what the source has removed, and does the same for its bindings.
// The findings name what could not be copied.
func (r *Replication) CopyTrust() ([]record.Finding, error) {
	if errors.Is(r.source.checkLog(), ErrEventsLost) {
		return nil, nil // the mirroring of the log reports that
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
	removed := map[string]bool{}
	var unbound []store.Binding
	_, err = r.source.VerifyLog(r.source.Log(), func(e *store.Event) {
		if e.Trust != nil {
			removed[e.Trust.Fingerprint] = e.Trust.Removed
		}
		if e.Binding != nil {
			unbound = slices.DeleteFunc(unbound, e.Binding.Is)
			if e.Binding.Removed {
				unbound = append(unbound, *e.Binding)
			}
		}
	})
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
	_, err = r.replica.Bind(append(unbound, bindings...)...)
	return err
}

func (r *Replication) copyTerms() error {
	source, err := r.source.Totals()
	if err != nil || source.Terms == nil {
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
