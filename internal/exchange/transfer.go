package exchange

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
)

// item is a file or a record of a transfer, with its package.
type item struct {
	*rows
	// path is empty for one that is not electronic, or whose package is missing.
	path string
}

// transfer is a transfer's lists, open to be read again beside its packages.
type transfer struct {
	*rowReader
	folder string
	// named has the packages that a row names, and spellings the folder's names by their keys once one has not been found.
	named     map[key]bool
	spellings map[key]string
}

func openTransfer(s *survey) *transfer {
	return &transfer{rowReader: newRowReader(s), folder: s.PackageDir(), named: map[key]bool{}}
}

// PackageDir returns the folder of a transfer's packages.
func (b *Batch) PackageDir() string {
	if upper := b.path(strings.ToUpper(PackageFolder)); !disk.Exists(b.path(PackageFolder)) && disk.Exists(upper) {
		return upper
	}
	return b.path(PackageFolder)
}

func nameKey(name string) key { return keyOf(record.FoldName(name)) }

// eachPackage visits the names in a folder of packages, in no order.
func eachPackage(folder string, visit func(name string)) error {
	dir, err := os.Open(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer dir.Close()
	for {
		names, err := dir.Readdirnames(1024)
		for _, name := range names {
			if !record.IsLitter(name) && !strings.HasPrefix(name, ".") {
				visit(name)
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// find returns the path of the package with a name, in any case, or "". A name cannot lead out of the folder.
func (x *transfer) find(name string) (string, error) {
	if name == "" || name[0] == '.' || strings.ContainsAny(name, `/\`) {
		return "", nil
	}
	info, err := os.Lstat(filepath.Join(x.folder, name))
	if errors.Is(err, fs.ErrNotExist) {
		if err = nil; x.spellings == nil {
			x.spellings = map[key]string{}
			err = eachPackage(x.folder, func(name string) { x.spellings[nameKey(name)] = name })
		}
		if name = x.spellings[nameKey(name)]; name == "" || err != nil {
			return "", err
		}
		info, err = os.Lstat(filepath.Join(x.folder, name))
	}
	if err != nil || !info.Mode().IsRegular() && !info.IsDir() {
		return "", err
	}
	return filepath.Join(x.folder, name), nil
}

// itemsOf returns a file, and then its records.
func (x *transfer) itemsOf(file int32) ([]item, error) {
	own, err := x.file(file)
	if err != nil {
		return nil, err
	}
	items := []item{{rows: own}}
	for _, n := range chain(x.files[file-1], x.records) {
		record, err := x.record(n)
		if err != nil {
			return nil, err
		}
		items = append(items, item{rows: record})
	}
	for i := range items {
		if items[i].path, err = x.find(items[i].Get(table.PackageName)); err != nil {
			return nil, err
		}
	}
	return items, nil
}

// split returns the items that have a package, and those that have none.
func split(items []item) (packaged, bare []item) {
	for _, it := range items {
		if it.path != "" {
			packaged = append(packaged, it)
		} else {
			bare = append(bare, it)
		}
	}
	return packaged, bare
}
