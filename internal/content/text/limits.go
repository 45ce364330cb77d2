package text

import (
	"fmt"
	"io"

	"archivefs/internal/content"
)

// MaxText is the most text that a document may have, in bytes of UTF-8.
const MaxText = 8 << 20

const (
	// The parts that are read of a document may expand to maxExpansion times its size,
	// but always to minUnpacked bytes and never to more than maxUnpacked.
	maxExpansion = 200
	minUnpacked  = 32 << 20
	maxUnpacked  = 256 << 20
	// maxWhole bounds plain text, XML and HTML, which are held whole to find their encoding.
	maxWhole = 32 << 20
	// maxToken bounds one XML tag or text node, which encoding/xml holds whole.
	maxToken = MaxText
	// maxDepth bounds the nesting of XML elements.
	maxDepth = 256
	// maxListed bounds a list of parts, relationships or cell formats.
	maxListed = 100_000
)

var (
	errTooMuchText = overLimit("it has more than %d MiB of text", MaxText>>20)
	errLongToken   = overLimit("it has an XML tag or text node of more than %d MiB", maxToken>>20)
	errTooDeep     = overLimit("its XML is nested more than %d deep", maxDepth)
	errLongList    = overLimit("it lists more than %d parts or formats", maxListed)
)

func overLimit(format string, limit int64) error {
	return &refusal{content.OverLimit, fmt.Sprintf(format, limit)}
}

// expand counts bytes that are about to be unpacked.
func (d *document) expand(n uint64) error {
	limit := min(max(maxExpansion*d.size, minUnpacked), maxUnpacked)
	if n > uint64(limit-d.unpacked) {
		return overLimit("it expands to more than %d MiB", limit>>20)
	}
	d.unpacked += int64(n)
	return nil
}

// stopped returns the reason to read no further, if there is one.
func (d *document) stopped() error {
	if d.out.full {
		return errTooMuchText
	}
	return d.ctx.Err()
}

// whole returns all of the document's bytes.
func (d *document) whole() ([]byte, error) {
	if d.size > maxWhole {
		return nil, overLimit("it is larger than %d MiB", maxWhole>>20)
	}
	all := make([]byte, d.size)
	_, err := io.ReadFull(io.NewSectionReader(d.data, 0, d.size), all)
	return all, err
}
