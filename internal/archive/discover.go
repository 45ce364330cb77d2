package archive

import (
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// maxFolderDepth bounds the nesting within a folder package.
const maxFolderDepth = 64

// single returns the one package at a path.
func single(path string) *received {
	for r := range discover([]string{path}, "") {
		if r.path == path {
			return r
		}
		break
	}
	r := &received{path: path}
	r.refuse(record.Malformed, "folder", "it is not itself "+format.AnyOf(all.Implementing[format.Folder]())+" package")
	return r
}

// discover yields the packages at and below the paths, in order. Every file in a tree is
// taken for a package, except what file managers leave: one that has rotted past
// recognition must be reported, not passed over. skip is a folder not to enter, or "".
func discover(paths []string, skip string) iter.Seq[*received] {
	return func(yield func(*received) bool) {
		d := discovery{yield: yield}
		d.skip, _ = os.Stat(skip)
		for _, name := range paths {
			if !d.visit(name, true) {
				return
			}
		}
	}
}

type discovery struct {
	yield func(*received) bool
	skip  fs.FileInfo
	found int
}

func (d *discovery) emit(r *received) bool {
	d.found++
	return d.yield(r)
}

func (d *discovery) visit(name string, given bool) bool {
	r := &received{path: name}
	info, err := os.Stat(name)
	switch link, _ := os.Lstat(name); {
	case err != nil:
		r.err = err
	case info.Mode().IsRegular():
		r.files = []receivedFile{{name: r.name(), rawName: filepath.Base(name), path: name, size: info.Size()}}
	case !info.IsDir():
		r.refuse(record.Malformed, "content", "it is not a regular file or a folder")
	case !given && link != nil && link.Mode()&fs.ModeSymlink != 0:
		r.err = lang.Errorf("it is a symbolic link to a folder, which is followed only when given by name")
	case d.skip != nil && os.SameFile(info, d.skip):
		if !given {
			return true
		}
		r.err = lang.Errorf("it is the store itself")
	default:
		return d.visitFolder(r, given)
	}
	return d.emit(r)
}

func (d *discovery) visitFolder(r *received, given bool) bool {
	entries, err := os.ReadDir(r.path)
	if r.err = err; err != nil {
		return d.emit(r)
	}
	marked := folderFormat(r.path, entries)
	if marked != nil {
		r.folder = true
		r.err = r.listFolder(marked.MaxMembers())
		return d.emit(r)
	}
	before := d.found
	for _, entry := range entries {
		if !record.IsLitter(entry.Name()) && !d.visit(filepath.Join(r.path, entry.Name()), false) {
			return false
		}
	}
	if given && d.found == before {
		r.refuse(record.Malformed, "folder", "there is no package in it")
		return d.emit(r)
	}
	return true
}

// folderFormat returns the format that one of a folder's files marks it as a package of, or nil.
// It asks the formats in the order of recognition.
func folderFormat(dir string, entries []fs.DirEntry) format.Folder {
	for _, f := range slices.Backward(all.Implementing[format.Folder]()) {
		for _, entry := range entries {
			if !entry.IsDir() && f.MarksFolder(entry, disk.File(filepath.Join(dir, entry.Name()))) {
				return f
			}
		}
	}
	return nil
}

func (r *received) listFolder(maxMembers int) error {
	names := map[string]bool{}
	err := disk.Walk(disk.Dir(r.path), ".", func(raw string, entry fs.DirEntry) error {
		name := storableName(raw)
		switch {
		case names[name]:
			r.refuse(record.Malformed, name, "two files have this name, in different encodings")
		case len(names) >= maxMembers:
			r.refuse(record.Limit, "folder", fmt.Sprintf("it passes the limit of %d members", maxMembers))
		case strings.Count(raw, "/") > maxFolderDepth:
			r.refuse(record.Limit, path.Dir(name), fmt.Sprintf("folders nest deeper than the limit of %d", maxFolderDepth))
		case entry.Type()&fs.ModeSymlink != 0:
			r.refuse(record.Malformed, name, "it is a symbolic link, and a package must hold its own files")
		case !entry.IsDir() && !entry.Type().IsRegular():
			r.refuse(record.Malformed, name, "it is not a regular file")
		}
		if names[name] = true; r.refusal != nil {
			return fs.SkipAll
		}
		if entry.IsDir() {
			return nil
		}
		info, err := entry.Info()
		if err == nil {
			r.files = append(r.files, receivedFile{name: name, rawName: raw, path: filepath.Join(r.path, raw), size: info.Size()})
		}
		return err
	})
	if r.refusal != nil {
		return nil
	}
	return err
}
