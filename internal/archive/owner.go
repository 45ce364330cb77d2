package archive

import (
	"sync"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// storeFS returns the store's folder. If root is about to write in another user's, it warns once.
func (c Config) storeFS() disk.FS {
	dir := c.Store.Path(".")
	if c.Warn == nil || !disk.WouldLockOut(dir) {
		return c.Store
	}
	return lockWatch{c.Store, sync.OnceFunc(func() {
		owner, _ := disk.Owner(dir)
		name := disk.UserName(owner)
		warning := lang.Errorf("the store is %s's, who cannot add to what root writes in it", name)
		c.Warn(advice.Wrap(warning, advice.WorkAsOwner.With(name, record.ShellWord(dir))))
	})}
}

// lockWatch tells of each taking of the writers' lock.
type lockWatch struct {
	disk.FS
	locked func()
}

func (w lockWatch) Lock(name string) (func(), error) {
	unlock, err := w.FS.Lock(name)
	if err == nil {
		w.locked()
	}
	return unlock, err
}
