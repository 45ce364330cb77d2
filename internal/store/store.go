// Package store keeps packages as write-once OCFL objects, beside a hash-chained log of events.
// docs/store.md describes the format.
package store

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"math/bits"
	"path"
	"sync/atomic"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// The store formats. A store has the first until it gets something that a reader of that would misjudge.
const (
	FirstFormat = 1
	// FormatVersion is the latest that this release reads and writes.
	FormatVersion = 2
)

// The names at the top of a store.
const (
	infoFile      = "store.json"
	readmeFile    = "README.txt"
	objectsDir    = "objects"
	logDir        = "log"
	trustDir      = "trust"
	stagingDir    = "staging"
	quarantineDir = "quarantine"
	mirrorsDir    = "mirrors"
	parityDir     = "parity"
	lockFile      = stagingDir + "/lock"
)

var topNames = []string{infoFile, readmeFile, objectsDir, logDir, trustDir, stagingDir, quarantineDir, mirrorsDir, parityDir, "lost+found"}

//go:embed README.txt
var readme []byte

// ErrNoStore is wrapped by the error for a folder that is not a store.
var ErrNoStore = lang.Errorf("is not a store")

// ErrReadOnly is wrapped by errors from writing to a store that cannot be written.
var ErrReadOnly = lang.Errorf("the store cannot be written")

// Info is store.json.
type Info struct {
	Format int    `json:"format"`
	ID     string `json:"id"`
	// UpgradedFrom makes an upgraded store.json differ from the first by more than rot would.
	UpgradedFrom int `json:"upgradedFrom,omitempty"`
}

// Store is an open store. Its methods are safe for concurrent use, also from several processes.
type Store struct {
	// Info is as the store was made. CurrentFormat tells whether it has been upgraded since.
	Info
	fs      disk.FS
	now     func() time.Time
	created time.Time
	listing listing
	quiet   atomic.Pointer[quietLog]
	// turns counts each taking and each release of the lock, so it is odd while the lock is held.
	turns atomic.Uint64
}

// Path returns the store's folder.
func (s *Store) Path() string { return s.fs.Path(".") }

// Now returns the time, as events record it.
func (s *Store) Now() time.Time { return s.now().UTC().Truncate(time.Millisecond) }

// Open opens the store in fsys. It writes nothing.
func Open(fsys disk.FS, now func() time.Time) (*Store, error) { return open(fsys, now, false) }

// OpenDamaged is Open for a repair: it takes the log's word for a store that has lost store.json.
func OpenDamaged(fsys disk.FS, now func() time.Time) (*Store, error) { return open(fsys, now, true) }

func open(fsys disk.FS, now func() time.Time, damaged bool) (*Store, error) {
	s := &Store{fs: fsys, now: now, created: time.Unix(0, 0)}
	data, err := disk.ReadFile(fsys, infoFile, 0)
	absent := disk.IsAbsent(err)
	if err != nil && !absent {
		return nil, err
	}
	var stated Info
	parsed := json.Unmarshal(data, &stated) == nil
	// The log's first event repeats store.json under a hash, so rot there locks nobody out.
	first := s.firstEvent()
	logged := first != nil && first.Creation != nil
	s.Info = Info{Format: cmp.Or(stated.UpgradedFrom, stated.Format), ID: stated.ID}
	if logged {
		s.Info, s.created = first.Creation.Info, first.Time
	}
	rotten := logged && (oneBitApart(data, indented(s.Info)) || oneBitApart(data, indented(s.upgraded())))
	switch {
	case s.Format > FormatVersion || stated.Format > FormatVersion && !rotten:
		return nil, lang.Errorf("%s says that the store has format %d, and this release reads format %d: install a later release",
			fsys.Path(infoFile), stated.Format, FormatVersion)
	case absent && logged && !damaged:
		return nil, advice.Wrap(lang.Errorf("%s %w: it has a log but no %s", s.Path(), ErrNoStore, infoFile), advice.InitAgain)
	case absent && !logged:
		return nil, advice.Wrap(lang.Errorf("%s %w: it has no %s", s.Path(), ErrNoStore, infoFile), advice.InitStore)
	case !logged && (!parsed || s.Format != FirstFormat || s.ID == ""):
		return nil, lang.Errorf("%s is damaged, and so is the log's first event: restore either from a backup", fsys.Path(infoFile))
	}
	return s, nil
}

// oneBitApart tells rot from a migration, which must therefore change more of store.json than one bit.
func oneBitApart(a, b []byte) bool {
	flips := 0
	for i := range min(len(a), len(b)) {
		flips += bits.OnesCount8(a[i] ^ b[i])
	}
	return len(a) == len(b) && flips == 1
}

// Created returns when the store was made, or the start of Unix time if the log has lost that.
func (s *Store) Created() time.Time { return s.created }

// creation returns what the log's first event says of the store, or nil.
func (s *Store) creation() *Creation {
	if first := s.firstEvent(); first != nil {
		return first.Creation
	}
	return nil
}

func (s *Store) firstEvent() *Event {
	head := make([]byte, 4096)
	for _, read := range []readFunc{s.fs.ReadAt, s.fs.ReadFresh} {
		n, _ := read(path.Join(logDir, segmentName(1)), head, 0)
		event, _ := decodeLine(firstLine(head[:n]))
		if event != nil || n == 0 {
			return event
		}
	}
	return nil
}
