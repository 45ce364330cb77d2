package monitor

import (
	"cmp"
	"sync"

	"archivefs/internal/fixity"
	"archivefs/internal/store"
)

// Alerter runs a command once for each item that turns bad, however often it is then found so. It is safe for concurrent use.
type Alerter struct {
	// Command is given to Alert. If it is empty, the alerter only tells what is news.
	Command string
	Store   string
	// Warn is told when the command fails.
	Warn func(error)

	mu sync.Mutex
	// told has the last bad news of each object.
	told map[string]store.Outcome
	// running lets one command run at a time. None runs under mu, for it may read the mount.
	running sync.Mutex
	pending sync.WaitGroup
}

// Tell reports whether a verdict differs from the last one on its item. For bad news it starts the command.
func (a *Alerter) Tell(v fixity.Verdict) (news bool) {
	if !a.note(v) {
		return false
	}
	if a.Command != "" && v.Status.Bad() {
		a.pending.Go(func() {
			a.running.Lock()
			defer a.running.Unlock()
			if err := Alert(a.Command, a.Store, v); err != nil {
				a.Warn(err)
			}
		})
	}
	return true
}

func (a *Alerter) note(v fixity.Verdict) (news bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	news = v.Status != cmp.Or(a.told[v.Object], store.OK)
	if a.told == nil {
		a.told = map[string]store.Outcome{}
	}
	a.told[v.Object] = v.Status
	if v.Status == store.OK || v.Status == fixity.Repaired {
		delete(a.told, v.Object)
	}
	return news
}

// Wait returns once every command that was started has ended.
func (a *Alerter) Wait() { a.pending.Wait() }
