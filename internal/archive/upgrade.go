package archive

import (
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// upgradeFor gives the store the latest format before it takes an object that release 0.1.0 would misjudge.
func (a *Archive) upgradeFor(tx *store.Tx, f record.Format) error {
	switch f {
	case record.NEO2, record.NEO3, record.AIP, record.VERS, record.Unknown, record.Evidence:
		return nil
	}
	return a.upgrade(tx)
}
