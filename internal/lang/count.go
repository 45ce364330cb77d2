package lang

import (
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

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
