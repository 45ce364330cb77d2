package schema

import (
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Unknown is the neutral value of required text.
const Unknown = "미상"

// Builder makes trees that follow a table.
type Builder struct {
	Table *Table
	// Absent names the rows that this package cannot have. They must include any that recur within themselves.
	Absent []string
	// Derived names the rows that only the writer may set.
	Derived []string
	Now     time.Time
	// Undated has a required date that nobody gave written as unknown. Otherwise it is Now.
	Undated bool
	// Defaults lists each value that nobody gave, as NAME=VALUE.
	Defaults []string

	// made has the elements that were added, as against those of an earlier revision.
	made map[*etree.Element]bool
}

// Node is an element with its row. Its methods take paths that are constants of the program, and panic on a wrong one.
type Node struct {
	*etree.Element
	row     *Element
	builder *Builder
}

// Root makes the root of a new tree. prefix and namespace may be empty.
func (b *Builder) Root(row, prefix, namespace string) Node {
	n := b.Wrap(etree.NewElement(b.Table.Element(row).LocalName()), row)
	if n.Space, b.made[n.Element] = prefix, true; namespace != "" {
		n.CreateAttr(strings.TrimSuffix("xmlns:"+prefix, ":"), namespace)
	}
	return n
}

// Wrap returns an element that exists as a node.
func (b *Builder) Wrap(el *etree.Element, row string) Node {
	if b.made == nil {
		b.made = map[*etree.Element]bool{}
	}
	return Node{el, b.Table.Element(row), b}
}

func (n Node) steps(path string) []step {
	steps, err := n.builder.resolve(n.row, path)
	if err != nil {
		panic("schema: " + err.Error())
	}
	return steps
}

// matching returns the children that a step can mean.
func (n Node) matching(s step) []*etree.Element {
	return slices.DeleteFunc(xmlscan.All(n.Element, s.name), func(el *etree.Element) bool { return s.key != "" && xmlscan.Value(el, s.key) != s.value })
}

// walk follows steps. Without create, it gives a node with no element where one is missing.
func (n Node) walk(steps []step, create bool) Node {
	for _, s := range steps {
		var found []*etree.Element
		if !s.add {
			found = n.matching(s)
		}
		for create && len(found) < max(1, s.index) {
			found = append(found, n.insert(s).Element)
		}
		n.Element, n.row = nil, s.row
		if len(found) >= max(1, s.index) {
			n.Element = found[max(1, s.index)-1]
		}
	}
	return n
}

// insert adds a child in its place in the content model.
func (n Node) insert(s step) Node {
	child := Node{etree.NewElement(s.name), s.row, n.builder}
	child.Space, n.builder.made[child.Element] = n.Space, true
	isOpen := n.row == nil || n.row.Type == Any
	if isOpen && len(n.Child) == 1 && isText(n.Child[0]) {
		n.replaceText("") // an open element has a value or children, and the later setting wins
	}
	model := n.builder.Table.Model(n.row)
	rank, _ := match(model, s.name)
	at := len(n.Child)
	for i, token := range slices.Backward(n.Child) {
		if el, ok := token.(*etree.Element); ok {
			if other, row := match(model, el.Tag); row != nil && other > rank {
				at = i
			} else if row != nil {
				break
			}
		}
	}
	if n.InsertChildAt(at, child.Element); s.key != "" {
		child.Set(s.key, s.value)
	}
	return child
}

// At returns the element at a path, which is made if need be.
func (n Node) At(path string) Node { return n.walk(n.steps(path), true) }

// Get returns the value at a path, or "".
func (n Node) Get(path string) string { return xmlscan.Content(n.walk(n.steps(path), false).Element) }

// Set sets the value at a path.
func (n Node) Set(path, value string) { n.At(path).replaceText(value) }

func (n Node) replaceText(value string) {
	for len(n.Child) > 0 {
		n.RemoveChildAt(len(n.Child) - 1)
	}
	n.SetText(value)
}

// Derive sets a technical value, unless the user has.
func (n Node) Derive(path, value string) {
	if n.walk(n.steps(path), false).Element == nil {
		n.Set(path, value)
	}
}

// Default is Derive for a value that the user should be told of. It is cut to the element's length.
func (n Node) Default(path, value string) {
	if n.walk(n.steps(path), false).Element == nil {
		n.At(path).setDefault(value)
	}
}

func (n Node) setDefault(value string) {
	if runes := []rune(value); n.row != nil && n.row.MaxLength > 0 {
		value = strings.TrimSpace(string(runes[:min(len(runes), n.row.MaxLength)]))
	}
	n.replaceText(value)
	if note := n.Tag + "=" + value; !slices.Contains(n.builder.Defaults, note) {
		n.builder.Defaults = append(n.builder.Defaults, note)
	}
}

// Complete gives each new element, in and below n, the required children that it lacks, with neutral values.
func (n Node) Complete() {
	b := n.builder
	model := b.Table.Model(n.row)
	for _, p := range model {
		has := slices.ContainsFunc(p.Choices, func(e *Element) bool { return xmlscan.First(n.Element, e.LocalName()) != nil })
		i := slices.IndexFunc(p.Choices, func(e *Element) bool { return !slices.Contains(b.Absent, e.Name) })
		if p.Required && !has && i >= 0 && b.made[n.Element] && !slices.Contains(b.Derived, p.Choices[i].Name) {
			if child := n.insert(step{name: p.Choices[i].LocalName(), row: p.Choices[i]}); child.row.Children == "" {
				child.setDefault(child.row.neutral(b.DefaultTime()))
			}
		}
	}
	for _, el := range n.ChildElements() {
		if _, row := match(model, el.Tag); row != nil {
			Node{el, row, b}.Complete()
		}
	}
}

// DefaultTime returns the time for a date that nobody gave. It is zero if that is unknown.
func (b *Builder) DefaultTime() time.Time {
	if b.Undated {
		return time.Time{}
	}
	return b.Now
}

func (e *Element) neutral(now time.Time) string {
	switch {
	case slices.Contains(e.Codes, "기타"):
		return "기타"
	case e.Codes != nil:
		return e.Codes[0]
	case e.Type == DateTime || e.Type == GMT:
		return e.FormatTime(now)
	case e.Type == Integer || e.Type == Count:
		return "0"
	}
	return Unknown
}

// FormatTime spells a time as the element wants it. The zero time is a date that is not known.
func (e *Element) FormatTime(t time.Time) string {
	if t.IsZero() {
		return record.NoDate
	}
	if e.Type == GMT {
		return record.FormatUTC(t)
	}
	return record.FormatTime(t)
}

// Indent lays out an element that has only elements in it, and so on below, a line for each.
func Indent(el *etree.Element) { indent(el, "\n") }

func indent(el *etree.Element, margin string) {
	children := el.ChildElements()
	if len(children) == 0 || slices.ContainsFunc(el.Child, isText) {
		return
	}
	for len(el.Child) > 0 {
		el.RemoveChildAt(len(el.Child) - 1)
	}
	for _, child := range children {
		el.CreateText(margin + " ")
		el.AddChild(child)
		indent(child, margin+" ")
	}
	el.CreateText(margin)
}
