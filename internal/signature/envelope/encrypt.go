package envelope

import (
	"crypto/aes"
	"crypto/cipher"
	"io"
	"slices"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
)

const (
	oidEnvelopedData = "1.2.840.113549.1.7.3"
	bufferSize       = 128 << 10
)

// Recipient makes the RecipientInfo that hands a content key to someone.
type Recipient func(key []byte) ([]byte, error)

// Envelope is the DER around a plain text of a known size, with AES-256-CBC.
// It writes the same bytes each time, so it must be given the same plain text.
type Envelope struct {
	head, key, iv []byte
	plainSize     int64
}

// New makes an envelope with a key of its own.
func New(to Recipient, size int64) (*Envelope, error) {
	e := &Envelope{key: random(32), iv: random(aes.BlockSize), plainSize: size}
	recipient, err := to(e.key)
	if err != nil {
		return nil, err
	}
	version := int64(0)
	if recipient[0] == passwordTag {
		version = 3 // RFC 5652, 6.1
	}
	wrap := func(tag byte, before ...[]byte) {
		e.head = append(slices.Concat(before...), e.head...)
		e.head = append(ber.EncodeHeader(tag, e.Size()), e.head...)
	}
	wrap(ber.Primitive)
	wrap(ber.Sequence, ber.EncodeOID(pki.OIDData), ber.EncodeAlgorithm(oidAES256, ber.Encode(ber.OctetString, e.iv)))
	wrap(ber.Sequence, ber.EncodeInt(version), ber.Encode(ber.Set, recipient))
	wrap(ber.Context)
	wrap(ber.Sequence, ber.EncodeOID(oidEnvelopedData))
	return e, nil
}

// Size returns the number of bytes that Write writes.
func (e *Envelope) Size() int64 {
	return int64(len(e.head)) + (e.plainSize/aes.BlockSize+1)*aes.BlockSize
}

// Write writes the envelope around what plain has.
func (e *Envelope) Write(w io.Writer, plain io.Reader) error {
	block, err := aes.NewCipher(e.key)
	if err == nil {
		_, err = w.Write(e.head)
	}
	if err != nil {
		return err
	}
	mode, buf := cipher.NewCBCEncrypter(block, e.iv), make([]byte, bufferSize)
	for left := e.plainSize; left >= 0; left -= bufferSize {
		piece := buf[:min(left, bufferSize)]
		if _, err := io.ReadFull(plain, piece); err != nil {
			return lang.Errorf("reading what is to be encrypted: %w", err)
		} else if len(piece) < bufferSize {
			piece = pad(piece)
		}
		mode.CryptBlocks(piece, piece)
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}
