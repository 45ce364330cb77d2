package disk

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"archivefs/internal/lang"
)

// RetainedError is Purge's error when the medium forbids removing some versions. All the others are gone.
type RetainedError struct {
	Name string
	// Until is the latest retain-until date among the versions that stay. It is zero for a legal hold, which has no date.
	Until time.Time
}

func (e *RetainedError) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e *RetainedError) In(l lang.Language) string {
	if e.Until.IsZero() {
		return l.Sprintf("%s is retained by Object Lock until its legal hold is lifted", e.Name)
	}
	return l.Sprintf("%s is retained by Object Lock until %s", e.Name, e.Until)
}

const wildcard = "*"

// Pattern is a name that Purge takes, element by element.
type Pattern []string

// ParsePattern refuses a name that could stand for the whole store, or lead out of it.
func ParsePattern(name string) (Pattern, error) {
	if !fs.ValidPath(name) || name == "." || name == wildcard {
		return nil, lang.Errorf("%q is not the name of a file or folder in the store: %w", name, fs.ErrInvalid)
	}
	p := Pattern(strings.Split(name, "/"))
	first := slices.Index(p, wildcard)
	if slices.Contains(p[first+1:], wildcard) {
		return nil, lang.Errorf("%q has more than one %q: %w", name, wildcard, fs.ErrInvalid)
	}
	return p, nil
}

// Cut returns the names before and after the wildcard. With none, before is the whole name.
func (p Pattern) Cut() (before, after string, found bool) {
	i := slices.Index(p, wildcard)
	if i < 0 {
		return path.Join(p...), "", false
	}
	return path.Join(p[:i]...), path.Join(p[i+1:]...), true
}

// Covers reports whether a name matches the pattern, or lies below one that does.
func (p Pattern) Covers(name string) bool {
	elements := strings.Split(name, "/")
	if len(elements) < len(p) {
		return false
	}
	for i, want := range p {
		if want != wildcard && want != elements[i] {
			return false
		}
	}
	return true
}

// Matches returns the existing names that Purge would remove.
func (d Dir) Matches(name string) ([]string, error) {
	candidates, err := d.expand(name)
	if err != nil {
		return nil, err
	}
	var matches []string
	for _, candidate := range candidates {
		_, err := d.Stat(candidate)
		if IsAbsent(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		matches = append(matches, candidate)
	}
	return matches, nil
}

// expand puts each entry of the wildcard's folder in its place.
func (d Dir) expand(name string) ([]string, error) {
	pattern, err := ParsePattern(name)
	if err != nil {
		return nil, err
	}
	before, after, found := pattern.Cut()
	if !found {
		return []string{name}, nil
	}
	entries, err := d.ReadDir(before)
	if err != nil && !IsAbsent(err) {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		names = append(names, path.Join(before, entry.Name(), after))
	}
	return names, nil
}

// Purge implements FS. A folder keeps no earlier versions.
func (d Dir) Purge(name string) error {
	matches, err := d.Matches(name)
	if err != nil {
		return err
	}
	for _, match := range matches {
		if err := d.RemoveAll(match); err != nil {
			return err
		}
	}
	return nil
}
