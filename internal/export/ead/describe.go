package ead

import (
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/format/settings"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// facts has the values of each fact of one unit.
type facts map[Fact][]string

// Description is what packages cannot supply, from the archivist.
type Description struct {
	// top is for the finding aid and its highest level.
	top facts
	// units has the facts of lower units, by their keys.
	units map[string]facts
	// Warnings arose in reading it.
	Warnings []lang.Phrase
}

// inherited facts at the top of a description hold for every unit that has no value of its own.
var inherited = []Fact{Language, Function, Section, Genre, Location}

// wholeProfile has every row that a description may name.
var wholeProfile = slices.Concat(headerProfile, topProfile, componentProfile)

// ReadDescription reads a YAML or JSON file of facts, with those of single units under "units".
func ReadDescription(name string) (Description, error) {
	given, warnings, err := settings.Read(name)
	if err != nil {
		return Description{}, err
	}
	d := Description{top: facts{}, units: map[string]facts{}, Warnings: warnings}
	for _, s := range given {
		if s.Name == "units" {
			err = d.readUnits(s)
		} else {
			_, err = d.top.read(s)
		}
		if err != nil {
			return Description{}, err
		}
	}
	return d, nil
}

func (d *Description) readUnits(s schema.Setting) error {
	for _, item := range s.Items {
		if item.Children == nil {
			return draft.Faultf("%s: units must have identifiers under it, each with names and values", s.Where)
		}
		for _, unit := range item.Children {
			if err := d.readUnit(unit); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Description) readUnit(unit schema.Setting) error {
	if len(unit.Items) != 1 || unit.Items[0].Children == nil {
		return draft.Faultf("%s: a unit's identifier must have names and values under it", unit.Where)
	}
	key := norm.NFC.String(unit.Name)
	if d.units[key] == nil {
		d.units[key] = facts{}
	}
	for _, s := range unit.Items[0].Children {
		fact, err := d.units[key].read(s)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(componentProfile, func(e element) bool { return e.fact == fact }) {
			d.Warnings = append(d.Warnings, lang.Phrasef("%s: %s is not used: it describes the whole finding aid, and not a unit", s.Where, s.Name))
		}
	}
	return nil
}

// read adds a setting's values, and returns the fact that it names.
func (f facts) read(s schema.Setting) (Fact, error) {
	fact := factNamed(s.Name)
	switch fact {
	case "":
		return "", draft.Faultf("%s: %q is not one of %s", s.Where, s.Name, strings.Join(factNames(), ", "))
	case Revised, Revisions:
		return fact, f.readRevisions(s)
	}
	for _, item := range s.Items {
		text, err := plainText(s, item)
		if err != nil {
			return "", err
		}
		if fact == Link && !isWebLink(text) {
			return "", draft.Faultf("%s: %q is not an http or https URL, or a relative one", s.Where, text)
		}
		f[fact] = append(f[fact], text)
	}
	return fact, nil
}

// readRevisions reads a list of changes. The schema wants a date and an item in each.
func (f facts) readRevisions(s schema.Setting) error {
	for _, change := range s.Items {
		date, item := textUnder(change, "date"), textUnder(change, "item")
		if date == "" || item == "" || len(change.Children) != 2 {
			return draft.Faultf("%s: each of the revisions takes one date and one item, as in {date: 2024-03-01, item: 계열 추가}", s.Where)
		}
		f[Revised] = append(f[Revised], date)
		f[Revisions] = append(f[Revisions], item)
	}
	return nil
}

// textUnder returns the one plain text that has a name, or "".
func textUnder(item schema.Item, name string) string {
	for _, s := range item.Children {
		if record.IsOneOf(s.Name, name) && len(s.Items) == 1 {
			text, _ := plainText(s, s.Items[0])
			return text
		}
	}
	return ""
}

func plainText(s schema.Setting, item schema.Item) (string, error) {
	if err := xmlscan.CheckText(item.Text); err != nil || item.Children != nil {
		return "", draft.Faultf("%s: %s takes plain text, or a list of it", s.Where, s.Name)
	}
	return strings.TrimSpace(item.Text), nil
}

// isWebLink reports whether a text is a URL that the schema accepts, and that runs no script in a page.
func isWebLink(text string) bool {
	u, err := url.Parse(text)
	if err != nil || text == "" {
		return false
	}
	if _, err := url.QueryUnescape(u.RawQuery); err != nil {
		return false
	}
	return u.Scheme == "" || u.Scheme == "http" || u.Scheme == "https"
}

// factNamed returns the fact that has a key, or else a label or an element's name, or "".
func factNamed(name string) Fact {
	for _, e := range wholeProfile {
		if record.IsOneOf(name, string(e.fact)) {
			return e.fact
		}
	}
	for _, e := range wholeProfile {
		if record.IsOneOf(name, e.label, e.name()) {
			return e.fact
		}
	}
	// These are wrappers, and the spellings of tables 5 to 8.
	switch record.Squeeze(name) {
	case "revisiondesc":
		return Revisions
	case "frontmatter", "fronmatter":
		return Preface
	case "origination":
		return Creator
	case "userrestrict":
		return Use
	case "langagematerial", "languagematerial":
		return Language
	case "custodihist":
		return Custody
	}
	return ""
}

func factNames() (names []string) {
	for _, e := range wholeProfile {
		if e.fact != Revised {
			names = append(names, string(e.fact))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
