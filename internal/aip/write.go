package aip

import (
	"cmp"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

// attachment is a document as it stands in an AIP or a DIP: as it is, or in an envelope.
type attachment struct {
	*draft.Document
	envelope *envelope.Envelope
}

// attach encrypts documents for a recipient, if there is one.
func attach(documents []*draft.Document, to envelope.Recipient) (attachments []attachment, err error) {
	if len(documents) == 0 || len(documents) > math.MaxUint16 {
		return nil, draft.Faultf("it would have %d files, and the format allows 1 to %d", len(documents), math.MaxUint16)
	}
	for _, doc := range documents {
		a := attachment{Document: doc}
		if to != nil {
			if a.envelope, err = envelope.New(to, doc.Size); err != nil {
				return nil, err
			}
		}
		attachments = append(attachments, a)
	}
	return attachments, nil
}

func (a attachment) size() int64 {
	if a.envelope != nil {
		return a.envelope.Size()
	}
	return a.Size
}

func (a attachment) write(w io.Writer) error {
	if a.envelope != nil {
		return a.envelope.Write(w, a.Reader())
	}
	return a.CopyTo(w)
}

// appendSizes adds a header's count and sizes.
func appendSizes(header []byte, attachments []attachment) []byte {
	header = binary.BigEndian.AppendUint16(header, uint16(len(attachments)))
	for _, a := range attachments {
		header = binary.BigEndian.AppendUint64(header, uint64(a.size()))
	}
	return header
}

func writeAll(w io.Writer, head []byte, attachments []attachment) error {
	_, err := w.Write(head)
	for i := 0; err == nil && i < len(attachments); i++ {
		err = attachments[i].write(w)
	}
	return err
}

// Write writes a package. With a certificate its attachments are encrypted for that.
// The XML has their digests and stands before them, so each is read twice.
func Write(out io.Writer, d *draft.Draft, encryptFor *x509.Certificate) error {
	b := builder()
	b.Now, b.Undated = d.Now, d.Undated
	root := b.Root(rootName, "", "")
	if err := describe(root, d); err != nil {
		return err
	}
	var to envelope.Recipient
	if root.Set("EncryptionType", "0"); encryptFor != nil {
		var err error
		if to, err = envelope.ForCertificate(encryptFor); err != nil {
			return draft.Faultf("%w", err)
		}
		root.Set("EncryptionType", "1")
		nameCertificate(root.At("Encryption/Certificate"), encryptFor)
	}
	attachments, err := addForms(b, root, d, to)
	if err != nil {
		return err
	}
	xml, err := sign(root, d)
	if d.Defaults = b.Defaults; err != nil {
		return err
	}
	header := appendSizes(binary.BigEndian.AppendUint32([]byte(Version+"AIP"), uint32(len(xml))), attachments)
	return writeAll(out, append(header, xml...), attachments)
}

func describeFile(info schema.Node, n int, a attachment) error {
	sum := sha256.New()
	name := schema.NewSetting("FileName", a.Name, a.Name)
	if err := cmp.Or(draft.Apply(append([]schema.Setting{name}, a.Settings...), nil, info), a.write(sum)); err != nil {
		return err
	}
	info.Derive("FileID", fmt.Sprint("F", n+1))
	info.Set("Volume", strconv.FormatInt(a.size(), 10))
	info.Set("HashValue", base64.StdEncoding.EncodeToString(sum.Sum(nil)))
	info.Set("Algorithm", "sha256")
	return nil
}

func nameCertificate(el schema.Node, c *x509.Certificate) {
	el.Set("Issuer", pki.Name(c.RawIssuer))
	el.Set("Serial", pki.Serial(c))
}

// sign completes the XML, checks it by section 6, and returns it signed.
func sign(root schema.Node, d *draft.Draft) ([]byte, error) {
	block := root.At("PackageAuthentication")
	block.Set("DateTime", record.FormatUTC(d.Now))
	nameCertificate(block.At("Certificate"), d.Signer.Certificate)
	block.Default("SignerID", d.Producer().AgencyCode)
	root.Complete()
	schema.Indent(root.Element)
	var report record.Report
	checkContent(&report, root.Element)
	findings := report.Findings()
	if len(findings) > 0 {
		return nil, draft.Faultf("%s", record.Reason(findings[0]))
	}
	// Field 51 limits the signature's length, so KeyInfo takes only as much of the chain as fits.
	const otherText = 1500
	fits, room := 0, maxSignatureLength-otherText
	for _, c := range d.Signer.Certificates() {
		room -= base64.StdEncoding.EncodedLen(len(c.Raw))
		if room >= 0 || fits == 0 {
			fits++
		}
	}
	signature, err := xmlsig.SignEnveloped(d.Signer, fits, root.Element)
	if err != nil {
		return nil, err
	}
	block.InsertChildAt(xmlscan.First(block.Element, "Certificate").Index(), signature)
	return xmlsig.File(root.Element), nil
}
