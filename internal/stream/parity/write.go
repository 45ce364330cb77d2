package parity

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"
)

// ErrChanged is returned when the data does not read as it did when its checksums were added.
var ErrChanged = errors.New("the data reads differently a second time")

// Write writes the parity file for an index that has all its checksums. files has a reader for each of the layout's.
func Write(w io.Writer, x *Index, files []io.ReaderAt) error {
	index, err := x.encode()
	if err != nil {
		return err
	}
	if _, err := w.Write(index); err != nil {
		return err
	}
	if err := x.writeGroups(w, files); err != nil {
		return err
	}
	_, err = w.Write(index)
	return err
}

// writeGroups encodes groups side by side, and writes them in order.
func (x *Index) writeGroups(w io.Writer, files []io.ReaderAt) error {
	workers, ctx := errgroup.WithContext(context.Background())
	workers.SetLimit(cap(largeGroups))
	turns := x.rotations()
	before := make(chan struct{})
	close(before)
	for n := 0; n < x.Groups && ctx.Err() == nil; n++ {
		turn, written := before, make(chan struct{})
		before = written
		workers.Go(func() error {
			defer close(written)
			encoded, err := x.encodeGroup(n, turns, files)
			<-turn
			if err == nil {
				_, err = w.Write(encoded)
			}
			return err
		})
	}
	return workers.Wait()
}

// encodeGroup returns a group's parity shards, and then their checksums.
func (x *Index) encodeGroup(n int, turns []int, files []io.ReaderAt) ([]byte, error) {
	g := x.newGroup(n, turns)
	defer g.release()
	if g.readData(files) != nil {
		return nil, ErrChanged
	}
	code, err := x.newCode()
	if err != nil {
		return nil, err
	}
	if err := code.Encode(g.shards()); err != nil {
		return nil, err
	}
	encoded := append(make([]byte, 0, x.groupSize()), g.parity()...)
	for shard := range slices.Chunk(g.parity(), SectorSize) {
		encoded = binary.BigEndian.AppendUint32(encoded, sumOf(shard))
	}
	return encoded, nil
}
