package store

import (
	"io/fs"
	"path"
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// MetadataFiles lists the store's files outside its objects and its log, given what it trusts and whether its log has an upgrade.
func (s *Store) MetadataFiles(trust []TrustChange, upgraded bool) []Expected {
	var files []Expected
	if creation := s.creation(); creation != nil {
		files = creation.Files
	} else {
		// README.txt differs between releases, so only the log can say what it should be.
		for _, f := range s.fixedFiles() {
			if f.path != readmeFile {
				files = append(files, Expected{f.path, record.Sum(f.data)})
			}
		}
	}
	// A crash may have come between the upgrade of store.json and its event.
	if upgraded || s.CurrentFormat() == FormatVersion {
		files = slices.DeleteFunc(files, func(f Expected) bool { return f.Path == infoFile })
		files = append(files, Expected{infoFile, record.Sum(indented(s.upgraded()))})
	}
	for _, t := range trust {
		files = append(files, Expected{t.File(), t.SHA256})
	}
	return files
}

// CheckMetadata checks the given files, and looks for strays outside objects/.
func (s *Store) CheckMetadata(files []Expected) *Condition {
	c := &Condition{}
	known := map[string]bool{}
	var names []string
	for _, f := range files {
		known[f.Path] = true
		names = append(names, f.Path)
		_, err := s.readVerified(f.Path, f.SHA256)
		c.note(err)
	}
	for dir, belongs := range map[string]func(name string) bool{
		".":        func(name string) bool { return slices.Contains(topNames, name) },
		logDir:     func(name string) bool { return segmentPattern.MatchString(path.Base(name)) },
		mirrorsDir: func(name string) bool { return mirrorPattern.MatchString(path.Base(name)) },
		trustDir:   func(name string) bool { return known[name] },
	} {
		entries, err := s.fs.ReadDir(dir)
		if !disk.IsAbsent(err) {
			c.note(err)
		}
		for _, entry := range entries {
			name := path.Join(dir, entry.Name())
			if !belongs(name) {
				c.Strays = append(c.Strays, name)
			} else if dir != "." && entry.Type()&fs.ModeSymlink != 0 {
				names = append(names, name)
			}
		}
	}
	slices.Sort(c.Strays)
	c.Links = s.metadataLinks(names)
	return c
}

// MendMetadata restores one of MetadataFiles from a source, or from this release's own copy if that has the right digest.
func (tx *Tx) MendMetadata(f Expected, sources []*Store) error {
	candidates := [][]byte{indented(tx.upgraded())}
	for _, s := range sources {
		data, _ := s.readVerified(f.Path, f.SHA256)
		candidates = append(candidates, data)
	}
	for _, fixed := range tx.fixedFiles() {
		candidates = append(candidates, fixed.data)
	}
	i := slices.IndexFunc(candidates, func(data []byte) bool { return record.Sum(data) == f.SHA256 })
	if i < 0 {
		return lang.Errorf("%w of %s", ErrNoSource, f.Path)
	}
	return tx.put(f.Path, candidates[i])
}
