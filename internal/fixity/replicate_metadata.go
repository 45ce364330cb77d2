package fixity

import (
	"errors"
	"fmt"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// replicateTrust adds what the source trusts, and removes what the source has removed.
func replicateTrust(source, replica *archive.Archive, own *Verdict) error {
	list, err := source.TrustList()
	if err != nil {
		return err
	}
	var items []pki.Item
	for _, t := range list {
		if t.Err == nil {
			items = append(items, t.Item)
		} else {
			own.add(record.Finding{Code: record.NoSource, Severity: record.Error, File: t.File(), Message: "it was not copied: " + t.Err.Error() + ".", Remedy: advice.RepairMetadata})
		}
	}
	if _, err := replica.AddTrust(items); err != nil {
		return err
	}
	removed := map[string]bool{}
	if _, err := source.Store.Log().Verify(func(e *store.Event) {
		if e.Trust != nil {
			removed[e.Trust.Fingerprint] = e.Trust.Removed
		}
	}); err != nil {
		return err
	}
	held, err := archive.Query(replica, (*index.Catalogue).Trust)
	for i := 0; err == nil && i < len(held); i++ {
		if removed[held[i].Fingerprint] {
			_, err = replica.RemoveTrust(held[i].Fingerprint)
		}
	}
	return err
}

// mirrorLogs copies the source's log, and those that it mirrors itself, so that history follows the packages.
func mirrorLogs(source, replica *store.Store, own *Verdict) error {
	logs, err := source.Logs()
	if err != nil {
		return err
	}
	return replica.Update(func(tx *store.Tx) error {
		for i, log := range logs {
			if i > 0 && (log.Origin == replica.ID || log.Origin == source.ID) {
				continue
			}
			finding := record.Finding{Code: record.LogBroken, Severity: record.Error, File: "log"}
			switch diverged, err := tx.Mirror(log); {
			case i > 0 && errors.Is(err, store.ErrLogBehind):
				continue // the replica has had it first-hand
			case errors.Is(err, store.ErrLogBroken) || errors.Is(err, store.ErrLogBehind):
				finding.Message = fmt.Sprintf("the log of the store %s was not mirrored: %v.", log.Origin, err)
				finding.Remedy = advice.RepairMetadata
			case err != nil:
				return err
			case diverged:
				finding.Severity, finding.Message = record.Warning, fmt.Sprintf(
					"the log of the store %s does not continue the one mirrored before, as after a restore. The replica keeps both in mirrors/.", log.Origin)
			default:
				continue
			}
			own.add(finding)
		}
		return nil
	})
}
