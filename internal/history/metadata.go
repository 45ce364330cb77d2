package history

import (
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/stream/xmlscan"
)

// Term is a name in both languages. The Korean is empty for an element that no standard lists.
type Term struct {
	Korean  string `json:"korean"`
	English string `json:"english"`
}

// TermOf names an element. labels gives the Korean for an element's name.
func TermOf(el *etree.Element, labels func(string) string) Term {
	return Term{labels(el.Tag), inWords(strings.TrimSuffix(el.Tag, "Con"))}
}

// inWords puts spaces in a name such as TitleWords. A page does this for each element, and a regular expression took a sixth of its time.
func inWords(name string) string {
	var words strings.Builder
	words.Grow(2 * len(name))
	afterLower := false
	for _, r := range name {
		beginsWord := r >= 'A' && r <= 'Z' || r >= '0' && r <= '9'
		if afterLower && beginsWord {
			words.WriteByte(' ')
		}
		words.WriteRune(r)
		afterLower = r >= 'a' && r <= 'z'
	}
	return words.String()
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
