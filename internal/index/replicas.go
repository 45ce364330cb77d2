package index

import (
	"slices"
	"time"

	"archivefs/internal/store"
)

// Replica is a replica as the store's own log knows it. Its Behind includes the changes since it was replicated to.
type Replica struct {
	store.Replica
	Replicated time.Time `json:"replicated"`
	// BehindSince is when it last had everything. It is zero if it still has.
	BehindSince time.Time `json:"behindSince,omitzero"`
}

// trackReplicas notes a replication, or a change that every replica now lacks.
func (c *Catalogue) trackReplicas(e *store.Event) {
	to := e.ReplicatedTo()
	switch {
	case to != nil:
		c.putReplica(*to, e.Time)
	case e.IsChange():
		c.state.LoggedChanges++
		for i := range c.state.Replicas {
			r := &c.state.Replicas[i]
			if r.Behind == 0 {
				r.BehindSince = e.Time
			}
			r.Behind++
		}
	default:
		return
	}
	c.txn.pending++
}

func (c *Catalogue) putReplica(to store.Replica, when time.Time) {
	now := Replica{Replica: to, Replicated: when}
	if to.Behind > 0 {
		now.BehindSince = when
	}
	at := slices.IndexFunc(c.state.Replicas, func(r Replica) bool { return r.Is(to) })
	if at >= 0 {
		before := c.state.Replicas[at]
		if to.Behind > 0 && before.Behind > 0 {
			now.BehindSince = before.BehindSince
		}
		c.state.Replicas = slices.Delete(c.state.Replicas, at, at+1)
	}
	if !to.Retired {
		c.state.Replicas = append(c.state.Replicas, now)
	}
}
