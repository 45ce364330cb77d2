package exchange

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"archivefs/internal/exchange/table"
	"archivefs/internal/lang"
)

// List is an open list.
type List struct {
	*table.Reader
	io.Closer
}

func openList(t *table.Table, path string) (*List, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "open", Path: path, Err: lang.Errorf("not a regular file")}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := table.NewReader(t, f)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return &List{r, f}, nil
}

// open opens one of the batch's lists, on disk or in the store.
func (b *Batch) open(t *table.Table) (*List, error) {
	if b.kept == nil {
		return openList(t, b.path(b.Lists[t]))
	}
	r, err := table.NewReader(t, b.kept[b.Lists[t]])
	return &List{r, io.NopCloser(nil)}, err
}

// eachRow visits a list's rows. A batch without the list has none.
func (b *Batch) eachRow(t *table.Table, visit func(*table.Row, []table.Fault) error) error {
	if b.Lists[t] == "" {
		return nil
	}
	list, err := b.open(t)
	if err != nil {
		return err
	}
	return list.visitAndClose(visit)
}

// EachRow visits the rows of a list, until visit fails.
func EachRow(t *table.Table, path string, visit func(*table.Row, []table.Fault) error) error {
	list, err := openList(t, path)
	if err != nil {
		return err
	}
	return list.visitAndClose(visit)
}

func (list *List) visitAndClose(visit func(*table.Row, []table.Fault) error) (err error) {
	defer func() { _ = list.Close() }()
	for row, faults := range list.Rows(&err) {
		if err := visit(row, faults); err != nil {
			return err
		}
	}
	return err
}

// TableOf tells a list's table by its name, or where that is not enough by its end file or its first row. It is nil if it has none.
func TableOf(path string) *table.Table {
	name, _ := table.ParseName(filepath.Base(path))
	t, _ := table.Named(name.Token)
	if t != table.TransRESULT {
		return t
	}
	approval, _ := table.Named("TRANS_PLAN_RESULT")
	batches, _, _ := findIn(filepath.Dir(path))
	for _, b := range batches {
		if b.End != "" && slices.Contains(b.Files(), filepath.Base(path)) {
			return b.Kind.Tables[0]
		}
	}
	_ = EachRow(approval, path, func(row *table.Row, _ []table.Fault) error {
		if len(row.Values) >= len(approval.Fields) {
			t = approval
		}
		return io.EOF
	})
	return t
}
