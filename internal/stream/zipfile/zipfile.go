// Package zipfile lists the members of a ZIP that a stranger has made, within limits, and finds where each one's bytes lie.
package zipfile

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
)

// The limits.
const (
	MaxMembers        = 100_000
	maxDirectoryBytes = 64 << 20
	// A ZIP may expand to freeExpansion bytes, or to maxExpansion times its size if that is more.
	freeExpansion = 256 << 20
	maxExpansion  = 200
)

// Deflate64 is the method that Windows uses for large files.
const Deflate64 = 9

var (
	// ErrUnsupported is wrapped by errors for a member that may be sound, but cannot be unpacked here.
	ErrUnsupported = errors.New("which is not supported")
	// ErrLimit is wrapped by errors for a container past a limit.
	ErrLimit = errors.New("passes the limit")
)

// budgetReader fails once it has read a given amount, which keeps archive/zip from loading a huge directory.
type budgetReader struct {
	io.ReaderAt
	left int64
}

func (r *budgetReader) ReadAt(p []byte, offset int64) (int, error) {
	r.left -= int64(len(p))
	if r.left < 0 {
		return 0, fmt.Errorf("its directory %w of %d MiB", ErrLimit, maxDirectoryBytes>>20)
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// List returns the entries of a ZIP's central directory.
// zip.Reader's fs.FS view is of no use here: one odd name fails its whole listing.
func List(file record.File) ([]*zip.File, error) {
	source := &budgetReader{file.Data, maxDirectoryBytes}
	archive, err := zip.NewReader(source, file.Size)
	switch {
	case errors.Is(err, ErrLimit):
		return nil, err
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, fmt.Errorf("its directory cannot be read, so it is cut short or damaged (%w)", err)
	case len(archive.File) > MaxMembers:
		return nil, fmt.Errorf("it has %d members, which %w of %d", len(archive.File), ErrLimit, MaxMembers)
	}
	source.left = maxDirectoryBytes // DataOffset reads 30 bytes at each call
	return archive.File, nil
}

// CheckExpansion refuses entries that unpack to too much.
func CheckExpansion(file record.File, entries []*zip.File) error {
	room := uint64(max(freeExpansion, maxExpansion*file.Size))
	for _, f := range entries {
		if f.UncompressedSize64 > room {
			return fmt.Errorf("its expansion %w of %d times its size", ErrLimit, maxExpansion)
		}
		room -= f.UncompressedSize64
	}
	return nil
}

// Locate returns where an entry's bytes lie. Its error continues a sentence that names the entry.
func Locate(file record.File, f *zip.File) (at record.Location, err error) {
	const encrypted = 1 // general purpose flag
	offset, err := f.DataOffset()
	switch {
	case f.Mode()&fs.ModeSymlink != 0:
		return at, errors.New("is a symbolic link")
	case f.Flags&encrypted != 0:
		return at, fmt.Errorf("is encrypted with a password, %w", ErrUnsupported)
	case f.Method != zip.Store && f.Method != zip.Deflate && f.Method != Deflate64:
		return at, fmt.Errorf("is compressed by method %d, %w", f.Method, ErrUnsupported)
	case err != nil || offset > file.Size || f.CompressedSize64 > uint64(file.Size-offset):
		return at, errors.New("is not where the directory says, so the ZIP is cut short or damaged")
	}
	at = record.Location{Part: file.Part, Span: record.Span{Offset: offset, Length: int64(f.CompressedSize64)}}
	switch {
	case at.Length == 0:
	case f.Method == zip.Deflate:
		at.Coding = record.Deflate
	case f.Method == Deflate64:
		at.Coding = record.Deflate64
	}
	return at, nil
}

// CheckOverlap refuses members that share bytes, which is how a small ZIP is made to expand without bound.
func CheckOverlap[M any](members []M, describe func(M) (name string, at record.Span)) error {
	offsetOf := func(m M) int64 {
		_, at := describe(m)
		return at.Offset
	}
	sorted := slices.SortedFunc(slices.Values(members), func(a, b M) int { return cmp.Compare(offsetOf(a), offsetOf(b)) })
	for i := 1; i < len(sorted); i++ {
		before, beforeAt := describe(sorted[i-1])
		name, at := describe(sorted[i])
		if at.Offset < beforeAt.End() {
			return fmt.Errorf("the members %.200q and %.200q overlap", before, name)
		}
	}
	return nil
}

// Unpack writes a member of a stated size, and returns its real one. It notes the member's seek table in derived, and sets at.Seek to that.
func Unpack(w io.Writer, data io.ReaderAt, at *record.Location, stated int64, derived *record.Derived) (size int64, err error) {
	switch at.Coding {
	case record.Deflate:
		size, at.Seek, err = payload.ScanDeflate(w, data, *at, stated, derived)
	case record.Deflate64:
		size, at.Seek, err = payload.ScanDeflate64(w, data, *at, stated, derived)
	default:
		size, err = payload.Copy(w, io.NewSectionReader(data, at.Offset, at.Length))
	}
	return size, err
}
