// Package advice has every sentence that tells a user which verb, flag or command to use.
//
// A library says what is wrong, and names one of these remedies in its error or finding.
// Whatever shows that to a person adds the remedy's text.
package advice

import (
	"errors"
	"strings"

	"archivefs/internal/lang"
)

// Remedy is what a user can do about a problem. Its zero value is no advice.
type Remedy struct {
	// Template is the English text. Its blanks are %[1]s and %[2]s.
	Template string
	Args     [2]string
}

// remedies has all that there are.
var remedies []Remedy

func remedy(template string) Remedy {
	r := Remedy{Template: template}
	remedies = append(remedies, r)
	return r
}

// Cut splits a text that After has made, and that has been through the log, into its sentence and its remedy.
// A remedy with blanks is not recognised.
func Cut(text string) (sentence string, found Remedy) {
	sentence = text
	for _, r := range remedies {
		before, ends := strings.CutSuffix(text, ". "+r.Template)
		if ends && len(r.Template) > len(found.Template) {
			sentence, found = before+".", r
		}
	}
	return sentence, found
}

// With returns the remedy with its blanks filled in.
func (r Remedy) With(args ...string) Remedy {
	copy(r.Args[:], args)
	return r
}

// IsZero reports whether there is no advice.
func (r Remedy) IsZero() bool { return r.Template == "" }

func (r Remedy) String() string { return r.In(lang.English) }

// In implements lang.Translatable.
func (r Remedy) In(l lang.Language) string {
	format := r.Template
	if r.Args == [2]string{} {
		return l.Text(format)
	}
	return l.Sprintf(format, r.Args[0], r.Args[1])
}

// MarshalText implements encoding.TextMarshaler.
func (r Remedy) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// After returns a finished sentence, followed by the advice if there is any.
func (r Remedy) After(sentence string) string {
	if r.IsZero() {
		return sentence
	}
	return sentence + " " + r.String()
}

// Error is an error that has a remedy. Its own text does not include the advice.
type Error struct {
	Err    error
	Remedy Remedy
}

func (e *Error) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Wrap gives an error a remedy.
func Wrap(err error, r Remedy) error { return &Error{Err: err, Remedy: r} }

// For returns the remedy of the outermost error in err's chain that has one.
func For(err error) Remedy {
	advised, ok := errors.AsType[*Error](err)
	if !ok {
		return Remedy{}
	}
	return advised.Remedy
}

// Explain returns an error's text, followed by its advice if it has any.
func Explain(err error) string {
	r := For(err)
	if r.IsZero() {
		return err.Error()
	}
	return r.After(err.Error() + ".")
}

// Explained is an error with its advice, for a person to read.
type Explained struct{ Err error }

// In implements lang.Translatable.
func (e Explained) In(l lang.Language) string {
	if l == lang.English {
		return Explain(e.Err)
	}
	text := l.Error(e.Err)
	r := For(e.Err)
	if r.IsZero() {
		r = forSystemError(e.Err)
	}
	if r.IsZero() {
		return text
	}
	return strings.TrimSuffix(text, ".") + ". " + r.In(l)
}

func (e Explained) String() string { return Explain(e.Err) }
