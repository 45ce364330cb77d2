package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
)

// parser turns tokens into a tree, and checks that they are well-formed.
type parser struct {
	opts   Options
	in     *input
	start  int64 // past the byte-order mark
	doc    *Document
	root   *etree.Element
	open   []openElement
	scope  *Scope
	budget int64 // of metadata bytes
	nodes  int
	tokens int   // other than white space
	at     int64 // offset of the current token
}

type openElement struct {
	el *etree.Element
	at int64
}

func (p *parser) parent() *etree.Element {
	if len(p.open) == 0 {
		return &p.doc.Tree.Element
	}
	return p.open[len(p.open)-1].el
}

// step reads one token. It returns io.EOF at the end of the input, also within a token.
func (p *parser) step() error {
	in := p.in
	if err := in.need(lookahead); err != nil {
		return err
	}
	p.at = in.offset()
	if len(in.rest()) == 0 {
		return io.EOF
	}
	if !in.startsWith("<") {
		if len(p.open) == 0 {
			return p.outerSpace()
		}
		return p.token(func(b []byte) int { return bytes.IndexByte(b, '<') }, p.text)
	}
	p.tokens++
	switch {
	case in.startsWith("<!--"):
		return p.token(through(4, "-->"), p.comment)
	case in.startsWith(cdataOpen) && len(p.open) > 0:
		return p.token(through(len(cdataOpen), cdataClose), func(s string) error {
			p.parent().CreateText(s[len(cdataOpen) : len(s)-len(cdataClose)])
			return p.count(1)
		})
	case in.startsWith("<!DOCTYPE") && p.root == nil:
		p.doc.Plain = false
		return p.token(doctypeEnd, func(string) error { return nil })
	case in.startsWith("<?"):
		return p.token(through(2, "?>"), p.instruction)
	case in.startsWith("</"):
		return p.token(tagEnd, p.endTag)
	default:
		return p.token(tagEnd, p.startTag)
	}
}

// token decodes the next token, normalises its line ends and hands it on.
func (p *parser) token(end func([]byte) int, handle func(string) error) error {
	n, err := p.in.find(p.budget, end)
	if errors.Is(err, errTooLong) {
		return p.tooMuchMetadata()
	} else if err != nil {
		return err
	}
	p.budget -= int64(n)
	s, ok := p.in.enc.decode(p.in.take(n))
	if !ok {
		fault := syntaxErrorf(p.at, "the text is not valid %s", p.in.enc)
		fault.badEncoding = true
		return fault
	}
	for _, r := range s {
		if !isChar(r) {
			return syntaxErrorf(p.at, "the character %U is not allowed in XML", r)
		}
	}
	if strings.Contains(s, "\r") {
		s = lineEnds.Replace(s)
	}
	return handle(s)
}

func (p *parser) tooMuchMetadata() error {
	return limitErrorf(p.at, "the metadata passes the limit of %d MiB", MaxMetadataBytes>>20)
}

func (p *parser) count(nodes int) error {
	if p.nodes += nodes; p.nodes > MaxNodes {
		return limitErrorf(p.at, "the metadata passes the limit of %d elements and attributes", MaxNodes)
	}
	return nil
}

// outerSpace consumes white space outside the root element, where no other text may stand.
func (p *parser) outerSpace() error {
	rest := p.in.rest()
	n := len(rest) - len(bytes.TrimLeft(rest, Space))
	if n == 0 {
		return syntaxErrorf(p.at, "there is text outside the root element")
	}
	p.in.pos += n
	if p.budget -= int64(n); p.budget < 0 {
		return p.tooMuchMetadata()
	}
	return nil
}

func (p *parser) text(s string) error {
	if strings.Contains(s, cdataClose) {
		return syntaxErrorf(p.at, "%q stands in text", cdataClose)
	}
	s, err := unescape(s)
	if err != nil {
		return syntaxErrorf(p.at, "%v", err)
	}
	p.parent().CreateText(s)
	return nil
}

func (p *parser) comment(s string) error {
	s = s[len("<!--") : len(s)-len("-->")]
	if strings.Contains(s+"-", "--") {
		return syntaxErrorf(p.at, `"--" stands inside a comment`)
	}
	p.parent().CreateComment(s)
	return p.count(1)
}

func (p *parser) instruction(s string) error {
	s = s[len("<?") : len(s)-len("?>")]
	end := strings.IndexAny(s+" ", Space)
	target := s[:end]
	if target == "xml" && p.tokens == 1 {
		// White space before the declaration is forgiven: templates and editors put it there.
		if m := declaredEncoding.FindStringSubmatch("<?" + s); p.at > 0 || m != nil && !strings.EqualFold(m[1], string(UTF8)) {
			p.doc.Plain = false
		}
		return nil
	}
	if !IsNCName(target) || strings.EqualFold(target, "xml") {
		return syntaxErrorf(p.at, "<?%.40s is not allowed here", target)
	}
	p.parent().CreateProcInst(target, strings.TrimLeft(s[end:], Space))
	return p.count(1)
}

func (p *parser) startTag(s string) error {
	s, closed := strings.CutSuffix(s[1:], ">")
	if !closed {
		return syntaxErrorf(p.at, "the tag <%.40s is not closed", s)
	}
	s, empty := strings.CutSuffix(s, "/")
	name, attrs, err := splitTag(s)
	switch {
	case err != nil:
		return syntaxErrorf(p.at, "%v", err)
	case len(attrs) > MaxAttributes:
		return limitErrorf(p.at, "<%s> passes the limit of %d attributes", name, MaxAttributes)
	case len(p.open) == MaxDepth:
		return limitErrorf(p.at, "elements nest deeper than the limit of %d", MaxDepth)
	case len(p.open) == 0 && p.root != nil:
		return syntaxErrorf(p.at, "<%s> is a second root element", name)
	}
	el := p.parent().CreateElement(name)
	for i, a := range attrs {
		if el.CreateAttr(a.name, a.value); len(el.Attr) == i {
			return syntaxErrorf(p.at, "<%s> has the attribute %s twice", name, a.name)
		}
	}
	p.scope.Enter(el)
	if err := p.scope.check(el); err != nil {
		return syntaxErrorf(p.at, "%v", err)
	}
	if p.root == nil {
		p.root = el
	}
	p.open = append(p.open, openElement{el, p.at})
	if err := errors.Join(p.count(1+len(attrs)), p.payload(el, empty)); err != nil {
		return err
	}
	if empty {
		p.close()
	}
	return nil
}

func (p *parser) endTag(s string) error {
	name := strings.TrimRight(strings.TrimSuffix(s[len("</"):], ">"), Space)
	if len(p.open) == 0 {
		return syntaxErrorf(p.at, "</%.40s> closes nothing", name)
	}
	if want := p.parent().FullTag(); name != want {
		return syntaxErrorf(p.at, "</%.40s> stands where </%s> should", name, want)
	}
	p.close()
	return nil
}

func (p *parser) close() {
	top := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	p.scope.Leave()
	if slices.Contains(p.opts.Locate, top.el.Tag) {
		p.doc.Spans[top.el] = record.Span{Offset: top.at, Length: p.in.offset() - top.at}
	}
}
