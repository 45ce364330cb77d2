package lang

import "strings"

// Clauses are phrases with semicolons between them.
type Clauses []Phrase

// In implements Translatable.
func (c Clauses) In(l Language) string {
	parts := make([]string, len(c))
	for i, clause := range c {
		parts[i] = clause.In(l)
	}
	return strings.Join(parts, "; ")
}

func (c Clauses) String() string { return c.In(English) }
