package exchange

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
)

var (
	noPackage   = table.NewWording("missing", "neo/ has no package named %q")
	sharedName  = table.NewWording("duplicate", "another row also names %q")
	unlistedOne = table.NewWording("unlisted", "no sound row names the package %q")
)

// matchNames reports the packages that are missing or named twice, and returns the paths of those that no row of a file names.
func (x *transfer) matchNames(ctx context.Context) (unlisted []string, err error) {
	for file := range int32(len(x.files)) {
		items, err := x.itemsOf(file + 1)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		x.matchNamesOf(file+1, items)
	}
	others := map[key]bool{}
	for _, other := range x.neighbours {
		if other.End == "" {
			return nil, nil // its lists may not have arrived, so any package may be its own
		} else if err := other.EachPackageName(func(name string) { others[nameKey(name)] = true }); err != nil {
			return nil, err
		}
	}
	err = eachPackage(x.folder, func(name string) {
		if k := nameKey(name); !x.named[k] && !others[k] {
			unlisted = append(unlisted, filepath.Join(x.folder, name))
		}
	})
	slices.Sort(unlisted)
	return unlisted, err
}

func (x *transfer) matchNamesOf(file int32, items []item) {
	whollyPaper := !slices.ContainsFunc(items[1:], func(it item) bool { return !it.isPaper() })
	for _, it := range items {
		name := it.Get(table.PackageName)
		needsNone := it.isPaper() || it.isFile() && name == "" && whollyPaper
		switch {
		case it.path != "" && x.named[nameKey(name)]:
			x.fault(it.Table, file, sharedName.At(it.Line, table.PackageName, name))
		case it.path != "":
			x.named[nameKey(name)] = true
		case !it.faulty && !needsNone:
			x.fault(it.Table, file, noPackage.At(it.Line, table.PackageName, name))
		}
	}
}

// isPaper reports whether it is a record that is not electronic, and names no package.
func (r *rows) isPaper() bool {
	return r.Meaning(table.Electronic) == record.NotElectronic && r.Get(table.PackageName) == ""
}

// EachPackageName visits the names that a transfer's lists give.
func (b *Batch) EachPackageName(visit func(string)) (err error) {
	for _, t := range []*table.Table{table.TransMST, table.TransDTL} {
		err = cmp.Or(err, b.eachRow(t, func(row *table.Row, _ []table.Fault) error {
			if name := row.Get(table.PackageName); name != "" {
				visit(name)
			}
			return nil
		}))
	}
	return err
}

// judge takes each file's packages through verify, and gives settle the outcome before it goes on to the next.
// The results are in the order of the items that have a package.
type judge struct {
	verify func(paths []string) ([]archive.Result, error)
	settle func(file int32, items []item) error
}

// match checks a transfer's packages against its lists, a file at a time.
func (x *transfer) match(ctx context.Context, j judge) error {
	unlisted, err := x.matchNames(ctx)
	if err != nil {
		return err
	}
	// An unlisted package that says it is of one of the files shows that that file is not whole.
	strays := map[string]string{}
	for _, path := range unlisted {
		results, err := j.verify([]string{path})
		if err != nil {
			return err
		}
		name, t := record.DecodeName(filepath.Base(path)), table.TransDTL
		if pkg := results[0].Package; pkg != nil {
			if strays[pkg.Latest().Summary.FileID] = name; pkg.Latest().Summary.Level == record.LevelFile {
				t = table.TransMST
			}
		}
		x.fault(t, 0, unlistedOne.At(0, "", name))
	}
	for file := int32(1); int(file) <= len(x.files); file++ {
		if err := x.matchFile(file, j, strays); err != nil {
			return err
		}
	}
	return nil
}

// matchFile judges one file. strays has the names of unlisted packages by the identifiers of their files.
func (x *transfer) matchFile(file int32, j judge, strays map[string]string) error {
	items, err := x.itemsOf(file)
	if err != nil {
		return err
	}
	packaged, _ := split(items)
	var paths []string
	for _, it := range packaged {
		paths = append(paths, it.path)
	}
	results, err := j.verify(paths)
	if err != nil {
		return err
	}
	own := ownSummary(items, results)
	for i, it := range packaged {
		if record.Refuses(results[i].Findings) {
			x.refuse(file, it, results[i].Findings)
			continue
		}
		x.compare(file, it, results[i].Package.Latest())
		x.conform(file, it, items[0], own, &results[i].Package.Latest().Summary)
	}
	if own != nil && strays[own.FileID] != "" && x.returned[file] == "" {
		x.returned[file] = unlistedOne.At(0, "", strays[own.FileID]).Korean
	}
	return j.settle(file, items)
}

// ownSummary returns what a file's own package says, or nil if there is none that can be read.
func ownSummary(items []item, results []archive.Result) *record.Summary {
	if items[0].path == "" || results[0].Package == nil {
		return nil
	}
	return &results[0].Package.Latest().Summary
}
