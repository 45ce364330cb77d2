package text

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The flags of an HWP 5 FileHeader. The layout is that of Hancom's 한글 문서 파일 형식 5.0.
const (
	hwpCompressed     = 1 << 0
	hwpPassword       = 1 << 1
	hwpDistribution   = 1 << 2
	hwpDRM            = 1 << 4
	hwpCertificate    = 1 << 8
	hwpCertificateDRM = 1 << 10
)

func readHWP5(d *document) error {
	all, err := openCompound(d)
	if err != nil {
		return err
	}
	flags, err := hwpFlags(all)
	switch {
	case err != nil:
		return err
	case flags&hwpPassword != 0:
		return errPassword
	case flags&(hwpDRM|hwpCertificate|hwpCertificateDRM) != 0:
		return errDRM
	}
	// The BodyText of a 배포용 document only says that a newer program is needed.
	prefix := "BodyText/Section"
	if flags&hwpDistribution != 0 {
		prefix = "ViewText/Section"
	}
	for n := range max(1, all.count(prefix)) {
		name := prefix + strconv.Itoa(n)
		if all[name] == nil {
			return fmt.Errorf("its stream %s is missing", name)
		}
		if err := readHWPStream(d, all[name], flags); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (s streams) count(prefix string) (n int) {
	for name := range s {
		if strings.HasPrefix(name, prefix) {
			n++
		}
	}
	return n
}

func hwpFlags(all streams) (uint32, error) {
	const signature, flagsAt = "HWP Document File", 36
	stream := all["FileHeader"]
	if stream == nil {
		return 0, errors.New("its stream FileHeader is missing")
	}
	header := make([]byte, flagsAt+4)
	_, err := io.ReadFull(stream, header)
	if err != nil || !bytes.HasPrefix(header, []byte(signature)) {
		return 0, errors.New("its FileHeader is not that of HWP 5")
	}
	return binary.LittleEndian.Uint32(header[flagsAt:]), nil
}

func readHWPStream(d *document, stream io.Reader, flags uint32) (err error) {
	// The stored bytes count too, since a chain of sectors may be a loop.
	stream = bufio.NewReader(&expanding{d, stream})
	if flags&hwpDistribution != 0 {
		stream, err = unscramble(stream)
		if err != nil {
			return err
		}
	}
	if flags&hwpCompressed != 0 {
		stream = bufio.NewReader(&expanding{d, flate.NewReader(stream)})
	}
	return readSection(d, stream)
}

// expanding counts what it reads against a document's limit.
type expanding struct {
	doc    *document
	source io.Reader
}

func (e *expanding) Read(p []byte) (int, error) {
	n, err := e.source.Read(p)
	if err := e.doc.expand(uint64(n)); err != nil {
		return 0, err
	}
	return n, err
}
