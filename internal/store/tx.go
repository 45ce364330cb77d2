package store

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// Tx is the right to change a store. Only one exists at a time, across all processes.
// Readers take no lock: every change is a rename or an appended line.
type Tx struct {
	*Store
	// unsynced has the folders whose new names must be durable before the next event says so.
	unsynced map[string]bool
	// installed has the workspace of each object that awaits its event.
	installed []*Workspace
	// quarantine is its folder there, once it has one.
	quarantine string
}

// Update waits for the store's lock and runs change.
func (s *Store) Update(change func(*Tx) error) error {
	// In a copy of a store, a linked log is the original's, and must not get the copy's events.
	if s.HasLinkedLog() {
		return advice.Wrap(lang.Errorf("%w, since %s is a symbolic link", ErrReadOnly, s.fs.Path(logDir)), advice.ReplaceLink)
	}
	err := s.fs.MkdirAll(stagingDir)
	var unlock func()
	if err == nil {
		unlock, err = s.fs.Lock(lockFile)
	}
	if disk.IsReadOnly(err) {
		return fmt.Errorf("%w (%w)", ErrReadOnly, err)
	} else if err != nil {
		return err
	}
	defer unlock()
	s.turns.Add(1)
	defer s.turns.Add(1)
	return change(&Tx{Store: s, unsynced: map[string]bool{}})
}

// touched notes a new name. Every folder above it is noted too, because a process
// that was killed may have made one of them and not lived to sync it.
func (tx *Tx) touched(name string) {
	for name != "." {
		name = path.Dir(name)
		tx.unsynced[name] = true
	}
}

func (tx *Tx) sync() error {
	err := tx.fs.Sync(slices.Collect(maps.Keys(tx.unsynced))...)
	if err == nil {
		clear(tx.unsynced)
	}
	return err
}

// syncUp makes a name durable now.
func (tx *Tx) syncUp(name string) error {
	tx.touched(name)
	return tx.sync()
}

// nextFile is where a transaction writes a small file before it has its name.
const nextFile = stagingDir + "/next"

// put makes a small file appear whole. One that is there goes to quarantine.
func (tx *Tx) put(name string, data []byte) error {
	if err := tx.fs.RemoveAll(nextFile); err != nil {
		return err
	}
	if err := disk.WriteFile(tx.fs, nextFile, data); err != nil {
		return err
	}
	return tx.replace(nextFile, name)
}

// place syncs a finished file and renames it to its name.
func (tx *Tx) place(temporary, name string) error {
	if err := tx.fs.Sync(temporary); err != nil {
		return err
	}
	if err := tx.fs.MkdirAll(path.Dir(name)); err != nil {
		return err
	}
	tx.touched(name)
	return tx.fs.Rename(temporary, name)
}
