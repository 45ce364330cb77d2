package pack

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/payload"
)

// certificateName returns the name of a DIP's certificate once it is split. One that covers a copy is not of originality.
func certificateName(dip *aip.DIP) string {
	if dip.Contents != nil && slices.ContainsFunc(dip.Contents.Files, func(f aip.ContentFile) bool { return !f.IsOriginal() }) {
		return "certificate.p7s"
	}
	return "certificate-of-originality.p7s"
}

type counter struct{ n int64 }

func (c *counter) Write(p []byte) (int, error) {
	c.n += int64(len(p))
	return len(p), nil
}

// Opening is a DIP to be opened.
type Opening struct {
	Path, Out string
	Trust     *pki.Trust
	Policy    archive.Policy
	// Key is asked for what opens a DIP that is encrypted.
	Key func(aip.Encryption) (envelope.Opener, error)
}

// OpenedDIP is the outcome. Nothing is written for one that is invalid.
type OpenedDIP struct {
	Path string `json:"path"`
	ID   string `json:"id"`
	// Status is valid, invalid, or unchecked for a certificate that is not ours.
	Status     archive.Status     `json:"status"`
	Files      []string           `json:"files"`
	Findings   []record.Finding   `json:"findings"`
	Signatures []record.Signature `json:"signatures,omitempty"`
	// Copies has what the certificate of a valid DIP says of the files that are not originals.
	Copies []OpenedCopy `json:"copies,omitempty"`
}

// OpenedCopy is a copy, under the name that it was written with.
type OpenedCopy struct {
	File string `json:"file"`
	aip.Copy
}

// OpenDIP splits, decrypts and checks a DIP, and writes its files into a new folder.
func OpenDIP(ctx context.Context, o Opening) (OpenedDIP, error) {
	result := OpenedDIP{Path: o.Path, Status: archive.Invalid, Files: []string{}}
	out, err := disk.NewOutputDir(o.Out)
	if err != nil {
		return result, err
	}
	defer out.Discard()
	var report record.Report
	files, err := result.split(ctx, o, out, &report)
	switch {
	case errors.Is(err, pki.ErrUnsupported):
		report.Errorf(record.UnsupportedAlgorithm, "DIP", "%v", err)
	case errors.Is(err, aip.ErrNotDIP) || errors.Is(err, ber.ErrSyntax):
		report.Errorf(record.Malformed, "DIP", "%v", err)
	case err != nil:
		return result, err
	}
	if result.Findings = o.Policy.Apply(report.Findings()...); err != nil || record.Refuses(result.Findings) {
		result.Copies = nil
		return result, nil
	}
	if result.Status, result.Files = archive.Valid, files; result.Signatures == nil {
		result.Status = "unchecked"
	}
	return result, out.Commit()
}

func copiesAmong(files []string, contents *aip.Contents) []OpenedCopy {
	var copies []OpenedCopy
	for i, f := range contents.Files {
		if i < len(files) && !f.IsOriginal() {
			copies = append(copies, OpenedCopy{File: files[i], Copy: f.Copy})
		}
	}
	return copies
}

func (result *OpenedDIP) split(ctx context.Context, o Opening, out *disk.OutputDir, report *record.Report) (files []string, err error) {
	info, err := os.Stat(o.Path)
	if err != nil {
		return nil, err
	}
	data := watched{disk.File(o.Path), ctx, nil}
	dip, err := aip.SplitDIP(record.File{Size: info.Size(), Data: data})
	var key envelope.Opener
	if err == nil && dip.Encryption != aip.Plain {
		key, err = o.Key(dip.Encryption)
	}
	if err != nil {
		return nil, err
	}
	var names record.Layout
	names.Add(record.Top, certificateName(dip), record.Content{})
	sum, texts := sha256.New(), make([]aip.PlainText, len(dip.Files))
	for i, span := range dip.Files {
		name := fmt.Sprint("document-", i+1)
		if dip.Contents != nil && i < len(dip.Contents.Files) {
			name = cmp.Or(dip.Contents.Files[i].Name, name)
		}
		names.Add(record.Top, name, record.Content{})
		files = append(files, names.Entries[i+1].Name)
		own := sha256.New()
		size, stored := &counter{}, io.NewSectionReader(data, span.Offset, span.Length)
		if err := out.Add(files[i], 0, func(w io.Writer) error {
			w = io.MultiWriter(w, sum, own, size)
			if key != nil {
				return envelope.Decrypt(w, stored, key)
			}
			_, err := payload.Copy(w, stored)
			return err
		}); err != nil {
			return nil, lang.Errorf("file %d: %w", i+1, err)
		}
		texts[i] = aip.PlainText{Size: size.n, SHA256: hex.EncodeToString(own.Sum(nil))}
	}
	if dip.Contents == nil {
		report.Warnf(record.UnsupportedAlgorithm, "certificate of originality", "it is not in the form that this program issues, so the files were split but not checked")
	} else {
		result.ID, result.Signatures = dip.Contents.ID, []record.Signature{dip.Check(report, o.Trust, texts, sum.Sum(nil))}
		result.Copies = copiesAmong(files, dip.Contents)
	}
	return files, out.Add(certificateName(dip), 0, disk.Bytes(dip.Certificate))
}
