package archive

import (
	"fmt"
	"hash/maphash"
	"strings"

	"github.com/dustin/go-humanize/english"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// logSummary is what a comparison keeps of a store's own log.
type logSummary struct {
	head     store.Head
	sound    bool
	settings settings
	// changes has a short hash of each change, so that a long log fits in memory.
	changes map[uint64]struct{}
}

var changeSeed = maphash.MakeSeed()

func summarise(log store.Log) (*logSummary, error) {
	s := &logSummary{settings: settings{}, changes: map[uint64]struct{}{}}
	chain, err := log.Verify(func(e *store.Event) {
		s.settings.add(e)
		if e.IsChange() {
			s.changes[maphash.String(changeSeed, e.Hash)] = struct{}{}
		}
	})
	s.head, s.sound = chain.Head, chain.Sound()
	return s, err
}

func (s *logSummary) has(e *store.Event) bool {
	_, found := s.changes[maphash.String(changeSeed, e.Hash)]
	return found
}

// fact names a change that nothing replaces, the same in every store: an object, a listing, a decision or a disposal.
type fact struct{ object, entry, disposal string }

func factOf(e *store.Event) fact {
	switch {
	case !e.IsChange():
	case e.ObjectSummary != nil:
		return fact{object: e.Object}
	case e.Listing != nil:
		return fact{entry: e.Listing.Evidence + "\x00" + e.Listing.Row}
	case e.Decision != nil:
		return fact{entry: e.Decision.Ref}
	case e.Disposal != nil:
		return fact{disposal: e.Disposal.Ref}
	}
	return fact{}
}

// forgotten are the changes that a store once logged, that another's copies of its log have, and that its own log has no more.
type forgotten struct {
	facts map[fact]bool
	// settings leaves out those that the store has changed again since.
	settings settings
	// logIsShort is set if a mirror goes on from the last event of the store's log.
	logIsShort bool
}

// forgottenIn reads the copies that another store has of a store's log. If it is a file copy, its own log is one.
func forgottenIn(other *store.Store, id string, own *logSummary) (forgotten, error) {
	f := forgotten{facts: map[fact]bool{}, settings: settings{}}
	logs, err := other.Logs()
	if err != nil {
		return f, err
	}
	for i, log := range logs {
		if log.Origin != id {
			continue
		}
		missed, shared := settings{}, map[string]bool{}
		_, err := log.Verify(func(e *store.Event) {
			f.logIsShort = f.logIsShort || i > 0 && e.Prev == own.head.Hash
			_, isSetting := keyOf(e)
			switch {
			case !e.IsChange():
			case isSetting && own.has(e):
				shared[e.Hash] = true
			case isSetting:
				missed.add(e)
			case !own.has(e):
				f.facts[factOf(e)] = true
			}
		})
		if err != nil {
			return f, err
		}
		for key, e := range missed {
			last, rival := own.settings[key], f.settings[key]
			if (last == nil || shared[last.Hash]) && (rival == nil || e.Time.After(rival.Time)) {
				f.settings[key] = e
			}
		}
	}
	return f, nil
}

// lack counts what another store has and this one should have too.
type lack struct{ objects, entries, disposals, settings int }

func (l lack) total() int { return l.objects + l.entries + l.disposals + l.settings }

func (l lack) String() string {
	var parts []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, english.Plural(n, one, many))
		}
	}
	add(l.objects, "revision", "")
	add(l.entries, "decision or listing", "decisions or listings")
	add(l.disposals, "disposal", "")
	add(l.settings, "change of trust, bindings or terms", "changes of trust, bindings or terms")
	return strings.Join(parts, "; ")
}

// comparison is of a store's log with those of a replica or a backup.
type comparison struct {
	forgotten
	own, other *logSummary
	// outdated are the settings in which the other store is right, and this one is not.
	outdated map[setting]bool
	lacking  lack
}

