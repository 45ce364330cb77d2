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
