package envelope

import (
	"bufio"
	"cmp"
	"crypto/cipher"
	"errors"
	"io"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
)

// maxHead bounds what stands before the encrypted content.
const maxHead = 1 << 20

// Opener takes the content key out of a RecipientInfo. It returns nil for one that is for someone else.
type Opener func(recipient ber.Value) ([]byte, error)

// Decrypt writes the plain text of the envelope that r has. What it wrote before an error must be thrown away.
// A fault of the envelope wraps ber.ErrSyntax, ErrWrongSecret or pki.ErrUnsupported.
func Decrypt(w io.Writer, r io.Reader, open Opener) error {
	s := &stream{Reader: bufio.NewReaderSize(r, maxHead)}
	s.enter()
	if s.value().OID() != oidEnvelopedData {
		return cmp.Or(s.err, lang.Errorf("it is not CMS EnvelopedData: %w", ber.ErrSyntax))
	}
	s.enter()
	s.enter()
	s.value() // the version
	recipients := s.value()
	if recipients.Tag == ber.Context {
		recipients = s.value() // that was the originator
	}
	s.enter()
	s.value() // the content's type
	c, err := parseCBC(s.value())
	if err = cmp.Or(s.err, err); err != nil {
		return err
	}
	failure := lang.Errorf("%w: it is encrypted for someone else", ErrWrongSecret)
	for _, recipient := range recipients.Children {
		key, err := open(recipient)
		if err != nil {
			failure = err
		} else if len(key) == c.keySize {
			block, err := c.block(key)
			if err != nil {
				return err
			}
			return s.decrypt(w, cipher.NewCBCDecrypter(block, c.iv))
		}
	}
	return failure
}

// stream walks BER that may be too large to hold. It keeps its first error.
type stream struct {
	*bufio.Reader
	err error
}

func (s *stream) fail(err error) {
	if err == nil || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = ber.ErrSyntax
	}
	s.err = cmp.Or(s.err, err)
}

// enter passes a value's header, and returns it.
func (s *stream) enter() (tag byte, length int64, size int) {
	const longest = 9
	head, err := s.Peek(longest)
	if tag, length, size = ber.Header(head); size == 0 {
		s.fail(err)
	}
	_, _ = s.Discard(size)
	return tag, length, size
}

// value passes a whole small value, and returns it.
func (s *stream) value() ber.Value {
	head, readErr := s.Peek(maxHead)
	v, err := ber.Parse(head)
	if err != nil {
		s.fail(readErr)
	}
	_, _ = s.Discard(len(v.Raw))
	v, _ = ber.Parse(append([]byte{}, v.Raw...)) // the buffer will move
	return v
}

// decrypt reads the encrypted content, which a writer that streams gives in pieces.
func (s *stream) decrypt(w io.Writer, mode cipher.BlockMode) error {
	buf, held, blockSize := make([]byte, bufferSize), 0, mode.BlockSize()
	piece := func(left int64) {
		for left > 0 && s.err == nil {
			if held == len(buf) { // more follows, so none of this is padding
				mode.CryptBlocks(buf, buf)
				if _, s.err = w.Write(buf); s.err != nil {
					return
				}
				held = 0
			}
			n, err := io.ReadFull(s, buf[held:min(int64(len(buf)), int64(held)+left)])
			if held, left = held+n, left-int64(n); err != nil {
				s.fail(err)
			}
		}
	}
	tag, left, _ := s.enter()
	if tag == ber.Primitive {
		piece(left)
	}
	for tag == ber.Context && left != 0 && s.err == nil {
		inner, length, size := s.enter()
		if inner != ber.OctetString {
			break
		} else if piece(length); left != ber.Indefinite {
			left -= length + int64(size)
		}
	}
	if s.err != nil || held == 0 || held%blockSize != 0 {
		return cmp.Or(s.err, ber.ErrSyntax)
	}
	mode.CryptBlocks(buf[:held], buf[:held])
	last, err := unpad(buf[:held], blockSize)
	if err == nil {
		_, err = w.Write(last)
	}
	return err
}
