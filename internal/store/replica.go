package store

import "regexp"

// Replica is what a store's log says of another store that it was replicated to.
type Replica struct {
	// ID is the replica's own. Release 0.1.0 did not record it.
	ID string `json:"id,omitempty"`
	// Location is its folder, or the URL of its bucket, which never has the keys.
	Location string `json:"location"`
	// Behind counts the changes that it lacks.
	Behind int `json:"behind"`
	// Ahead counts the changes that it has, and that this store lacks.
	Ahead int `json:"ahead,omitempty"`
	// Retired is set when it is no longer kept.
	Retired bool `json:"retired,omitempty"`
}

// Is reports whether both are the same store in the same place. Rotated disks share a place, and file copies an id.
func (r Replica) Is(other Replica) bool { return r.ID == other.ID && r.Location == other.Location }

// copiedPattern matches the detail that was all that release 0.1.0 logged in the source.
var copiedPattern = regexp.MustCompile(`(?s)^[0-9]+ copied to (.+)$`)

// ReplicatedTo returns the replica that the event is about, or nil.
func (e *Event) ReplicatedTo() *Replica {
	if e.Type != TypeReplication || e.ID != "" {
		return nil
	}
	if e.Replica != nil {
		return e.Replica
	}
	match := copiedPattern.FindStringSubmatch(e.Detail)
	if match == nil {
		return nil
	}
	return &Replica{Location: match[1]}
}

// IsChange reports whether the event gives the store something that replication carries.
func (e *Event) IsChange() bool {
	admits := e.ObjectSummary != nil && e.Type != TypeRecovery
	return admits || e.Listing != nil || e.Decision != nil || e.Disposal != nil && e.Type == TypeDeaccession ||
		e.Trust != nil || e.Binding != nil || e.Terms != nil
}
