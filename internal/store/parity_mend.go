package store

import (
	"errors"
	"io"
	"path"
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/stream/parity"
)

// patched is an object's files with the sectors that its parity could make again. Like any copy it is trusted for nothing.
type patched struct {
	files []parity.File
	own   []io.ReaderAt
	// patch has the new sectors, each at the offset that places gives.
	patch  io.ReaderAt
	places map[sectorID]int64
}

type sectorID struct {
	file   int
	offset int64
}

// patchFromParity writes what it can mend to a file in the workspace. It returns nil if the object has no parity that can be used.
func (w *Workspace) patchFromParity(key string, h ObjectSummary, name string) (*patched, error) {
	s := w.store
	if !s.HasParityOf(key) {
		return nil, nil
	}
	p, err := s.openParity(key, h)
	if err != nil {
		return nil, nil //nolint:nilerr // Damaged parity is no source, and no failure.
	}
	out, err := s.fs.Create(name)
	if err != nil {
		return nil, err
	}
	result := &patched{files: p.Files, patch: disk.Reader(s.fs, name), places: map[sectorID]int64{}}
	for _, f := range p.Files {
		result.own = append(result.own, disk.Reader(s.fs, path.Join(ObjectDir(key), f.Path)))
	}
	files, closeAll := s.openCovered(key, p.Layout)
	defer closeAll()
	var size int64
	err = p.Mend(files, func(file int, offset int64, sector []byte) error {
		result.places[sectorID{file, offset}] = size
		size += int64(len(sector))
		_, err := out.Write(sector)
		return err
	})
	return result, errors.Join(err, out.Close())
}

// file returns one of the files, by its path in the object. It is empty if p is nil or does not cover that.
func (p *patched) file(name string) *io.SectionReader {
	if p != nil {
		i := slices.IndexFunc(p.files, func(f parity.File) bool { return f.Path == name })
		if i >= 0 {
			return io.NewSectionReader(patchedFile{p, i}, 0, p.files[i].Size)
		}
	}
	return io.NewSectionReader(nil, 0, 0)
}

type patchedFile struct {
	*patched
	n int
}

// ReadAt reads from the start of a sector, and never touches one that was mended: that may be a bad one.
func (f patchedFile) ReadAt(p []byte, offset int64) (done int, err error) {
	for sector := range slices.Chunk(p, parity.SectorSize) {
		from, at := f.own[f.n], offset+int64(done)
		if place, mended := f.places[sectorID{f.n, at}]; mended {
			from, at = f.patch, place
		}
		// What cannot be read is zeros, as it was for the mending: a lost sector of zeros matches its checksum, and has no patch.
		n, _ := from.ReadAt(sector, at)
		clear(sector[n:])
		done += len(sector)
	}
	return done, nil
}

// lazyParity reads a file as its parity mends it. That is the last source, since it reads the whole object.
type lazyParity struct {
	*assembly
	name string
}

func (l lazyParity) ReadAt(p []byte, offset int64) (int, error) {
	mended, err := l.fromParity()
	if err != nil {
		return 0, err
	}
	return mended.file(l.name).ReadAt(p, offset)
}
