package bag

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

// zipFiles lists a ZIP's files, without its folders.
func zipFiles(file record.File) ([]*zip.File, error) {
	files, err := zipfile.List(file)
	return slices.DeleteFunc(files, func(f *zip.File) bool {
		return f.UncompressedSize64 == 0 && (strings.HasSuffix(zipName(f), "/") || f.Mode().IsDir())
	}), err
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
	if err := zipfile.CheckExpansion(file, files); err != nil {
		return nil, err
	}
	base := baseFolder(files)
	var all []*member
	for _, f := range files {
		name, inside := strings.CutPrefix(zipName(f), base)
		if !inside {
			continue // litter
		}
		m, err := zipMember(file, f, name)
		if err != nil {
			return nil, fmt.Errorf("the member %.200q %w", zipName(f), err)
		}
		all = append(all, m)
	}
	return all, zipfile.CheckOverlap(all, func(m *member) (string, record.Span) { return m.name, m.at.Span })
}

func zipMember(file record.File, f *zip.File, name string) (*member, error) {
	if !fs.ValidPath(zipName(f)) {
		return nil, errors.New("has a path that does not stay in the bag")
	}
	at, err := zipfile.Locate(file, f)
	return &member{name: name, size: int64(f.UncompressedSize64), data: file.Data, crc: &f.CRC32, at: at}, err
}
