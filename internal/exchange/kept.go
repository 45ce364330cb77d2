package exchange

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// lineMark stands between a list's name and the line in a listing's Row.
const lineMark = ", line "

// keptLists reads rows again from the transfers that the store keeps. It remembers where the rows
// of each are, at 24 bytes a row, and has one open at a time. It must be closed.
type keptLists struct {
	archive *archive.Archive
	// surveys has nil for lists that the store no longer has.
	surveys  map[string]*survey
	evidence string
	opened   *archive.Opened
	reader   *rowReader
}

func newKeptLists(a *archive.Archive) *keptLists {
	return &keptLists{archive: a, surveys: map[string]*survey{}}
}

func (k *keptLists) close() {
	if k.opened != nil {
		k.opened.Close()
	}
	k.evidence, k.opened, k.reader = "", nil, nil
}

// received are the rows that brought a file or a record.
type received struct {
	*rows
	listing store.Listing
}

// rowsOf returns the last sound rows with which a package was accepted, or nil if there are none.
func (k *keptLists) rowsOf(p *index.Package) (*received, error) {
	for _, listing := range slices.Backward(p.Listings()) {
		if listing.Returned {
			continue
		}
		found, err := k.rowsAt(listing)
		if err != nil {
			return nil, lang.Errorf("reading the lists %s: %w", listing.Evidence, err)
		}
		if found != nil && !found.faulty {
			return &received{found, listing}, nil
		}
	}
	return nil, nil
}

func (k *keptLists) rowsAt(listing store.Listing) (*rows, error) {
	if err := k.turnTo(listing.Evidence); err != nil || k.reader == nil {
		return nil, err
	}
	list, number, _ := strings.Cut(listing.Row, lineMark)
	line, _ := strconv.Atoi(number) // no row has line 0
	entries, read := k.reader.records, k.reader.record
	if list == k.reader.Lists[table.TransMST] {
		entries, read = k.reader.files, k.reader.file
	}
	at, found := slices.BinarySearchFunc(entries, line, func(e entry, line int) int { return cmp.Compare(int(e.line), line) })
	if !found {
		return nil, nil
	}
	return read(int32(at + 1))
}

// turnTo opens the lists that are kept under an id. It leaves no reader if they have been withdrawn.
func (k *keptLists) turnTo(evidence string) error {
	s, known := k.surveys[evidence]
	if k.evidence == evidence {
		return nil
	}
	k.close()
	if known && s == nil {
		return nil
	}
	files, err := k.open(evidence)
	if err != nil {
		return err
	}
	if !known {
		if s, err = surveyKept(files); err != nil {
			return err
		}
		k.surveys[evidence] = s
	}
	if s != nil {
		s.kept = files
		k.evidence, k.reader = evidence, newRowReader(s)
	}
	return nil
}

func (k *keptLists) open(evidence string) (map[string]io.ReaderAt, error) {
	p, err := k.archive.Package(evidence)
	_, withdrawn := errors.AsType[*archive.DisposedError](err)
	if withdrawn || errors.Is(err, archive.ErrUnknownID) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if k.opened, err = k.archive.OpenStored(p.Latest()); err != nil {
		return nil, err
	}
	files := map[string]io.ReaderAt{}
	for _, file := range k.opened.Files {
		files[file.Name] = file.Data
	}
	return files, nil
}

// surveyKept returns nil unless the files are those of a transfer.
func surveyKept(files map[string]io.ReaderAt) (*survey, error) {
	batches := batchesOf("", slices.Sorted(maps.Keys(files)))
	if len(batches) != 1 || batches[0].Kind != table.Transfer {
		return nil, nil
	}
	batches[0].kept = files
	return surveyOf(context.Background(), batches[0], func(Problem) {})
}
