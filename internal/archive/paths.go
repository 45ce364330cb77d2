package archive

import (
	"archivefs/internal/disk"
)

// PathError is the error for a path that would put something into a store, or one store into another.
type PathError struct{ Path, Reason string }

func (e *PathError) Error() string { return e.Path + " " + e.Reason }

// Outside refuses to write any of the named files into the store at a path. An empty name is no file.
func Outside(storePath string, names ...string) error {
	for _, name := range names {
		if name != "" && disk.Contains(storePath, name) {
			return &PathError{name, "is inside the store: choose a place outside it"}
		}
	}
	return nil
}

// Outside refuses to write any of the named files into the store.
func (a *Archive) Outside(names ...string) error { return Outside(a.Path(), names...) }

// Apart refuses another store that is this one, or is in or around it.
func (a *Archive) Apart(fsys disk.FS) error {
	other := fsys.Path(".")
	if disk.Contains(a.Path(), other) || disk.Contains(other, a.Path()) {
		return &PathError{other, "is the store itself, or is in or above it: give a folder apart from it"}
	}
	return nil
}
