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
	x.elements(header)
	x.printf("</eadheader>\n")
}

func (x xmlSink) open(u unit, depth int) {
	if depth == 0 {
		x.printf("<archdesc level=%q>\n", u.level)
		x.elements(u)
		x.printf("<dsc type=\"combined\">\n")
		return
	}
	x.printf("<c%02d level=%q>\n", depth, u.level)
	x.elements(u)
}

func (x xmlSink) close(depth int) {
	if depth == 0 {
		x.printf("</dsc>\n</archdesc>\n</ead>\n")
	} else {
		x.printf("</c%02d>\n", depth)
	}
}

// elements writes a unit's own. A mandatory one with no value is written empty, and so invents nothing.
func (x xmlSink) elements(u unit) {
	root := etree.NewElement("unit")
	for _, e := range u.profile {
		values := u.values(e)
		if values == nil && e.optional {
			continue
		} else if values == nil || u.level == "header" {
			values = []string{strings.Join(values, "; ")} // the header's elements do not repeat
		}
		steps, parent := strings.Split(e.path, "/"), root
		for _, step := range steps[:len(steps)-1] {
			if parent.SelectElement(step) == nil {
				parent.CreateElement(step)
			}
			parent = parent.SelectElement(step)
		}
		for _, value := range values {
			el := parent.CreateElement(steps[len(steps)-1])
			if el.SetText(value); e.fact == Date && u.normal != "" {
				el.CreateAttr("normal", u.normal)
			}
		}
	}
	for _, l := range u.links {
		dao := root.SelectElement("did").CreateElement("dao")
		dao.CreateAttr("xlink:type", "simple")
		dao.CreateAttr("xlink:href", l.Href)
		dao.CreateAttr("xlink:title", l.Title)
	}
	for _, el := range root.ChildElements() {
		el.WriteTo(x.Writer, &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true})
		x.printf("\n")
	}
}
