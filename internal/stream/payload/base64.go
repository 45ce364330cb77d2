package payload

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/segmentio/asm/base64"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// base64Spacing is the least text between two seek points.
const base64Spacing = 96 << 10

// ErrBase64 is wrapped by the error for text that is not Base64.
var ErrBase64 = errors.New("the text is not Base64")

var base64Codings = map[xmlscan.Encoding]record.Coding{
	xmlscan.UTF16LE: record.Base64UTF16LE,
	xmlscan.UTF16BE: record.Base64UTF16BE,
}

// ScanBase64 decodes the text of a payload element in the given part, and describes the result.
func ScanBase64(text *xmlscan.Text, part int, derived *record.Derived) (record.Content, error) {
	start := text.Mark().Offset
	last := start
	decoder := newBase64Decoder(0)
	defer decoders.Put(decoder)
	var (
		table []byte
		size  int64
	)
	sum := sha256.New()
	for {
		if mark := text.Mark(); mark.Offset-last >= base64Spacing && !decoder.padded {
			last = mark.Offset
			p := point{In: mark.Offset, Out: size}
			if held := len(decoder.chars); held > 0 {
				p.Out, p.Skip = size+3, uint16(4-held)
			}
			if mark.InCDATA {
				p.InCDATA = 1
			}
			table = appendPoint(table, p)
		}
		data, err := decoder.next(text)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return record.Content{}, err
		}
		sum.Write(data)
		size += int64(len(data))
	}
	coding, wide := base64Codings[text.Encoding()]
	if !wide {
		coding = record.Base64
	}
	return record.Content{Size: size, SHA256: hex.EncodeToString(sum.Sum(nil)), At: record.Location{
		Part: part, Span: record.Span{Offset: start, Length: text.Mark().Offset - start},
		Coding: coding, Seek: seekTable(derived, table),
	}}, nil
}

// base64Decoder decodes text that arrives in pieces, with white space anywhere.
type base64Decoder struct {
	chars  []byte // fewer than four between pieces
	out    []byte
	skip   int  // characters to drop first, when starting inside a group of four
	padded bool // the last group has been seen
}

var decoders = sync.Pool{New: func() any { return new(base64Decoder) }}

// newBase64Decoder returns one with the buffers of another, and should go back to decoders.
func newBase64Decoder(skip int) *base64Decoder {
	d, _ := decoders.Get().(*base64Decoder)
	*d = base64Decoder{chars: d.chars[:0], out: d.out[:0], skip: skip}
	return d
}

// next decodes the next piece of text. The result may be empty, and is valid until the next call.
func (d *base64Decoder) next(text *xmlscan.Text) ([]byte, error) {
	from := text.Mark().Offset
	piece, err := text.Next()
	if errors.Is(err, io.EOF) && len(d.chars) > 0 {
		return nil, fmt.Errorf("%w: it ends at byte %d within a group of four characters", ErrBase64, from)
	} else if err != nil {
		return nil, err
	}
	if err := d.feed(piece); err != nil {
		return nil, fmt.Errorf("%w: %w, between bytes %d and %d", ErrBase64, err, from, text.Mark().Offset)
	}
	return d.out, nil
}

// feed decodes a piece into d.out.
func (d *base64Decoder) feed(piece []byte) error {
	for ; d.skip > 0 && len(piece) > 0 && (isAlphabet(piece[0]) || xmlscan.IsSpace(piece[0])); piece = piece[1:] {
		if isAlphabet(piece[0]) {
			d.skip--
		}
	}
	held := len(d.chars)
	if d.skip == 0 && !d.padded {
		d.chars = appendTrimmedLines(d.chars, piece)
		if d.decodeUnpadded() || d.decodeToEnd() {
			return nil
		}
	}
	d.chars = d.chars[:held]
	return d.decodeCarefully(piece)
}

