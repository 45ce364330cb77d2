package aip

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"

	"archivefs/internal/record"
)

// Version is the version of the standard that is implemented.
const Version = "3.0"

// magic matches fields 1 and 2, of an AIP or of a DIP.
var magic = regexp.MustCompile(`^[0-9]\.[0-9][AD]IP$`)

var errIsDIP = errors.New("this is a DIP, a copy that a centre hands out, and not its AIP")

// header is fields 1 to 5, as the places they give to the rest of the file.
type header struct {
	version     string
	xml         record.Span
	attachments []record.Span
}

// fixedHeader is the part of the header before the list of sizes.
type fixedHeader struct {
	Version, Type [3]byte
	XMLSize       uint32
	Count         uint16
}

func readHeader(file record.File) (header, error) {
	r := io.NewSectionReader(file.Data, 0, file.Size)
	var fixed fixedHeader
	err := binary.Read(r, binary.BigEndian, &fixed)
	h := header{version: string(fixed.Version[:])}
	if string(fixed.Type[:]) == "DIP" {
		return h, errIsDIP
	}
	sizes := make([]uint64, fixed.Count)
	if err != nil || binary.Read(r, binary.BigEndian, sizes) != nil {
		return h, errors.New("the file ends inside it: it is cut short")
	}
	h.xml = record.Span{Offset: int64(binary.Size(fixed) + binary.Size(sizes)), Length: int64(fixed.XMLSize)}
	end := h.xml.End()
	if end > file.Size {
		return h, fmt.Errorf("it gives the XML %d bytes, but the file ends at byte %d: it is cut short, or the sizes are wrong", fixed.XMLSize, file.Size)
	}
	h.attachments, err = divide(end, sizes, file.Size)
	return h, err
}

// divide lays parts of the given sizes end to end from an offset. They must fill the file.
func divide(end int64, sizes []uint64, fileSize int64) (spans []record.Span, err error) {
	for i, size := range sizes {
		if size > uint64(fileSize-end) {
			return nil, fmt.Errorf("it gives attachment %d %d bytes from byte %d, but the file ends at byte %d: it is cut short, or the sizes are wrong",
				i+1, size, end, fileSize)
		}
		spans = append(spans, record.Span{Offset: end, Length: int64(size)})
		end += int64(size)
	}
	if end != fileSize {
		return nil, fmt.Errorf("its sizes add up to %d bytes, but the file has %d", end, fileSize)
	}
	return spans, nil
}
