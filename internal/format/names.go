package format

import "strings"

// Names returns the formats' names, as users type them.
func Names[F Format](formats []F) []string {
	var names []string
	for _, f := range formats {
		names = append(names, string(f.Info().Name))
	}
	return names
}

// Titles returns the formats' names, as sentences have them.
func Titles[F Format](formats []F) []string {
	var titles []string
	for _, f := range formats {
		titles = append(titles, f.Info().Title)
	}
	return titles
}

// AnyOf returns a phrase such as "a NEO2, NEO3 or AIP".
func AnyOf[F Format](formats []F) string {
	titles := List(Titles(formats), "or")
	if strings.IndexAny(titles, "AEIOU") == 0 {
		return "an " + titles
	}
	return "a " + titles
}

// List joins words with commas, and the last with a conjunction.
func List(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
