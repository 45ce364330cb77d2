package ead

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// groupUnit describes a group. It also returns the group's own package, if it is a file that has one.
func (w *writer) groupUnit(g *group, depth int) (u unit, own *member, err error) {
	var total sum
	err = w.each(g, func(m member) error {
		total.add(m)
		if g.file != nil && m.Card.Level == record.LevelFile && own == nil {
			own = &m
		}
		return nil
	})
	if err != nil {
		return u, nil, err
	}
	u = summedUnit(g.level, g.id, g.title, &total)
	keys := g.keys()
	if own != nil {
		for fact, values := range own.details.Facts {
			u.facts[fact] = distinct(slices.Concat(values, u.facts[fact]))
		}
		keys = append(keys, own.ID)
		err = w.addPackage(&u, *own)
	}
	if depth == 0 && len(u.facts[Creator]) > 1 {
		delete(u.facts, Section) // they would all stand under the first agency's name
	}
	w.addDefaults(&u, &total)
	w.describeByKeys(&u, keys)
	if depth == 0 {
		u.profile = topProfile
		u.describe(w.Description.top)
	}
	return u, own, err
}

// itemUnit describes a record. file is its file's own package, or nil.
func (w *writer) itemUnit(m member, file *member) (unit, error) {
	var one sum
	one.add(m)
	u := summedUnit("item", m.ID, m.Card.Title, &one)
	maps.Copy(u.facts, m.details.Facts)
	if m.details.Elsewhere && u.facts[Location] == nil && file != nil {
		u.facts[Location] = file.details.Facts[Location] // a paper record lies in its file
	}
	err := w.addPackage(&u, m)
	w.addDefaults(&u, &one)
	w.describeByKeys(&u, []string{m.ID, key(m.file.agency, m.file.file.Series, m.file.id, m.Card.RecordID)})
	return u, err
}

func summedUnit(level, id, title string, total *sum) unit {
	u := unit{level: level, profile: componentProfile, facts: total.facts(), normal: strings.Join(total.dates(), "/")}
	if total.to.Day() >= "3000" {
		u.normal = "" // the schema's pattern ends there
	}
	u.facts[ID], u.facts[Title] = []string{id}, []string{title}
	return u
}

// addPackage adds what a unit has from its own package alone, besides the details' facts.
func (w *writer) addPackage(u *unit, m member) (err error) {
	u.facts[Scope], u.facts[Keyword] = strings.Split(m.Card.Description, "\n"), m.Card.Keywords
	// A dao says that a record can be read online (3.3.1), which one that is only listed cannot.
	if m.Latest().Format != record.Listed {
		u.links = []link{{"summary.html", w.href(m.ID, "summary.html")}}
	}
	for _, document := range m.Card.Documents {
		u.links = append(u.links, link{record.BaseName(document), w.href(m.ID, document)})
	}
	u.facts[Related], err = w.related(m)
	return err
}

// addDefaults gives a unit what holds for all that lack it, and names the store only if that has any of its originals.
func (w *writer) addDefaults(u *unit, total *sum) {
	top := w.Description.top
	if total.isStored() {
		store := top[Location]
		if store == nil {
			store = []string{storeName(w.archive.ID())}
		}
		u.facts[Location] = distinct(slices.Concat(store, u.facts[Location]))
	}
	for _, fact := range inherited {
		if u.facts[fact] == nil {
			u.facts[fact] = top[fact]
		}
	}
	if u.facts[Location] == nil {
		u.facts[Location] = top[Repository]
	}
}

func storeName(id string) string { return "archivefs " + id }

// keys returns the names that a description may have for a group, the most exact last.
func (g *group) keys() []string {
	keys := []string{g.id}
	if g.agency != "" {
		keys = append(keys, key(g.agency, g.id))
	}
	if g.file != nil {
		keys = append(keys, key(g.agency, g.file.Series, g.id))
	}
	return keys
}

func key(identifiers ...string) string { return strings.Join(identifiers, "/") }

// describeByKeys applies what the description has under each key, so that a later one prevails.
func (w *writer) describeByKeys(u *unit, keys []string) {
	for _, key := range keys {
		key = norm.NFC.String(key)
		given, found := w.Description.units[key]
		if found {
			w.matches[key]++
			u.describe(given)
		}
	}
}

// describe puts the archivist's values in place of the packages'. Links are added to theirs.
func (u *unit) describe(given facts) {
	maps.Copy(u.facts, given)
	delete(u.facts, Link)
	for _, href := range given[Link] {
		u.links = append(u.links, link{href, href})
	}
	if given[Date] != nil {
		u.normal = "" // it is of the dates that have been replaced
	}
}

// warnOfKeys tells of each key of the description that has not named exactly one unit.
func (w *writer) warnOfKeys() {
	for _, key := range slices.Sorted(maps.Keys(w.Description.units)) {
		count := w.matches[key]
		switch {
		case count == 0:
			w.archive.Warn(lang.Errorf("the description of %q is not used: this finding aid has no such unit", key))
		case count > 1:
			w.archive.Warn(lang.Errorf("the description of %q applies to %d units: name one as AGENCY/SERIES or AGENCY/SERIES/FILE", key, count))
		}
	}
}
