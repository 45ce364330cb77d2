package index

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/table"
	"golang.org/x/sys/unix"
)

const (
	// maxMapped is how much of mapped files may be resident before the tables' pages are let go.
	maxMapped = 64 << 20
	// maxUnlisted is how much may stay resident after that, before the rest are put out of the page cache too.
	maxUnlisted = 96 << 20
	trimTime    = 20 * time.Millisecond
)

// boundResident keeps badger's tables from filling the process: it maps them whole, and each page that was
// ever read or written stays resident. stop must be called before the database is closed.
func boundResident(db *badger.DB) (stop func()) {
	var background sync.WaitGroup
	stopWatching := whenResident(maxMapped, func() {
		_ = guard(func() error { return trim(db, &background) }) // a fault of the database is met by its user
		// One compaction can write a gigabyte of tables, which badger lists only when it ends.
		if mappedResident() > maxUnlisted {
			pageOut(db.Opts().Dir)
		}
	})
	return func() {
		stopWatching()
		background.Wait()
	}
}

// boundClosing does the same while the database in dir is being closed, which waits for its compactions.
func boundClosing(dir string) (stop func()) {
	return whenResident(maxUnlisted, func() { pageOut(dir) })
}

// whenResident calls release whenever more than floor bytes of mapped files are resident, and some have been added since the last time.
func whenResident(floor int64, release func()) (stop func()) {
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for limit := floor; ; {
			select {
			case <-done:
				return
			case <-time.After(trimTime):
			}
			if mappedResident() > limit {
				release()
				limit = max(floor, mappedResident()+maxMapped/2)
			}
		}
	})
	return func() {
		close(done)
		watcher.Wait()
	}
}

func mappedResident() int64 {
	var size, resident, shared int64
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &size, &resident, &shared)
	return shared * int64(os.Getpagesize())
}

// trim leaves the pages in the page cache. It touches only tables that an iterator holds: any other
// may be unmapped meanwhile, and its addresses used for something else.
func trim(db *badger.DB, background *sync.WaitGroup) error {
	txn, before := db.NewTransaction(false), map[uint64]bool{}
	for _, t := range db.Tables() {
		before[t.ID] = true
	}
	holder := txn.NewIterator(badger.IteratorOptions{})
	// Letting go may delete tables, which is slow.
	defer background.Go(func() { _ = guard(func() error { holder.Close(); txn.Discard(); return nil }) })
	held := map[string]bool{}
	for _, t := range db.Tables() {
		held[table.IDToFilename(t.ID)] = before[t.ID]
	}
	return advise(db.Opts().Dir, unix.MADV_DONTNEED, func(name string) bool { return held[name] })
}

// pageOut needs no hold on the tables, since its advice destroys nothing whatever is mapped. But their pages must be read again from the disk.
func pageOut(dir string) {
	_ = advise(dir, unix.MADV_PAGEOUT, func(name string) bool { return strings.HasSuffix(name, ".sst") })
}

// advise gives the kernel advice on the shared mappings of the chosen files in dir.
func advise(dir string, advice uintptr, chosen func(name string) bool) error {
	maps, err := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(maps)) {
		parent, name := filepath.Split(strings.TrimSpace(line))
		var from, to uintptr
		var mode string
		if filepath.Base(parent) == filepath.Base(dir) && chosen(name) {
			if _, err := fmt.Sscanf(line, "%x-%x %s", &from, &to, &mode); err == nil && strings.HasSuffix(mode, "s") {
				// Raw, to keep the processor: after each of hundreds of calls this would queue behind the compactions it must outrun.
				_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, from, to-from, advice)
			}
		}
	}
	return err
}
