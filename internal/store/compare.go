package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// usualSmallFile is more than the size of most admissions and lists of checksums.
const usualSmallFile = 64 << 10

// readVerified returns a small file of the store, which must have the given digest.
func (s *Store) readVerified(name, digest string) ([]byte, error) {
	if !s.fs.MovesWhole() {
		// In a bucket, asking for the size is a request of its own.
		data := make([]byte, usualSmallFile)
		n, err := s.fs.ReadAt(name, data, 0)
		if errors.Is(err, io.EOF) && record.Sum(data[:n]) == digest {
			return slices.Clone(data[:n]), nil
		}
		if errors.Is(err, disk.ErrUnavailable) {
			return nil, err
		}
	}
	data, err := disk.ReadFile(s.fs, name, 0)
	if err == nil && record.Sum(data) != digest {
		// A fault in memory or in the cache is not damage.
		var n int
		if n, err = s.fs.ReadFresh(name, data, 0); errors.Is(err, io.EOF) || err == nil && record.Sum(data[:n]) != digest {
			return nil, &Damage{File: name, Range: record.Span{Length: int64(len(data))}}
		}
	}
	if disk.IsAbsent(err) {
		return nil, &Damage{File: name, Missing: true}
	}
	return data, err
}

// readListed is readVerified for a file whose size has just been listed.
func (s *Store) readListed(name, digest string, size int64) ([]byte, error) {
	data := make([]byte, size)
	_, err := s.fs.ReadAt(name, data, 0)
	if err != nil || record.Sum(data) != digest {
		return s.readVerified(name, digest)
	}
	return data, nil
}

// readFunc is disk.FS.ReadAt or ReadFresh.
type readFunc func(name string, p []byte, offset int64) (int, error)

// checkFile compares a file of any size with its digest, and reads it again from the medium if it differs.
func (s *Store) checkFile(name, digest string, pace Pace) error {
	err := compareFile(name, digest, pace, s.fs.ReadAt)
	if _, damaged := errors.AsType[*Damage](err); damaged {
		return compareFile(name, digest, pace, s.fs.ReadFresh)
	}
	return err
}

func compareFile(name, digest string, pace Pace, read readFunc) error {
	buf := chunkBuffers.Get().(*[ChunkSize]byte)
	defer chunkBuffers.Put(buf)
	var (
		size int64
		err  error
	)
	sum := sha256.New()
	for err == nil {
		var n int
		n, err = read(name, buf[:], size)
		sum.Write(buf[:n])
		if size += int64(n); err == nil && pace != nil {
			err = pace(n)
		}
	}
	switch {
	case disk.IsAbsent(err):
		return &Damage{File: name, Missing: true}
	case !errors.Is(err, io.EOF):
		return err
	case hex.EncodeToString(sum.Sum(nil)) != digest:
		return &Damage{File: name, Range: record.Span{Length: size}}
	}
	return nil
}
