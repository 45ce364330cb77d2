package store

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"archivefs/internal/disk"
)

// Install puts a staged object in place. A new one appears by one rename. Over one that is there
// it goes file by file, each old file being kept in quarantine, so that no crash leaves less than
// there was. The next Append, which must have its event, makes it durable.
func (tx *Tx) Install(st *Staged) error {
	if err := st.workspace.Sync(st); err != nil {
		return err
	}
	st.workspace.noteInstalled(st)
	dir := ObjectDir(st.Admission.Object)
	top := ""
	for name := dir; name != objectsDir && (name == dir || tx.fs.MovesWhole()); name = path.Dir(name) {
		if err := tx.findFolder(name); disk.IsAbsent(err) {
			top = name
		} else if err != nil {
			return err
		}
	}
	if top == "" {
		return tx.overlay(st, dir)
	}
	if st.partial {
		return &Damage{File: dir, Missing: true}
	}
	if err := tx.fs.MkdirAll(objectsDir); err != nil {
		return err
	}
	st.workspace.unlogged.Add(1)
	tx.installed = append(tx.installed, st.workspace)
	tx.touched(dir)
	if tx.fs.MovesWhole() {
		return tx.fs.Rename(st.nameFor(top), top)
	}
	// The inventory goes last, and says that the rest is there.
	last := path.Join(st.top, inventoryFile)
	if err := tx.fs.Rename(path.Join(st.dir, inventoryFile), last); err != nil {
		return err
	}
	if err := tx.fs.Rename(st.dir, dir); err != nil {
		return err
	}
	// Unlike Rename, Link does not first ask for a file to replace.
	if err := tx.fs.Link(last, path.Join(dir, inventoryFile)); err != nil {
		return err
	}
	return tx.fs.RemoveAll(last)
}

func (tx *Tx) overlay(st *Staged, dir string) error {
	var files []string
	wanted := map[string]bool{}
	err := disk.Walk(tx.fs, st.dir, func(name string, entry fs.DirEntry) error {
		name = strings.TrimPrefix(name, st.dir+"/")
		if wanted[path.Join(dir, name)] = true; !entry.IsDir() {
			files = append(files, name)
		}
		return nil
	})
	// The records go first, and the files that describe them last.
	depth := func(name string) int {
		if name == inventoryFile {
			return -1
		}
		return strings.Count(name, "/")
	}
	slices.SortStableFunc(files, func(a, b string) int { return depth(b) - depth(a) })
	for i := 0; err == nil && i < len(files); i++ {
		err = tx.replace(path.Join(st.dir, files[i]), path.Join(dir, files[i]))
	}
	if err != nil || st.partial {
		return err
	}
	if err := tx.sync(); err != nil {
		return err
	}
	return disk.Walk(tx.fs, dir, func(name string, _ fs.DirEntry) error {
		if wanted[name] {
			return nil
		}
		if err := tx.setAside(name); err != nil {
			return err
		}
		return fs.SkipDir
	})
}

// replace renames a finished file to its name. What was there is first made safe in quarantine.
func (tx *Tx) replace(finished, name string) error {
	info, err := tx.fs.Stat(name)
	switch {
	case disk.IsAbsent(err):
		err = nil
	case err == nil && info.Mode().IsRegular():
		err = tx.keepAside(name, info.Size())
	case err == nil:
		err = tx.setAside(name)
	}
	if err != nil {
		return err
	}
	return tx.place(finished, name)
}

// quarantined makes a place for something that is replaced, in a folder of this transaction's.
func (tx *Tx) quarantined(name string) (string, error) {
	if tx.quarantine == "" {
		tx.quarantine = path.Join(quarantineDir, tx.Now().Format("20060102T150405Z")+"-"+newUUID()[:8])
	}
	to := path.Join(tx.quarantine, name)
	return to, tx.fs.MkdirAll(path.Dir(to))
}

// keepAside gives a file a second name in quarantine, or where links are not to be had, a copy.
func (tx *Tx) keepAside(name string, size int64) error {
	to, err := tx.quarantined(name)
	if err != nil {
		return err
	}
	if linkErr := tx.fs.Link(name, to); linkErr != nil {
		if err := tx.salvage(name, to, size); err != nil {
			return errors.Join(linkErr, err)
		}
		if err := tx.fs.Sync(to); err != nil {
			return err
		}
	}
	return tx.syncUp(to)
}

// setAside moves a file or folder to quarantine. Only a disposal deletes anything.
func (tx *Tx) setAside(name string) error {
	to, err := tx.quarantined(name)
	if err != nil {
		return err
	}
	if err := tx.syncUp(to); err != nil {
		return err
	}
	tx.touched(name)
	tx.touched(to)
	return tx.fs.Rename(name, to)
}
