package bag

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"archivefs/internal/record"
)

const (
	maxDirectorySize = 64 << 20
	// A ZIP may expand to freeExpansion bytes, or to maxExpansion times its size if that is more.
	freeExpansion = 256 << 20
	maxExpansion  = 200
)

// budgetReader fails once it has read a given amount, which keeps archive/zip from loading a huge directory.
type budgetReader struct {
	io.ReaderAt
	left int64
}

func (r *budgetReader) ReadAt(p []byte, offset int64) (int, error) {
	r.left -= int64(len(p))
	if r.left < 0 {
		return 0, fmt.Errorf("its directory %w of %d MiB", errLimit, maxDirectorySize>>20)
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// zipFiles lists a ZIP's files, without its folders.
func zipFiles(file record.File) ([]*zip.File, error) {
	source := &budgetReader{file.Data, maxDirectorySize}
	archive, err := zip.NewReader(source, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("it cannot be listed: %w", err)
	}
	source.left = maxDirectorySize // DataOffset reads 30 bytes at each call
	return slices.DeleteFunc(archive.File, func(f *zip.File) bool {
		return f.UncompressedSize64 == 0 && (strings.HasSuffix(zipName(f), "/") || f.Mode().IsDir())
	}), nil
}

func zipName(f *zip.File) string {
	return strings.TrimPrefix(strings.ReplaceAll(record.DecodeName(f.Name), `\`, "/"), "./")
}

// baseFolder returns the one folder that holds all but litter, with its slash, or "".
func baseFolder(files []*zip.File) string {
	base := ""
	for _, f := range files {
		name := zipName(f)
		if record.IsLitter(name) {
			continue
		}
		top, _, nested := strings.Cut(name, "/")
		if !nested || base != "" && base != top+"/" {
			return ""
		}
		base = top + "/"
	}
	return base
}

func isZippedBag(file record.File) bool {
	head := make([]byte, 4)
	_, _ = file.Data.ReadAt(head, 0) // a short file leaves zeros
	if string(head) != "PK\x03\x04" {
		return false
	}
	files, err := zipFiles(file)
	if err != nil {
		return false
	}
	base := baseFolder(files)
	has := func(is func(name string) bool) bool {
		return slices.ContainsFunc(files, func(f *zip.File) bool { return is(strings.TrimPrefix(zipName(f), base)) })
	}
	declared := has(func(name string) bool { return name == declarationName })
	return (declared || has(isPayloadManifest) && has(isPayload)) && !has(marksNEO3)
}

// zipMembers lists the bag in a ZIP, without unpacking anything.
func zipMembers(file record.File) ([]*member, error) {
	files, err := zipFiles(file)
	if err != nil {
		return nil, err
	}
	if len(files) > maxMembers {
		return nil, fmt.Errorf("it has %d members, which %w of %d", len(files), errLimit, maxMembers)
	}
	base := baseFolder(files)
	room := uint64(max(freeExpansion, maxExpansion*file.Size))
	var all []*member
	for _, f := range files {
		name, inside := strings.CutPrefix(zipName(f), base)
		if !inside {
			continue // litter
		}
		if f.UncompressedSize64 > room {
			return nil, fmt.Errorf("its expansion %w of %d times its size", errLimit, maxExpansion)
		}
		room -= f.UncompressedSize64
		m, err := zipMember(file, f, name)
		if err != nil {
			return nil, fmt.Errorf("the member %.200q %w", zipName(f), err)
		}
		all = append(all, m)
	}
	return all, checkOverlap(all)
}

func zipMember(file record.File, f *zip.File, name string) (*member, error) {
	const encrypted = 1 // general purpose flag
	offset, err := f.DataOffset()
	switch {
	case !fs.ValidPath(zipName(f)):
		return nil, errors.New("has a path that does not stay in the bag")
	case f.Mode()&fs.ModeSymlink != 0:
		return nil, errors.New("is a symbolic link")
	case f.Flags&encrypted != 0:
		return nil, errors.New("is encrypted with a password")
	case f.Method != zip.Store && f.Method != zip.Deflate:
		return nil, fmt.Errorf("is compressed by method %d, which %w", f.Method, errUnsupported)
	case err != nil || offset > file.Size || f.CompressedSize64 > uint64(file.Size-offset):
		return nil, errors.New("is not where the directory says, so the ZIP is truncated or damaged")
	}
	m := &member{name: name, size: int64(f.UncompressedSize64), data: file.Data, crc: &f.CRC32}
	m.at = record.Location{Part: file.Part, Span: record.Span{Offset: offset, Length: int64(f.CompressedSize64)}}
	if f.Method == zip.Deflate && m.at.Length > 0 {
		m.at.Coding = record.Deflate
	}
	return m, nil
}

// checkOverlap refuses members that share bytes, which is how a small ZIP is made to expand without bound.
func checkOverlap(all []*member) error {
	sorted := slices.SortedFunc(slices.Values(all), func(a, b *member) int { return cmp.Compare(a.at.Offset, b.at.Offset) })
	for i := 1; i < len(sorted); i++ {
		if sorted[i].at.Offset < sorted[i-1].at.End() {
			return fmt.Errorf("the members %.200q and %.200q overlap", sorted[i-1].name, sorted[i].name)
		}
	}
	return nil
}
