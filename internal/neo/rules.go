package neo

import (
	"errors"
	"io"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

// rule is one reading of which bytes a signature covers; the standard does not say.
// Its name is kept in the store, so it can never change.
type rule struct {
	name    string
	message *pki.Message
}

func newRule(name string, write func(io.Writer) error) rule { return rule{name, pki.NewMessage(write)} }

// nest prepares the canonical forms of the layers' signed objects.
func (r *reader) nest(layers []*layer) {
	var objects []*etree.Element
	for _, l := range layers {
		objects = append(objects, l.object)
	}
	r.exclusive = xmlsig.Method{Exclusive: true}.Nest(r.doc, objects)
	r.inclusive = xmlsig.Method{}.Nest(r.doc, objects)
}

// objectRules returns the ways to turn a signed object into bytes, likeliest first.
func (r *reader) objectRules(object *etree.Element) []rule {
	span := r.doc.Spans[object]
	raw := func() io.Reader { return io.NewSectionReader(r.doc.Data, span.Offset, span.Length) }
	rules := []rule{
		newRule("exclusive-c14n", func(w io.Writer) error { return r.exclusive.Write(w, object) }),
		newRule("inclusive-c14n", func(w io.Writer) error { return r.inclusive.Write(w, object) }),
		newRule("raw", func(w io.Writer) error { return copyRaw(w, raw(), nil) }),
		newRule("vers", func(w io.Writer) error { return copyRaw(w, raw(), spaceStripper(r.doc.Encoding)) }),
	}
	if r.doc.Encoding == xmlscan.Latin1 {
		// Any bytes are valid in it, so an edit of the unsigned declaration could change what raw bytes say.
		rules = rules[:2]
	}
	if r.doc.Encoding != xmlscan.UTF8 {
		// An object signed as UTF-8 and saved again in another encoding still says what was signed.
		utf8 := func() io.Reader { return r.doc.Encoding.Decoder().Reader(raw()) }
		rules = append(rules,
			newRule("raw-utf8", func(w io.Writer) error { return copyRaw(w, utf8(), nil) }),
			newRule("vers-utf8", func(w io.Writer) error { return copyRaw(w, utf8(), spaceStripper(xmlscan.UTF8)) }))
	}
	if r.form.format == record.VERS {
		slices.Reverse(rules)
	}
	return rules
}

// lockRules returns the ways to turn a signature into the bytes that its lock covers.
func lockRules(locked *etree.Element) []rule {
	signature := xmlscan.First(locked, "Signature")
	return []rule{
		newRule("signature-bytes", func(w io.Writer) error {
			value, _ := xmlscan.Binary(signature) // text that is not Base64 is reported with its own block
			_, err := w.Write(value)
			return err
		}),
		newRule("signature-text", func(w io.Writer) error {
			_, err := io.WriteString(w, xmlscan.StripSpace(xmlscan.Content(signature)))
			return err
		}),
	}
}

// copyRaw copies in pieces of even length, each passed through filter if there is one.
func copyRaw(w io.Writer, r io.Reader, filter func([]byte) []byte) error {
	buf := make([]byte, 128<<10)
	for {
		n, readErr := fill(r, buf)
		piece := buf[:n]
		if filter != nil {
			piece = filter(piece)
		}
		if _, err := w.Write(piece); err != nil || errors.Is(readErr, io.EOF) {
			return err
		}
		if readErr != nil {
			return readErr
		}
	}
}

// fill is io.ReadFull, except that it keeps the end of r apart from r's own io.ErrUnexpectedEOF.
func fill(r io.Reader, buf []byte) (n int, err error) {
	for n < len(buf) && err == nil {
		var got int
		got, err = r.Read(buf[n:])
		n += got
	}
	return n, err
}

// spaceStripper returns a filter that drops every tab, LF, CR and space, in place.
func spaceStripper(enc xmlscan.Encoding) func([]byte) []byte {
	if enc.Width() == 1 {
		return xmlscan.StripSpaceBytes
	}
	var narrow []byte
	return func(piece []byte) []byte {
		kept := piece[:0]
		narrow = enc.Narrow(narrow[:0], piece)
		for i, c := range narrow {
			if !xmlscan.IsSpace(c) {
				kept = append(kept, piece[2*i], piece[2*i+1])
			}
		}
		return kept
	}
}
