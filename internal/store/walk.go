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
	if flat, ok := disk.AsFlat(s.fs); ok {
		return nil, w.walkFlat(flat)
	}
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
		if err := w.visit(path.Join(dir, entry.Name()), entry.IsDir()); err != nil {
			return err
		}
	}
	return nil
}

// walkFlat visits what walk would, from one listing of all the files.
func (w *objectWalk) walkFlat(flat disk.Flat) error {
	visited := "" // the last folder that was, with its slash
	return flat.WalkFiles(objectsDir, func(file string, _ fs.FileInfo) error {
		if visited != "" && strings.HasPrefix(file, visited) {
			return nil
		}
		for end := len(objectsDir) + 1; end < len(file); end++ {
			if file[end] == '/' && !w.enters(file[:end]) {
				visited = file[:end+1]
				return w.visit(file[:end], true)
			}
		}
		return w.visit(file, false)
	})
}

// isFixed reports whether a name is that of one of the storage root's files, or of a folder above one.
func (w *objectWalk) isFixed(name string) bool {
	return slices.ContainsFunc(w.fixed, func(f fixedFile) bool { return f.path == name || strings.HasPrefix(f.path, name+"/") })
}

func (w *objectWalk) enters(dir string) bool { return w.isFixed(dir) || tuplePattern.MatchString(dir) }

func (w *objectWalk) visit(name string, isDir bool) error {
	switch {
	case isDir && w.enters(name):
		return w.walk(name)
	case isDir && objectPattern.MatchString(name):
		return w.object(name)
	case w.isFixed(name) || path.Base(name) == "lost+found":
		return nil
	}
	return w.stray(name)
}

// Claim prepares the adoption of an object that is in place: the next Append makes its name durable.
func (tx *Tx) Claim(key string) { tx.touched(ObjectDir(key)) }

// Has reports whether there is a folder for the object with a key.
func (s *Store) Has(key string) bool {
	return s.findFolder(ObjectDir(key)) == nil
}

// findFolder fails for a folder that is absent. In a bucket, a listing says so in one request and Stat in two.
func (s *Store) findFolder(name string) (err error) {
	if s.fs.MovesWhole() {
		_, err = s.fs.Stat(name)
	} else {
		_, err = s.fs.ReadDir(name)
	}
	return err
}
