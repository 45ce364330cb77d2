package fsview

import (
	"bytes"
	"errors"
	"io/fs"
	"path"
	"syscall"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// entryFile is a file whose bytes come from an object.
type entryFile struct {
	attr      Attr
	builder   *builder
	name      string
	content   record.Content
	encrypted bool
}

func (f *entryFile) Attr() Attr { return f.attr }

// Stored is a file whose bytes come from a package.
type Stored interface {
	// Origin returns the package's id, and the file's path from the top of the tree.
	Origin() (id, path string)
}

func (f *entryFile) Origin() (string, string) {
	return f.builder.held.ID, path.Join(f.builder.at, f.name)
}

func (f *entryFile) Xattrs() ([]Xattr, error) {
	return f.builder.view.xattrs(f.builder.held.ID, f.builder.n, f.content.SHA256)
}

func (f *entryFile) Open() (Handle, error) {
	// Someone who is already inside a package's folder passes no look-up of the package, which may since have been closed.
	view := f.builder.view
	if !f.attr.Closed && !view.audience.ReadsClosed() {
		p, err := view.lookUp(f.builder.held.ID)
		if err != nil {
			return nil, absent(err)
		}
		if !view.audience.Reads(p) {
			return nil, &Refusal{ID: p.ID, Err: fs.ErrPermission}
		}
	}
	return entryHandle{f.builder.object.OpenFile(f.content), f.builder}, nil
}

type entryHandle struct {
	*archive.File
	builder *builder
}

func (h entryHandle) ReadAt(p []byte, offset int64) (n int, err error) {
	view := h.builder.view
	if view.OnRead != nil {
		view.OnRead()
	}
	err = view.guarded(h.builder.held, func() (err error) {
		n, err = h.File.ReadAt(p, offset)
		return err
	})
	return n, err
}

// guarded runs a read of an object, and hands it to OnDamage if it meets any.
func (v *View) guarded(o index.Object, read func() error) error {
	err := read()
	_, damaged := errors.AsType[*store.Damage](err)
	if !damaged && !errors.Is(err, syscall.EIO) || v.OnDamage == nil {
		return err
	}
	defer v.packages.Remove(o.ID) // its verdict has changed
	return v.OnDamage(o, read)
}

// textFile is a file made for the view.
type textFile struct {
	attr Attr
	text []byte
}

func (f textFile) Attr() Attr { return f.attr }

func (f textFile) Open() (Handle, error) { return textHandle{bytes.NewReader(f.text)}, nil }

type textHandle struct{ *bytes.Reader }

func (textHandle) Close() {}

// lostFile stands for the files of an object that cannot be listed.
type lostFile struct {
	attr Attr
	err  error
}

func (f lostFile) Attr() Attr {
	f.attr.Gen++    // not the file that it stands for
	f.attr.Size = 1 // rsync does not open an empty file
	return f.attr
}

func (f lostFile) Open() (Handle, error) { return nil, f.err }
