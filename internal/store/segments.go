package store

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"archivefs/internal/disk"
)

// segments lists the segments in a folder, in order.
func (s *Store) segments(dir string) ([]string, error) {
	entries, err := s.segmentEntries(dir)
	return namesOf(entries), err
}

func (s *Store) segmentEntries(dir string) ([]fs.DirEntry, error) {
	entries, err := s.fs.ReadDir(dir)
	if disk.IsAbsent(err) {
		// The log may be lost; but if the whole store is out of reach, nothing is known.
		_, err = s.fs.Stat(infoFile)
		if _, staged := s.fs.Stat(stagingDir); staged == nil {
			err = nil // init has not finished
		}
	}
	isOther := func(entry fs.DirEntry) bool { return entry.IsDir() || !segmentPattern.MatchString(entry.Name()) }
	return slices.DeleteFunc(entries, isOther), err
}

func namesOf(entries []fs.DirEntry) (names []string) {
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

const (
	// settleTime is more than the coarsest step of a filesystem's clock. A change that
	// comes so long after a folder's time was first seen must give it another.
	settleTime = 2100 * time.Millisecond
	// listingLife bounds what a program that sets folders' times, as rsync does, can hide.
	listingLife = time.Second
)

// listing is what was last seen of the log's folder.
type listing struct {
	mu           sync.Mutex
	folder       fs.FileInfo
	seen, listed time.Time
	names        []string
}

// recentSegments is segments for Follow. It lists the store's own log only
// if the folder may have changed. The result must not be altered.
func (s *Store) recentSegments(dir string) ([]string, error) {
	if dir != logDir {
		return s.segments(dir)
	}
	l := &s.listing
	l.mu.Lock()
	defer l.mu.Unlock()
	folder, err := s.fs.Stat(dir)
	now := time.Now()
	if err != nil || !folder.IsDir() || !os.SameFile(folder, l.folder) || !folder.ModTime().Equal(l.folder.ModTime()) {
		l.folder, l.seen = folder, now
	} else if l.listed.Sub(l.seen) > settleTime && now.Sub(l.listed) < listingLife {
		return l.names, nil
	}
	if l.names, err = s.segments(dir); err != nil {
		l.folder = nil
	}
	l.listed = now
	return l.names, err
}
