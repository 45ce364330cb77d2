package schema

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// A path is names joined by '/'. A name is an element's own or its Korean label, and stands for a child of
// that name, or else the first such descendant in the standard's order. After it may come [N] for the Nth,
// [Child=value] for the one with that child, or + for a new one.
var stepPattern = regexp.MustCompile(`^([^\[\]]+?)(?:\[([1-9]\d{0,2})\]|\[(\w+)=([^\]]*)\]|(\+))?$`)

// step leads from an element to a child.
type step struct {
	name string
	// row is nil below an element whose content is open.
	row     *Element
	repeats bool
	// index counts from 1. add, and key with value, are the other ways to choose.
	index      int
	add        bool
	key, value string
}

// lastRepeating returns the step at which a path gives a second value its own place, or -1.
func lastRepeating(steps []step) int {
	for i, s := range slices.Backward(steps) {
		if s.repeats {
			return i
		}
	}
	return -1
}

// errUnknown is for a name that the table does not have there.
type errUnknown string

func (e errUnknown) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e errUnknown) In(l lang.Language) string {
	return l.Sprintf("%q is not an element that the standard has here", string(e))
}

// resolve spells a path out, from a row.
func (b *Builder) resolve(row *Element, path string) (steps []step, err error) {
	if whole := b.search(row, path, nil); whole != nil {
		return whole, nil // a label may have a slash in it
	}
	for part := range strings.SplitSeq(path, "/") {
		m := stepPattern.FindStringSubmatch(strings.TrimSpace(part))
		if m == nil {
			return nil, errUnknown(part)
		}
		found := b.search(row, m[1], nil)
		if open := row == nil || row.Type == Any; open && xmlscan.IsNCName(m[1]) {
			found = []step{{name: m[1], repeats: true}}
		} else if found == nil {
			return nil, errUnknown(m[1])
		}
		steps = append(steps, found...)
		last := &steps[len(steps)-1]
		row, last.key, last.value = last.row, m[3], m[4]
		if i := lastRepeating(steps); i >= 0 && m[2]+m[5] != "" {
			steps[i].index, _ = strconv.Atoi(m[2])
			steps[i].add = m[5] != ""
		} else if m[2]+m[5] != "" {
			return nil, lang.Errorf("%s may stand only once", m[1])
		}
	}
	return steps, nil
}

// children returns a step for each child that the package being built may have.
func (b *Builder) children(row *Element) (steps []step) {
	for _, p := range b.Table.Model(row) {
		for _, e := range p.Choices {
			if !slices.Contains(b.Absent, e.Name) {
				steps = append(steps, step{name: e.LocalName(), row: e, repeats: p.Repeats})
			}
		}
	}
	return steps
}

func (b *Builder) search(row *Element, name string, above []step) []step {
	children, name := b.children(row), record.Squeeze(name)
	for _, child := range children {
		if name == record.Squeeze(child.name) || name == record.Squeeze(child.row.Label) {
			return append(slices.Clone(above), child)
		}
	}
	for _, child := range children {
		if found := b.search(child.row, name, append(above, child)); found != nil {
			return found
		}
	}
	return nil
}
