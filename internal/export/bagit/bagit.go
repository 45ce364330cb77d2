// Package bagit hands packages over to other preservation systems, as a BagIt 1.0 bag (RFC 8493) with PREMIS 3 metadata.
package bagit

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/bag"
	"archivefs/internal/content"
	"archivefs/internal/content/identify"
	"archivefs/internal/disk"
	"archivefs/internal/fsview"
	"archivefs/internal/handout"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/payload"
)

// file is one of the bag's payload.
type file struct {
	path, sha256 string
	size         int64
	identity     content.Identity
}

// Totals count a bag's payload.
type Totals struct {
	Files int   `json:"files"`
	Bytes int64 `json:"bytes"`
}

var manifestEscapes = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")

// Write makes a bag in a new folder, whole or not at all, and logs that. Each package is data/<id>/, as extract writes it, with premis.xml.
func Write(ctx context.Context, a *archive.Archive, selections []*handout.Selection, dir string) (totals Totals, err error) {
	out, err := disk.NewOutputDir(dir)
	if err != nil {
		return totals, err
	}
	defer out.Discard()
	described, err := histories(a, selections)
	if err != nil {
		return totals, err
	}
	var (
		ids      []string
		handouts []archive.Handout
		manifest strings.Builder
	)
	for _, s := range selections {
		files, err := addPackage(ctx, a, out, s, described[s.Package.ID])
		if err != nil {
			return totals, err
		}
		warnOfPercent(a, files)
		ids = append(ids, s.Package.ID)
		handouts = append(handouts, handoutOf(s, files))
		for _, f := range files {
			fmt.Fprintf(&manifest, "%s  %s\n", f.sha256, manifestEscapes.Replace(f.path))
			totals.Files, totals.Bytes = totals.Files+1, totals.Bytes+f.size
		}
	}
	var tags strings.Builder
	for _, tag := range [][2]string{
		{"bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"},
		{"bag-info.txt", fmt.Sprintf("Bagging-Date: %s\nPayload-Oxum: %d.%d\nBag-Software-Agent: %s\nInternal-Sender-Identifier: %s\nExternal-Identifier: %s\n%s",
			a.Now().Format(time.DateOnly), totals.Bytes, totals.Files, bag.SoftwareAgent, a.ID(), strings.Join(ids, "\nExternal-Identifier: "), restrictionTags(a, selections))},
		{"manifest-sha256.txt", manifest.String()},
	} {
		fmt.Fprintf(&tags, "%s  %s\n", record.Sum([]byte(tag[1])), tag[0])
		err = cmp.Or(err, out.Add(tag[0], 0, disk.Bytes([]byte(tag[1]))))
	}
	if err = cmp.Or(err, out.Add("tagmanifest-sha256.txt", 0, disk.Bytes([]byte(tags.String())))); err != nil {
		return totals, err
	}
	if err := out.Commit(); err != nil {
		return totals, err
	}
	a.RecordDissemination(handouts...)
	return totals, nil
}

func rootOf(id string) string { return path.Join("data", id) }

func handoutOf(s *handout.Selection, files []file) archive.Handout {
	var listed []store.DisseminatedFile
	for _, f := range files {
		name := strings.TrimPrefix(f.path, rootOf(s.Package.ID)+"/")
		listed = append(listed, store.DisseminatedFile{Path: name, Size: f.size, SHA256: f.sha256})
	}
	return s.Handout(store.FormBag, "a BagIt bag", listed)
}

func addPackage(ctx context.Context, a *archive.Archive, out *disk.OutputDir, s *handout.Selection, h *history) (files []file, err error) {
	p := s.Package
	root := rootOf(p.ID)
	tree, err := fsview.OfSelection(a, s)
	if err != nil {
		return nil, err
	}
	s.WarnOfClosedRevisions(a)
	// The latest revision is the folder itself.
	x := fsview.Extraction{Skip: filepath.Join(out.Name(), root, "revisions", strconv.Itoa(p.Latest().Revision()))}
	if len(p.Latest().Lineage) == 1 {
		x.Skip = filepath.Dir(x.Skip)
	}
	var failure error
	x.Failed = func(_ string, err error) { failure = cmp.Or(failure, err) }
	if err := x.Extract(ctx, tree, filepath.Join(out.Name(), root)); err != nil || failure != nil {
		return nil, fmt.Errorf("%s: %w", p.ID, cmp.Or(err, failure))
	}
	if err := disk.Walk(disk.Dir(out.Name()), root, func(name string, entry fs.DirEntry) error {
		if entry.IsDir() {
			return nil
		}
		f, err := describe(out.Name(), name)
		files = append(files, f)
		return err
	}); err != nil {
		return nil, err
	}
	premis, name := premisOf(a.ID(), p.ID, files, h), path.Join(root, "premis.xml")
	return append(files, file{path: name, sha256: record.Sum(premis), size: int64(len(premis))}), out.Add(name, 0, disk.Bytes(premis))
}

// describe reads a file back, identifies it, and syncs it.
func describe(dir, name string) (file, error) {
	f, err := os.OpenFile(filepath.Join(dir, name), os.O_RDWR, 0)
	if err != nil {
		return file{}, err
	}
	defer f.Close()
	sum := sha256.New()
	size, err := payload.Copy(sum, f)
	if err != nil {
		return file{}, err
	}
	described := file{path: name, sha256: hex.EncodeToString(sum.Sum(nil)), size: size, identity: identify.Of(name, f, size)}
	return described, f.Sync()
}
