package neo

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/sha256"
	"encoding/base64"
	"io"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// exclusive is the form in which a signed object is signed, and also written.
var exclusive = xmlsig.Method{Exclusive: true}

type writer struct {
	*draft.Draft
	root schema.Node
	// content writes the documents' data.
	content map[*etree.Element]func(io.Writer) error
}

// Write writes a new package in the 2008 form.
func Write(out io.Writer, d *draft.Draft) error {
	b := builder(d.Level)
	b.Now, b.Undated = d.Now, d.Undated
	w := &writer{Draft: d, root: b.Root(rootName, "neo", namespace), content: map[*etree.Element]func(io.Writer) error{}}
	if err := w.apply(w.root); err != nil {
		return err
	} else if w.root.Get("TitleWords") == "" {
		return draft.ErrNoTitle
	}
	describe(w.root, d)
	if d.Level == record.LevelFile {
		completeDuration(w.root, Table.Element("DateTimeOpened").FormatTime(b.DefaultTime()))
	}
	object := w.root.At("SignedObject")
	describeObject(object, d.Typed(), d)
	if err := w.addDocuments(object, 1); err != nil {
		return err
	}
	object.Complete()
	schema.Indent(object.Element)
	d.Defaults = b.Defaults
	return w.write(out, xmlsig.Declaration, 1, func() ([]byte, error) {
		sum := sha256.New()
		err := exclusive.Write(io.MultiWriter(out, sum), xmlsig.Subset{Apex: object.Element, Content: w.content})
		return sum.Sum(nil), err
	})
}

func base64Of(doc *draft.Document) func(io.Writer) error {
	return func(w io.Writer) error {
		lines := payload.NewBase64Writer(w)
		if err := doc.CopyTo(lines); err != nil {
			return err
		}
		return lines.Close()
	}
}

// write writes the root around the signed object, which object writes and digests, and signs that.
func (w *writer) write(out io.Writer, declaration string, revision int, object func() ([]byte, error)) error {
	bare := &etree.Element{Space: w.root.Space, Tag: w.root.Tag, Attr: w.root.Attr}
	end := "</" + bare.FullTag() + ">"
	start := bytes.TrimSuffix(xmlsig.Method{}.Bytes(xmlsig.Subset{Apex: bare}), []byte(end))
	if _, err := io.WriteString(out, declaration+string(start)+"\n"+lines(w.root.Element, "NEOFormatDescription|Version")); err != nil {
		return err
	}
	digest, err := object()
	if err != nil {
		return err
	}
	id := "Signature-" + strconv.Itoa(revision)
	block, lock := w.root.At("SignatureBlock"), w.root.At("LockSignatureBlock")
	block.CreateAttr("SignatureBlockID", id)
	lock.CreateAttr("signsSignatureBlock", id)
	value, err := w.sign(block, w.Signer, digest)
	if err == nil {
		_, err = w.sign(lock, cmp.Or(w.Lock, w.Signer), pki.Digest(crypto.SHA256, value))
	}
	if err == nil {
		_, err = io.WriteString(out, "\n"+lines(w.root.Element, "SignatureBlock|LockSignatureBlock")+end+"\n")
	}
	return err
}

// lines spells the named children, each from a new line.
func lines(parent *etree.Element, names string) (text string) {
	for _, el := range xmlscan.All(parent, names) {
		text += string(exclusive.Bytes(xmlsig.Subset{Apex: el})) + "\n"
	}
	return text
}

// sign fills in a signature or lock block, and returns its signature.
func (w *writer) sign(block schema.Node, signer *pki.Signer, digest []byte) ([]byte, error) {
	value, err := signer.Sign(digest)
	if err != nil {
		return nil, err
	}
	encode := base64.StdEncoding.EncodeToString
	block.Derive("SignatureFormatDescription", "SHA256with"+string(signer.Scheme()))
	block.Set("SignatureDate", record.FormatTime(w.Now))
	block.Derive("Signer", record.OneLine(pki.Name(signer.Certificate.RawSubject)))
	block.Set("Signature", encode(value))
	for _, c := range signer.Certificates() {
		block.Set("Certificate+", encode(c.Raw))
	}
	block.Derive("CertificateReference", "")
	block.Set("SignatureAlgorithmIdentifier", signer.OID())
	if signer.Stamp != nil {
		var token []byte
		token, err = signer.Stamp(value)
		block.Set("TimeStampToken", encode(token))
	}
	schema.Indent(block.Element)
	return value, err
}
