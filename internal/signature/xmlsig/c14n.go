// Package xmlsig writes canonical XML and makes and verifies XML signatures, over trees whose payload text stays on disk.
package xmlsig

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/stream/xmlscan"
)

// Method is a canonical form: Canonical XML 1.0, or Exclusive XML Canonicalization.
type Method struct {
	Exclusive bool
	Comments  bool
	// Version11 is C14N 1.1, which does not inherit xml:id. Its joining of nested xml:base values is not done.
	Version11 bool
	// Prefixes are treated inclusively in the exclusive form. "" is the default namespace.
	Prefixes []string
}

// Subset is the part of a document to put in canonical form.
type Subset struct {
	// Doc may be nil for an Apex with no payloads below it.
	Doc *xmlscan.Document
	// Apex is the element to write, with all below it. When nil, the whole document is written.
	Apex *etree.Element
	// Omit lists elements to leave out, with all below them.
	Omit []*etree.Element
	// NoPayloads leaves the text of payload elements out.
	NoPayloads bool
	// Content has, for a tree that is being written, what writes all that stands within an element.
	Content map[*etree.Element]func(io.Writer) error
}

var (
	textEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	attrEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;")
)

// Write writes the canonical form of a subset, streaming its payloads from the document's data.
func (m Method) Write(w io.Writer, subset Subset) error {
	return m.canonicaliser(w, subset).run()
}

func (m Method) canonicaliser(w io.Writer, subset Subset) *canonicaliser {
	return &canonicaliser{Method: m, Subset: subset, w: bufio.NewWriter(w), scope: xmlscan.NewScope(), written: xmlscan.NewScope()}
}

func (c *canonicaliser) run() error {
	if c.Apex == nil {
		c.document()
	} else {
		c.element(c.Apex, true, c.enterAncestors(c.Apex.Parent()))
	}
	return cmp.Or(c.err, c.w.Flush())
}

// Bytes returns the canonical form of a subset, less its payloads.
func (m Method) Bytes(subset Subset) []byte {
	var out bytes.Buffer
	subset.NoPayloads = true
	_ = m.Write(&out, subset) // with nothing to read, nothing can fail
	return out.Bytes()
}

type canonicaliser struct {
	Method
	Subset
	w       *bufio.Writer  // keeps its first error for Flush
	scope   *xmlscan.Scope // namespaces in the input
	written *xmlscan.Scope // namespaces in the output
	err     error
	// recording is the transcript that is being made, and replaying one to write from. Either may be nil.
	recording, replaying *transcript
}

func (c *canonicaliser) write(parts ...string) {
	for _, part := range parts {
		_, _ = c.w.WriteString(part)
	}
}

// document writes the root, and a line for each comment or instruction around it (C14N 1.0, 2.3).
func (c *canonicaliser) document() {
	before, after := "", "\n"
	for _, token := range c.Doc.Tree.Child {
		if root, ok := token.(*etree.Element); ok {
			c.element(root, true, nil)
			before, after = after, before
		} else if _, comment := token.(*etree.Comment); c.Comments || !comment {
			c.write(before)
			c.token(token)
			c.write(after)
		}
	}
}

// enterAncestors brings the namespaces above the apex into scope,
// and returns the xml: attributes in force there, nearest first.
func (c *canonicaliser) enterAncestors(el *etree.Element) []etree.Attr {
	if el == nil {
		return nil
	}
	outer := c.enterAncestors(el.Parent())
	c.scope.Enter(el)
	own := slices.DeleteFunc(slices.Clone(el.Attr), func(a etree.Attr) bool { return a.Space != "xml" || c.Version11 && a.Key == "id" })
	return append(own, outer...)
}

func (c *canonicaliser) token(token etree.Token) {
	switch token := token.(type) {
	case *etree.Element:
		c.element(token, false, nil)
	case *etree.CharData:
		_, _ = textEscapes.WriteString(c.w, token.Data)
	case *etree.Comment:
		if c.Comments {
			c.write("<!--", token.Data, "-->")
		}
	case *etree.ProcInst:
		if c.write("<?", token.Target); token.Inst != "" {
			c.write(" ", token.Inst)
		}
		c.write("?>")
	}
}

