package disk

import "io"

// HeldFile is a file that is read many times.
type HeldFile interface {
	io.ReaderAt
	io.Closer
}

// Hold is Reader for many small reads: on a disk it opens the file only once. A failure to open it is that of each read.
func Hold(fsys FS, name string) HeldFile {
	dir, onDisk := fsys.(Dir)
	if onDisk {
		file, err := openToHold(dir.Path(name))
		if err == nil {
			return file
		}
	}
	return unheld{Reader(fsys, name)}
}

type unheld struct{ io.ReaderAt }

func (unheld) Close() error { return nil }
