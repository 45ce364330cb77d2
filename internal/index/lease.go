package index

import (
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"archivefs/internal/lang"
)

const (
	heartbeat = time.Second
	// stallTime is how long a holder may show no heartbeat, as when it is suspended, before others stop waiting.
	stallTime = 5 * time.Second
	pollTime  = 2 * time.Millisecond
)

// lease is a process's turn with an index folder. A process that wants a turn holds the
// queue lock while it waits for the main one, which is how the holder learns of it.
type lease struct {
	lock, queue *flock.Flock
	stop        chan struct{}
}

func acquireLease(dir string) (*lease, error) {
	// The catalogue has the titles of closed records too.
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	flags := flock.SetFlag(os.O_CREATE | os.O_RDWR)
	l := &lease{lock: flock.New(filepath.Join(dir, "lock"), flags), queue: flock.New(filepath.Join(dir, "queue"), flags), stop: make(chan struct{})}
	if err := l.await(l.queue); err != nil {
		return nil, err
	}
	defer func() { _ = l.queue.Unlock() }()
	if err := l.await(l.lock); err != nil {
		return nil, err
	}
	go l.beat()
	return l, nil
}

// await takes a lock, for as long as the lease's holders show signs of life.
func (l *lease) await(lock *flock.Flock) error {
	var seen time.Time
	for alive := time.Now(); time.Since(alive) < stallTime; time.Sleep(pollTime) {
		if locked, err := lock.TryLock(); locked || err != nil {
			return err
		}
		if info, err := os.Stat(l.lock.Path()); err == nil && !info.ModTime().Equal(seen) {
			seen, alive = info.ModTime(), time.Now()
		}
	}
	return lang.Errorf("another process holds it and has stopped responding")
}

func (l *lease) beat() {
	for {
		now := time.Now()
		_ = os.Chtimes(l.lock.Path(), now, now) // at worst, others build an index in memory
		select {
		case <-l.stop:
			return
		case <-time.After(heartbeat):
		}
	}
}

// wanted reports whether another process is waiting.
func (l *lease) wanted() bool {
	free, err := l.queue.TryLock()
	_ = l.queue.Unlock()
	return !free || err != nil
}

func (l *lease) release() {
	close(l.stop)
	_ = l.lock.Unlock()
}
