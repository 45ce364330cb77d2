package index

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// catchUp applies the events that the catalogue has not seen.
func (c *Catalogue) catchUp() error {
	c.txn.Txn = c.db.NewTransaction(true)
	var found bool
	if c.state, found = load[state](&c.txn, stateKey); found && c.state.Version != layoutVersion {
		return &dbError{errors.New("it was made by another release")}
	}
	if c.state.Version = layoutVersion; !found {
		c.state.Epoch = rand.Text()
	}
	if err := c.follow(!found); err != nil || c.failure() != nil {
		return err
	}
	if c.state.Suspect {
		if err := c.verifyLog(); err != nil {
			return err
		}
	}
	if !c.state.Surveyed {
		if err := c.survey(); err != nil {
			return err
		}
	}
	c.commit()
	c.dropAdmissions()
	return c.failure()
}

// survey adds the objects that have no event, as a crash or a copy made in mid-flight leaves them.
func (c *Catalogue) survey() error {
	// A folder that cannot be listed is left for an audit, which reports it, and adopts what is in it once it can.
	_, err := c.store.WalkObjects(func(dir string) error {
		_, known := c.txn.get(folderKey(dir))
		if !known && c.TombstoneIn(dir) == nil {
			// One that cannot be identified is left for an audit to report.
			if o, summary, err := c.store.Identify(dir); err == nil {
				c.AddUnlogged(o, summary)
			}
		}
		return c.failure()
	}, func(string) error { return nil })
	c.state.Surveyed = err == nil
	c.txn.pending++
	return err
}

// AddUnlogged adds an object that has no event, under its own id if it fits there.
func (c *Catalogue) AddUnlogged(o *store.Object, summary store.ObjectSummary) Object {
	id, _ := c.Place(o.ID, o.Object, summary, nil)
	card := o.Package.Latest().Card()
	added := c.withClaims(Object{Key: o.Object, ID: id, ObjectSummary: summary, Unlogged: true})
	c.notifyDependents(id, added.Statements)
	c.addTerms(id, card)
	added = c.put(added, card)
	c.commitIfLarge()
	return added
}

// Apply brings an event into the catalogue. It is exported for a verdict that a read-only store cannot log.
func (c *Catalogue) Apply(e *store.Event) {
	if e.ID != "" && e.Card == nil && !isEntry(e) && e.Disposal == nil && e.Type != store.TypeFixity {
		c.note(e)
	}
	c.trackReplicas(e)
	switch {
	case e.ObjectSummary != nil:
		c.put(Object{Key: e.Object, ID: e.ID, ObjectSummary: *e.ObjectSummary}, e.Card)
	case isEntry(e):
		c.addEntry(e)
	case e.Disposal != nil:
		c.dispose(e)
	case e.Terms != nil:
		c.state.Terms = e.Terms
		c.txn.pending++
	case e.Parity != nil:
		c.state.Parity = e.Parity.Percent
		c.txn.pending++
	case e.Binding != nil:
		c.bind(*e.Binding)
	case e.Upgrade != nil:
		c.state.Upgraded = true
		c.txn.pending++
	case e.Creation != nil || e.Type == store.TypeFixity && e.Object == "":
		c.state.StoreChecked = e.Time
		c.judgeStore(e)
	case e.WaivesBreaks():
		c.state.LogWaivers++
		c.txn.pending++
	case e.Trust != nil && e.Trust.Removed:
		c.txn.delete(trustPrefix + e.Trust.Fingerprint)
	case e.Trust != nil:
		save(&c.txn, trustPrefix+e.Trust.Fingerprint, TrustItem{*e.Trust, e.Time})
	case e.Type == store.TypeFixity:
		c.judge(e, setTimes)
	}
	c.commitIfLarge()
}

// Observe takes a verdict that is not meant to be logged. It changes what is known to be damaged, and no time of a check.
func (c *Catalogue) Observe(e *store.Event) {
	if e.Object == "" {
		c.judgeStore(e)
	} else {
		c.judge(e, keepTimes)
	}
	c.commitIfLarge()
}

func isEntry(e *store.Event) bool { return e.Listing != nil || e.Decision != nil }

