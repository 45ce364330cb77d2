package pack

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/payload"
)

// certificateName is that of a DIP's certificate of originality, once it is split.
const certificateName = "certificate-of-originality.p7s"

// IssuedDIP describes a DIP that has been written.
type IssuedDIP struct {
	Files int `json:"files"`
	// Encryption is none, certificate or password.
	Encryption string `json:"encryption"`
}

func (d IssuedDIP) String() string {
	return fmt.Sprintf("a DIP of %d files; encryption: %s", d.Files, d.Encryption)
}

// IssueDIP writes a DIP of a stored package, and logs that.
func IssueDIP(ctx context.Context, a *archive.Archive, from *archive.Opened, issue aip.Issue, out string, replace bool) (IssuedDIP, error) {
	files, err := writeDIP(ctx, from, issue, out, replace)
	if err != nil {
		return IssuedDIP{}, err
	}
	issued := IssuedDIP{Files: files, Encryption: "none"}
	switch issue.Encryption {
	case aip.ForCertificate:
		issued.Encryption = "certificate"
	case aip.ForPassword:
		issued.Encryption = "password"
	}
	a.RecordDissemination(issued.String(), from.ID)
	return issued, nil
}

// writeDIP writes a DIP of a package's originals, and returns their number. Those that
// the package has encrypted are for the centre's own certificate, so the signer's key opens them.
func writeDIP(ctx context.Context, from *archive.Opened, issue aip.Issue, out string, replace bool) (int, error) {
	latest := from.Latest()
	for _, e := range latest.External {
		if !e.Resolved {
			return 0, advice.Wrap(draft.Faultf("the store lacks the document %s of this logical package", e.ID), advice.ResolveDocuments)
		}
	}
	for _, entry := range latest.Entries {
		if entry.Folder != record.Originals {
			continue
		}
		doc := &draft.Document{Name: entry.Name, Size: entry.Size, Data: watched{from.Open(entry.Content), ctx, nil}}
		if entry.Encrypted {
			if err := decrypted(doc, envelope.WithKey(issue.Signer.Key, issue.Signer.Certificate)); err != nil {
				return 0, fmt.Errorf("%s cannot be decrypted with the signing key: %w", entry.Name, err)
			}
			defer doc.Data.(*envelope.Reader).Close()
		}
		issue.Documents = append(issue.Documents, doc)
	}
	issue.ID = from.ID
	return len(issue.Documents), disk.WriteOutput(out, replace, func(w io.Writer) error { return aip.WriteDIP(w, issue) })
}

// decrypted turns a document into its plain text, which is never put on disk.
func decrypted(doc *draft.Document, key envelope.Opener) error {
	encrypted := *doc
	size := &counter{}
	if err := envelope.Decrypt(size, encrypted.Reader(), key); err != nil {
		return err
	}
	doc.Name, doc.Size, doc.Data = strings.TrimSuffix(doc.Name, record.EncryptedSuffix), size.n, envelope.NewReader(encrypted.Reader, key)
	return nil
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
		return result, nil
	}
	if result.Status, result.Files = archive.Valid, files; result.Signatures == nil {
		result.Status = "unchecked"
	}
	return result, out.Commit()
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
	names.Add(record.Top, certificateName, record.Content{})
	sum, sizes := sha256.New(), make([]int64, len(dip.Files))
	for i, span := range dip.Files {
		name := fmt.Sprint("document-", i+1)
		if dip.Contents != nil && i < len(dip.Contents.Files) {
			name = cmp.Or(dip.Contents.Files[i].Name, name)
		}
		names.Add(record.Top, name, record.Content{})
		files = append(files, names.Entries[i+1].Name)
		size, stored := &counter{}, io.NewSectionReader(data, span.Offset, span.Length)
		if err := out.Add(files[i], 0, func(w io.Writer) error {
			if w = io.MultiWriter(w, sum, size); key != nil {
				return envelope.Decrypt(w, stored, key)
			}
			_, err := payload.Copy(w, stored)
			return err
		}); err != nil {
			return nil, fmt.Errorf("file %d: %w", i+1, err)
		}
		sizes[i] = size.n
	}
	if dip.Contents == nil {
		report.Warnf(record.UnsupportedAlgorithm, "certificate of originality", "it is not in the form that this program issues, so the files were split but not checked")
	} else {
		result.ID, result.Signatures = dip.Contents.ID, []record.Signature{dip.Check(report, o.Trust, sizes, sum.Sum(nil))}
	}
	return files, out.Add(certificateName, 0, disk.Bytes(dip.Certificate))
}
