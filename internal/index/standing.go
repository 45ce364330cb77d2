package index

import (
	"crypto/rand"
	"iter"
	"math"
	"slices"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Describer returns the claims of an object whose event has none. trust is what the store trusted at that event.
type Describer func(o *Object, trust []TrustItem) (record.Claims, error)

// Bindings returns those in force, oldest first.
func (c *Catalogue) Bindings() standing.Bindings { return slices.Clone(c.state.Bindings) }

func (c *Catalogue) bind(b store.Binding) {
	c.state.Bindings = slices.DeleteFunc(c.state.Bindings, b.Is)
	if !b.Removed {
		c.state.Bindings = append(c.state.Bindings, b)
	}
	c.changedAll()
}

// changedAll has every reader of changes start again, since any package's standing may differ.
func (c *Catalogue) changedAll() {
	c.state.Epoch = rand.Text()
	c.txn.pending++
}

// HistoryOf returns what a package's own standing is worked out from. p may be nil.
func (c *Catalogue) HistoryOf(p *Package) standing.History {
	h := standing.History{Bindings: c.state.Bindings}
	if p == nil {
		return h
	}
	h.Entries = p.Entries
	for _, o := range p.Objects {
		h.Objects = append(h.Objects, o.ObjectSummary)
	}
	return h
}

// addInherited gives a package what its forks and its file say for it, and closes it if the log has lost events.
func (c *Catalogue) addInherited(p *Package) {
	for _, id := range c.forksOf(p.ID) {
		fork := c.packageAlone(id)
		if fork != nil {
			p.Standing.InheritFromFork(&fork.Standing, id)
		}
	}
	for _, place := range p.Standing.Places {
		for id, file := range c.filesAt(place) {
			p.Standing.InheritFromFile(file, id)
		}
	}
	if c.state.EventsLost {
		p.Standing.Doubts = append(p.Standing.Doubts, lang.Keptf("the log is damaged, and an event that it has lost may restrict the record"))
	}
}

// forksOf returns the other ids under which packages that name the same one are kept.
func (c *Catalogue) forksOf(id string) []string {
	if c.state.Forks == 0 {
		return nil
	}
	base, _, _ := strings.Cut(id, conflictMark)
	forks, _ := load[[]string](&c.txn, forkPrefix+base)
	return slices.DeleteFunc(append(forks, base), func(other string) bool { return other == id })
}

// addFork notes a new id, if it is one beside another.
func (c *Catalogue) addFork(id string) {
	base, _, isFork := strings.Cut(id, conflictMark)
	if isFork {
		c.addID(forkPrefix+base, id)
		c.state.Forks++
	}
}

// addID adds an id to the list under a key.
func (c *Catalogue) addID(key, id string) {
	ids, _ := load[[]string](&c.txn, key)
	if !slices.Contains(ids, id) {
		save(&c.txn, key, append(ids, id))
	}
}

// fileKeys returns the two parts of the key of a place. Records of many agencies may name the same file identifier.
func fileKeys(place record.Place) (file, agency string) {
	return termKey(record.Squeeze(place.File)), termKey(record.Squeeze(place.Agency))
}

// agencyKeys returns the prefixes, below that of a file identifier, of all that may be at a place.
func agencyKeys(place record.Place) []string {
	file, agency := fileKeys(place)
	if place.Agency == "" {
		return []string{file}
	}
	return []string{file + agency, file + termKey("")}
}

// addPlaces notes the files that an object's revisions are, or are in.
func (c *Catalogue) addPlaces(o *Object) {
	var seen []record.Place
	for _, s := range o.Statements {
		if s.File == "" || slices.Contains(seen, s.Place) {
			continue
		}
		seen = append(seen, s.Place)
		file, agency := fileKeys(s.Place)
		if s.IsFile {
			c.addID(filePrefix+file+agency, o.ID)
			c.state.Files++
		} else {
			c.txn.set(memberPrefix+file+agency+o.ID, nil)
		}
	}
}

// filesAt yields the id and the standing of each package of the file that a record is in.
func (c *Catalogue) filesAt(place record.Place) iter.Seq2[string, *standing.Standing] {
	return func(yield func(string, *standing.Standing) bool) {
		if c.state.Files == 0 || place.IsFile || place.File == "" {
			return
		}
		keys := agencyKeys(place)
		if place.Agency == "" {
			file := keys[0]
			keys = nil
			for _, p := range c.txn.scanFrom(filePrefix+file, "", math.MaxInt) {
				keys = append(keys, file+p.key)
			}
		}
		for _, key := range keys {
			ids, _ := load[[]string](&c.txn, filePrefix+key)
			for _, id := range ids {
				file := c.fileStanding(id)
				holds := slices.ContainsFunc(file.Places, func(p record.Place) bool { return p.IsFile && p.Holds(place) })
				if holds && !yield(id, file) {
					return
				}
			}
		}
	}
}

// fileStanding remembers its answers, since a file's records follow each other in a listing.
func (c *Catalogue) fileStanding(id string) *standing.Standing {
	if c.files[id] != nil {
		return c.files[id]
	}
	if c.files == nil {
		c.files = map[string]*standing.Standing{}
	}
	c.files[id] = &standing.Standing{}
	p := c.packageAlone(id)
	if p != nil {
		c.files[id] = &p.Standing
	}
	return c.files[id]
}

// members returns, in order, ids among which are those of all the records in a file.
func (c *Catalogue) members(file record.Place) []string {
	var ids []string
	for _, prefix := range agencyKeys(file) {
		for _, p := range c.txn.scanFrom(memberPrefix+prefix, "", math.MaxInt) {
			ids = append(ids, (prefix + p.key)[2*termKeySize:])
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Records returns the packages of the records that are in a file. It returns none for a package that is not a file's.
func (c *Catalogue) Records(file *Package) []*Package {
	var ids []string
	for _, place := range file.Standing.Places {
		if place.IsFile && place.File != "" {
			ids = append(ids, c.members(place)...)
		}
	}
	var records []*Package
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		p := c.Package(id)
		if p != nil && p.Standing.IsIn(&file.Standing) {
			records = append(records, p)
		}
	}
	return records
}

// Forks returns the other packages that name the same id.
func (c *Catalogue) Forks(id string) []*Package {
	var forks []*Package
	for _, other := range c.forksOf(id) {
		p := c.Package(other)
		if p != nil {
			forks = append(forks, p)
		}
	}
	return forks
}

// notifyDependents notes as changed the packages that inherit from one that is about to change.
// arriving are the statements that it is about to get. It may commit, so it must come before the cursor passes its event.
func (c *Catalogue) notifyDependents(id string, arriving []record.Statement) {
	dependents := c.forksOf(id)
	base, _, isFork := strings.Cut(id, conflictMark)
	if isFork {
		dependents = append(dependents, base)
	}
	var places []record.Place
	for _, s := range arriving {
		places = append(places, s.Place)
	}
	if c.state.Files > 0 {
		p := c.packageAlone(id)
		if p != nil {
			places = append(places, p.Standing.Places...)
		}
	}
	for _, place := range slices.Compact(places) {
		if place.IsFile && place.File != "" {
			dependents = append(dependents, c.members(place)...)
		}
	}
	for _, dependent := range slices.Compact(slices.Sorted(slices.Values(dependents))) {
		c.changedIfKnown(dependent)
		c.commitIfLarge()
	}
}

// withClaims gives an object the claims that release 0.1.0 did not log. One that cannot be read has none, and is not open.
func (c *Catalogue) withClaims(o Object) Object {
	if o.Statements == nil && o.Format != record.Evidence && c.describe != nil {
		o.Claims, _ = c.describe(&o, c.Trust())
	}
	return o
}