// compare goes by what each store has now, so its result lasts until this one has caught up, whatever else it logs.
func (a *Archive) compare(other *store.Store, own *logSummary) (*comparison, error) {
	c := &comparison{own: own, outdated: map[setting]bool{}}
	var err error
	if c.other, err = summarise(other.Log()); err != nil {
		return c, err
	}
	if c.forgotten, err = forgottenIn(other, a.ID(), own); err != nil {
		return c, err
	}
	for key, e := range c.settings {
		if !agree(own.settings[key], e) && agree(c.other.settings[key], e) {
			c.markOutdated(key)
		}
	}
	if len(c.facts) == 0 || !own.sound {
		return c, nil
	}
	return c, a.countFacts(c, other)
}

func (c *comparison) markOutdated(key setting) {
	c.outdated[key] = true
	c.lacking.settings = len(c.outdated)
}

// countFacts counts the forgotten facts that the other store has, and that this one has not got back.
func (a *Archive) countFacts(c *comparison, other *store.Store) error {
	held := map[fact]index.Object{}
	_, err := other.Log().Verify(func(e *store.Event) {
		if e.Disposal != nil && e.IsChange() {
			for _, o := range e.Disposal.Objects {
				delete(held, fact{object: o.Key})
			}
		}
		f := factOf(e)
		if !c.facts[f] {
			return
		}
		o := index.Object{Key: e.Object, ID: e.ID}
		if e.ObjectSummary != nil {
			o.ObjectSummary = *e.ObjectSummary
		}
		held[f] = o
	})
	if err != nil {
		return err
	}
	if _, err := a.Log().Verify(func(e *store.Event) { delete(held, factOf(e)) }); err != nil {
		return err
	}
	for f, o := range held {
		switch {
		case f.entry != "":
			c.lacking.entries++
		case f.disposal != "":
			c.lacking.disposals++
		default:
			wanted, err := query(a, func(cat *index.Catalogue) bool {
				_, has := cat.Object(o.Key)
				disposal := cat.DisposalOf(o.ID, &o)
				return !has && (disposal == nil || o.Overrides(disposal.Made))
			})
			if err != nil {
				return err
			}
			if wanted {
				c.lacking.objects++
			}
		}
	}
	return nil
}

func (c *comparison) findings(other Source) []record.Finding {
	// What a damaged log lacks is reported as damage.
	if c.lacking.total() == 0 || !c.own.sound {
		return nil
	}
	return []record.Finding{{
		Code: record.ReplicaAhead, Severity: record.Warning, File: "log", Remedy: advice.ReplicateBack,
		Message: fmt.Sprintf("%s has more than this store, as after a restore from an old backup: %s.", namesOf(other), c.lacking),
	}}
}

// CompareWith returns a finding for each source that has changes which this store once logged, and now lacks.
func (a *Archive) CompareWith(sources []Source) (findings []record.Finding, err error) {
	if len(sources) == 0 {
		return nil, nil
	}
	own, err := summarise(a.Log())
	if err != nil {
		return nil, err
	}
	for _, source := range sources {
		c, err := a.compare(source.store, own)
		if err != nil {
			// A source may be damaged, and still have what is needed.
			a.Warn(lang.Errorf("the logs of %s were not compared with this store's: %w", namesOf(source), err))
			continue
		}
		findings = append(findings, c.findings(source)...)
	}
	return findings, nil
}

// compareLogs finds what the replica has over the source, before anything is copied.
func (r *Replication) compareLogs() error {
	own, err := summarise(r.source.Log())
	if err != nil {
		return err
	}
	c, err := r.source.compare(r.replica.store, own)
	if err != nil {
		return err
	}
	for key, e := range own.settings {
		theirs := c.other.settings[key]
		if !agree(e, theirs) && overtakes(theirs, e, r.replica.Now()) {
			c.markOutdated(key)
		}
	}
	r.comparison = c
	return nil
}

// Ahead returns a finding if the replica has changes that the source lacks.
func (r *Replication) Ahead() []record.Finding { return r.comparison.findings(r.replica.AsSource()) }
