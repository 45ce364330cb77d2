// Package bag reads BagIt bags (RFC 8493, and its drafts from 0.93): a folder, or a ZIP of one.
package bag

import (
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/format"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// The names that RFC 8493, 2 gives.
const (
	declarationName = "bagit.txt"
	infoName        = "bag-info.txt"
	fetchName       = "fetch.txt"
	payloadPrefix   = "data/"
)

// The limits on a bag.
const (
	maxMembers      = 100_000
	maxDepth        = 64
	maxManifests    = 32
	maxManifestSize = 64 << 20
	maxInfoSize     = 8 << 20
)

// Format is BagIt, for the registry.
type Format struct{}

var (
	_ format.Folder    = Format{}
	_ format.Container = Format{}
)

// Info implements format.Format.
func (Format) Info() format.Info { return format.Info{Name: record.Bag, Title: "BagIt"} }

// MaxMembers implements format.Folder.
func (Format) MaxMembers() int { return maxMembers }

var listsPayload = regexp.MustCompile(`^[[:xdigit:]]+[ \t]+\*?(\./)?data/`)

// MarksFolder implements format.Folder. A list of checksums may lie beside loose packages, so a manifest must also look the part.
func (Format) MarksFolder(file fs.DirEntry, data io.ReaderAt) bool {
	return marksFolder(file.Name(), data)
}

func marksFolder(name string, data io.ReaderAt) bool {
	if !isPayloadManifest(name) {
		return name == declarationName
	}
	head := make([]byte, 256)
	_, _ = data.ReadAt(head, 0) // a short file leaves zeros
	return listsPayload.Match(head)
}

// Recognise implements format.Format. It leaves alone a NEO3 with a stray tag file, and whatever a store admitted as another format.
func (Format) Recognise(src *record.Source) bool {
	if src.Admitted != nil {
		return src.Admitted.Format == record.Bag
	}
	if !src.Folder {
		return isZippedBag(src.Files[0])
	}
	marked := slices.ContainsFunc(src.Files, func(f record.File) bool { return marksFolder(f.Name, f.Data) })
	return marked && !slices.ContainsFunc(src.Files, func(f record.File) bool { return marksNEO3(f.Name) })
}

func marksNEO3(name string) bool { return strings.EqualFold(name, neo3.PackagingName) }

// Read implements format.Format.
func (Format) Read(src *record.Source, _ *pki.Trust, report *record.Report) *record.Package {
	return read(src, report)
}
