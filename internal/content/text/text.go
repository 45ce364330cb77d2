// Package text takes the text out of documents.
//
// The text is what a person could read with the document open. That includes comments, hidden comments, hidden text and
// speaker's notes, since whoever may read the document can see those. Tracked deletions are left out, as if every change
// were accepted, because they would run into the words that replace them; HWP 5 is the exception (see readSection).
// Previews, properties and embedded files are not read.
package text

import (
	"context"
	"errors"
	"fmt"
	"io"

	"archivefs/internal/content"
	"archivefs/internal/record"
)

// document is one that is being read.
type document struct {
	ctx  context.Context
	data io.ReaderAt
	size int64
	out  *output
	// unpacked counts the bytes that its parts have expanded to.
	unpacked int64
}

func readerOf(format content.Format) func(*document) error {
	switch format {
	case content.HWP5:
		return readHWP5
	case content.HWPX:
		return readHWPX
	case content.PDF:
		return readPDF
	case content.DOCX:
		return readDOCX
	case content.XLSX:
		return readXLSX
	case content.PPTX:
		return readPPTX
	case content.ODT, content.ODS, content.ODP:
		return readODF
	case content.XML:
		return readXML
	case content.HTML:
		return readHTML
	case content.Plain, content.CSV, content.JSON:
		return readPlain
	default:
		return nil
	}
}

// Reads reports whether there is a reader for a format.
func Reads(format content.Format) bool { return readerOf(format) != nil }

// Extract returns the text of a document of a format. A read that fails counts as damage, and the end of ctx as a limit.
func Extract(ctx context.Context, format content.Format, data io.ReaderAt, size int64) content.Text {
	read := readerOf(format)
	if read == nil {
		return content.Text{State: content.Unsupported}
	}
	if size == 0 {
		return content.Text{State: content.Empty}
	}
	d := &document{ctx: ctx, data: data, size: size, out: newOutput()}
	body, err := d.text(read)
	var refused *refusal
	switch {
	case ctx.Err() != nil:
		return content.Text{State: content.OverLimit, Detail: "it takes too long to read"}
	case errors.As(err, &refused):
		return content.Text{State: refused.state, Detail: refused.detail}
	case err != nil:
		return content.Text{State: content.Damaged, Detail: detailOf(err)}
	case body != "":
		return content.Text{State: content.Extracted, Body: body}
	case d.out.hasPictures:
		return content.Text{State: content.Scanned, Detail: "it has pictures and no text"}
	}
	return content.Text{State: content.Empty}
}

func (d *document) text(read func(*document) error) (string, error) {
	if err := read(d); err != nil {
		return "", err
	}
	body, err := d.out.finish()
	if err != nil {
		return "", err
	}
	if err := checkLegible(body); err != nil {
		return "", err
	}
	return tidy(body)
}

// refusal is a reason for having no text. Any other error means damage.
type refusal struct {
	state  content.TextState
	detail string
}

func (r *refusal) Error() string { return r.detail }

var (
	errPassword = &refusal{content.Encrypted, "it needs a password"}
	errDRM      = &refusal{content.Encrypted, "it is locked by DRM or a certificate"}
)

// detailOf keeps a message short and printable, since a parser's may quote the document.
func detailOf(err error) string {
	return fmt.Sprintf("%.200s", record.OneLine(err.Error()))
}
