package catalogue

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/lang"
)

var uuid = regexp.MustCompile(`(?i)^(urn:uuid:)?\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?$`)

const notStated = lang.Text("Not stated")

// node is a unit in its place in the hierarchy.
type node struct {
	Unit
	Parent *node
	// Key names the unit's page or anchor. It comes from identifiers, so that links outlast a new edition,
	// and is a hash, so that no text of a record becomes a file name.
	Key string
	// Differing has the fields that the units above do not already state.
	Differing []Field
	// Number is the unit's position in the table that lists it, from 1.
	Number int
	// groupIDs counts the groups directly below that have had each identifier.
	groupIDs map[string]int
}

func newNode(u Unit, parent *node) *node {
	n := &node{Unit: u, Parent: parent, Key: parent.keyOf(u)}
	absent := Field{Name: string(notStated), Label: notStated.In(lang.Korean)}
	for _, field := range u.Fields {
		switch {
		case sameValues(field.Values, parent.stated(field.Name)):
		case len(field.Values) == 0:
			absent.Values = append(absent.Values, field.Label)
		default:
			n.Differing = append(n.Differing, field)
		}
	}
	if absent.Values != nil {
		n.Differing = append(n.Differing, absent)
	}
	return n
}

// keyOf gives a key to a unit directly below n, which is nil for the top.
func (n *node) keyOf(u Unit) string {
	if n == nil {
		return "top"
	}
	repeats := n.groupIDs[u.ID]
	if u.Level != Record { // records have ids of their own, and are too many to remember
		if n.groupIDs == nil {
			n.groupIDs = map[string]int{}
		}
		n.groupIDs[u.ID]++
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %d %s", n.Key, repeats, u.ID))
	return fmt.Sprintf("%x", sum[:8])
}

// stated returns the values that a reader takes a field to have below n.
func (n *node) stated(name string) []string {
	for ; n != nil; n = n.Parent {
		for _, field := range n.Fields {
			if field.Name == name {
				return field.Values
			}
		}
	}
	return nil
}

func sameValues(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// Heading returns what a reader knows the unit by. A series often has only a code.
func (n *node) Heading() string {
	switch {
	case isReadable(n.Title):
		return n.Title
	case isReadable(n.ID) && n.Level != Record:
		return n.ID
	case n.ID == "":
		return lang.Korean.Sprintf("%s not known", n.Level.Name())
	}
	return lang.Korean.Text("Title not known")
}

func isReadable(name string) bool {
	return strings.TrimSpace(name) != "" && !uuid.MatchString(name)
}

// Code returns the reference code, unless the heading or the header has it.
func (n *node) Code() string {
	if n.Level == Collection || n.ID == n.Heading() {
		return ""
	}
	return n.ID
}

// Figures returns the dates and the extent.
func (n *node) Figures() []string {
	if n.Date == "" {
		return n.Extent
	}
	return append([]string{n.Date}, n.Extent...)
}

// RepeatsFigures reports whether the unit above has the same dates and extent.
func (n *node) RepeatsFigures() bool {
	return n.Parent != nil && slices.Equal(n.Figures(), n.Parent.Figures())
}

// Above returns the units between the top and n, from the highest.
func (n *node) Above() []*node {
	if n.Parent == nil || n.Parent.Parent == nil {
		return nil
	}
	return append(n.Parent.Above(), n.Parent)
}

// Rank returns the level of the unit's heading on a single page.
func (n *node) Rank() int { return len(n.Above()) + 2 }
