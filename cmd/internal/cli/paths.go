package cli

import (
	"os"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
)

// OtherStore returns the place of a replica or a backup that the user has named, which must be apart from the archive's.
func OtherStore(a *archive.Archive, location string) (disk.FS, error) {
	fsys, err := StoreAt(location)
	if err != nil {
		return nil, err
	}
	return fsys, a.Apart(fsys)
}

// OpenSource opens a store that the user has named to repair an archive from.
func OpenSource(a *archive.Archive, location string) (archive.Source, error) {
	fsys, err := OtherStore(a, location)
	if err != nil {
		return archive.Source{}, err
	}
	return archive.OpenSource(fsys)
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
