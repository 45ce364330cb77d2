package ead

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/signature/xmlsig"
)

// xmlSink writes EAD. Its writer keeps the first error.
type xmlSink struct{ *bufio.Writer }

func (x xmlSink) printf(format string, args ...any) { _, _ = fmt.Fprintf(x, format, args...) }

func (x xmlSink) begin(header unit) {
	x.printf("%s<ead xmlns=\"urn:isbn:1-931666-22-9\" xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n<eadheader>\n", xmlsig.Declaration)
	root := treeOf(header)
	// Table 6 lists the front matter with the header, and the schema puts it after.
	front := root.SelectElement("frontmatter")
	if front != nil {
		root.RemoveChild(front)
	}
	x.write(root.ChildElements()...)
	x.printf("</eadheader>\n")
	if front != nil {
		x.write(front)
	}
}

func (x xmlSink) open(u unit, depth int) {
	if depth == 0 {
		x.printf("<archdesc level=%q>\n", u.level)
		x.write(treeOf(u).ChildElements()...)
		x.printf("<dsc type=\"combined\">\n")
		return
	}
	x.printf("<c%02d level=%q>\n", depth, u.level)
	x.write(treeOf(u).ChildElements()...)
}

func (x xmlSink) close(depth int) {
	if depth == 0 {
		x.printf("</dsc>\n</archdesc>\n</ead>\n")
	} else {
		x.printf("</c%02d>\n", depth)
	}
}

func (x xmlSink) write(elements ...*etree.Element) {
	for _, el := range elements {
		el.WriteTo(x.Writer, &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true})
		x.printf("\n")
	}
}

// treeOf returns a unit's own elements, under one root. A mandatory one with no value is empty, and so invents nothing.
func treeOf(u unit) *etree.Element {
	root := etree.NewElement("unit")
	for _, e := range u.profile {
		values := u.values(e)
		switch {
		case values == nil && (e.optional || u.fills(e)), e.fact == Revised:
		case e.fact == Revisions:
			addRevisions(root, u.facts[Revised], values)
		case values == nil, u.level == "header" && e.fact != Preface:
			setValue(addElement(root, e.path), u, e, strings.Join(values, "; ")) // the header's elements do not repeat
		default:
			for _, value := range values {
				setValue(addElement(root, e.path), u, e, value)
			}
		}
	}
	for _, l := range u.links {
		dao := addElement(root, "did/dao")
		dao.CreateAttr("xlink:type", "simple")
		dao.CreateAttr("xlink:href", l.Href)
		dao.CreateAttr("xlink:title", l.Title)
	}
	return root
}

// addElement makes the last element of a path. Those on the way are shared with other values, except for a paragraph.
func addElement(root *etree.Element, path string) *etree.Element {
	steps := strings.Split(path, "/")
	parent := root
	for _, step := range steps[:len(steps)-1] {
		next := parent.SelectElement(step)
		if next == nil || step == "p" {
			next = parent.CreateElement(step)
		}
		parent = next
	}
	return parent.CreateElement(steps[len(steps)-1])
}

func setValue(el *etree.Element, u unit, e element, value string) {
	el.SetText(value)
	if e.fact == Date && u.normal != "" {
		el.CreateAttr("normal", u.normal)
	}
	kind, number, hasKind := strings.Cut(value, labelEnd)
	if e.fact == Number && hasKind {
		el.Parent().SetText(kind + labelEnd)
		el.CreateAttr("type", kind)
		el.SetText(number)
	}
}

func addRevisions(root *etree.Element, dates, items []string) {
	for i, item := range items {
		change := addElement(root, "revisiondesc/change")
		change.CreateElement("date").SetText(dates[i])
		change.CreateElement("item").SetText(item)
	}
}
