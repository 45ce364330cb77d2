package disk

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"archivefs/internal/lang"
)

// Output is a file for the user that appears whole or not at all.
type Output struct {
	*os.File
	name    string
	replace bool
}

// PartialName returns a hidden name beside a path, for work that is not finished.
func PartialName(name string) string {
	return filepath.Join(filepath.Dir(name), ".archivefs-partial-"+rand.Text()[:10])
}

// ErrOutputExists returns the error for a name that is taken.
func ErrOutputExists(name string) error {
	return lang.Errorf("%s: %w, and is not replaced", name, fs.ErrExist)
}

// NewOutput begins a file. Unless replace is set it fails, now or at Commit, if the name is taken.
// Discard must be called, also after Commit.
func NewOutput(name string, replace bool) (*Output, error) {
	if info, err := os.Lstat(name); err == nil && (!replace || info.IsDir()) {
		return nil, ErrOutputExists(name)
	}
	f, err := os.OpenFile(PartialName(name), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, lang.Errorf("writing %s: %w", name, pathErr.Err)
	}
	return &Output{f, name, replace}, err
}

// Commit syncs the file and gives it its name.
func (o *Output) Commit() error {
	if err := errors.Join(o.Sync(), o.Close()); err != nil {
		return err
	}
	if !o.replace {
		// A link, unlike a rename, fails on a name that is taken. Not every filesystem has links.
		if err := os.Link(o.Name(), o.name); err == nil {
			return nil
		} else if _, statErr := os.Lstat(o.name); statErr == nil {
			return ErrOutputExists(o.name)
		}
	}
	return os.Rename(o.Name(), o.name)
}

// Discard removes what is left of the unfinished file.
func (o *Output) Discard() {
	_ = o.Close()
	_ = os.Remove(o.Name())
}

// Bytes returns what writes data.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// WriteOutput writes a whole Output.
func WriteOutput(name string, replace bool, write func(io.Writer) error) error {
	out, err := NewOutput(name, replace)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := write(out); err != nil {
		return err
	}
	return out.Commit()
}
