package store

import (
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Damage is the error for stored bytes that are not the admitted ones, as opposed to ones that cannot be read.
type Damage struct {
	// File is relative to the store.
	File string
	// Range is the part of the file in which the damage lies.
	Range record.Span
	// Missing is set when the file is not there at all.
	Missing bool
}

func (d *Damage) Error() string { return d.In(lang.English) }

// In implements lang.Translatable.
func (d *Damage) In(l lang.Language) string {
	if d.Missing {
		return l.Sprintf("%s is missing", d.File)
	}
	return l.Sprintf("%s differs from what was stored, between offset %d and %d", d.File, d.Range.Offset, d.Range.End())
}
