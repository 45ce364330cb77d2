// Package lang puts what the programs say into Korean. The English text in the source is the key to one catalogue.
//
// A library makes a Phrase or an Errorf, which is English wherever it is logged, stored or written as JSON.
// Only what shows it to a person chooses a Language.
package lang

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/mattn/go-runewidth"
)

// Language is one that the programs speak. Its zero value is English.
type Language int

// The languages.
const (
	English Language = iota
	Korean
)

// Translatable is a value that can spell itself in each language.
type Translatable interface {
	In(Language) string
}

// Sprintf formats like fmt.Sprintf, with the catalogue's entry for the format.
// Errors, times and Translatable values among the arguments are put into the language too.
func (l Language) Sprintf(format string, args ...any) string {
	if false {
		_ = fmt.Sprintf(format, args...) // this makes go vet check the callers
	}
	spelled := make([]any, len(args))
	for i, value := range args {
		spelled[i] = argument{l, value}
	}
	if l == Korean {
		return korean().printer.Sprintf(format, spelled...)
	}
	return fmt.Sprintf(wrapVerb.Replace(format), spelled...)
}

// wrapVerb makes the format of an Errorf one that fmt.Sprintf takes.
var wrapVerb = strings.NewReplacer("%%", "%%", "%w", "%v")

// Text returns the catalogue's entry for a text that has no blanks, or else the text itself.
func (l Language) Text(english string) string {
	if l == Korean {
		entry, found := Lookup(english)
		if found {
			return entry
		}
	}
	return english
}

// argument is a value on its way into a sentence. Through it fmt formats every value, since
// package message would group the digits of a year or of a line's number.
type argument struct {
	language Language
	value    any
}

// Format implements fmt.Formatter.
func (a argument) Format(state fmt.State, verb rune) {
	if verb == 'w' {
		verb = 'v'
	}
	value := a.spelled()
	text, isText := value.(string)
	width, padded := state.Width()
	switch {
	case !isText || !padded || a.language == English:
		_, _ = fmt.Fprintf(state, fmt.FormatString(state, verb), value)
	case state.Flag('-'):
		_, _ = io.WriteString(state, runewidth.FillRight(text, width)) // a Hangul syllable takes two cells
	default:
		_, _ = io.WriteString(state, runewidth.FillLeft(text, width))
	}
}

func (a argument) spelled() any {
	switch value := a.value.(type) {
	case Translatable:
		return value.In(a.language)
	case error:
		return a.language.Error(value)
	case time.Time:
		return a.language.Time(value)
	}
	return a.value
}
