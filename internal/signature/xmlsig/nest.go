package xmlsig

import (
	"crypto/sha256"
	"errors"
	"io"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// maxTranscript bounds a transcript's text. A canonical form can be far longer than its source, since it may repeat namespaces.
const maxTranscript = 16 << 20

var errLongTranscript = errors.New("the canonical form is too long to keep")

// Nest writes the canonical forms of elements that lie within one another, and walks their tree once for all of them.
type Nest struct {
	method  Method
	doc     *xmlscan.Document
	members []*etree.Element
	// transcript is made at the first use.
	transcript *transcript
}

// Nest returns the nest of some elements of a document, the last of which holds the others.
func (m Method) Nest(doc *xmlscan.Document, members []*etree.Element) *Nest {
	return &Nest{method: m, doc: doc, members: members}
}

// Write writes what Method.Write does for an apex.
func (n *Nest) Write(w io.Writer, apex *etree.Element) error {
	// With two members, a transcript would save no walk.
	if n.transcript == nil && len(n.members) > 2 {
		n.transcript = n.transcribe()
	}
	c := n.method.canonicaliser(w, Subset{Doc: n.doc, Apex: apex})
	c.replaying = n.transcript
	return c.run()
}

// transcribe returns an empty transcript if the text is too long.
func (n *Nest) transcribe() *transcript {
	t := &transcript{passages: map[*etree.Element]*passage{}}
	for _, el := range n.members {
		t.passages[el] = nil
	}
	c := n.method.canonicaliser(t, Subset{Doc: n.doc, Apex: n.members[len(n.members)-1], NoPayloads: true})
	c.recording = t
	if c.run() != nil {
		return &transcript{}
	}
	return t
}

// transcript is the canonical form of a nest's outermost member, less the payloads, which stay on disk.
type transcript struct {
	text     []byte
	gaps     []gap
	passages map[*etree.Element]*passage
}

// gap is the place of a payload in a transcript's text.
type gap struct {
	at      int
	payload record.Span
}

// passage is what stands between one member's tags.
type passage struct {
	start, end int
	gaps       []gap
	// namespaces digests those in force in the output. Nothing else outside an element bears on the form of its content.
	namespaces [sha256.Size]byte
}

func (t *transcript) Write(p []byte) (int, error) {
	if len(t.text)+len(p) > maxTranscript {
		return 0, errLongTranscript
	}
	t.text = append(t.text, p...)
	return len(p), nil
}

// record writes an element's content, and notes where its payload belongs and, for a member, where it lies.
func (c *canonicaliser) record(el *etree.Element) {
	t := c.recording
	start, firstGap := len(t.text)+c.w.Buffered(), len(t.gaps)
	payload := c.Doc.Payloads[el]
	if payload.Length > 0 {
		t.gaps = append(t.gaps, gap{start, payload})
	}
	c.content(el)
	_, isMember := t.passages[el]
	if isMember {
		t.passages[el] = &passage{start: start, end: len(t.text) + c.w.Buffered(), gaps: t.gaps[firstGap:], namespaces: c.namespaces()}
	}
}

func (c *canonicaliser) canReplay(el *etree.Element) bool {
	if c.replaying == nil {
		return false
	}
	p := c.replaying.passages[el]
	return p != nil && p.namespaces == c.namespaces()
}

// replay writes a member's content from the transcript, and its payloads from the document.
func (c *canonicaliser) replay(el *etree.Element) {
	text, p := c.replaying.text, c.replaying.passages[el]
	from := p.start
	for _, g := range p.gaps {
		_, _ = c.w.Write(text[from:g.at])
		from = g.at
		c.err = c.payload(c.Doc.Text(g.payload))
		if c.err != nil {
			return
		}
	}
	_, _ = c.w.Write(text[from:p.end])
}

// namespaces digests the bindings in force in the output. XML cannot hold the NUL that separates them.
func (c *canonicaliser) namespaces() [sha256.Size]byte {
	var bindings []byte
	for _, prefix := range slices.Sorted(c.written.Prefixes()) {
		uri := c.written.URI(prefix)
		if uri != "" {
			bindings = append(bindings, prefix+"\x00"+uri+"\x00"...)
		}
	}
	return sha256.Sum256(bindings)
}
