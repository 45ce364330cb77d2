package archive

import (
	"io"
	"path"
	"path/filepath"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// received is a package on the user's disk.
type received struct {
	path   string
	folder bool
	files  []receivedFile
	// refusal is why it cannot be taken, whatever is waived; err is why it could not be looked at.
	refusal *record.Finding
	err     error
	// findings and rights are those of the container that it came in.
	findings []record.Finding
	rights   record.Rights
}

type receivedFile struct {
	// name is the path within the package, as text; rawName is that as the disk spells it.
	name, rawName string
	path          string
	size          int64
	// enclosed and sha256 are set instead of path for a file in a container.
	enclosed func() io.ReaderAt
	sha256   string
}

func (f receivedFile) data() io.ReaderAt {
	if f.enclosed != nil {
		return f.enclosed()
	}
	return disk.File(f.path)
}

func (f receivedFile) digest() (string, error) {
	if f.enclosed != nil {
		return f.sha256, nil
	}
	return disk.Digest(f.path)
}

func (r *received) size() (total int64) {
	for _, f := range r.files {
		total += f.size
	}
	return total
}

// name returns the package's own file or folder name, as text.
func (r *received) name() string {
	absolute, _ := filepath.Abs(r.path)
	return storableName(filepath.Base(absolute))
}

// parts returns where an object has each of the package's files.
func (r *received) parts() []store.Part {
	folder := store.PackageDir
	if r.folder {
		folder = path.Join(folder, r.name())
	}
	paths := make([]string, len(r.files))
	for i, f := range r.files {
		paths[i] = path.Join(folder, f.name)
	}
	return store.PortableParts(paths...)
}

// storableName decodes each part of a path. CP949 grows by half in UTF-8, so a part may have to lose its middle.
func storableName(raw string) string {
	parts := strings.Split(raw, "/")
	for i, part := range parts {
		parts[i] = record.DecodeName(part)
	}
	return record.ShortenPath(strings.Join(parts, "/"))
}

// source presents the package where it lies.
func (r *received) source() record.Source {
	src := record.Source{Folder: r.folder, Derived: &record.Derived{}}
	for i, f := range r.files {
		src.Files = append(src.Files, record.File{Part: i + 1, Name: f.name, Size: f.size, Data: f.data()})
	}
	return src
}

func (r *received) refuse(code record.Code, where, reason string) {
	r.refusal = new(record.Newf(record.Error, code, where, "%s", reason))
}
