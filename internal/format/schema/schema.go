// Package schema checks and builds XML trees by a standard's element table. The tables are
// data that the format packages own; this is the one place that walks them.
package schema

import (
	"fmt"
	"strings"
)

// Type is the kind of value that an element holds.
type Type int

// The types. An element with Children holds no value.
const (
	String Type = iota
	Integer
	// Count is an integer that is not negative.
	Count
	// DateTime is xs:dateTime, with or without a zone.
	DateTime
	// GMT is a dateTime of exactly the form YYYY-MM-DDThh:mm:ssZ.
	GMT
	Boolean
	// Any is content that the standard leaves open, or that our text of it does not give.
	Any
)

// Element is one row of a table.
type Element struct {
	// Clause is the standard's number for the element, such as AM40.
	Clause string
	// Name is the local name. Where one name has two meanings, "@" and a tag tell the rows apart.
	Name string
	// Label is the standard's Korean name.
	Label string
	// Children is the content model: names in order, each followed by ?, * or + unless it
	// stands exactly once. "A|B" is a choice; a leading & lets a child stand anywhere.
	Children string
	Type     Type
	// Codes lists the values allowed. White space does not count when comparing.
	Codes []string
	// MaxLength is in characters. Zero is no limit.
	MaxLength int
	// Filled forbids an empty value.
	Filled bool
}

// LocalName returns the name as it stands in XML.
func (e *Element) LocalName() string {
	name, _, _ := strings.Cut(e.Name, "@")
	return name
}

// Particle is one term of a content model.
type Particle struct {
	Choices  []*Element
	Required bool
	Repeats  bool
	Anywhere bool
}

func (p Particle) String() string {
	names := make([]string, len(p.Choices))
	for i, e := range p.Choices {
		names[i] = e.LocalName()
	}
	return strings.Join(names, " or ")
}

// Table is a set of elements whose content models name each other.
type Table struct {
	elements map[string]*Element
	models   map[*Element][]Particle
}

// MustTable compiles rows. It panics if a name is defined twice or not at all, which is a bug in the table.
func MustTable(rows []Element) *Table {
	t := &Table{elements: map[string]*Element{}, models: map[*Element][]Particle{}}
	for i := range rows {
		if t.elements[rows[i].Name] != nil {
			panic(fmt.Sprintf("schema: %s is defined twice", rows[i].Name))
		}
		t.elements[rows[i].Name] = &rows[i]
	}
	for _, e := range t.elements {
		for _, term := range strings.Fields(e.Children) {
			last := term[len(term)-1]
			p := Particle{Required: last != '?' && last != '*', Repeats: last == '*' || last == '+', Anywhere: term[0] == '&'}
			for name := range strings.SplitSeq(strings.Trim(term, "&?*+"), "|") {
				p.Choices = append(p.Choices, t.Element(name))
			}
			t.models[e] = append(t.models[e], p)
		}
	}
	return t
}

// Element returns a row by name. It panics if there is none.
func (t *Table) Element(name string) *Element {
	e := t.elements[name]
	if e == nil {
		panic(fmt.Sprintf("schema: %s is not defined", name))
	}
	return e
}

// Label returns the Korean for an element's name, or "".
func (t *Table) Label(name string) string {
	if e := t.elements[name]; e != nil {
		return e.Label
	}
	return ""
}

// Model returns an element's content model.
func (t *Table) Model(e *Element) []Particle { return t.models[e] }
