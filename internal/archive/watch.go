package archive

import (
	"errors"
	"io"
	"sync"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// readWatch keeps the first I/O error that a reader meets, however the reader then describes it.
type readWatch struct {
	once sync.Once
	err  error
}

func (w *readWatch) over(src *record.Source) {
	files := make([]record.File, len(src.Files))
	for i, f := range src.Files {
		files[i] = w.file(f)
	}
	src.Files = files
	if resolve := src.Resolve; resolve != nil {
		src.Resolve = func(id string) (record.File, bool) {
			f, ok := resolve(id)
			return w.file(f), ok
		}
	}
}

func (w *readWatch) file(f record.File) record.File {
	f.Data = watchedFile{w, f}
	return f
}

type watchedFile struct {
	watch *readWatch
	file  record.File
}

var errShrank = lang.Errorf("the file became shorter while it was read")

func (f watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 || offset >= f.file.Size {
		return 0, io.EOF // a package's own offsets may point anywhere
	}
	n, err := f.file.Data.ReadAt(p, offset)
	if errors.Is(err, io.EOF) && offset+int64(n) < f.file.Size {
		err = errShrank
	}
	if err != nil && !errors.Is(err, io.EOF) {
		f.watch.once.Do(func() { f.watch.err = err })
	}
	return n, err
}
