package lang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// Phrase is a text with its blanks' values, in no language yet. Its zero value is the empty text.
type Phrase struct {
	format string
	args   []any
}

// Phrasef returns a phrase. Its format must be a literal, and have an entry in the catalogue if it has any word.
func Phrasef(format string, args ...any) Phrase {
	if false {
		_ = fmt.Sprintf(format, args...) // this makes go vet check the callers
	}
	return Phrase{format, args}
}

// Verbatim returns a phrase of a text that is the same in any language, such as a title or a path.
func Verbatim(text string) Phrase {
	if text == "" {
		return Phrase{}
	}
	return Phrasef("%s", text)
}

// In implements Translatable.
func (p Phrase) In(l Language) string { return l.Sprintf(p.format, p.args...) }

// String returns the phrase in English.
func (p Phrase) String() string { return p.In(English) }

// WithKST returns the phrase with its times in Korean time in any language, as a person at a terminal wants them.
func (p Phrase) WithKST() Phrase {
	args := slices.Clone(p.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case time.Time:
			args[i] = Korean.Time(arg)
		case StatedTime:
			args[i] = arg.In(Korean)
		case Phrase:
			args[i] = arg.WithKST()
		}
	}
	return Phrase{p.format, args}
}

// IsZero reports whether it is the empty text.
func (p Phrase) IsZero() bool { return p.format == "" }

// MarshalText implements encoding.TextMarshaler. JSON is English in any language.
func (p Phrase) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler. What is read back stays English.
func (p *Phrase) UnmarshalText(text []byte) error {
	*p = Verbatim(string(text))
	return nil
}

// Text is a text with no blanks, such as a label.
type Text string

// In implements Translatable.
func (t Text) In(l Language) string { return l.Text(string(t)) }

// Word is one of the values that JSON has too, such as a status or the type of an event.
// It has an entry of its own, since "file" as a level is not "file" as a label.
type Word string

// Key returns the key of the word's entry.
func (w Word) Key() string { return "(word) " + string(w) }

// In implements Translatable.
func (w Word) In(l Language) string {
	if l == Korean {
		entry, found := Lookup(w.Key())
		if found {
			return entry
		}
	}
	return string(w)
}

// Counted is a number with its noun, as in "1 package" and "패키지 2개".
type Counted struct {
	n    int64
	noun string
}

// Count returns a number of things. The noun must be a literal in the singular; its entry's key is "%s " and the noun.
func Count[N ~int | ~int64 | ~uint64](n N, noun string) Counted { return Counted{int64(n), noun} }

// In implements Translatable.
func (c Counted) In(l Language) string {
	if l == Korean {
		return l.Sprintf("%s "+c.noun, humanize.Comma(c.n))
	}
	noun, gloss, glossed := strings.Cut(c.noun, " (")
	text := strconv.FormatInt(c.n, 10) + " " + english.PluralWord(int(c.n), noun, "")
	if glossed {
		text += " (" + gloss
	}
	return text
}

func (c Counted) String() string { return c.In(English) }

// Tally is the number of things that have a status, as in "2 damaged" and "훼손 2건".
type Tally struct {
	N      int
	Status Translatable
}

// In implements Translatable.
func (t Tally) In(l Language) string {
	if l == Korean {
		return t.Status.In(l) + " " + humanize.Comma(int64(t.N)) + "건"
	}
	return strconv.Itoa(t.N) + " " + t.Status.In(l)
}

func (t Tally) String() string { return t.In(English) }

// Tallies returns a Tally for each of the statuses that has any, in their order.
func Tallies[S ~string](counts map[S]int, statuses ...S) (list List) {
	for _, status := range statuses {
		word, hasOwn := any(status).(Translatable)
		if !hasOwn {
			word = Word(status)
		}
		if counts[status] > 0 {
			list = append(list, Tally{counts[status], word})
		}
	}
	return list
}

// List is some values, with commas between them.
type List []Translatable

// In implements Translatable.
func (list List) In(l Language) string {
	parts := make([]string, len(list))
	for i, item := range list {
		parts[i] = item.In(l)
	}
	return strings.Join(parts, ", ")
}

func (list List) String() string { return list.In(English) }
