package store

import (
	"errors"
	"io"
	"syscall"

	"archivefs/internal/disk"
	"archivefs/internal/stream/parity"
)

// salvage copies a file, with zeros for each bad sector.
func (tx *Tx) salvage(from, to string, size int64) error {
	w, err := tx.fs.Create(to)
	if err != nil {
		return err
	}
	buffer := make([]byte, ChunkSize)
	for offset := int64(0); err == nil && offset < size; offset += ChunkSize {
		chunk := buffer[:min(ChunkSize, size-offset)]
		var n int
		n, err = tx.fs.ReadAt(from, chunk, offset)
		if errors.Is(err, syscall.EIO) {
			parity.ReadSectors(disk.Reader(tx.fs, from), chunk, offset)
			n = len(chunk)
		} else if err != nil && !errors.Is(err, io.EOF) {
			break
		}
		_, err = w.Write(chunk[:n])
	}
	return errors.Join(err, w.Close())
}