// put adds an object, or replaces what is known of one. An object never changes its id. card may be nil.
func (c *Catalogue) put(o Object, card *record.Card) Object {
	old, replacing := c.Object(o.Key)
	o.Fixity = Fresh(o.Admitted)
	if replacing {
		if old.ID != o.ID && old.Unlogged {
			c.txn.do(func() error { return errors.New("an adopted object was logged under another id") })
		}
		o.ID, o.Fixity = old.ID, old.Fixity
		c.state.count(&old, -1)
	} else {
		row, known := load[packageRow](&c.txn, packagePrefix+o.ID)
		if o.Format == record.Evidence {
			c.txn.set(evidencePrefix+o.ID, nil)
		} else if !known {
			c.state.Packages++
			c.state.Arrived++
			row.Order = c.state.Arrived
			c.txn.set(orderPrefix+orderKey(row.Order), []byte(o.ID))
			c.addFork(o.ID)
		}
		row.Keys = append(row.Keys, o.Key)
		// An event of repair has no card, and comes first if that of the admission is lost.
		c.addCard(&row, &o, *cmp.Or(card, &record.Card{Summary: record.Summary{Title: o.Title}}))
		save(&c.txn, packagePrefix+o.ID, row)
		c.queue(&o)
		c.revive(o.Key)
		c.state.Objects++
		c.state.Bytes += o.Size
	}
	c.addPlaces(&o)
	c.changed(o.ID)
	c.state.count(&o, 1)
	if o.Admitted.After(c.state.Changed) {
		c.state.Changed = o.Admitted
	}
	at := ref(o.ID, o.Key)
	if save(&c.txn, objectPrefix+at, o); o.Unlogged {
		at = unloggedMark + at
	}
	c.txn.set(folderKey(store.ObjectDir(o.Key)), []byte(at))
	return o
}

// addCard keeps the card of a package's newest object in its row, and the others apart.
func (c *Catalogue) addCard(row *packageRow, o *Object, card record.Card) {
	if row.CardOf != "" && byRevision(*o, c.mustObject(ref(o.ID, row.CardOf))) < 0 {
		save(&c.txn, cardPrefix+ref(o.ID, o.Key), card)
		return
	}
	if row.CardOf != "" {
		save(&c.txn, cardPrefix+ref(o.ID, row.CardOf), row.Card)
	}
	row.Card, row.CardOf = card, o.Key
}

func (c *Catalogue) changed(id string) {
	delete(c.files, id)
	c.state.Changes++
	c.txn.set(changePrefix+orderKey(c.state.Changes), []byte(id))
}

func (c *Catalogue) changedIfKnown(id string) {
	_, known := c.txn.get(packagePrefix + id)
	if known {
		c.changed(id)
	}
}

// note adds to a package's notable events.
func (c *Catalogue) note(e *store.Event) {
	const kept, maxDetail = 100, 300
	if row, known := load[packageRow](&c.txn, packagePrefix+e.ID); known {
		row.Notable = append(row.Notable[max(0, len(row.Notable)-kept+1):], Event{e.Time, e.Type, e.Outcome, fmt.Sprintf("%.*s", maxDetail, e.Detail)})
		save(&c.txn, packagePrefix+e.ID, row)
	}
}

// judgeStore records the verdict on the log and the store's own files.
func (c *Catalogue) judgeStore(e *store.Event) {
	c.state.StoreDamaged = e.Outcome.Bad() || e.Outcome == store.Unchecked && c.state.StoreDamaged
	c.txn.pending++
}

// dating says whether a verdict counts as an object's last check.
type dating int

const (
	setTimes dating = iota
	keepTimes
)

// judge records the verdict of a check.
func (c *Catalogue) judge(e *store.Event, times dating) {
	o, ok := load[Object](&c.txn, objectPrefix+ref(e.ID, e.Object))
	if !ok {
		o, ok = c.Object(e.Object) // another host's index may have given an unlogged object another id
	}
	outcome := e.Outcome
	// Digests cannot clear an object of what only its signatures showed.
	bySignature := slices.ContainsFunc(o.Fixity.Findings, func(f record.Finding) bool { return f.Severity == record.Error && f.File == "" })
	if !ok || outcome != store.OK && !outcome.Bad() || outcome == store.OK && e.Depth != store.Full && bySignature {
		return
	}
	if outcome != o.Fixity.Outcome {
		c.note(e)
	}
	if outcome == store.OK && o.Statements == nil && o.Format != record.Evidence {
		o = c.withClaims(o) // it may have been damaged when its event was applied
		c.addPlaces(&o)
		if o.Statements != nil {
			c.changedAll()
		}
	}
	for _, key := range o.dueKeys() {
		c.txn.delete(key)
	}
	o.Fixity.Outcome, o.Fixity.Findings = outcome, e.Findings
	if times == setTimes {
		o.Fixity.Checked, o.Fixity.Depth = e.Time, e.Depth
		if e.Depth == store.Full {
			o.Fixity.Verified = e.Time
		}
	}
	c.queue(&o)
	at := ref(o.ID, o.Key)
	save(&c.txn, objectPrefix+at, o)
	if marker := damagedPrefix + at; outcome.Bad() {
		c.txn.set(marker, []byte(at))
	} else if _, marked := c.txn.get(marker); marked {
		c.txn.delete(marker)
	}
}

func (c *Catalogue) queue(o *Object) {
	for _, key := range o.dueKeys() {
		c.txn.set(key, []byte(o.ID))
	}
}
