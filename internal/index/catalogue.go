package index

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dgraph-io/badger/v4"

	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

type state struct {
	Version int
	Cursor  store.Cursor
	// Surveyed is set once the objects have been walked for any that the log lacks.
	Surveyed bool
	// Suspect is set when the log must be verified before anything is read.
	Suspect bool
	// Seq is the number of the event at the cursor.
	Seq      uint64
	Bindings standing.Bindings
	// Forks and Files count the packages kept beside others, and the files' own. With none, nobody looks for them.
	Forks, Files int
	// Arrived counts the packages that the store has ever had, and Disposals the disposals.
	Arrived   uint64
	Disposals int
	// DropAdmissions is set while the cache of admissions may have one that was disposed of.
	DropAdmissions bool
	Totals
}

// TrustItem is a certificate or CRL that the store trusts.
type TrustItem struct {
	store.TrustChange
	Added time.Time
}

// Catalogue is the index within one Index.Use. A failure of the database
// is not returned by each method; it makes Use rebuild and run again.
type Catalogue struct {
	store *store.Store
	db    *badger.DB
	txn   txn
	state state
	// lag is how old the news of a log in a bucket may be.
	lag time.Duration
	// committed is set once anything has been written.
	committed bool
	// terms are the keys of some that were met lately.
	terms map[string]bool
	// files are the standings of some files' own packages that were met lately.
	files    map[string]*standing.Standing
	describe Describer
}

func (c *Catalogue) failure() error { return c.txn.err }

// commit makes the pending changes, and the cursor that they reach, one atomic step.
func (c *Catalogue) commit() {
	if c.txn.pending > 0 {
		save(&c.txn, stateKey, c.state)
		c.committed = c.txn.do(c.txn.Commit)
		c.txn.Txn, c.txn.pending = c.db.NewTransaction(true), 0
	}
}

func (c *Catalogue) commitIfLarge() {
	if c.txn.pending > commitBytes {
		c.commit()
	}
}

// inconsistent says that one key promised another that is not there. badger can lose keys to a rotten table in silence.
func (c *Catalogue) inconsistent(key string) {
	c.txn.do(func() error { return &damageError{fmt.Errorf("the entry %q is lost", key)} })
}

// Totals returns the store's counts.
func (c *Catalogue) Totals() Totals { return c.state.Totals }

// Object returns the object with a key.
func (c *Catalogue) Object(key string) (Object, bool) { return c.ObjectIn(store.ObjectDir(key)) }

func (c *Catalogue) mustObject(ref string) Object {
	o, ok := load[Object](&c.txn, objectPrefix+ref)
	if !ok {
		c.inconsistent(ref)
	}
	return o
}

// ObjectIn returns the object whose folder in the store is dir.
func (c *Catalogue) ObjectIn(dir string) (Object, bool) {
	ref, ok := c.txn.get(folderKey(dir))
	if !ok {
		return Object{}, false
	}
	return c.mustObject(strings.TrimPrefix(string(ref), unloggedMark)), true
}

// IsLogged reports whether the object whose folder in the store is dir has an event.
func (c *Catalogue) IsLogged(dir string) bool {
	ref, ok := c.txn.get(folderKey(dir))
	return ok && !strings.HasPrefix(string(ref), unloggedMark)
}

// Package returns the package with an id, or nil.
func (c *Catalogue) Package(id string) *Package {
	p := c.packageAlone(id)
	if p == nil {
		return nil
	}
	c.addInherited(p)
	if p.Latest().Key != p.CardOf {
		p.CardOf = p.Latest().Key
		p.Card, _ = load[record.Card](&c.txn, cardPrefix+ref(id, p.CardOf))
	}
	p.showStanding()
	return p
}

// packageAlone returns a package with the standing that its own history gives, or nil.
func (c *Catalogue) packageAlone(id string) *Package {
	row, ok := load[packageRow](&c.txn, packagePrefix+id)
	if !ok {
		return nil
	}
	p := &Package{ID: id, Description: row.Description, Objects: c.objectsOf(id, row.Keys)}
	if c.failure() != nil {
		return nil
	}
	p.Entries, p.Terms = c.entriesOf(id, p.Objects), c.state.Terms
	p.Standing = standing.Of(c.HistoryOf(p))
	return p
}

func (c *Catalogue) objectsOf(id string, keys []string) (objects []Object) {
	for _, key := range keys {
		objects = append(objects, c.mustObject(ref(id, key)))
	}
	slices.SortStableFunc(objects, byRevision)
	return objects
}

