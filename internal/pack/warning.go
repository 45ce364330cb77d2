package pack

import (
	"archivefs/internal/advice"
	"archivefs/internal/lang"
)

// Warning is something that the user should know of a package that was made all the same.
type Warning struct {
	Message lang.Phrase
	Remedy  advice.Remedy
}

// Text returns the message, followed by its advice if it has any.
func (w Warning) Text() string { return w.In(lang.English) }

func (w Warning) String() string { return w.Text() }

// In implements lang.Translatable.
func (w Warning) In(l lang.Language) string {
	if w.Remedy.IsZero() {
		return w.Message.In(l)
	}
	return w.Message.In(l) + ". " + w.Remedy.In(l)
}

// MarshalText writes the warning as one string with its advice, as scripts have it.
func (w Warning) MarshalText() ([]byte, error) { return []byte(w.Text()), nil }

func (j *job) warn(message lang.Phrase) {
	j.Warnings = append(j.Warnings, Warning{Message: message})
}

// advisef adds a warning that has a remedy.
func (j *job) advisef(remedy advice.Remedy, format string, args ...any) {
	j.Warnings = append(j.Warnings, Warning{Message: lang.Phrasef(format, args...), Remedy: remedy})
}
