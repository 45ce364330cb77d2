package archive

import (
	"cmp"
	"errors"
	"slices"

	"archivefs/internal/index"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Carried is one of the source's disposals that the replica had not finished.
type Carried struct {
	*Removal
	// Waiting says why the replica keeps the bytes. It is empty if they have gone, unless Err is set.
	Waiting string
}

// CarryDisposals logs the source's disposals in the replica, and returns those of which the replica had any bytes.
// Unless remove is set it leaves those as they are.
func (r *Replication) CarryDisposals(remove bool) ([]Carried, error) {
	if errors.Is(r.source.checkLog(), ErrEventsLost) {
		return nil, nil // the mirroring of the log reports that
	}
	var all []Disposed
	for d, err := range r.source.AllDisposed() {
		if err != nil {
			return nil, err
		}
		all = append(all, d)
	}
	var carried []Carried
	for batch := range slices.Chunk(all, pageSize) {
		some, err := r.carry(batch, remove)
		carried = append(carried, some...)
		if err != nil {
			return carried, err
		}
	}
	return carried, nil
}

func (r *Replication) carry(batch []Disposed, remove bool) (carried []Carried, err error) {
	// hadBytes has the Ref of each disposal that is logged now, and whether the replica had any of its objects.
	hadBytes := map[string]bool{}
	for round := 0; ; round++ {
		removals := nthDisposals(batch, round)
		if removals == nil {
			break
		}
		waiting, err := r.logDisposals(removals, remove, hadBytes)
		if err != nil {
			return nil, err
		}
		carried = append(carried, waiting...)
	}
	var removals []*Removal
	for _, d := range batch {
		unfinished, err := r.replica.Unfinished(d)
		if err != nil {
			return carried, err
		}
		for _, removal := range unfinished {
			stored, isNew := hadBytes[removal.Ref]
			if stored || !isNew {
				carried = append(carried, Carried{Removal: removal})
			}
			removals = append(removals, removal)
		}
	}
	return carried, r.replica.Delete(removals)
}

func nthDisposals(batch []Disposed, n int) (removals []*Removal) {
	for _, d := range batch {
		if n < len(d.Disposals) {
			removals = append(removals, &Removal{ID: d.ID, Disposal: d.Disposals[n]})
		}
	}
	return removals
}

// logDisposals logs those that the replica lacks and can make, and returns those that must wait.
func (r *Replication) logDisposals(removals []*Removal, remove bool, hadBytes map[string]bool) (waiting []Carried, err error) {
	// The decisions that led to them come first. One may be the release of a hold.
	if err := r.replica.Decide(func() ([]store.Event, error) { return r.entriesLacking(removals) }); err != nil {
		return nil, err
	}
	err = r.replica.Decide(func() (events []store.Event, err error) {
		for _, removal := range removals {
			state, err := query(r.replica, removal.stateIn)
			switch {
			case err != nil:
				return nil, err
			case state.logged:
			case state.held:
				waiting = append(waiting, Carried{removal, "the replica has it on hold"})
			case state.stored && !remove:
				waiting = append(waiting, Carried{removal, "the replica still has it"})
			default:
				hadBytes[removal.Ref] = state.stored
				events = append(events, removal.Event())
			}
		}
		return events, nil
	})
	return waiting, err
}

func (r *Replication) entriesLacking(removals []*Removal) (events []store.Event, err error) {
	for _, removal := range removals {
		entries := func(cat *index.Catalogue) []standing.Entry { return cat.Entries(removal.ID) }
		source, sourceErr := query(r.source, entries)
		replica, replicaErr := query(r.replica, entries)
		if err := cmp.Or(sourceErr, replicaErr); err != nil {
			return nil, err
		}
		events = append(events, eventsLacking(removal.ID, source, replica)...)
	}
	return events, nil
}

// removalState says what a store has of another's disposal.
type removalState struct{ logged, stored, held bool }

func (r *Removal) stateIn(cat *index.Catalogue) (state removalState) {
	state.logged = slices.ContainsFunc(cat.Disposals(r.ID), func(d store.Disposal) bool { return d.Ref == r.Ref })
	for _, disposed := range r.Objects {
		o, ok := cat.Object(disposed.Key)
		if ok && r.Takes(o.Key, &o.ObjectSummary) {
			p := cat.Package(o.ID)
			state.stored = true
			state.held = state.held || p != nil && p.Standing.Hold != nil
		}
	}
	return state
}
