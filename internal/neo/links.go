package neo

import (
	"fmt"
	"slices"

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
	// settled has the ids that lead to the same data in any scope around the one in which they were followed.
	settled map[string]settlement
}

type settlement struct {
	target *etree.Element
	scope  record.Span
}

func (r *reader) newLinks() *links {
	l := &links{doc: r.doc, byID: map[string][]*etree.Element{}, settled: map[string]settlement{}}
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
	// local is set if an element outside the scope has one of the ids on the way, so that a wider scope may find otherwise.
	local bool
}

func (l *links) within(object *etree.Element) *resolver {
	return &resolver{links: l, scope: l.doc.Spans[object], known: map[string]resolution{}}
}

// follow returns the element that holds the data with an id.
func (r *resolver) follow(id string) (*etree.Element, error) {
	var trail []string
	end, done := r.recall(id)
	for !done {
		trail = append(trail, id)
		r.known[id] = resolution{err: fmt.Errorf("its link to %.80q leads round in a circle", id)}
		if end.target, end.err = r.lookUp(id); end.err != nil || linkOf(end.target) == "" {
			break
		}
		id = linkOf(end.target)
		end, done = r.recall(id)
	}
	for _, id := range slices.Backward(trail) {
		end.local = end.local || slices.ContainsFunc(r.byID[id], r.isOutside)
		r.known[id] = end
		if end.err == nil && !end.local {
			r.settled[id] = settlement{end.target, r.scope}
		}
	}
	return end.target, end.err
}

// recall returns where an id leads, if that was found in this layer or settled in one within it.
func (r *resolver) recall(id string) (resolution, bool) {
	s, ok := r.settled[id]
	if ok && s.scope.Offset >= r.scope.Offset && s.scope.End() <= r.scope.End() {
		return resolution{target: s.target}, true
	}
	end, ok := r.known[id]
	return end, ok
}

func (r *resolver) isOutside(el *etree.Element) bool {
	at := r.doc.Payloads[el].Offset
	return at < r.scope.Offset || at >= r.scope.End()
}

// lookUp takes one step. A link may repeat the id of the data it stands for, so data outranks links.
func (r *resolver) lookUp(id string) (*etree.Element, error) {
	var data, onward []*etree.Element
	for _, el := range r.byID[id] {
		switch {
		case r.isOutside(el):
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
