package store

import (
	"errors"
	"path"
	"slices"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// DisposalKind says why objects leave a store.
type DisposalKind string

// The kinds, as a record's status has them.
const (
	// Destroyed is for a record whose retention has ended, and Withdrawn for a mistake or a sender's copy.
	Destroyed DisposalKind = "destroyed"
	Withdrawn DisposalKind = "withdrawn"
)

// Disposal takes a package, or its latest revision, out of the store for good.
type Disposal struct {
	Kind DisposalKind `json:"kind"`
	// Warrant is the withdrawal's own. For a destruction it has the approval's author and reason.
	Warrant
	// Approved is when a destruction was approved, and Expired the last day of retention.
	Approved time.Time `json:"approved,omitzero"`
	Expired  string    `json:"expired,omitempty"`
	Title    string    `json:"title"`
	// Remaining is the newest revision that stays, or 0.
	Remaining int              `json:"remaining"`
	Objects   []DisposedObject `json:"objects"`
	// Fingerprints are those of the revisions that go, by which they are known in any other package.
	Fingerprints []string `json:"fingerprints"`
}

// DisposedObject is what is remembered of an object.
type DisposedObject struct {
	Key      string `json:"object"`
	Digest   string `json:"digest"`
	Revision int    `json:"revision"`
	Size     int64  `json:"size"`
}

// Takes reports whether the disposal is of an object: it names it, and that has not been admitted again in spite of it.
func (d *Disposal) Takes(key string, s *ObjectSummary) bool {
	named := slices.ContainsFunc(d.Objects, func(o DisposedObject) bool { return o.Key == key })
	return named && !s.Overrides(d.Made)
}

// Overrides reports whether the object was admitted in spite of a disposal made at a time.
func (s *ObjectSummary) Overrides(disposed time.Time) bool {
	return slices.Contains(s.Waived, record.Disposed) && !s.Admitted.Before(disposed)
}

func (d *Disposal) String() string { return d.In(lang.English) }

// In implements lang.Translatable.
func (d *Disposal) In(l lang.Language) string {
	what := lang.Word(d.Kind).In(l)
	if d.Remaining > 0 {
		what = l.Sprintf("revision %d %s", d.Objects[0].Revision, what)
	}
	return l.Sprintf("%s; by %s: %s", what, d.By, d.Reason)
}

// Purge removes every copy of an object that the store has. Its disposal must be durable in the log.
func (tx *Tx) Purge(key string) error {
	dir := ObjectDir(key)
	err := errors.Join(tx.fs.Purge(dir), tx.fs.Purge(path.Join(quarantineDir, "*", dir)))
	if err != nil || !tx.fs.MovesWhole() {
		return err
	}
	// A copy that a crash left in staging/ has been cleared away, and must not come back after a power cut.
	tx.unsynced[stagingDir] = true
	if tx.HasParityOf(key) {
		tx.touched(ParityFile(key))
		if err := tx.fs.Purge(ParityFile(key)); err != nil {
			return err
		}
	}
	folders := []string{"."}
	entries, err := tx.fs.ReadDir(quarantineDir)
	if err != nil && !disk.IsAbsent(err) {
		return err
	}
	for _, entry := range entries {
		folders = append(folders, path.Join(quarantineDir, entry.Name()))
	}
	for _, top := range folders {
		if err := tx.prune(top, dir); err != nil {
			return err
		}
	}
	return nil
}

// prune removes the empty folders above an object's, which OCFL forbids. The next Append makes all the removals durable.
func (tx *Tx) prune(top, dir string) error {
	for dir = path.Dir(dir); dir != "."; dir = path.Dir(dir) {
		name := path.Join(top, dir)
		entries, err := tx.fs.ReadDir(name)
		switch {
		case disk.IsAbsent(err):
		case err != nil:
			return err
		case len(entries) > 0 || dir == objectsDir:
			tx.unsynced[name] = true
			return nil
		default:
			if err := tx.fs.RemoveAll(name); err != nil {
				return err
			}
			delete(tx.unsynced, name)
		}
	}
	return nil
}

// DisposedKeys returns those of the objects that the store's own log last says are gone. It reads the whole log.
func (s *Store) DisposedKeys() map[string]bool {
	disposed := map[string]bool{}
	for line, err := range s.Log().Lines(Cursor{}) {
		e := line.Event
		switch {
		case err != nil || e == nil:
		case e.Type == TypeDeaccession && e.Disposal != nil:
			for _, o := range e.Disposal.Objects {
				disposed[o.Key] = true
			}
		case e.ObjectSummary != nil:
			delete(disposed, e.Object)
		}
	}
	return disposed
}
