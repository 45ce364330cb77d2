package index

import (
	"errors"

	"archivefs/internal/store"
)

// follow applies the log's lines after the cursor. fresh is set for a catalogue that has seen none.
func (c *Catalogue) follow(fresh bool) error {
	for line, err := range c.store.Log().Follow(c.state.Cursor, c.lag) {
		switch {
		case err != nil || c.failure() != nil:
			return err
		case line.Event == nil:
			c.passOver(line)
		case line.Event.RewritesLog() && !fresh:
			return &dbError{errors.New("events that it has passed were restored")}
		default:
			c.take(line)
		}
	}
	if fresh && c.state.Seq == 0 {
		c.state.Suspect = true
	}
	return nil
}

func (c *Catalogue) take(line store.Line) {
	e := line.Event
	if e.ObjectSummary != nil {
		e.ObjectSummary.Claims = c.withClaims(Object{Key: e.Object, ID: e.ID, ObjectSummary: *e.ObjectSummary}).Claims
		c.notifyDependents(e.ID, e.ObjectSummary.Statements)
	} else if isEntry(e) || e.Disposal != nil {
		c.notifyDependents(e.ID, nil)
	}
	if e.Card != nil {
		c.addTerms(e.ID, e.Card)
	}
	follows := e.Seq == c.state.Seq+1 && e.Prev == c.state.Cursor.Hash && (e.Seq > 1 || e.Creation != nil)
	mayBeMended := e.WaivesBreaks() || e.Type == store.TypeFixity && e.Object == "" && e.Outcome == store.OK
	if !follows || c.state.EventsLost && mayBeMended {
		c.state.Suspect = true
	}
	c.state.Cursor, c.state.Seq = line.Cursor, e.Seq
	c.txn.pending++
	c.Apply(e)
}

// passOver notes a damaged line. An object that it named is found by the survey.
func (c *Catalogue) passOver(line store.Line) {
	_, seen := c.txn.get(damagedLineKey(line))
	if !seen {
		c.txn.set(damagedLineKey(line), nil)
		c.state.Surveyed, c.state.Suspect = false, true
	}
}

// verifyLog finds out whether events that the catalogue never saw are lost, and not yet given up.
func (c *Catalogue) verifyLog() error {
	chain, err := c.store.Log().Verify(nil)
	if err != nil {
		return err
	}
	lost := !chain.Sound()
	if c.state.EventsLost && !lost {
		return &dbError{errors.New("events that it has passed were restored or given up")}
	}
	if lost != c.state.EventsLost {
		c.changedAll()
	}
	c.state.EventsLost, c.state.Suspect = lost, false
	c.txn.pending++
	return nil
}
