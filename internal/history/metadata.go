package history

import (
	"regexp"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/stream/xmlscan"
)

// Term is a name in both languages. The Korean is empty for an element that no standard lists.
type Term struct {
	Korean  string `json:"korean"`
	English string `json:"english"`
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z0-9])`)

// TermOf names an element. labels gives the Korean for an element's name.
func TermOf(el *etree.Element, labels func(string) string) Term {
	return Term{labels(el.Tag), wordStart.ReplaceAllString(strings.TrimSuffix(el.Tag, "Con"), "$1 $2")}
}

// Content returns the Record or File in a revision's metadata, without the wrappers around it. An AIP has none.
func Content(metadata *etree.Element) *etree.Element {
	for el := range xmlscan.Walk(metadata) {
		if el.Tag == "Record" || el.Tag == "File" {
			return el
		}
	}
	return metadata
}

// described returns the elements of a name in the revision's own description.
func (s *state) described(name string) []*etree.Element {
	if s.metadata == nil {
		return nil
	}
	return xmlscan.All(Content(s.metadata), "RecordMetadata|FileMetadata/"+name)
}
