package fsview

import (
	"os"
	"path/filepath"
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// namesIn returns the names to write children under in a folder on disk: their own if it can hold them, and otherwise portable ones.
func namesIn(dest string, children []Child) ([]string, error) {
	names := make([]string, len(children))
	for i, child := range children {
		names[i] = child.Name
	}
	portable := record.PortableNames(names)
	if slices.Equal(names, portable) {
		return names, nil
	}
	trial := disk.PartialName(filepath.Join(dest, "trial"))
	if err := os.Mkdir(trial, 0o700); err != nil {
		return nil, err
	}
	if !holdsNames(trial, names) {
		names = portable
	}
	return names, os.RemoveAll(trial)
}

// holdsNames tries names in an empty folder. A filesystem may refuse one, take it for another, or change it in silence.
func holdsNames(dir string, names []string) bool {
	// One that refuses a colon is meant for Windows, though its driver here may take names that Windows cannot open.
	colon := filepath.Join(dir, "a:b")
	if os.Mkdir(colon, 0o700) != nil || os.Remove(colon) != nil {
		return false
	}
	for _, name := range names {
		file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil || file.Close() != nil {
			return false
		}
	}
	entries, err := os.ReadDir(dir)
	sorted := slices.Sorted(slices.Values(names))
	return err == nil && slices.EqualFunc(entries, sorted, func(e os.DirEntry, name string) bool { return e.Name() == name })
}
