package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// The tags of HWP 5 records.
const (
	tagDistribution  = 0x10 + 12
	tagParagraph     = 0x10 + 50
	tagParagraphText = 0x10 + 51
	tagControl       = 0x10 + 55
	tagPicture       = 0x10 + 69
	tagEquation      = 0x10 + 72
)

// maxRecord is the size of a paragraph that has MaxText characters.
const maxRecord = 2 * MaxText

var errRecordCut = errors.New("a record is truncated")

// readRecordHeader returns io.EOF only at the end of a record.
func readRecordHeader(r io.Reader) (tag uint32, size int64, err error) {
	const tagMask, sizeShift, longSize = 0x3FF, 20, 0xFFF
	var word [4]byte
	if _, err := io.ReadFull(r, word[:]); err != nil {
		return 0, 0, err
	}
	header := binary.LittleEndian.Uint32(word[:])
	if header>>sizeShift != longSize {
		return header & tagMask, int64(header >> sizeShift), nil
	}
	_, err = io.ReadFull(r, word[:])
	return header & tagMask, int64(binary.LittleEndian.Uint32(word[:])), withinRecord(err)
}

func withinRecord(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errRecordCut
	}
	return err
}

// readSection takes every paragraph of a section. Those of cells, boxes, captions, notes, headers, footers, memos and
// hidden comments are the same records at a deeper level, after the paragraph that holds them, so no tree is needed.
// The specification does not say how a tracked deletion is marked, so whatever a section keeps of one is taken.
func readSection(d *document, r io.Reader) error {
	var body bytes.Buffer
	for count := 0; d.stopped() == nil; count++ {
		tag, size, err := readRecordHeader(r)
		switch {
		case errors.Is(err, io.EOF) && count > 0:
			return nil
		case err != nil:
			return withinRecord(err)
		case count == 0 && tag != tagParagraph:
			return errors.New("it does not begin with a paragraph")
		case size > maxRecord:
			return overLimit("it has a record of more than %d MiB", maxRecord>>20)
		}
		body.Reset()
		if _, err := io.CopyN(&body, r, size); err != nil {
			return withinRecord(err)
		}
		if err := takeRecord(d.out, tag, body.Bytes()); err != nil {
			return err
		}
	}
	return d.stopped()
}

func takeRecord(out *output, tag uint32, body []byte) error {
	// A gloss (덧말) keeps the word that it explains in its control, whose id is stored backwards.
	const gloss, firstField = "tudt", 4
	switch {
	case tag == tagParagraphText:
		return takeParagraph(out, body)
	case tag == tagPicture:
		out.hasPictures = true
	case tag == tagEquation && len(body) > firstField:
		takeString(out, body[firstField:])
	case tag == tagControl && bytes.HasPrefix(body, []byte(gloss)):
		rest := takeString(out, body[firstField:])
		takeString(out, rest)
	}
	return nil
}

// takeString takes a string that follows its length, and returns what is after it.
func takeString(out *output, field []byte) (rest []byte) {
	if len(field) < 2 {
		return nil
	}
	end := min(2+2*int(binary.LittleEndian.Uint16(field)), len(field))
	out.writeParagraph(decodeUTF16(field[2:end], binary.LittleEndian))
	return field[end:]
}

func takeParagraph(out *output, body []byte) error {
	if len(body)%2 != 0 {
		return errors.New("a paragraph has an odd number of bytes")
	}
	start := 0
	for at := 0; at < len(body); {
		unit := binary.LittleEndian.Uint16(body[at:])
		if unit >= ' ' {
			at += 2
			continue
		}
		text, size := controlCharacter(unit)
		out.write(decodeUTF16(body[start:at], binary.LittleEndian))
		out.write(text)
		at += size
		start = at
	}
	if start > len(body) {
		return errors.New("a paragraph ends inside a control")
	}
	out.write(decodeUTF16(body[start:], binary.LittleEndian))
	out.endLine()
	return nil
}

// controlCharacter returns what a code below 32 stands for, and how many bytes it takes with its data.
func controlCharacter(code uint16) (text string, size int) {
	const alone, withData = 2, 16
	switch code {
	case 9:
		return "\t", withData
	case 10, 13:
		return "\n", alone
	case 24:
		return "-", alone
	case 30, 31:
		return " ", alone
	case 0, 25, 26, 27, 28, 29:
		return "", alone
	default:
		return "", withData
	}
}
