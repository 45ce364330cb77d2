package schema

import (
	"fmt"
	"slices"
	"strings"
)

var typeHints = map[Type]string{
	Integer: "a number", Count: "a number", DateTime: "a date", GMT: "a date", Boolean: "true or false", Any: "text, or elements of your own",
}

// Template returns the lines of YAML for every element below a row that a user can set.
func (b *Builder) Template(row string) []string { return b.template(b.Table.Element(row)) }

func (b *Builder) template(row *Element) (lines []string) {
	for _, child := range b.children(row) {
		e := child.row
		inner := b.template(e)
		if slices.Contains(b.Derived, e.Name) || e.Children != "" && inner == nil {
			continue
		}
		notes := []string{strings.TrimSpace(e.Clause + " " + e.Label), typeHints[e.Type], strings.Join(e.Codes, " | ")}
		if e.MaxLength > 0 {
			notes = append(notes, fmt.Sprintf("up to %d characters", e.MaxLength))
		}
		if child.repeats {
			notes = append(notes, "may be a list")
		}
		lines = append(lines, child.name+":  # "+strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; "))
		for _, line := range inner {
			lines = append(lines, "  "+line)
		}
	}
	return lines
}

// Names returns the names and Korean labels of the elements below some rows.
func (b *Builder) Names(rows ...string) (names []string) {
	for _, row := range rows {
		for _, child := range b.children(b.Table.Element(row)) {
			names = append(names, child.name)
			if child.row.Label != "" {
				names = append(names, child.row.Label)
			}
			names = append(names, b.Names(child.row.Name)...)
		}
	}
	return names
}
