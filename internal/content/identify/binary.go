package identify

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"strconv"

	"github.com/gabriel-vasile/mimetype"

	"archivefs/internal/content"
)

func bySignature(head []byte) content.Format {
	for _, f := range table {
		for _, signature := range f.signatures {
			if hasAt(head, 0, signature) {
				return f.key
			}
		}
	}
	switch {
	case hasAt(head, 257, "ustar\x00"), hasAt(head, 257, "ustar  \x00"):
		return tar
	case le32(head, 0) == 1 && hasAt(head, 40, " EMF"):
		return emf
	}
	return content.Unknown
}

func byLibrary(head []byte) content.Format {
	for kind := mimetype.Detect(head); kind != nil; kind = kind.Parent() {
		for _, f := range table {
			if f.detectedAs != "" && isListed(kind.String(), f.detectedAs) {
				return f.key
			}
		}
	}
	// Camcorders put a time code of 4 bytes before each packet.
	if hasPackets(head, 0, 188) || hasPackets(head, 4, 192) {
		return mpegTS
	}
	return content.Unknown
}

func hasPackets(head []byte, first, size int) bool {
	const syncByte, enough = "G", 8
	for i := range enough {
		if !hasAt(head, first+i*size, syncByte) {
			return false
		}
	}
	return true
}

// examineBinary completes what a signature has told.
func examineBinary(key content.Format, s *source) finding {
	switch key {
	case content.HWP3:
		const passwordFlag = 30 + 96 // in the document information, which follows the signature
		return finding{format: key, encrypted: le16(s.head, passwordFlag) != 0}
	case drm:
		return finding{format: key, encrypted: true}
	case sevenZip:
		return examine7z(s)
	}
	return finding{format: key, mark: markOf(key, s.head)}
}

// markOf returns what tells a format's edition.
func markOf(key content.Format, head []byte) string {
	switch key {
	case content.RTF:
		return rtfVersion(head)
	case postScript:
		return postScriptMark(head)
	case jpeg:
		return jpegMark(head)
	case png:
		return pngVersion(head)
	case gif:
		return string(field(head, 3, 3))
	case bmp:
		return strconv.Itoa(int(le32(head, 14))) // the size of its header
	case webp:
		return string(field(head, 12, 4))
	case wav:
		_, chunk, _ := bytes.Cut(head, []byte("fmt "))
		return strconv.Itoa(int(le32(chunk, 0)))
	case ogg:
		return string(field(head, 28, 7))
	case asf:
		return asfMark(head)
	case mpeg:
		return mpegMark(head)
	case dwg:
		return string(field(head, 0, 6))
	case dxf:
		return "binary"
	case pst:
		return pstMark(head)
	case rar:
		return rarVersion(head)
	}
	return ""
}

// rtfVersion goes by the control words that each version brought, since the header of all says "rtf1".
func rtfVersion(head []byte) string {
	switch {
	case contains(head, `\themelang`), contains(head, `\adeflang`):
		return "1.9"
	case contains(head, `\lsdstimax`):
		return "1.8"
	case contains(head, `\stshfdbch`):
		return "1.7"
	case contains(head, `\ansicpg`):
		return "1.5-1.6"
	}
	return ""
}

var postScriptHeader = regexp.MustCompile(`%!PS-Adobe-(\d\.\d)(?: (EPSF-\d\.\d))?`)

func postScriptMark(head []byte) string {
	match := postScriptHeader.FindSubmatch(head)
	switch {
	case match == nil:
		return ""
	case match[2] != nil:
		return string(match[2])
	}
	return string(match[1])
}

// exifVersionTags are the start of the ExifVersion entry, in each byte order.
var exifVersionTags = []string{"\x90\x00\x00\x07\x00\x00\x00\x04", "\x00\x90\x07\x00\x04\x00\x00\x00"}

func jpegMark(head []byte) string {
	if hasAt(head, 6, "JFIF\x00") {
		number := field(head, 11, 2)
		return fmt.Sprintf("%d.%02d", number[0], number[1])
	}
	for _, tag := range exifVersionTags {
		_, value, found := bytes.Cut(head, []byte(tag))
		switch {
		case hasAt(value, 0, "023"):
			return "023"
		case found:
			return string(field(value, 0, 4))
		}
	}
	return ""
}

// pngVersion goes by the kinds of chunk that each version brought.
func pngVersion(head []byte) string {
	const signatureSize, chunkOverhead = 8, 12
	number := "1.0"
	for at := signatureSize; at < len(head); {
		switch string(field(head, at+4, 4)) {
		case "iTXt":
			return "1.2"
		case "iCCP", "sPLT", "sRGB":
			number = "1.1"
		}
		at += chunkOverhead + int(min(window, binary.BigEndian.Uint32(field(head, at, 4))))
	}
	return number
}

// asfMark looks for the GUIDs of the types of stream.
func asfMark(head []byte) string {
	switch {
	case contains(head, "\xc0\xef\x19\xbc\x4d\x5b\xcf\x11"):
		return "video"
	case contains(head, "\x40\x9e\x69\xf8\x4d\x5b\xcf\x11"):
		return "audio"
	}
	return ""
}

// mpegMark reads the bits that follow the start code of a pack.
func mpegMark(head []byte) string {
	switch {
	case !hasAt(head, 3, "\xba"):
		return ""
	case field(head, 4, 1)[0]>>6 == 1:
		return "2"
	}
	return "1"
}

func pstMark(head []byte) string {
	const firstUnicodeVersion = 23
	if le16(head, 10) < firstUnicodeVersion {
		return "ANSI"
	}
	return ""
}

func rarVersion(head []byte) string {
	const neededToUnpack = 44 // in the header of the first member
	switch {
	case hasAt(head, 6, "\x01\x00"):
		return "5.0"
	case hasAt(head, neededToUnpack, "\x14"):
		return "2.0"
	case hasAt(head, neededToUnpack, "\x1d"):
		return "2.9"
	}
	return ""
}

// examine7z sees encryption only where the header, which lies at the end, is not compressed or is itself encrypted.
func examine7z(s *source) finding {
	const startHeaderSize, aesCoder = 32, "\x06\xf1\x07\x01"
	offset, length := le64(s.head, 12), le64(s.head, 20)
	room := uint64(max(0, s.size-startHeaderSize))
	if s.size < startHeaderSize || offset > room || length > room-offset {
		return finding{format: sevenZip, broken: "the archive is truncated"}
	}
	header := s.bytes(startHeaderSize+int64(offset), int64(min(length, window)))
	return finding{format: sevenZip, encrypted: contains(header, aesCoder)}
}
