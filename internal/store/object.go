package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path"
	"sync"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// ChunkSize is how many stored bytes one checksum covers.
const ChunkSize = 256 << 10

// Object is a stored package whose admission has been read and verified.
type Object struct {
	*Admission
	store *Store
	dir   string
	// first has the number of each part's first chunk, and then the total.
	first []int64

	mu   sync.Mutex
	sums []byte // chunks.sha256, once verified
}

// ReadAdmission returns the verified bytes of an object's admission.json.
func (s *Store) ReadAdmission(key string, h ObjectSummary) ([]byte, error) {
	return s.readVerified(path.Join(ObjectDir(key), contentDir, admissionFile), h.Admission)
}

// NewObject opens an object from the bytes of its admission.json, wherever they were kept.
func (s *Store) NewObject(h ObjectSummary, admission []byte) (*Object, error) {
	var a Admission
	if record.Sum(admission) != h.Admission {
		return nil, errors.New("the admission is not the one that the log names")
	}
	if err := record.DecodeJSON(admission, &a); err != nil {
		return nil, fmt.Errorf("reading %s: %w", admissionFile, err)
	}
	if err := a.validate(); err != nil {
		return nil, fmt.Errorf("reading %s: %w", admissionFile, err)
	}
	o := &Object{Admission: &a, store: s, dir: ObjectDir(a.Object), first: make([]int64, 1, len(a.Parts)+1)}
	for i, p := range a.Parts {
		o.first = append(o.first, o.first[i]+(p.Size+ChunkSize-1)/ChunkSize)
	}
	return o, nil
}

// OpenObject opens the object with a key.
func (s *Store) OpenObject(key string, h ObjectSummary) (*Object, error) {
	admission, err := s.ReadAdmission(key, h)
	if err != nil {
		return nil, err
	}
	return s.NewObject(h, admission)
}

// PartFile returns the file of a part, relative to the store.
func (o *Object) PartFile(part int) string { return path.Join(o.dir, contentDir, o.Parts[part].Path) }

// chunkSums returns the chunk checksums. If their file is damaged they are
// made again from the parts, so that an intact package stays readable.
func (o *Object) chunkSums() ([]byte, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.sums != nil {
		return o.sums, nil
	}
	sums, err := o.store.readVerified(path.Join(o.dir, contentDir, chunksFile), o.Chunks)
	if _, damaged := errors.AsType[*Damage](err); damaged {
		if again, ok := o.recomputeSums(); ok {
			sums, err = again, nil
		}
	}
	if err == nil && int64(len(sums)) != o.first[len(o.Parts)]*sha256.Size {
		err = fmt.Errorf("%s does not fit %s", chunksFile, admissionFile)
	}
	if err != nil {
		return nil, err
	}
	o.sums = sums
	return sums, nil
}

// keepSums spares chunkSums the reading of checksums that have just been verified.
func (o *Object) keepSums(sums []byte) {
	if int64(len(sums)) == o.first[len(o.Parts)]*sha256.Size {
		o.sums = sums
	}
}

func (o *Object) recomputeSums() ([]byte, bool) {
	sums, buf := []byte{}, make([]byte, ChunkSize)
	for part, p := range o.Parts {
		for offset := int64(0); offset < p.Size; offset += ChunkSize {
			n, err := o.store.fs.ReadAt(o.PartFile(part), buf[:min(ChunkSize, p.Size-offset)], offset)
			if err != nil {
				return nil, false
			}
			sum := sha256.Sum256(buf[:n])
			sums = append(sums, sum[:]...)
		}
	}
	return sums, record.Sum(sums) == o.Chunks
}

// chunkSpan returns the bytes of a part that its nth chunk covers.
func (o *Object) chunkSpan(part int, n int64) record.Span {
	return record.Span{Offset: n * ChunkSize, Length: min(ChunkSize, o.Parts[part].Size-n*ChunkSize)}
}

// chunkSum returns what a part's nth chunk must hash to.
func (o *Object) chunkSum(sums []byte, part int, n int64) [sha256.Size]byte {
	return [sha256.Size]byte(sums[(o.first[part]+n)*sha256.Size:])
}

// chunkMatches reports whether data is a part's nth chunk.
func (o *Object) chunkMatches(sums []byte, part int, n int64, data []byte) bool {
	return sha256.Sum256(data) == o.chunkSum(sums, part, n)
}

// readChunk fills buf with a part's nth chunk and returns it, verified.
func (o *Object) readChunk(part int, n int64, buf *[ChunkSize]byte) ([]byte, error) {
	sums, err := o.chunkSums()
	if err != nil {
		return nil, err
	}
	name, span := o.PartFile(part), o.chunkSpan(part, n)
	data := buf[:span.Length]
	// A mismatch is read again from the medium before it is called damage.
	for _, read := range []readFunc{o.store.fs.ReadAt, o.store.fs.ReadFresh} {
		got, err := read(name, data, span.Offset)
		switch {
		case disk.IsAbsent(err):
			return nil, &Damage{File: name, Missing: true}
		case err != nil && !errors.Is(err, io.EOF):
			return nil, err
		case got == len(data) && o.chunkMatches(sums, part, n, data):
			return data, nil
		}
	}
	return nil, &Damage{File: name, Range: span}
}
