package disk

import "io/fs"

// Flat is an FS that lists everything below a folder more cheaply than Walk would.
type Flat interface {
	// WalkFiles calls visit for each file below dir, of which there may be none. The files of one folder come together.
	WalkFiles(dir string, visit func(name string, info fs.FileInfo) error) error
}

// AsFlat reports whether fsys is Flat, also behind ReadOnly.
func AsFlat(fsys FS) (Flat, bool) {
	if wrapper, ok := fsys.(readOnly); ok {
		return AsFlat(wrapper.FS)
	}
	flat, ok := fsys.(Flat)
	return flat, ok
}

// Tagged is a listed file whose tag changes whenever its bytes do.
type Tagged interface {
	// ETag is empty if the listing gave none.
	ETag() string
}
