package s3

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"archivefs/internal/disk"
)

const (
	held, free = "held", "free"
	// pollTime is the wait between looks at another's lock.
	pollTime = 50 * time.Millisecond
)

// ErrLapsed is wrapped by the error for a change by a writer that can no longer be sure of its lock.
var ErrLapsed = errors.New("the lock on the store has lapsed, so nothing more was written: try again")

// lease is the writers' lock: a key that its holder keeps rewriting. A waiter takes it over once it
// has itself seen no change for the lease time, so hosts need not agree on the clock.
type lease struct {
	fs         *FS
	name, etag string
	// confirmed is when the last write that succeeded was begun.
	confirmed atomic.Pointer[time.Time]
}

func (l *lease) set(state string) error {
	begun := time.Now()
	// The random text gives each write an ETag of its own.
	etag, err := l.fs.put(l.name, section([]byte(state+" "+rand.Text()+"\n")), l.etag)
	if err == nil {
		l.etag = etag
		l.confirmed.Store(&begun)
	}
	return err
}

func (l *lease) acquire() error {
	for since := time.Now(); ; time.Sleep(pollTime) {
		text, etag, err := l.fs.readAll(l.name)
		if err != nil {
			return err
		} else if etag != l.etag {
			l.etag, since = etag, time.Now()
		}
		if !bytes.HasPrefix(text, []byte(held)) || time.Since(since) > l.fs.config.Lease {
			if err := l.set(held); !errors.Is(err, disk.ErrChanged) {
				return err
			}
		}
	}
}

// probe makes two writes that must be refused. An engine that ignores conditions would let writers overwrite each other.
func (l *lease) probe() error {
	for _, etag := range []string{unused, "00000000000000000000000000000000"} {
		if err := (&lease{fs: l.fs, name: l.name, etag: etag}).set(free); err == nil {
			return fmt.Errorf("%s ignores If-Match or If-None-Match on a write, so a store on it cannot be kept write-once: it can only be read", l.fs.config.Endpoint)
		} else if !errors.Is(err, disk.ErrChanged) {
			return err
		}
	}
	return nil
}

// keep renews the lease until stop is closed, and then gives it up.
func (l *lease) keep(stop <-chan struct{}) {
	for {
		select {
		case <-time.After(l.fs.config.Lease / 8):
			_ = l.set(held) // holding tells of a failure, once it matters
		case <-stop:
			_ = l.set(free) // failing costs the next writer a wait
			return
		}
	}
}

// holding refuses a change after half the lease time without a renewal, which leaves the other half for one in flight.
func (f *FS) holding() error {
	if l := f.lease.Load(); l == nil || time.Since(*l.confirmed.Load()) > f.config.Lease/2 {
		return fmt.Errorf("%s: %w", f.Path("."), ErrLapsed)
	}
	return nil
}

// Lock implements disk.FS, for all hosts.
func (f *FS) Lock(name string) (func(), error) {
	f.turn.Lock()
	l := &lease{fs: f, name: name}
	err := l.acquire()
	if err == nil && !f.probed {
		err = l.probe()
		f.probed = err == nil
	}
	if err != nil {
		f.turn.Unlock()
		return nil, err
	}
	f.lease.Store(l)
	var keeper sync.WaitGroup
	stop := make(chan struct{})
	keeper.Go(func() { l.keep(stop) })
	return func() {
		defer f.turn.Unlock()
		f.lease.Store(nil)
		close(stop)
		keeper.Wait()
	}, nil
}

// TryLock implements disk.FS, for the spool.
func (f *FS) TryLock(name string) (func(), error) { return f.spool.TryLock(name) }
