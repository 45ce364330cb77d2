package store

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Init makes a store in an empty folder. It finishes one that was begun, and leaves a whole one alone.
func Init(fsys disk.FS, now func() time.Time) (s *Store, created bool, err error) {
	if s, err := Open(fsys, now); !errors.Is(err, ErrNoStore) {
		return s, false, err
	}
	if err := fsys.MkdirAll("."); err != nil {
		return nil, false, err
	}
	entries, err := fsys.ReadDir(".")
	if err != nil {
		return nil, false, err
	}
	begun := len(entries) == 0
	if _, err := fsys.Stat(stagingDir); err == nil {
		begun = true
	}
	for _, entry := range entries {
		if name := entry.Name(); name != "lost+found" && (!begun || !slices.Contains(topNames, name)) {
			return nil, false, lang.Errorf("%s already has %q in it: give an empty folder for a new store", fsys.Path("."), name)
		}
	}
	s = &Store{Info: Info{Format: FirstFormat, ID: newUUID()}, fs: fsys, now: now}
	return s, true, s.Update(func(tx *Tx) error { return tx.initialise() })
}

// initialise writes store.json last: until then the folder is not a store.
func (tx *Tx) initialise() error {
	creation := tx.creation()
	if creation != nil {
		tx.Info = creation.Info
	} else if t, err := tx.tail(); err != nil || t.Hash != "" || t.damaged > 0 {
		return cmp.Or(err, lang.Errorf("%s has a store's log, but its first event and %s are lost: restore either from a backup", tx.Path(), infoFile))
	}
	// staging/ is what tells a store that was begun from somebody's folder.
	if err := tx.syncUp(stagingDir); err != nil {
		return err
	}
	if err := tx.fs.MkdirAll(trustDir); err != nil {
		return err
	}
	files := tx.fixedFiles()
	made := &Creation{Info: tx.Info}
	for _, f := range files {
		made.Files = append(made.Files, Expected{Path: f.path, SHA256: record.Sum(f.data)})
	}
	for _, f := range files {
		if f.path == infoFile && creation == nil {
			if _, err := tx.Append(Event{Type: TypeCreation, Outcome: Success, Creation: made}); err != nil {
				return err
			}
		}
		if f.path == infoFile && tx.logsUpgrade() {
			f.data = indented(tx.upgraded())
		}
		if _, err := tx.fs.Stat(f.path); disk.IsAbsent(err) {
			if err := tx.put(f.path, f.data); err != nil {
				return err
			}
		}
	}
	if err := tx.syncUp(infoFile); err != nil {
		return err
	}
	// The folder may be new itself. Its parent may be closed to this user, who then cannot have made it.
	if err := tx.fs.Sync(".."); !disk.IsReadOnly(err) {
		return err
	}
	return nil
}

type fixedFile struct {
	path string
	data []byte
}

// fixedFiles returns the files that init writes and nothing changes.
func (s *Store) fixedFiles() []fixedFile {
	return slices.Concat([]fixedFile{{readmeFile, readme}}, storageRootFiles(), []fixedFile{{infoFile, indented(s.Info)}})
}

func newUUID() string {
	var b [16]byte
	_, _ = rand.Read(b[:]) // never fails
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}
