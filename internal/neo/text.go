package neo

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// readTexts finds the documents that are XML text, and not Base64.
func (r *reader) readTexts() {
	for el := range xmlscan.Walk(r.doc.Root()) {
		span, isPayload := r.doc.Payloads[el]
		if !isPayload || !isText(el) {
			continue
		}
		r.report.Extend()
		_, notBase64 := r.faults[el]
		r.texts[el], r.faults[el] = r.textAt(span)
		// Text that is also Base64 keeps the fingerprint that release 0.1.0 gave it, so that its revisions still find it.
		if notBase64 {
			r.data[el] = r.texts[el]
		}
	}
}

// textAt returns text in UTF-8. It lies in the package if it stands there as it reads, and else in the derived part.
func (r *reader) textAt(span record.Span) (record.Content, error) {
	sum, size := sha256.New(), int64(0)
	err := r.eachPiece(span, func(piece []byte) {
		sum.Write(piece)
		size += int64(len(piece))
	})
	if err != nil {
		return record.Content{}, err
	}
	text := record.Content{Size: size, SHA256: hex.EncodeToString(sum.Sum(nil))}
	raw, err := r.bytesAt(span)
	if err != nil || raw.SHA256 == text.SHA256 {
		return raw, err
	}
	text.At = record.Location{Part: record.DerivedPart, Span: record.Span{Offset: r.src.Derived.Append(nil).Offset, Length: size}}
	return text, r.eachPiece(span, func(piece []byte) { r.src.Derived.Append(piece) })
}

func (r *reader) eachPiece(span record.Span, take func([]byte)) error {
	text, err := r.utf8Text(span)
	for err == nil {
		var piece []byte
		piece, err = text.Next()
		take(piece)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (r *reader) utf8Text(span record.Span) (*xmlscan.Text, error) {
	if r.doc.Encoding == xmlscan.UTF8 {
		return r.doc.Text(span), nil
	}
	if span.Length > xmlscan.MaxMetadataBytes {
		return nil, fmt.Errorf("it is text in %s of over %d MiB, which is read only in UTF-8", r.doc.Encoding, xmlscan.MaxMetadataBytes>>20)
	}
	decoded, err := io.ReadAll(r.doc.Encoding.Decoder().Reader(io.NewSectionReader(r.doc.Data, span.Offset, span.Length)))
	return xmlscan.NewText(bytes.NewReader(decoded), xmlscan.UTF8, xmlscan.Mark{}, int64(len(decoded))), err
}

// bytesAt returns a range of the package as it stands.
func (r *reader) bytesAt(span record.Span) (record.Content, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, io.NewSectionReader(r.doc.Data, span.Offset, span.Length))
	at := record.Location{Part: r.src.Files[0].Part, Span: span}
	return record.Content{Size: span.Length, SHA256: hex.EncodeToString(sum.Sum(nil)), At: at}, err
}

// dataOf returns the document in a payload element.
func (r *reader) dataOf(el *etree.Element) record.Content {
	text, ok := r.texts[el]
	if ok {
		return text
	}
	return r.data[el]
}
