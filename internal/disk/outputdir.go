package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"archivefs/internal/lang"
)

// OutputDir is a folder for the user that appears whole or not at all.
type OutputDir struct{ partial, name string }

// NewOutputDir begins a folder. It fails, now or at Commit, if the name is taken by anything but an empty folder.
// Discard must be called, also after Commit.
func NewOutputDir(name string) (*OutputDir, error) {
	name = Resolve(name)
	if entries, err := os.ReadDir(name); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, ErrOutputExists(name)
	}
	o := &OutputDir{PartialName(name), name}
	if err := os.Mkdir(o.partial, 0o777); err != nil {
		return nil, lang.Errorf("writing %s: %w", name, errors.Unwrap(err))
	}
	return o, nil
}

// Name returns where the unfinished folder is.
func (o *OutputDir) Name() string { return o.partial }

// Add writes and syncs a new file at a slash-separated path within the folder.
func (o *OutputDir) Add(name string, _ int64, write func(io.Writer) error) error {
	return o.AddWithMode(name, 0o666, write)
}

// AddWithMode is Add for a file that others must not read.
func (o *OutputDir) AddWithMode(name string, mode fs.FileMode, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) {
		return lang.Errorf("the name %q leads out of the folder", name)
	}
	name = filepath.Join(o.partial, name)
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// Commit gives the folder its name.
func (o *OutputDir) Commit() error {
	if info, err := os.Lstat(o.name); err == nil && (!info.IsDir() || os.Remove(o.name) != nil) {
		return ErrOutputExists(o.name)
	}
	return os.Rename(o.partial, o.name)
}

// Discard removes what is left of the unfinished folder.
func (o *OutputDir) Discard() { _ = os.RemoveAll(o.partial) }
