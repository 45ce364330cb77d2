package archive

import (
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// upgradeFor gives the store the latest format before it takes a package that release 0.1.0 would misjudge.
func (a *Archive) upgradeFor(tx *store.Tx, pkg *record.Package) error {
	if !pkg.Extended {
		return nil
	}
	return a.upgrade(tx)
}
