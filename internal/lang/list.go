package lang

import "strings"

// List is some values, with commas between them.
type List []Translatable

// In implements Translatable.
func (list List) In(l Language) string { return join(l, list, ", ") }

func (list List) String() string { return list.In(English) }

// Clauses are phrases with semicolons between them.
type Clauses []Phrase

// In implements Translatable.
func (c Clauses) In(l Language) string { return join(l, c, "; ") }

func (c Clauses) String() string { return c.In(English) }

func join[T Translatable](l Language, items []T, separator string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = item.In(l)
	}
	return strings.Join(parts, separator)
}
