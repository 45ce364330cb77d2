package xmlscan

import (
	"fmt"
	"iter"
	"maps"

	"github.com/beevik/etree"
)

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// Scope tracks which namespace each prefix stands for during a walk. The default namespace has the prefix "".
type Scope struct {
	uris   map[string]string
	undo   []binding
	frames []int
}

type binding struct{ prefix, uri string }

// NewScope returns a scope in which only "xml" is bound.
func NewScope() *Scope { return &Scope{uris: map[string]string{"xml": xmlNamespace}} }

// Declares returns the prefix that an attribute binds, if it is a namespace declaration.
func Declares(a etree.Attr) (prefix string, ok bool) {
	if a.Space == "xmlns" {
		return a.Key, true
	}
	return "", a.Space == "" && a.Key == "xmlns"
}

// Enter opens a level with the declarations of el, which may be nil.
func (s *Scope) Enter(el *etree.Element) {
	s.frames = append(s.frames, len(s.undo))
	if el == nil {
		return
	}
	for _, a := range el.Attr {
		if prefix, ok := Declares(a); ok {
			s.Bind(prefix, a.Value)
		}
	}
}

// Bind binds a prefix until the current level is left.
func (s *Scope) Bind(prefix, uri string) {
	s.undo = append(s.undo, binding{prefix, s.uris[prefix]})
	s.uris[prefix] = uri
}

// Leave closes the current level.
func (s *Scope) Leave() {
	frame := s.frames[len(s.frames)-1]
	for i := len(s.undo) - 1; i >= frame; i-- {
		s.uris[s.undo[i].prefix] = s.undo[i].uri
	}
	s.frames, s.undo = s.frames[:len(s.frames)-1], s.undo[:frame]
}

// URI returns the namespace of a prefix, or "".
func (s *Scope) URI(prefix string) string { return s.uris[prefix] }

// Prefixes yields every prefix that is or was bound, in no order.
func (s *Scope) Prefixes() iter.Seq[string] { return maps.Keys(s.uris) }

// check applies the constraints of Namespaces in XML to the element just entered.
func (s *Scope) check(el *etree.Element) error {
	if el.Space != "" && s.URI(el.Space) == "" {
		return fmt.Errorf("the prefix of <%s> is not declared", el.FullTag())
	}
	seen := map[binding]bool{}
	for _, a := range el.Attr {
		if prefix, ok := Declares(a); ok {
			if prefix == "xmlns" || prefix != "" && a.Value == "" || (prefix == "xml") != (a.Value == xmlNamespace) {
				return fmt.Errorf("<%s> has the illegal declaration %s=%.40q", el.FullTag(), a.FullKey(), a.Value)
			}
		} else if a.Space != "" {
			name := binding{a.Key, s.URI(a.Space)}
			if name.uri == "" || seen[name] {
				return fmt.Errorf("the attribute %s of <%s> is repeated, or its prefix is not declared", a.FullKey(), el.FullTag())
			}
			seen[name] = true
		}
	}
	return nil
}
