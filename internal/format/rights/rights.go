// Package rights finds every restriction that a revision's metadata states, in any format and at any place.
package rights

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
)

// maxLength bounds, in bytes, what is gathered into one field.
const maxLength = 1000

// Metadata is the signed metadata of one revision.
type Metadata struct {
	Root *etree.Element
	// Omit has the elements that do not speak for the revision: its history, and what no signature covers.
	Omit []*etree.Element
	// SecurityLevel, if set, turns the format's code for a level into its word.
	SecurityLevel func(code string) string
}

// Tighten returns base, which is the format's reading of its expected elements, with all else that the metadata states.
// Disclosure, security and viewing scope take the strictest value. Grounds and restricted parts are joined.
func (m Metadata) Tighten(base record.Rights) record.Rights {
	result := base
	var grounds, parts list
	seen := valuesOf(base)
	for _, s := range statements(m.Root, m.Omit) {
		if s.field == Security && m.SecurityLevel != nil {
			s.value = m.SecurityLevel(s.value)
		}
		key := fieldValue{s.field, s.value}
		if seen[key] {
			continue
		}
		seen[key] = true
		value := shorten(s.value)
		switch s.field {
		case Disclosure:
			result = result.Tighten(record.Rights{Disclosure: value})
		case Security:
			result = result.Tighten(record.Rights{Security: value})
		case ViewingScope:
			result = result.Tighten(record.Rights{ViewingScope: value})
		case Ground:
			grounds = append(grounds, value)
		case RestrictedPart:
			parts = append(parts, value)
		}
	}
	result.Ground = grounds.after(base.Ground)
	result.RestrictedPart = parts.after(base.RestrictedPart)
	return result
}

type fieldValue struct {
	field Field
	value string
}

// valuesOf returns the values that are joined in the ranked fields.
func valuesOf(r record.Rights) map[fieldValue]bool {
	values := map[fieldValue]bool{}
	for _, joined := range []fieldValue{{Disclosure, r.Disclosure}, {Security, r.Security}, {ViewingScope, r.ViewingScope}} {
		for value := range strings.SplitSeq(joined.value, ",") {
			values[fieldValue{joined.field, value}] = true
		}
	}
	return values
}

// list is the values of a field that keeps them all.
type list []string

// after joins the values, behind first if there is one.
func (l list) after(first string) string {
	if first != "" {
		l = slices.Insert(l, 0, first)
	}
	return shorten(strings.Join(l, ","))
}

// shorten cuts text to maxLength. The mark of the cut keeps what remains from reading as a word that opens a record.
func shorten(text string) string {
	const mark = "…"
	if len(text) <= maxLength {
		return text
	}
	return strings.ToValidUTF8(text[:maxLength-len(mark)], "") + mark
}
