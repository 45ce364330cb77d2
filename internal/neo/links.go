package neo

import (
	"fmt"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// linkOf returns the id of the data that el stands for, or "" (5.3.1.3; the long names are VERS's).
func linkOf(el *etree.Element) string {
	return xmlscan.Attr(el, "forContentsSeeElement", "forContentSeeElement",
		"forContentsSeeOriginalDocumentAndEncoding", "forContentSeeOriginalDocumentAndEncoding")
}

// links finds payload elements by their own id or their Encoding's.
type links struct {
	doc  *xmlscan.Document
	byID map[string][]*etree.Element
}

func (r *reader) newLinks() *links {
	l := &links{doc: r.doc, byID: map[string][]*etree.Element{}}
	for el := range xmlscan.Walk(r.doc.Root()) {
		if _, ok := r.doc.Payloads[el]; !ok {
			continue
		}
		own, outer := xmlscan.Attr(el, "DocumentDataID", "ComponentDataID", "id"), xmlscan.Attr(el.Parent(), "EncodingID", "id")
		if own != "" {
			if l.byID[own] = append(l.byID[own], el); len(l.byID[own]) == 2 {
				r.report.Warnf(record.Schema, fmt.Sprintf("%s %.80q", el.Tag, own), "more than one element has this id")
			}
		}
		if outer != "" && outer != own {
			l.byID[outer] = append(l.byID[outer], el)
		}
	}
	return l
}

// resolver follows links within one layer's signed object: all that the layer's signature covers.
type resolver struct {
	*links
	scope record.Span
	known map[string]resolution
}

type resolution struct {
	target *etree.Element
	err    error
}

func (l *links) within(object *etree.Element) *resolver {
	return &resolver{links: l, scope: l.doc.Spans[object], known: map[string]resolution{}}
}

// follow returns the element that holds the data with an id.
func (r *resolver) follow(id string) (*etree.Element, error) {
	var trail []string
	end, done := r.known[id]
	for !done {
		trail = append(trail, id)
		r.known[id] = resolution{err: fmt.Errorf("its link to %.80q leads round in a circle", id)}
		if end.target, end.err = r.lookUp(id); end.err != nil || linkOf(end.target) == "" {
			break
		}
		id = linkOf(end.target)
		end, done = r.known[id]
	}
	for _, id := range trail {
		r.known[id] = end
	}
	return end.target, end.err
}

// lookUp takes one step. A link may repeat the id of the data it stands for, so data outranks links.
func (r *resolver) lookUp(id string) (*etree.Element, error) {
	var data, onward []*etree.Element
	for _, el := range r.byID[id] {
		switch at := r.doc.Payloads[el].Offset; {
		case at < r.scope.Offset || at >= r.scope.End():
		case linkOf(el) == "":
			data = append(data, el)
		default:
			onward = append(onward, el)
		}
	}
	if len(data) == 0 {
		data = onward
	}
	switch len(data) {
	case 0:
		return nil, fmt.Errorf("its link to %.80q dangles: no data in the signed object has that id", id)
	case 1:
		return data[0], nil
	}
	return nil, fmt.Errorf("its link to %.80q is ambiguous: %d elements have that id", id, len(data))
}
