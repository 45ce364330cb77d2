package s3

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

const (
	held, free = "held", "free"
	// pollTime is the wait between looks at another's lock.
	pollTime = 50 * time.Millisecond
)

// ErrLapsed is wrapped by the error for a change by a writer that can no longer be sure of its lock.
var ErrLapsed = lang.Errorf("the lock on the store has lapsed, so nothing more was written: try again")

// lease is the writers' lock: a key that its holder keeps rewriting. A waiter takes it over once it
// has itself seen no change for the lease time, so hosts need not agree on the clock.
type lease struct {
	fs   *FS
	name string
	// holder is in every write, so that one whose answer was lost is known again.
	holder string
	// confirmed is when the last write that succeeded was begun.
	confirmed atomic.Pointer[time.Time]

	// mu guards the rest once the lease is acquired.
	mu   sync.Mutex
	etag string
	// ended is set once the lease has been given up, or taken over.
	ended bool
}

// text has a random part, which gives each write an ETag of its own.
func (l *lease) text(state string) []byte {
	return []byte(state + " " + l.holder + " " + rand.Text() + "\n")
}

func (l *lease) set(state string) error {
	begun := time.Now()
	etag, err := l.fs.put(l.name, section(l.text(state)), l.etag)
	if err == nil {
		l.etag = etag
		l.confirmed.Store(&begun)
	}
	return err
}

// rewrite is set for the holder. It soon gives up waiting for an answer, so that there is time for another try.
func (l *lease) rewrite(state string) {
	for try := 0; try < attempts && !l.ended; try++ {
		begun := time.Now()
		text := l.text(state)
		ctx, done := context.WithTimeout(context.Background(), l.fs.config.Lease/4)
		etag, err := l.fs.putWhole(ctx, l.name, section(text), l.etag)
		done()
		stored := text
		if failedCondition(err) {
			stored, etag, err = l.fs.readAll(l.name)
		}
		if err != nil {
			return
		}
		l.ended = !bytes.Contains(stored, []byte(l.holder))
		l.etag = etag
		if bytes.Equal(stored, text) {
			l.confirmed.Store(&begun)
			return
		}
	}
}

// renew rewrites the lease unless it is younger than age, and reports whether it then is.
func (l *lease) renew(age time.Duration) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.age() >= age {
		l.rewrite(held)
	}
	return l.age() < age
}

func (l *lease) age() time.Duration { return time.Since(*l.confirmed.Load()) }

// release may fail, which costs the next writer a wait.
func (l *lease) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.rewrite(free)
	l.ended = true
}

func (l *lease) acquire() error {
	for since := time.Now(); ; time.Sleep(pollTime) {
		text, etag, err := l.look()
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

// look reads the lock. One with a bad sector counts as held, so it is taken over if it does not change.
func (l *lease) look() (text []byte, etag string, err error) {
	text, etag, err = l.fs.readAll(l.name)
	if !errors.Is(err, syscall.EIO) {
		return text, etag, err
	}
	e, err := l.fs.stat(l.name)
	return []byte(held), e.etag, err
}

// probe makes two writes that must be refused. An engine that ignores conditions would let writers overwrite each other.
func (l *lease) probe() error {
	for _, etag := range []string{unused, "00000000000000000000000000000000"} {
		if err := (&lease{fs: l.fs, name: l.name, etag: etag}).set(free); err == nil {
			return lang.Errorf("%s ignores If-Match or If-None-Match on a write, so a store on it cannot be kept write-once: it can only be read", l.fs.config.Endpoint)
		} else if !errors.Is(err, disk.ErrChanged) {
			return err
		}
	}
	return nil
}

// keep renews the lease until stop is closed, and then gives it up.
func (l *lease) keep(stop <-chan struct{}) {
	interval := l.fs.config.Lease / 8
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			l.renew(interval / 2) // holding tells of a failure, once it matters
		case <-stop:
			l.release()
			return
		}
	}
}

// holding allows a change for half the lease time after a renewal, which leaves the other half for one in flight.
// After that it needs a new renewal, whose condition shows that nobody has taken the lock in between.
func (f *FS) holding() error {
	l := f.lease.Load()
	limit := f.config.Lease / 2
	if l != nil && (l.age() < limit || l.renew(limit)) {
		return nil
	}
	return fmt.Errorf("%s: %w", f.Path("."), ErrLapsed)
}

// Lock implements disk.FS, for all hosts.
func (f *FS) Lock(name string) (func(), error) {
	f.turn.Lock()
	l := &lease{fs: f, name: name, holder: rand.Text()}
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
