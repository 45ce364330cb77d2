package lang

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

const keptPrefix = "(kept) "

// Keptf formats a note that the index or JSON keeps as an English string, and that Kept can translate later.
// Its format must be a literal with no semicolon. A blank %v stands for another such note.
func Keptf(format string, args ...any) string { return fmt.Sprintf(format, args...) }

// Kept is one or more notes that Keptf has made, with "; " between them. Any other text stays as it is.
type Kept string

// KeptKey returns the key of the entry for a format of Keptf.
func KeptKey(format string) string { return keptPrefix + otherBlank.ReplaceAllString(format, "%s") }

// otherBlank matches a blank for a number or a quotation. In a finished note those are only text.
var otherBlank = regexp.MustCompile(`%[.\d]*[dq]`)

// In implements Translatable.
func (k Kept) In(l Language) string {
	if l == English {
		return string(k)
	}
	notes := strings.Split(string(k), "; ")
	for i, note := range notes {
		notes[i] = translateNote(l, note)
	}
	return strings.Join(notes, "; ")
}

func (k Kept) String() string { return string(k) }

func translateNote(l Language, note string) string {
	for _, form := range keptForms() {
		found := form.pattern.FindStringSubmatch(note)
		if found == nil {
			continue
		}
		args := make([]any, len(form.blanks))
		for i, blank := range form.blanks {
			args[i] = found[i+1]
			if blank == "%v" {
				args[i] = Kept(found[i+1])
			}
		}
		format := form.key
		return l.Sprintf(format, args...)
	}
	return note
}

// keptForm recognises the notes of one format.
type keptForm struct {
	key     string
	pattern *regexp.Regexp
	blanks  []string
}

var keptBlank = regexp.MustCompile(`%[sv]`)

// keptForms has the longest first, since a short one may match part of what a longer one says.
var keptForms = sync.OnceValue(func() (forms []keptForm) {
	for _, entry := range korean().entries {
		format, isKept := strings.CutPrefix(entry.English, keptPrefix)
		if isKept {
			pattern := keptBlank.ReplaceAllString(regexp.QuoteMeta(format), "(.+?)")
			forms = append(forms, keptForm{entry.English, regexp.MustCompile("^" + pattern + "$"), keptBlank.FindAllString(format, -1)})
		}
	}
	slices.SortStableFunc(forms, func(a, b keptForm) int { return len(b.key) - len(a.key) })
	return forms
})