// decodeBare fills out from text that begins at a point, and may write past it within its capacity.
// It reports false if the text has markup or references, or is not of single bytes.
func decodeBare(out, text []byte, from point) bool {
	const pieceSize = 16 << 10 // stays in the nearest cache between the two passes
	decoder := base64Decoder{skip: int(from.Skip)}
	for piece := range slices.Chunk(text, pieceSize) {
		if decoder.out = out; decoder.feed(piece) != nil {
			return false
		}
		if out = out[copy(out, decoder.out):]; len(out) == 0 {
			return true
		}
	}
	return false
}

func isAlphabet(c byte) bool {
	return c >= 'A' && c <= 'Z' || c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '+' || c == '/'
}

// decodeUnpadded decodes the whole groups in d.chars. It leaves d.chars alone and reports false
// if any character is outside the alphabet.
func (d *base64Decoder) decodeUnpadded() bool {
	if endsPadded(d.chars) {
		return false
	}
	whole := len(d.chars) &^ 3
	for _, c := range d.chars[whole:] {
		if !isAlphabet(c) {
			return false
		}
	}
	if d.decode(whole) != nil || len(d.out) != whole/4*3 {
		return false
	}
	d.chars = d.chars[:copy(d.chars, d.chars[whole:])]
	return true
}

// decodeToEnd is decodeUnpadded for d.chars that end with the last group and its padding.
func (d *base64Decoder) decodeToEnd() bool {
	whole := len(d.chars)
	if !endsPadded(d.chars) {
		return false
	}
	padding := bytes.Count(d.chars[whole-2:], []byte("="))
	if d.decode(whole) != nil || len(d.out) != whole/4*3-padding {
		return false
	}
	d.chars, d.padded = d.chars[:0], true
	return true
}

func endsPadded(chars []byte) bool { return len(chars)%4 == 0 && bytes.HasSuffix(chars, []byte("=")) }

func (d *base64Decoder) decode(whole int) error {
	const slack = 32 // the vector code stores a whole register at a time
	d.out = slices.Grow(d.out[:0], whole/4*3+slack)
	n, err := base64.StdEncoding.Decode(d.out[:cap(d.out)], d.chars[:whole])
	d.out = d.out[:n]
	return err
}

// decodeCarefully looks at each character: for padding, inner white space and faults.
func (d *base64Decoder) decodeCarefully(piece []byte) error {
	for _, c := range piece {
		switch {
		case xmlscan.IsSpace(c):
		case !isAlphabet(c) && c != '=':
			return fmt.Errorf("it has the character %q", c)
		case d.skip > 0:
			d.skip--
		case c == '=' && len(d.chars)%4 < 2, c != '=' && d.padded:
			return errors.New("padding stands before its end")
		default:
			d.padded = c == '='
			d.chars = append(d.chars, c)
		}
	}
	whole := len(d.chars) &^ 3
	err := d.decode(whole)
	d.chars = d.chars[:copy(d.chars, d.chars[whole:])]
	return err
}

// base64Stream is a base64Decoder as an io.Reader.
type base64Stream struct {
	text    *xmlscan.Text
	decoder *base64Decoder
	ready   []byte
}

func resumeBase64(coded io.ReaderAt, at record.Location, p point) io.Reader {
	enc := xmlscan.UTF8
	for wide, coding := range base64Codings {
		if coding == at.Coding {
			enc = wide
		}
	}
	text := xmlscan.NewText(coded, enc, xmlscan.Mark{Offset: p.In, InCDATA: p.InCDATA != 0}, at.End())
	return &base64Stream{text: text, decoder: newBase64Decoder(int(p.Skip))}
}

func (s *base64Stream) Read(p []byte) (int, error) {
	for len(s.ready) == 0 {
		var err error
		if s.ready, err = s.decoder.next(s.text); err != nil {
			return 0, err
		}
	}
	n := copy(p, s.ready)
	s.ready = s.ready[n:]
	return n, nil
}

// release gives the stream's buffers to others. It must not be read again.
func (s *base64Stream) release() {
	s.text.Release()
	decoders.Put(s.decoder)
}
