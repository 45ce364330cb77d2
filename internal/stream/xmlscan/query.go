package xmlscan

import (
	"encoding/base64"
	"iter"
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// All returns the elements reached from el by any of the paths, path by path in document order.
// A path is local names joined by '/'; a step may offer alternatives joined by '|'. el may be nil.
func All(el *etree.Element, paths ...string) []*etree.Element {
	if el == nil {
		return nil
	}
	var found []*etree.Element
	for _, path := range paths {
		level := []*etree.Element{el}
		for step := range strings.SplitSeq(path, "/") {
			names := strings.Split(step, "|")
			var next []*etree.Element
			for _, parent := range level {
				for _, token := range parent.Child {
					if child, ok := token.(*etree.Element); ok && slices.Contains(names, child.Tag) {
						next = append(next, child)
					}
				}
			}
			level = next
		}
		found = append(found, level...)
	}
	return found
}

// First returns the first element that All would, or nil.
func First(el *etree.Element, paths ...string) *etree.Element {
	if found := All(el, paths...); len(found) > 0 {
		return found[0]
	}
	return nil
}

// Walk yields el and every element below it, in document order.
func Walk(el *etree.Element) iter.Seq[*etree.Element] {
	return func(yield func(*etree.Element) bool) { walk(el, yield) }
}

func walk(el *etree.Element, yield func(*etree.Element) bool) bool {
	if !yield(el) {
		return false
	}
	for _, token := range el.Child {
		if child, ok := token.(*etree.Element); ok && !walk(child, yield) {
			return false
		}
	}
	return true
}

// Content returns all the text in and below el, trimmed. Comments are unsigned,
// so they must not be able to end a value early. el may be nil.
func Content(el *etree.Element) string {
	if el == nil {
		return ""
	}
	var text strings.Builder
	gather(&text, el)
	return strings.Trim(text.String(), Space)
}

func gather(text *strings.Builder, el *etree.Element) {
	for _, token := range el.Child {
		switch token := token.(type) {
		case *etree.CharData:
			text.WriteString(token.Data)
		case *etree.Element:
			gather(text, token)
		}
	}
}

// Values returns the distinct, non-empty contents of the elements at the paths.
func Values(el *etree.Element, paths ...string) []string {
	var values []string
	seen := map[string]bool{"": true}
	for _, found := range All(el, paths...) {
		if value := Content(found); !seen[value] {
			seen[value] = true
			values = append(values, value)
		}
	}
	return values
}

// Value returns the first non-empty content at the paths.
func Value(el *etree.Element, paths ...string) string {
	for _, found := range All(el, paths...) {
		if value := Content(found); value != "" {
			return value
		}
	}
	return ""
}

// Attr returns the trimmed value of the first of the attributes that el has, by local name. el may be nil.
func Attr(el *etree.Element, names ...string) string {
	if el == nil {
		return ""
	}
	for _, name := range names {
		for _, a := range el.Attr {
			if _, declaration := Declares(a); a.Key == name && !declaration {
				return strings.Trim(a.Value, Space)
			}
		}
	}
	return ""
}

// Binary decodes the Base64 content of a small element, such as a signature or a certificate.
func Binary(el *etree.Element) ([]byte, error) {
	return base64.StdEncoding.DecodeString(StripSpace(Content(el)))
}

// Joined returns Values with commas between them.
func Joined(el *etree.Element, paths ...string) string {
	return strings.Join(Values(el, paths...), ",")
}
