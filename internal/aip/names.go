package aip

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// extension has a letter, since the end of a name such as "지침 v1.2" is none.
var extension = regexp.MustCompile(`.(\.[0-9]*[A-Za-z][A-Za-z0-9]*)$`)

func extensionOf(name string) string {
	m := extension.FindStringSubmatch(name)
	if m == nil {
		return ""
	}
	return m[1]
}

func stemOf(name string) string { return strings.TrimSuffix(name, extensionOf(name)) }

// convertedName returns the name that field 42 gives a converted copy: its original's, with its own extension.
func convertedName(original, converted string) string {
	return stemOf(original) + extensionOf(converted)
}

// keepsName reports whether a converted copy is named as field 42 asks. It may have no extension.
func keepsName(original, converted string) bool {
	stem, converted := stemOf(norm.NFC.String(original)), norm.NFC.String(converted)
	return stemOf(converted) == stem || converted == stem
}
