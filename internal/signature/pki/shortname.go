package pki

import (
	"regexp"
	"slices"
	"strings"
)

// namePart matches a type and its value in a name that Name has written. A backslash escapes a separator (RFC 2253, 2.4).
var namePart = regexp.MustCompile(`([^=,+]+)=((?:\\.|[^\\,+])*)`)

// ShortName returns what a person knows a distinguished name by: "CN (O)", or whichever of those it has, or else the whole name.
func ShortName(name string) string {
	common, organisation := valuesIn(name, "CN"), valuesIn(name, "O")
	switch {
	case common == "" && organisation == "":
		return name
	case common == "":
		return organisation
	case organisation == "" || organisation == common:
		return common
	}
	return common + " (" + organisation + ")"
}

// valuesIn returns every value of a type, so that a second one cannot hide behind the first.
func valuesIn(name, attributeType string) string {
	var values []string
	for _, part := range namePart.FindAllStringSubmatch(name, -1) {
		if part[1] == attributeType {
			values = append(values, UnescapeName(part[2]))
		}
	}
	return strings.Join(slices.Compact(values), ", ")
}
