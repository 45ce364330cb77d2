package text

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strings"
)

var (
	xmlEncoding    = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)`)
	xmlDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*>`)
)

// readXML takes the text nodes of any XML. Entities of its own are never expanded or fetched.
func readXML(d *document) error {
	text, err := d.decodeMarkup(xmlEncoding)
	if err != nil {
		return err
	}
	// encoding/xml refuses a declaration of version 1.1.
	text = text[len(xmlDeclaration.FindString(text)):]
	w := newWalker(d, strings.NewReader(text))
	w.decoder.Strict, w.decoder.Entity = false, xml.HTMLEntity
	return w.walk(&anyXML{out: d.out, hasText: []bool{false}})
}

// anyXML makes each element a paragraph, except within another's text, where it is taken for emphasis or the like.
type anyXML struct {
	out *output
	// hasText says of each open element whether it is in running text.
	hasText []bool
	// isEmpty is set between a start tag and whatever follows it.
	isEmpty bool
}

func (x *anyXML) start(xml.StartElement) error {
	inline := x.hasText[len(x.hasText)-1]
	if !inline {
		x.out.endLine()
	}
	x.hasText, x.isEmpty = append(x.hasText, false), true
	return nil
}

func (x *anyXML) characters(text []byte) {
	if isBase64(text) {
		return
	}
	x.out.write(collapseSpace(text))
	x.isEmpty = false
	if len(bytes.TrimSpace(text)) > 0 {
		x.hasText[len(x.hasText)-1] = true
	}
}

func (x *anyXML) end(string) error {
	if x.isEmpty {
		x.out.write(" ")
	}
	x.hasText, x.isEmpty = x.hasText[:len(x.hasText)-1], false
	return nil
}

// isBase64 reports whether a text node is an embedded file or a signature, which is no text.
func isBase64(text []byte) bool {
	const minSize, minLine = 128, 60
	text = bytes.TrimSpace(text)
	if len(text) < minSize || bytes.ContainsAny(text[:minLine], " \t\r\n") {
		return false
	}
	return len(bytes.TrimLeft(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/= \t\r\n")) == 0
}
