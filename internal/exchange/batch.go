// Package exchange takes and makes the batches of the interchange standard. Package table has their lists, and package transport moves them.
package exchange

import (
	"cmp"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"archivefs/internal/exchange/table"
)

// PackageFolder holds a transfer's packages, beside its lists.
const PackageFolder = "neo"

// Batch is the files of one kind, agency and time stamp in one folder.
type Batch struct {
	Dir  string
	Kind *table.Kind
	// Name has the kind's name as its token.
	Name table.FileName
	// Lists has the file of each table. End is empty until the end file has arrived.
	Lists map[*table.Table]string
	End   string
	// doubled has lists that stand beside another of the same table.
	doubled []string
	// neighbours are the other transfers in the folder, which share its packages' folder.
	neighbours []*Batch
	// kept has the bytes of each file, for a batch that is read from the store.
	kept map[string]io.ReaderAt
}

// Files returns the names of the lists in order, and then the end file.
func (b *Batch) Files() (names []string) {
	for _, t := range b.Kind.Tables {
		if b.Lists[t] != "" {
			names = append(names, b.Lists[t])
		}
	}
	if names = append(names, b.doubled...); b.End != "" {
		names = append(names, b.End)
	}
	return names
}

func (b *Batch) path(name string) string { return filepath.Join(b.Dir, name) }

// Find returns the batches in a folder and in its subfolders, oldest first.
func Find(dir string) ([]*Batch, error) {
	batches, folders, err := findIn(dir)
	for _, folder := range folders {
		inner, _, innerErr := findIn(folder)
		batches, err = append(batches, inner...), cmp.Or(err, innerErr)
	}
	slices.SortStableFunc(batches, func(a, b *Batch) int { return cmp.Compare(a.Name.Stamp, b.Name.Stamp) })
	return batches, err
}

func findIn(dir string) (batches []*Batch, folders []string, err error) {
	entries, err := os.ReadDir(dir)
	var files []string
	for _, entry := range entries {
		switch name := entry.Name(); {
		case !entry.IsDir():
			files = append(files, name)
		case !strings.EqualFold(name, PackageFolder) && !strings.HasPrefix(name, "."):
			folders = append(folders, filepath.Join(dir, name))
		}
	}
	return batchesOf(dir, files), folders, err
}

// batchesOf sorts the names of a folder's files into batches.
func batchesOf(dir string, files []string) (batches []*Batch) {
	found := map[string]*Batch{}
	for _, file := range files {
		name, ok := table.ParseName(file)
		for _, kind := range table.Kinds {
			t, has := kind.Has(name)
			if !ok || !has {
				continue
			}
			key := name.With(kind.Name, "")
			if found[key.String()] == nil {
				found[key.String()] = &Batch{Dir: dir, Kind: kind, Name: key, Lists: map[*table.Table]string{}}
			}
			found[key.String()].add(t, file)
		}
	}
	// Two kinds share a list's name, and two an end file's. A kind that has nothing but what another has is not there.
	for _, key := range slices.Sorted(maps.Keys(found)) {
		b := found[key]
		if !slices.ContainsFunc(slices.Collect(maps.Values(found)), func(other *Batch) bool { return other != b && other.explains(b) }) {
			batches = append(batches, b)
		}
	}
	batches = joinLateEnds(batches)
	for _, b := range batches {
		b.neighbours = slices.DeleteFunc(slices.Clone(batches), func(other *Batch) bool { return other == b || other.Kind != table.Transfer })
	}
	return batches
}

// add takes the file of a table, or with none the end file.
func (b *Batch) add(t *table.Table, file string) {
	switch {
	case t == nil:
		b.End = file
	case b.Lists[t] == "":
		b.Lists[t] = file
	default:
		b.doubled = append(b.doubled, file)
	}
}

// joinLateEnds gives an end file with no lists of its own stamp to the unfinished batch just before it, as the names in 4.3.2.6.1 have it.
// A transfer is never ended so, for its packages may still be arriving. The batches are in order of their names.
func joinLateEnds(batches []*Batch) (joined []*Batch) {
	for _, b := range batches {
		if len(joined) > 0 && len(b.Lists) == 0 && b.Kind != table.Transfer {
			before := joined[len(joined)-1]
			if before.End == "" && before.Kind == b.Kind && before.Name.Agency == b.Name.Agency {
				before.End = b.End
				continue
			}
		}
		joined = append(joined, b)
	}
	return joined
}

func (b *Batch) explains(other *Batch) bool {
	if b.Name.Agency != other.Name.Agency || b.Name.Stamp != other.Name.Stamp {
		return false
	}
	own, theirs := b.Files(), other.Files()
	return !slices.ContainsFunc(theirs, func(name string) bool { return !slices.Contains(own, name) }) &&
		(len(own) > len(theirs) || b.Kind.Inbound || b.Kind == table.TransferResult)
}