// Objects is Packages for a caller that needs only their objects.
func (c *Catalogue) Objects(after string, limit int) (objects []Object) {
	for _, id := range c.IDs("", after, limit) {
		row, _ := load[packageRow](&c.txn, packagePrefix+id)
		objects = append(objects, c.objectsOf(id, row.Keys)...)
	}
	return objects
}

func byRevision(a, b Object) int { return cmp.Or(a.Revision()-b.Revision(), a.Resolved-b.Resolved) }

// Evidence returns the ids of the lists that are kept.
func (c *Catalogue) Evidence() (ids []string) {
	for _, p := range c.txn.scan(evidencePrefix, "", math.MaxInt) {
		ids = append(ids, p.key)
	}
	return ids
}

// Change is a package whose card has changed, as it is now. It is nil for one that is gone.
type Change struct {
	Number uint64
	*Package
}

// Changes returns up to limit changes after a given one.
func (c *Catalogue) Changes(after uint64, limit int) (changes []Change) {
	for _, p := range c.txn.scan(changePrefix, orderKey(after), limit) {
		number, _ := strconv.ParseUint(p.key, 16, 64)
		changes = append(changes, Change{number, c.Package(p.value)})
	}
	if uint64(len(changes)) != min(uint64(limit), c.state.Changes-min(after, c.state.Changes)) {
		c.inconsistent(changePrefix)
	}
	return changes
}

// IDs returns up to limit ids that begin with prefix, in order, from the first above after.
func (c *Catalogue) IDs(prefix, after string, limit int) []string {
	var ids []string
	for _, p := range c.txn.scan(packagePrefix+prefix, strings.TrimPrefix(after, prefix), limit) {
		ids = append(ids, prefix+p.key)
	}
	return ids
}

// Packages returns up to limit packages in order of id, from the first above after.
func (c *Catalogue) Packages(after string, limit int) []*Package {
	var packages []*Package
	for _, id := range c.IDs("", after, limit) {
		if p := c.Package(id); p != nil {
			packages = append(packages, p)
		}
	}
	return packages
}

// Arrival is an id with its place in the order of arrival, from 1. A place never changes.
type Arrival struct {
	Order uint64
	ID    string
}

// Arrivals returns up to limit ids that arrived after the given place. That of a package which is gone is empty.
func (c *Catalogue) Arrivals(after uint64, limit int) []Arrival {
	var arrivals []Arrival
	for _, p := range c.txn.scan(orderPrefix, orderKey(after), limit) {
		order, _ := strconv.ParseUint(p.key, 16, 64)
		arrivals = append(arrivals, Arrival{order, p.value})
	}
	if uint64(len(arrivals)) != min(uint64(limit), c.state.Arrived-min(after, c.state.Arrived)) {
		c.inconsistent(orderPrefix)
	}
	return arrivals
}

// Damaged returns the objects that were last found damaged or missing, in order of id.
func (c *Catalogue) Damaged() []Object {
	var objects []Object
	for _, p := range c.txn.scan(damagedPrefix, "", math.MaxInt) {
		objects = append(objects, c.mustObject(p.value))
	}
	return objects
}

// LongestUnchecked returns up to limit objects in order of Place, from the first above after.
func (c *Catalogue) LongestUnchecked(depth store.Depth, after string, limit int) []Object {
	var objects []Object
	for _, p := range c.txn.scan(duePrefix+string(depth), after, limit) {
		objects = append(objects, c.mustObject(refAt(p.value, p.key)))
	}
	return objects
}

// Trust returns what the store trusts.
func (c *Catalogue) Trust() []TrustItem {
	var items []TrustItem
	for _, p := range c.txn.scan(trustPrefix, "", math.MaxInt) {
		if item, ok := load[TrustItem](&c.txn, trustPrefix+p.key); ok {
			items = append(items, item)
		}
	}
	return items
}

// Admission returns the cached admission.json with a digest, or nil.
func (c *Catalogue) Admission(digest string) []byte {
	data, _ := c.txn.get(admissionPrefix + digest)
	return data
}

// CacheAdmission keeps an admission.json, unless it is very large.
func (c *Catalogue) CacheAdmission(data []byte) {
	if len(data) <= maxValueBytes {
		c.txn.set(admissionPrefix+record.Sum(data), data)
		c.commitIfLarge()
	}
}

// HasUnknownFormat reports whether any file was admitted, under a waiver, that is of no known format.
func (c *Catalogue) HasUnknownFormat() bool { return c.state.Formats[record.Unknown] > 0 }
