// Package xmlscan reads XML in one pass. Metadata becomes an etree tree; the text of
// payload elements streams past and is remembered only by its offsets.
//
// It exists because encoding/xml holds each text node whole, gives no offsets in
// UTF-16 or CP949 input, and does not normalise attributes as canonical form requires.
// No DTD, entity or URL is ever loaded.
package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/record"
)

// Options say what Parse does besides building the tree. Names are local names.
type Options struct {
	// Locate names the elements whose offsets are wanted in Document.Spans.
	Locate []string
	// Payloads names the elements whose text stays out of the tree.
	Payloads []string
	// Nested, if set, names an element that a payload element may hold in place of text. It is then no payload.
	Nested string
	// Read, if set, is given the text of each payload. What it leaves unread is passed over.
	Read func(el *etree.Element, text *Text) error
	// Known maps the offset of a payload's text to its end. Such text is not read at all.
	Known map[int64]int64
}

// Document is a parsed document.
type Document struct {
	// Tree has the root element, and the comments and processing instructions around it.
	Tree     *etree.Document
	Encoding Encoding
	// Mislabelled is set when the bytes are not in the encoding that the document declares or implies.
	Mislabelled bool
	// Plain is set when the bytes are UTF-8 and say so, with no byte-order mark or DOCTYPE.
	Plain bool
	// Spans has each located element, from its '<' to the end of its end tag.
	Spans map[*etree.Element]record.Span
	// Payloads has the text of each payload element.
	Payloads map[*etree.Element]record.Span
	Data     io.ReaderAt
}

// Root returns the root element.
func (d *Document) Root() *etree.Element { return d.Tree.Root() }

// WarnIfMislabelled reports a document that was read in another encoding than the one it names.
func (d *Document) WarnIfMislabelled(report *record.Report, where string) {
	if d.Mislabelled {
		report.Warnf(record.Packaging, where, "it is in %s but does not say so, and was read as that", d.Encoding)
	}
}

// Text returns a reader of the text at span.
func (d *Document) Text(span record.Span) *Text {
	return NewText(d.Data, d.Encoding, Mark{Offset: span.Offset}, span.End())
}

// Parse reads a document. A fault in it is an *Error; any other error is from r or Options.Read.
func Parse(r io.ReaderAt, size int64, opts Options) (*Document, error) {
	p, err := newParser(r, size, opts)
	if err != nil {
		return nil, err
	}
	err = p.run()
	if fault, ok := errors.AsType[*Error](err); ok && fault.badEncoding && p.start == 0 {
		// Korean editors save "ANSI" or UTF-8 without touching the declaration. Text
		// valid in one of the two is all but never valid in the other.
		if other, ok := map[Encoding]Encoding{UTF8: CP949, CP949: UTF8}[p.in.enc]; ok {
			p = p.restart(other)
			p.doc.Mislabelled = true
			if again := p.run(); again == nil || p.in.offset() > fault.Offset+int64(lookahead) && !isBadEncoding(again) {
				err = again
			}
		}
	}
	if err != nil {
		return nil, err
	}
	return p.doc, nil
}

func isBadEncoding(err error) bool {
	fault, ok := errors.AsType[*Error](err)
	return ok && fault.badEncoding
}

// RootName returns the local name of a document's root element, reading no further than that.
// It returns "" for anything that does not begin as XML.
func RootName(r io.ReaderAt, size int64) (string, error) {
	p, err := newParser(r, size, Options{})
	if err == nil {
		if p.in.enc.Width() == 1 {
			p = p.restart(Latin1) // any byte is valid in it, and root names are ASCII
		}
		for err == nil && p.root == nil {
			err = p.step()
		}
		p.in.release()
	}
	if errors.Is(err, io.EOF) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	return p.root.Tag, nil
}

func newParser(r io.ReaderAt, size int64, opts Options) (*parser, error) {
	head := make([]byte, min(size, 512))
	if n, err := r.ReadAt(head, 0); n < len(head) {
		return nil, err
	}
	enc, mark, err := detect(head)
	if err != nil {
		return nil, err
	}
	p := &parser{opts: opts, in: &input{r: r, end: size}, start: int64(mark)}
	return p.restart(enc), nil
}

func (p *parser) restart(enc Encoding) *parser {
	doc := &Document{
		Tree: etree.NewDocument(), Encoding: enc, Data: p.in.r, Plain: enc == UTF8 && p.start == 0,
		Spans: map[*etree.Element]record.Span{}, Payloads: map[*etree.Element]record.Span{},
	}
	return &parser{
		opts: p.opts, start: p.start, doc: doc, budget: MaxMetadataBytes, scope: NewScope(),
		in: &input{r: p.in.r, end: p.in.end, enc: enc, base: p.start},
	}
}

func (p *parser) run() error {
	defer p.in.release()
	for {
		switch err := p.step(); {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return err
		case len(p.open) > 0:
			return syntaxErrorf(p.in.end, "the file ends inside <%s>: it is cut short", p.parent().FullTag())
		case p.root == nil:
			return syntaxErrorf(p.in.end, "the file has no root element")
		case p.in.offset() != p.in.end:
			return syntaxErrorf(p.in.offset(), "something follows the root element")
		default:
			p.doc.Plain = p.doc.Plain && !p.doc.Mislabelled
			return nil
		}
	}
}

// payload streams past the text of el, if it is a payload element.
func (p *parser) payload(el *etree.Element, empty bool) error {
	if !slices.Contains(p.opts.Payloads, el.Tag) {
		return nil
	}
	if !empty {
		nested, err := p.nestedFollows()
		if nested || err != nil {
			return err
		}
	}
	start := p.in.offset()
	text := &Text{in: p.in}
	if empty {
		text = NewText(p.in.r, p.in.enc, Mark{Offset: start}, start)
	}
	if end, ok := p.opts.Known[start]; ok && !empty && end > start && end <= p.in.end {
		p.in.seek(end)
	} else {
		var err error
		if p.opts.Read != nil {
			err = p.opts.Read(el, text)
		}
		for err == nil {
			_, err = text.Next()
		}
		if !errors.Is(err, io.EOF) {
			return err
		}
	}
	p.doc.Payloads[el] = record.Span{Offset: start, Length: p.in.offset() - start}
	return nil
}

// nestedFollows reports whether the next thing but white space is the start tag of Options.Nested.
func (p *parser) nestedFollows() (bool, error) {
	if p.opts.Nested == "" {
		return false, nil
	}
	const window = 1024
	if err := p.in.need(window); err != nil {
		return false, err
	}
	rest := p.in.rest()
	tag, isTag := bytes.CutPrefix(bytes.TrimLeft(rest[:min(len(rest), window)], Space), []byte("<"))
	if !isTag {
		return false, nil
	}
	end := bytes.IndexAny(tag, Space+">")
	if end < 0 {
		return false, nil
	}
	name := tag[:end]
	return string(name[bytes.IndexByte(name, ':')+1:]) == p.opts.Nested, nil
}
