package pack

import (
	"strings"

	"archivefs/internal/lang"
)

// formatList names some formats in a sentence. Only English needs an article or a conjunction for that.
type formatList struct {
	titles  []string
	english string
}

// In implements lang.Translatable.
func (f formatList) In(l lang.Language) string {
	if l == lang.English {
		return f.english
	}
	return strings.Join(f.titles, ", ")
}

// clauses are phrases with semicolons between them.
type clauses []lang.Phrase

// In implements lang.Translatable.
func (c clauses) In(l lang.Language) string {
	parts := make([]string, len(c))
	for i, clause := range c {
		parts[i] = clause.In(l)
	}
	return strings.Join(parts, "; ")
}

func (c clauses) String() string { return c.In(lang.English) }
