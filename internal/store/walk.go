package store

import (
	"errors"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/disk"
)

var (
	tuplePattern  = regexp.MustCompile(`^objects(/[0-9a-f]{2}){1,2}$`)
	objectPattern = regexp.MustCompile(`^objects(/[0-9a-f]{2}){2}/[0-9a-f]{64}$`)
)

// WalkObjects calls object with the folder of each object, and stray with anything else under objects/ that does not
// belong there. It does not look inside objects. It goes on past folders that cannot be listed, and returns why as unlisted.
func (s *Store) WalkObjects(object, stray func(name string) error) (unlisted []error, err error) {
	if _, err := s.fs.Stat(objectsDir); disk.IsAbsent(err) {
		return nil, nil // each object that the log names is then reported as missing
	}
	w := objectWalk{fs: s.fs, fixed: storageRootFiles(), object: object, stray: stray}
	err = w.walk(objectsDir)
	return w.unlisted, err
}

type objectWalk struct {
	fs            disk.FS
	fixed         []fixedFile
	object, stray func(name string) error
	unlisted      []error
}

func (w *objectWalk) walk(dir string) error {
	entries, err := w.fs.ReadDir(dir)
	if errors.Is(err, disk.ErrUnavailable) {
		return err
	}
	if err != nil && !disk.IsAbsent(err) {
		w.unlisted = append(w.unlisted, err)
	}
	for _, entry := range entries {
		if err := w.visit(path.Join(dir, entry.Name()), entry); err != nil {
			return err
		}
	}
	return nil
}

func (w *objectWalk) visit(name string, entry fs.DirEntry) error {
	isFixed := slices.ContainsFunc(w.fixed, func(f fixedFile) bool { return f.path == name || strings.HasPrefix(f.path, name+"/") })
	switch {
	case entry.IsDir() && (isFixed || tuplePattern.MatchString(name)):
		return w.walk(name)
	case entry.IsDir() && objectPattern.MatchString(name):
		return w.object(name)
	case isFixed || entry.Name() == "lost+found":
		return nil
	}
	return w.stray(name)
}

// Claim prepares the adoption of an object that is in place: the next Append makes its name durable.
func (tx *Tx) Claim(key string) { tx.touched(ObjectDir(key)) }

// Has reports whether there is a folder for the object with a key.
func (s *Store) Has(key string) bool {
	_, err := s.fs.Stat(ObjectDir(key))
	return err == nil
}
