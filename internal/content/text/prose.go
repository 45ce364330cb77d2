package text

import "encoding/xml"

// role is what an element of an office format means for the text.
type role int

const (
	// ignored is an element that changes nothing, such as a run.
	ignored role = iota
	// omitted is one whose whole content is left out.
	omitted
	// container is a paragraph whose text is in runText elements.
	container
	runText
	// textParagraph is a paragraph that holds its text itself.
	textParagraph
	tab
	space
	hyphen
	lineBreak
	picture
	// deletionStart and deletionEnd are empty elements around a tracked deletion.
	deletionStart
	deletionEnd
)

// vocabulary gives the roles of a format's elements.
type vocabulary func(el xml.StartElement) role

// prose is the visitor that writes the paragraphs of an office format.
type prose struct {
	out    *output
	roleOf vocabulary
	open   []openElement
	// deleting is set within a tracked deletion.
	deleting bool
}

type openElement struct {
	role role
	// hasText is set if its character data is text.
	hasText bool
}

func newProse(out *output, roleOf vocabulary) *prose {
	return &prose{out: out, roleOf: roleOf, open: make([]openElement, 1)}
}

func (p *prose) start(el xml.StartElement) error {
	opened := p.open[len(p.open)-1]
	if opened.role != omitted {
		opened.role = p.roleOf(el)
	}
	switch opened.role {
	case omitted:
		opened.hasText = false
	case container, textParagraph:
		opened.hasText = opened.role == textParagraph
		p.out.begin()
	case runText:
		opened.hasText = true
	case tab:
		p.write("\t")
	case space:
		p.write(" ")
	case hyphen:
		p.write("-")
	case lineBreak:
		p.write("\n")
	case picture:
		p.out.hasPictures = true
	case deletionStart, deletionEnd:
		p.deleting = opened.role == deletionStart
	}
	p.open = append(p.open, opened)
	return nil
}

func (p *prose) write(text string) {
	if !p.deleting {
		p.out.write(text)
	}
}

func (p *prose) characters(text []byte) {
	if p.open[len(p.open)-1].hasText {
		p.write(string(text))
	}
}

func (p *prose) end(string) error {
	closed := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	if closed.role == container || closed.role == textParagraph {
		p.out.end()
		// A deletion that lacks its end must not take the rest of the document with it.
		p.deleting = p.deleting && len(p.out.open) > 1
	}
	return nil
}