func (c *canonicaliser) element(el *etree.Element, apex bool, inherited []etree.Attr) {
	if c.err != nil || slices.Contains(c.Omit, el) {
		return
	}
	c.scope.Enter(el)
	c.written.Enter(nil)
	name := el.FullTag()
	c.write("<", name)
	for _, prefix := range c.candidatePrefixes(el, apex) {
		if uri := c.scope.URI(prefix); uri != c.written.URI(prefix) {
			c.written.Bind(prefix, uri)
			c.attribute(strings.TrimSuffix("xmlns:"+prefix, ":"), uri)
		}
	}
	for _, a := range c.attributes(el, inherited) {
		c.attribute(a.FullKey(), a.Value)
	}
	c.write(">")
	switch {
	case c.recording != nil:
		c.record(el)
	case c.canReplay(el):
		c.replay(el)
	default:
		c.content(el)
	}
	c.write("</", name, ">")
	c.written.Leave()
	c.scope.Leave()
}

func (c *canonicaliser) content(el *etree.Element) {
	if write := c.Content[el]; write != nil {
		c.err = write(c.w)
		return
	}
	if c.Doc != nil && !c.NoPayloads {
		if span, ok := c.Doc.Payloads[el]; ok {
			c.err = c.payload(c.Doc.Text(span))
		}
	}
	for _, token := range el.Child {
		c.token(token)
	}
}

func (c *canonicaliser) attribute(name, value string) {
	c.write(" ", name, `="`, attrEscapes.Replace(value), `"`)
}

// candidatePrefixes returns, sorted, the prefixes that el may have to declare.
func (c *canonicaliser) candidatePrefixes(el *etree.Element, apex bool) []string {
	var prefixes []string
	switch {
	case c.Exclusive && apex:
		prefixes = append(slices.Clone(c.Prefixes), el.Space)
	case c.Exclusive:
		prefixes = []string{el.Space}
	case apex:
		prefixes = slices.Collect(c.scope.Prefixes())
	}
	for _, a := range el.Attr {
		if prefix, declares := xmlscan.Declares(a); declares {
			if !c.Exclusive || slices.Contains(c.Prefixes, prefix) {
				prefixes = append(prefixes, prefix)
			}
		} else if a.Space != "" {
			prefixes = append(prefixes, a.Space)
		}
	}
	slices.Sort(prefixes)
	return prefixes
}

// attributes returns el's attributes, sorted by namespace and then by name.
func (c *canonicaliser) attributes(el *etree.Element, inherited []etree.Attr) []etree.Attr {
	var attrs []etree.Attr
	for _, a := range el.Attr {
		if _, declares := xmlscan.Declares(a); !declares {
			attrs = append(attrs, a)
		}
	}
	if !c.Exclusive {
		attrs = append(attrs, inherited...) // C14N 1.0, 2.4
	}
	namespace := func(a etree.Attr) string {
		if a.Space == "" {
			return ""
		}
		return c.scope.URI(a.Space)
	}
	order := func(a, b etree.Attr) int {
		return cmp.Or(strings.Compare(namespace(a), namespace(b)), strings.Compare(a.Key, b.Key))
	}
	slices.SortStableFunc(attrs, order)
	return slices.CompactFunc(attrs, func(a, b etree.Attr) bool { return order(a, b) == 0 })
}

func (c *canonicaliser) payload(text *xmlscan.Text) error {
	for {
		piece, err := text.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// Three vector scans are much faster than one pass through the replacer.
		if bytes.IndexByte(piece, '&') >= 0 || bytes.IndexByte(piece, '<') >= 0 || bytes.IndexByte(piece, '>') >= 0 {
			piece = []byte(textEscapes.Replace(string(piece)))
		} else if bytes.IndexByte(piece, '\r') >= 0 {
			piece = bytes.ReplaceAll(piece, []byte("\r"), []byte("&#xD;"))
		}
		if _, err := c.w.Write(piece); err != nil {
			return err
		}
	}
}
