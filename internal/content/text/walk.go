package text

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
)

// visitor is told of the elements and text of an XML document, in order.
type visitor interface {
	start(el xml.StartElement) error
	characters(text []byte)
	end(name string) error
}

// walker reads XML in UTF-8 within the limits.
type walker struct {
	doc     *document
	input   *tokenReader
	decoder *xml.Decoder
}

func newWalker(d *document, r io.Reader) *walker {
	input := &tokenReader{Reader: bufio.NewReader(r)}
	decoder := xml.NewDecoder(input)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return &walker{doc: d, input: input, decoder: decoder}
}

func (w *walker) walk(v visitor) error {
	depth, hasRoot := 0, false
	for w.doc.stopped() == nil {
		w.input.left = maxToken
		token, err := w.decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth, hasRoot = depth+1, true
			if depth > maxDepth {
				return errTooDeep
			}
			err = v.start(token)
		case xml.CharData:
			v.characters(token)
		case xml.EndElement:
			depth--
			err = v.end(token.Name.Local)
		}
		switch {
		case w.input.left < 0:
			return errLongToken
		case errors.Is(err, io.EOF) && !hasRoot:
			return errors.New("it has no XML element")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
	return w.doc.stopped()
}

// tokenReader fails once it has given a number of bytes. encoding/xml takes them one at a time.
type tokenReader struct {
	*bufio.Reader
	left int
}

func (r *tokenReader) ReadByte() (byte, error) {
	r.left--
	if r.left < 0 {
		return 0, errLongToken
	}
	return r.Reader.ReadByte()
}

// startTags is a visitor that needs only those.
type startTags func(el xml.StartElement) error

func (f startTags) start(el xml.StartElement) error { return f(el) }
func (startTags) characters([]byte)                 {}
func (startTags) end(string) error                  { return nil }

// attribute returns the value of an attribute of any namespace, or "".
func attribute(el xml.StartElement, name string) string {
	for _, a := range el.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
