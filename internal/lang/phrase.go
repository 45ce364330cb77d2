package lang

import (
	"fmt"
	"slices"
	"time"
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
