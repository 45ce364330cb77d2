package browse

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/archive"
	"archivefs/internal/record"
)

// UnknownValue is a filter's value that is neither a usual one nor any record's.
type UnknownValue struct {
	// Filter is agency, file, disclosure or retention.
	Filter, Value string
	// Nearest is empty if nothing is much like it.
	Nearest string
}

// UnknownValues explains a filter that has selected nothing. It knows only what the filter's audience may be told.
func (f Filter) UnknownValues(a *archive.Archive) ([]UnknownValue, error) {
	places, err := f.unknownPlaces(a)
	if err != nil {
		return nil, err
	}
	rights, err := f.unknownRights(a)
	return append(places, rights...), err
}

func (f Filter) unknownPlaces(a *archive.Archive) (unknown []UnknownValue, err error) {
	if f.Agency+f.File == "" {
		return nil, nil
	}
	arranged, err := NewArranger(a, f.Audience).Current()
	if err != nil {
		return nil, err
	}
	var agencies, files []string
	hasAgency, hasFile := f.Agency == "", f.File == ""
	for _, agency := range arranged.Agencies {
		hasAgency = hasAgency || agency.Is(f.Agency)
		agencies = appendNames(agencies, agency.Code, agency.Name)
		for _, file := range agency.Files {
			hasFile = hasFile || isNamed(f.File, file.ID, file.Title)
			files = appendNames(files, file.ID, file.Title)
		}
	}
	if !hasAgency {
		unknown = append(unknown, UnknownValue{"agency", f.Agency, NearestValue(f.Agency, agencies)})
	}
	if !hasFile {
		unknown = append(unknown, UnknownValue{"file", f.File, NearestValue(f.File, files)})
	}
	return unknown, nil
}

// appendNames adds each word of a name too, since part of a name is enough for a filter.
func appendNames(names []string, id, name string) []string {
	return append(append(names, id, name), strings.Fields(name)...)
}

func (f Filter) unknownRights(a *archive.Archive) (unknown []UnknownValue, err error) {
	isKnown := func(value string, known []string) bool { return value == "" || record.IsOneOf(value, known...) }
	// The values of the law are right even if no record has them.
	if isKnown(f.Disclosure, record.Disclosures) && isKnown(f.Retention, record.RetentionPeriods) {
		return nil, nil
	}
	storedDisclosures, storedRetentions := map[string]bool{}, map[string]bool{}
	for p, err := range a.Packages() {
		if err != nil {
			return nil, err
		}
		if f.Audience.Lists(p) {
			storedDisclosures[p.Card.Disclosure] = true
			storedRetentions[p.Card.Retention] = true
		}
	}
	disclosures := slices.Concat(record.Disclosures, slices.Sorted(maps.Keys(storedDisclosures)))
	if !isKnown(f.Disclosure, disclosures) {
		unknown = append(unknown, UnknownValue{"disclosure", f.Disclosure, NearestValue(f.Disclosure, disclosures)})
	}
	retentions := slices.Concat(record.RetentionPeriods, slices.Sorted(maps.Keys(storedRetentions)))
	if !isKnown(f.Retention, retentions) {
		unknown = append(unknown, UnknownValue{"retention", f.Retention, NearestValue(f.Retention, retentions)})
	}
	return unknown, nil
}

// NearestValue returns the first of the known values that is most like a wrong one, or "" if none is.
// To be like it, a value has half its letters, or begins it, or is begun by it.
func NearestValue(wrong string, known []string) (nearest string) {
	// Hangul is compared letter by letter, so that 공게 is one slip from 공개.
	letters := func(text string) string { return norm.NFD.String(record.Squeeze(text)) }
	const longest = 1000
	typed := letters(wrong)
	const mostUnlike = 0.5
	best := 1.0
	for _, value := range known {
		candidate := letters(value)
		if candidate == "" || len(candidate) > longest || len(typed) > longest {
			continue
		}
		length := max(utf8.RuneCountInString(typed), utf8.RuneCountInString(candidate))
		unlike := float64(levenshtein.ComputeDistance(typed, candidate)) / float64(length)
		isAlike := unlike <= mostUnlike || strings.HasPrefix(candidate, typed) || strings.HasPrefix(typed, candidate)
		if isAlike && unlike < best {
			nearest, best = value, unlike
		}
	}
	return nearest
}
