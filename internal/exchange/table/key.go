package table

import (
	"slices"
	"strings"

	"archivefs/internal/record"
)

// Key is the fields that identify a file (철) or a record.
type Key []string

func (r *Row) keyOf(fields []Field) Key {
	key := make(Key, len(fields))
	for i, f := range fields {
		key[i] = r.Get(f.Name)
	}
	return key
}

// FileKey returns the key of the file that the row is or is about. A record's own row names its file in FileRef.
func (r *Row) FileKey() Key { return r.keyOf(fileKey) }

// RecordKey returns the key of the record that the row is or is about.
func (r *Row) RecordKey() Key { return r.keyOf(recordKey) }

// String joins the fields with hyphens. Two keys may read alike, since a field can have hyphens of its own.
func (k Key) String() string { return strings.Join(k, "-") }

// Exact returns a text that differs for any two keys, except in the case of letters.
func (k Key) Exact() string { return strings.ToUpper(strings.Join(k, "\x00")) }

// Loose returns a text that is the same for the key and for all that IsSpelled accepts, once those are squeezed.
func (k Key) Loose() string { return record.Squeeze(k.String()) }

// IsSpelled reports whether a record's FileRef names the file with this key. The standard's two examples
// have a hyphen, a space or nothing between fields. Where there is nothing, the volume must have its three digits.
func (k Key) IsSpelled(ref string) bool {
	const volumeDigits = 3
	rest := strings.ToUpper(ref)
	for i, field := range k {
		field = strings.ToUpper(field)
		separated := i > 0 && rest != "" && strings.ContainsAny(rest[:1], "-_ ") && strings.HasPrefix(strings.TrimLeft(rest[1:], " "), field)
		if separated {
			rest = strings.TrimLeft(rest[1:], " ")
		}
		if !strings.HasPrefix(rest, field) || i == len(k)-1 && !separated && len(field) < volumeDigits {
			return false
		}
		rest = rest[len(field):]
	}
	return rest == ""
}

// Padded returns a file's key with the zeros that writing it from a spreadsheet would add.
func (k Key) Padded() Key {
	padded := slices.Clone(k)
	for i := range padded {
		padded[i] = fileKey[i].fit(padded[i])
	}
	return padded
}
