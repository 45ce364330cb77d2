package archivetest

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	ocfl "github.com/srerickson/ocfl-go"

	"archivefs/internal/test/testenv"
)

// ValidateOCFL has an independent validator check every object, and find each by its id. It returns their number.
func (e *Env) ValidateOCFL() (count int) {
	t := e.T
	t.Helper()
	fsys := ocfl.DirFS(e.Path("objects"))
	root, err := ocfl.NewRoot(t.Context(), fsys, ".")
	testenv.Check(t, err)
	for object, err := range root.Objects(t.Context()) {
		testenv.Check(t, err)
		result := ocfl.ValidateObject(t.Context(), fsys, object.Path())
		testenv.Check(t, result.Err())
		for _, warning := range result.WarnErrors() {
			if !strings.Contains(warning.Error(), "sha256") { // W004 prefers SHA-512
				t.Errorf("%s: %v", object.Path(), warning)
			}
		}
		if path, err := root.ResolveID(object.ID()); path != object.Path() {
			t.Errorf("the layout puts %s at %s (%v)", object.Path(), path, err)
		}
		count++
	}
	// E073, which that validator does not look for.
	testenv.Check(t, filepath.WalkDir(e.Path("objects"), func(path string, entry fs.DirEntry, err error) error {
		if entries, _ := os.ReadDir(path); err == nil && entry.IsDir() && len(entries) == 0 {
			t.Errorf("%s is an empty folder", path)
		}
		return err
	}))
	return count
}
