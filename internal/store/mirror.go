package store

import (
	"bytes"
	"errors"
	"path"
	"regexp"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// mirrorPattern matches a mirror's folder: a store's id, and for a log that the store has since left, its head.
var mirrorPattern = regexp.MustCompile(`^([0-9a-f-]{36})(\.[0-9a-f]{12})?$`)

// The ways in which a log is unfit to be mirrored.
var (
	ErrLogBroken = lang.Errorf("the log is broken")
	ErrLogBehind = lang.Errorf("the log lacks events that its mirror has")
)

// Mirrors returns the copies that replication has made, in this store, of other stores' logs.
func (s *Store) Mirrors() ([]Log, error) {
	entries, err := s.fs.ReadDir(mirrorsDir)
	if disk.IsAbsent(err) {
		return nil, nil
	}
	var logs []Log
	for _, entry := range entries {
		if m := mirrorPattern.FindStringSubmatch(entry.Name()); m != nil && entry.IsDir() {
			logs = append(logs, Log{m[1], s, path.Join(mirrorsDir, entry.Name())})
		}
	}
	return logs, err
}

// Logs returns the store's own log, and then its mirrors.
func (s *Store) Logs() ([]Log, error) {
	mirrors, err := s.Mirrors()
	return append([]Log{s.Log()}, mirrors...), err
}

// verifyWith verifies the log, and reports whether it has the given event. Every log has the zero one.
func (l Log) verifyWith(h Head) (Chain, bool, error) {
	found := h == Head{}
	chain, err := l.Verify(func(e *Event) { found = found || e.Hash == h.Hash })
	return chain, found, err
}

// Mirror brings this store's copy of another's log up to date, and loses no event that it has. If the log
// has gone another way, as after a restore, the old mirror is kept under a new name and diverged is set.
func (tx *Tx) Mirror(from Log) (diverged bool, err error) {
	name := from.Origin
	if from.dir != logDir {
		name = path.Base(from.dir)
	}
	if !mirrorPattern.MatchString(name) {
		return false, ErrLogBroken
	}
	mirror := Log{from.Origin, tx.Store, path.Join(mirrorsDir, name)}
	have, err := mirror.Verify(nil)
	if err != nil {
		return false, err
	}
	theirs, continues, err := from.verifyWith(have.Head)
	switch {
	case err != nil:
		return false, err
	case !theirs.Sound():
		return false, ErrLogBroken
	case !continues:
		if _, behind, _ := mirror.verifyWith(theirs.Head); behind {
			return false, ErrLogBehind
		}
		tx.touched(mirror.dir)
		if err := tx.fs.Rename(mirror.dir, path.Join(mirrorsDir, from.Origin+"."+have.Hash[:12])); err != nil {
			return false, err
		}
	}
	_, err = tx.copySegments(mirror, from, theirs.Head)
	return !continues, err
}

// copySegments makes to the same as from, as far as an event that has been verified, and returns the files that changed.
func (tx *Tx) copySegments(to, from Log, upTo Head) (changed []string, err error) {
	names, err := from.store.segments(from.dir)
	if err != nil || upTo.Hash == "" {
		return nil, err
	}
	seal := []byte(hashField + upTo.Hash + `"}`)
	for _, name := range names {
		data, err := from.segment(name)
		old, oldErr := to.segment(name)
		if err = errors.Join(err, oldErr); err != nil {
			return changed, err
		}
		before, _, done := bytes.Cut(data, seal)
		if done {
			data = append(data[:len(before)+len(seal)], '\n')
		}
		if !bytes.Equal(data, old) {
			if err := tx.putSegment(to, name, data); err != nil {
				return changed, err
			}
			changed = append(changed, path.Join(to.dir, name))
		}
		if done {
			break
		}
	}
	return changed, nil
}
