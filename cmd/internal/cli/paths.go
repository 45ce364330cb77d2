package cli

import (
	"os"
	"strings"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store"
	"archivefs/internal/store/s3"
)

// Outside refuses to write any of the named files into a store. An empty name is no file.
func Outside(s *store.Store, names ...string) error {
	for _, name := range names {
		if name != "" && disk.Contains(s.Path(), name) {
			return Usagef("%s is inside the store: choose a place outside it", name)
		}
	}
	return nil
}

// Apart refuses another store that is the store itself, or is in or around it.
func Apart(s *store.Store, location string) error {
	fsys, err := StoreAt(location)
	if err != nil {
		return err
	}
	if other := fsys.Path("."); disk.Contains(s.Path(), other) || disk.Contains(other, s.Path()) {
		return Usagef("%s is the store itself, or is in or above it: give a folder apart from it", other)
	}
	return nil
}

// OpenSource opens a store to repair from. Nothing is ever written to it, and it needs no index.
func OpenSource(dir string) (*store.Store, error) {
	fsys, err := StoreAt(dir)
	if err != nil {
		return nil, err
	}
	return store.OpenDamaged(disk.ReadOnly(fsys), time.Now)
}

// StoreAt returns the folder or the bucket that the user has named.
func StoreAt(location string) (disk.FS, error) {
	if !strings.HasPrefix(location, s3.Scheme) {
		return disk.Dir(location), nil
	}
	config, err := s3.Parse(location, os.Getenv)
	if err != nil {
		return nil, Usagef("%w", err)
	}
	return s3.New(config), nil
}
