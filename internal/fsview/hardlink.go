package fsview

import (
	"io/fs"
	"os"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// storedFile names bytes by their place in an object. Equal bytes in another place are read too, since they may be damaged.
type storedFile struct {
	admission, sha256 string
	part              int
	span              record.Span
	encrypted         bool
}

func (f *entryFile) stored() storedFile {
	return storedFile{f.builder.held.Admission, f.content.SHA256, f.content.At.Part, f.content.At.Span, f.encrypted}
}

// writtenCopy is a stored file that has been verified and written.
type writtenCopy struct {
	path   string
	info   fs.FileInfo
	logged store.DisseminatedFile
}

// remember notes a copy for later paths to link to.
func (x *Extraction) remember(entry *entryFile, path string, logged store.DisseminatedFile) {
	info, err := os.Lstat(path)
	if err != nil {
		return
	}
	if x.copies == nil {
		x.copies = map[storedFile]writtenCopy{}
	}
	x.copies[entry.stored()] = writtenCopy{path, info, logged}
}

// link makes target a hard link to the entry's copy. It reports false if there is none, it has changed, or the destination refuses.
func (x *Extraction) link(entry *entryFile, target, name string) bool {
	earlier, ok := x.copies[entry.stored()]
	if !ok || !earlier.isUnchanged() || os.Link(earlier.path, target) != nil {
		return false
	}
	earlier.logged.Path = name
	x.count(entry.attr, earlier.logged)
	return true
}

func (c writtenCopy) isUnchanged() bool {
	now, err := os.Lstat(c.path)
	return err == nil && os.SameFile(now, c.info) && now.Size() == c.info.Size() && now.ModTime().Equal(c.info.ModTime())
}
