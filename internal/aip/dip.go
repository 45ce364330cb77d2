package aip

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
)

// Encryption is field 3 of a DIP's header.
type Encryption byte

// The ways in which a DIP's files are encrypted.
const (
	Plain          Encryption = '0'
	ForCertificate Encryption = '1'
	ForPassword    Encryption = '2'
)

// contentsFormat marks a certificate of originality as ours.
const contentsFormat = "archivefs-dip-1"

// maxCertificateSize bounds a certificate of originality that is read.
const maxCertificateSize = 32 << 20

// Contents is what our certificate of originality says besides the digest, since a DIP has no names.
type Contents struct {
	Format string        `json:"format"`
	ID     string        `json:"id"`
	Files  []ContentFile `json:"files"`
}

// ContentFile describes one plain text.
type ContentFile struct {
	Name string `json:"name"`
	Size int64  `json:"size"`
}

// Issue is a DIP to be written.
type Issue struct {
	ID         string
	Documents  []*draft.Document
	Encryption Encryption
	// To is nil for a plain DIP.
	To     envelope.Recipient
	Signer *pki.Signer
	Now    time.Time
}

// WriteDIP writes a DIP (5.1). Its certificate is CMS SignedData whose content is the SHA-256 of the plain texts, end to end.
func WriteDIP(out io.Writer, issue Issue) error {
	attachments, err := attach(issue.Documents, issue.To)
	if err != nil {
		return err
	}
	sum, contents := sha256.New(), Contents{Format: contentsFormat, ID: issue.ID}
	for _, doc := range issue.Documents {
		if err := doc.CopyTo(sum); err != nil {
			return err
		}
		contents.Files = append(contents.Files, ContentFile{doc.Name, doc.Size})
	}
	hint, err := json.Marshal(contents)
	if err != nil {
		return err
	}
	certificate, err := issue.Signer.SignCMS(sum.Sum(nil), string(hint), issue.Now)
	if err != nil {
		return err
	}
	header := appendSizes(append([]byte(Version+"DIP"), byte(issue.Encryption)), attachments)
	if err = writeAll(out, binary.BigEndian.AppendUint32(header, uint32(len(certificate))), attachments); err == nil {
		_, err = out.Write(certificate)
	}
	return err
}

// DIP is a DIP that has been split.
type DIP struct {
	Encryption  Encryption
	Files       []record.Span
	Certificate []byte
	// Contents is nil when the certificate is not ours.
	Contents  *Contents
	signature *pki.Signature
}

// ErrNotDIP is wrapped by errors for a file that cannot be split.
var ErrNotDIP = errors.New("it is not a whole DIP")

// SplitDIP reads a DIP's header and certificate.
func SplitDIP(file record.File) (*DIP, error) {
	var (
		fixed struct {
			Magic      [6]byte
			Encryption Encryption
			Count      uint16
		}
		certificateSize uint32
	)
	r := io.NewSectionReader(file.Data, 0, file.Size)
	err := binary.Read(r, binary.BigEndian, &fixed)
	sizes := make([]uint64, fixed.Count)
	err = errors.Join(err, binary.Read(r, binary.BigEndian, sizes), binary.Read(r, binary.BigEndian, &certificateSize))
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case !magic.Match(fixed.Magic[:]) || fixed.Magic[3] != 'D':
		return nil, fmt.Errorf("%w: it does not begin with a DIP's header", ErrNotDIP)
	case string(fixed.Magic[:3]) != Version:
		return nil, fmt.Errorf("%w of version %s: it is of version %s, whose layout is not known", ErrNotDIP, Version, fixed.Magic[:3])
	case err != nil || fixed.Encryption < Plain || fixed.Encryption > ForPassword:
		return nil, fmt.Errorf("%w: its header is cut short, or names an unknown encryption", ErrNotDIP)
	}
	spans, err := divide(int64(binary.Size(fixed)+binary.Size(sizes)+binary.Size(certificateSize)), append(sizes, uint64(certificateSize)), file.Size)
	if err != nil {
		return nil, fmt.Errorf("%w: in its header, %w", ErrNotDIP, err)
	} else if certificateSize > maxCertificateSize {
		return nil, fmt.Errorf("%w: its certificate passes the limit of %d MiB", ErrNotDIP, maxCertificateSize>>20)
	}
	d := &DIP{Encryption: fixed.Encryption, Files: spans[:len(sizes)], Certificate: make([]byte, certificateSize)}
	if _, err := io.ReadFull(io.NewSectionReader(file.Data, spans[len(sizes)].Offset, int64(certificateSize)), d.Certificate); err != nil {
		return nil, err
	}
	var contents Contents
	if d.signature, err = pki.ParseCMS(d.Certificate, pki.Certificates{}); err == nil && json.Unmarshal([]byte(d.signature.Hint), &contents) == nil && contents.Format == contentsFormat {
		d.Contents = &contents
	} else if bytes.Contains(d.Certificate, []byte(contentsFormat)) {
		return nil, fmt.Errorf("%w: its certificate of originality is damaged", ErrNotDIP)
	}
	return d, nil
}

// Check compares the plain texts' sizes, and their digest end to end, with a certificate of ours (6.2).
func (d *DIP) Check(report *record.Report, trust *pki.Trust, sizes []int64, digest []byte) record.Signature {
	const where = "certificate of originality"
	if !bytes.Equal(digest, d.signature.Content) || !slices.EqualFunc(sizes, d.Contents.Files, func(size int64, f ContentFile) bool { return size == f.Size }) {
		report.Errorf(record.DigestMismatch, where, "the files differ from those that it is for: they were altered")
	}
	return trust.VerifyCMS(report, where, d.signature)
}
