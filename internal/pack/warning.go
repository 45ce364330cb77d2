package pack

import (
	"fmt"

	"archivefs/internal/advice"
)

// Warning is something that the user should know of a package that was made all the same.
type Warning struct {
	Message string
	Remedy  advice.Remedy
}

// Text returns the message, followed by its advice if it has any.
func (w Warning) Text() string {
	if w.Remedy.IsZero() {
		return w.Message
	}
	return w.Remedy.After(w.Message + ".")
}

// MarshalText writes the warning as one string with its advice, as scripts have it.
func (w Warning) MarshalText() ([]byte, error) { return []byte(w.Text()), nil }

func (j *job) warnf(message string, args ...any) {
	j.advisef(advice.Remedy{}, message, args...)
}

// advisef adds a warning that has a remedy.
func (j *job) advisef(remedy advice.Remedy, message string, args ...any) {
	j.Warnings = append(j.Warnings, Warning{Message: fmt.Sprintf(message, args...), Remedy: remedy})
}
