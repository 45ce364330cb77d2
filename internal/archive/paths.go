package archive

import (
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// PathError is the error for a path that would put something into a store, or one store into another.
type PathError struct {
	Path string
	// Reason names the path.
	Reason lang.Phrase
}

func (e *PathError) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e *PathError) In(l lang.Language) string {
	return e.Reason.In(l)
}

// Outside refuses to write any of the named files into the store at a path. An empty name is no file.
func Outside(storePath string, names ...string) error {
	for _, name := range names {
		if name != "" && disk.Contains(storePath, name) {
			return &PathError{name, lang.Phrasef("%s is inside the store: choose a place outside it", name)}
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
		return &PathError{other, lang.Phrasef("%s is the store itself, or is in or above it: give a folder apart from it", other)}
	}
	return nil
}
