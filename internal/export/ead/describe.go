package ead

import (
	"path"
	"slices"
	"strings"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/format/settings"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// facts has the values of each fact of one unit.
type facts map[Fact][]string

// Description is what packages cannot supply, from the archivist.
type Description struct {
	// top is for the finding aid and its highest level.
	top facts
	// units has the facts of lower units, by their identifiers.
	units map[string]facts
	// Warnings arose in reading it.
	Warnings []string
}

// inherited facts at the top of a description hold for every unit that has no value of its own.
var inherited = []Fact{Language, Function, Section, Genre, Location}

// ReadDescription reads a YAML or JSON file of facts, with those of single units under "units".
func ReadDescription(name string) (d Description, err error) {
	given, warnings, err := settings.Read(name)
	if err != nil {
		return d, err
	}
	d.units, d.Warnings = map[string]facts{}, warnings
	if i := slices.IndexFunc(given, func(s schema.Setting) bool { return s.Name == "units" }); i >= 0 {
		for _, item := range given[i].Items {
			for _, unit := range item.Children {
				if len(unit.Items) != 1 || unit.Items[0].Children == nil {
					return d, draft.Faultf("%s: a unit's identifier must have names and values under it", unit.Where)
				} else if d.units[unit.Name], err = readFacts(unit.Items[0].Children); err != nil {
					return d, err
				}
			}
		}
		given = slices.Delete(given, i, i+1)
	}
	d.top, err = readFacts(given)
	return d, err
}

func readFacts(given []schema.Setting) (facts, error) {
	read, profile := facts{}, slices.Concat(headerProfile, topProfile, componentProfile)
	for _, s := range given {
		i := slices.IndexFunc(profile, func(e element) bool { return record.IsOneOf(s.Name, string(e.fact), e.label, e.name()) })
		if i < 0 {
			var names []string
			for _, e := range profile {
				names = append(names, string(e.fact))
			}
			slices.Sort(names)
			return nil, draft.Faultf("%s: %q is not one of %s", s.Where, s.Name, strings.Join(slices.Compact(names), ", "))
		}
		for _, item := range s.Items {
			if err := xmlscan.CheckText(item.Text); err != nil || item.Children != nil {
				return nil, draft.Faultf("%s: %s takes plain text, or a list of it", s.Where, s.Name)
			}
			read[profile[i].fact] = append(read[profile[i].fact], strings.TrimSpace(item.Text))
		}
	}
	return read, nil
}

// name returns the element's own name.
func (e element) name() string { return path.Base(strings.TrimSuffix(e.path, "/p")) }
