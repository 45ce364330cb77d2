package aip

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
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
	Copy
}

// IssuedDocument is a file of a DIP, with what is to be certified of it if it is a copy.
type IssuedDocument struct {
	*draft.Document
	Stated Copy
}

// PlainText is a file of a DIP as it was found.
type PlainText struct {
	Size   int64
	SHA256 string
}

// Issue is a DIP to be written.
type Issue struct {
	ID         string
	Documents  []IssuedDocument
	Encryption Encryption
	// To is nil for a plain DIP.
	To     envelope.Recipient
	Signer *pki.Signer
	Now    time.Time
}

// WriteDIP writes a DIP (5.1). Its certificate is CMS SignedData whose content is the SHA-256 of the plain texts, end to end.
func WriteDIP(out io.Writer, issue Issue) error {
	var documents []*draft.Document
	for _, doc := range issue.Documents {
		if !doc.Stated.isCoherent() {
			return fmt.Errorf("%s must be certified either as redacted, or as unchanged from an original", doc.Name)
		}
		documents = append(documents, doc.Document)
	}
	attachments, err := attach(documents, issue.To)
	if err != nil {
		return err
	}
	sum, contents := sha256.New(), Contents{Format: contentsFormat, ID: issue.ID}
	for _, doc := range issue.Documents {
		if err := doc.CopyTo(sum); err != nil {
			return err
		}
		contents.Files = append(contents.Files, ContentFile{doc.Name, doc.Size, doc.Stated})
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
var ErrNotDIP = lang.Errorf("it is not a whole DIP")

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
		return nil, lang.Errorf("%w: it does not begin with a DIP's header", ErrNotDIP)
	case string(fixed.Magic[:3]) != Version:
		return nil, lang.Errorf("%w of version %s: it is of version %s, whose layout is not known", ErrNotDIP, Version, fixed.Magic[:3])
	case err != nil || fixed.Encryption < Plain || fixed.Encryption > ForPassword:
		return nil, lang.Errorf("%w: its header is cut short, or names an unknown encryption", ErrNotDIP)
	}
	spans, err := divide(int64(binary.Size(fixed)+binary.Size(sizes)+binary.Size(certificateSize)), append(sizes, uint64(certificateSize)), file.Size)
	if err != nil {
		return nil, lang.Errorf("%w: in its header, %w", ErrNotDIP, err)
	} else if certificateSize > maxCertificateSize {
		return nil, lang.Errorf("%w: its certificate passes the limit of %d MiB", ErrNotDIP, maxCertificateSize>>20)
	}
	d := &DIP{Encryption: fixed.Encryption, Files: spans[:len(sizes)], Certificate: make([]byte, certificateSize)}
	if _, err := io.ReadFull(io.NewSectionReader(file.Data, spans[len(sizes)].Offset, int64(certificateSize)), d.Certificate); err != nil {
		return nil, err
	}
	if err := d.readCertificate(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNotDIP, err)
	}
	return d, nil
}

// readCertificate sets Contents for a certificate of ours. It passes another issuer's if that is well formed.
func (d *DIP) readCertificate() error {
	if len(d.Certificate) == 0 {
		return lang.Errorf("it has no certificate of originality") // 5.1: every DIP has one
	}
	whole := isWholeASN1(d.Certificate)
	signature, err := pki.ParseCMS(d.Certificate, pki.Certificates{})
	parsed := whole && err == nil
	if parsed {
		var contents Contents
		err := json.Unmarshal([]byte(signature.Hint), &contents)
		if err == nil && contents.Format == contentsFormat {
			d.Contents, d.signature = &contents, signature
			return nil
		}
	}
	switch {
	case bytes.Contains(d.Certificate, []byte(contentsFormat)), parsed && isBrokenDigestSignature(signature):
		return lang.Errorf("its certificate of originality is damaged")
	case whole, isWholePEM(d.Certificate), isWholeXML(d.Certificate):
		return nil
	default:
		return lang.Errorf("its certificate of originality is truncated, or is neither ASN.1 nor XML")
	}
}

// isBrokenDigestSignature recognises a certificate of ours whose damage has taken its mark:
// it holds a SHA-256 digest, and none of the certificates in it verifies it.
func isBrokenDigestSignature(s *pki.Signature) bool {
	if len(s.Content) != sha256.Size || len(s.Certificates.Usable) == 0 {
		return false
	}
	return len(s.Signers(pki.MessageOf(s.Content), &pki.Trust{})) == 0
}

// isWholeASN1 reports whether data is exactly one SEQUENCE of several values, as CMS and X.509 are.
func isWholeASN1(data []byte) bool {
	v, err := ber.Parse(data)
	return err == nil && v.Tag == ber.Sequence && len(v.Raw) == len(data) && len(v.Children) > 1 && !hasZeroTag(v)
}

// hasZeroTag finds a run of zeros, which parses as values though no value has that tag.
func hasZeroTag(v ber.Value) bool { return v.Tag == 0 || slices.ContainsFunc(v.Children, hasZeroTag) }

func isWholePEM(data []byte) bool {
	block, rest := pem.Decode(data)
	return block != nil && isWholeASN1(block.Bytes) && len(bytes.TrimSpace(rest)) == 0
}

func isWholeXML(data []byte) bool {
	_, err := xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{})
	return err == nil
}

// Check compares the plain texts, and their digest end to end, with a certificate of ours (6.2).
func (d *DIP) Check(report *record.Report, trust *pki.Trust, texts []PlainText, digest []byte) record.Signature {
	const where = "certificate of originality"
	sameSizes := slices.EqualFunc(texts, d.Contents.Files, func(text PlainText, f ContentFile) bool { return text.Size == f.Size })
	if sameSizes && bytes.Equal(digest, d.signature.Content) {
		d.Contents.checkCopies(report, texts)
	} else {
		report.Errorf(record.DigestMismatch, where, "the files differ from those that it is for: they were altered")
	}
	return trust.VerifyCMS(report, where, d.signature)
}
