package archive

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// ErrReplicaGone is wrapped by the error for a place that had a replica, and has no store now.
var ErrReplicaGone = lang.Errorf("the replica has gone")

// locationOf names a place as the log does, the same from any working directory.
func locationOf(path string) string { return record.DecodeName(disk.Resolve(path)) }

// replicasAt returns those that were kept in a place. Release 0.1.0 logged a path as it was typed.
func replicasAt(known []index.Replica, path string) []index.Replica {
	location := locationOf(path)
	return slices.DeleteFunc(slices.Clone(known), func(r index.Replica) bool { return locationOf(r.Location) != location })
}

// CheckReplicaPresent returns ErrReplicaGone for a place that had a replica and has no store, as when its disk is not mounted.
// Any store will do, since disks may take turns at one mount point.
func (a *Archive) CheckReplicaPresent(dest disk.FS) error {
	totals, err := a.Totals()
	if err != nil {
		return err
	}
	known := replicasAt(totals.Replicas, dest.Path("."))
	if len(known) == 0 {
		return nil
	}
	_, err = store.OpenDamaged(disk.ReadOnly(dest), time.Now)
	if !errors.Is(err, store.ErrNoStore) {
		return err
	}
	last := known[len(known)-1]
	err = lang.Errorf("%w: %s was replicated to on %s, and has no store now", ErrReplicaGone, last.Location, record.FormatUTC(last.Replicated))
	return advice.Wrap(err, advice.MountReplica)
}

// RetireReplica logs that a replica is no longer kept, and touches nothing of it. The name is its location, or the start of its id.
func (a *Archive) RetireReplica(name string) (retired []index.Replica, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		totals, err := a.Totals()
		if err != nil {
			return err
		}
		retired, err = replicasNamed(totals.Replicas, name)
		if err != nil {
			return err
		}
		var events []store.Event
		for _, r := range retired {
			events = append(events, retirement(r, "retired the replica in "+r.Location))
		}
		_, err = tx.Append(events...)
		return err
	})
	return retired, err
}

func replicasNamed(known []index.Replica, name string) ([]index.Replica, error) {
	named := slices.DeleteFunc(slices.Clone(known), func(r index.Replica) bool { return len(name) < minDigits || !strings.HasPrefix(r.ID, name) })
	if len(named) == 0 {
		named = replicasAt(known, name)
	}
	if len(named) == 0 {
		// The name is not repeated, for a mistyped bucket may have a secret in it.
		return nil, advice.Wrap(lang.Errorf("the store has no such replica"), advice.NameReplica)
	}
	if slices.ContainsFunc(named, func(r index.Replica) bool { return r.ID != named[0].ID }) {
		return nil, advice.Wrap(lang.Errorf("%d replicas have been kept in %s", len(named), named[0].Location), advice.NameReplica)
	}
	return named, nil
}

func retirement(r index.Replica, detail string) store.Event {
	retired := &store.Replica{ID: r.ID, Location: r.Location, Retired: true}
	return store.Event{Type: store.TypeReplication, Outcome: store.Success, Detail: detail, Replica: retired}
}

// Progress is how far a replication came.
type Progress struct {
	// Copied counts the objects that went, and Lacking the changes that did not.
	Copied, Lacking int
	// CutShort is set if it did not come to the end of the objects.
	CutShort bool
}

// Record notes the replica in the source's log. On read-only media only the index learns of it, and the replica is none the worse.
func (r *Replication) Record(p Progress) {
	// A new event would keep a repair from bringing back the end of the log.
	if r.comparison.logIsShort || !r.comparison.own.sound {
		return
	}
	var events []store.Event
	err := r.source.store.Update(func(tx *store.Tx) error {
		events = r.progressEvents(p) // under the lock, so that no change is left uncounted
		_, err := tx.Append(events...)
		return err
	})
	if err != nil && events == nil {
		_, _ = r.source.Record(r.progressEvents(p)...)
	}
}

func (r *Replication) progressEvents(p Progress) (events []store.Event) {
	totals, err := r.source.Totals()
	if err != nil {
		r.source.Warn(lang.Errorf("the replication was not recorded: %w", err))
		return nil
	}
	replica := store.Replica{
		ID: r.replica.ID(), Location: locationOf(r.replica.Path()),
		Behind: p.Lacking + max(0, totals.LoggedChanges-r.changesAtStart), Ahead: r.comparison.lacking.total(),
	}
	outcome := store.Success
	known := replicasAt(totals.Replicas, r.replica.Path())
	if p.CutShort {
		if slices.ContainsFunc(known, func(k index.Replica) bool { return k.Is(replica) }) {
			return nil // the last whole run still says the most
		}
		outcome, replica.Behind = store.Unchecked, max(1, totals.LoggedChanges-p.Copied)
	}
	for _, k := range known {
		if k.ID == "" {
			events = append(events, retirement(k, "the replica in "+k.Location+" is known by its id from now on"))
		}
	}
	detail := fmt.Sprintf("%d copied to %s", p.Copied, namesOf(r.replica.AsSource()))
	return append(events, store.Event{Time: r.source.Now(), Type: store.TypeReplication, Outcome: outcome, Detail: detail, Replica: &replica})
}
