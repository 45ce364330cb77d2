package fsview

import (
	"io/fs"
	"slices"
)

// Refusal is the error for something that exists and is closed to the view's audience.
// It reads as Err does, so that its text gives nothing away.
type Refusal struct {
	// ID is the package's.
	ID string
	// Err is what the caller is to be told.
	Err error
}

func (r *Refusal) Error() string { return r.Err.Error() }

func (r *Refusal) Unwrap() error { return r.Err }

// partlyHidden is a folder of a package from which some closed children were left out.
type partlyHidden struct {
	Dir
	id     string
	hidden []string
}

func (d partlyHidden) Lookup(name string) (Node, error) {
	if slices.Contains(d.hidden, name) {
		return nil, &Refusal{ID: d.id, Err: fs.ErrNotExist}
	}
	return d.Dir.Lookup(name)
}
