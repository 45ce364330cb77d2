package index

import (
	"math"
	"slices"
	"strings"

	"archivefs/internal/store"
)

// conflictMark joins an id and the start of an object's key, to make the id of a package kept beside another.
const conflictMark = "+"

// Place finds the id for an object whose package names the id base: base itself if that is free or
// holds revisions of the same package, or else the id of a conflicting package that it is a revision of.
// Failing both it returns a new id beside base, and true. pending are objects about to be logged.
func (c *Catalogue) Place(base, key string, h store.ObjectSummary, pending []Object) (id string, conflict bool) {
	ids := append([]string{base}, c.IDs(base+conflictMark, "", math.MaxInt)...)
	for _, o := range pending {
		if strings.HasPrefix(o.ID, base+conflictMark) {
			ids = append(ids, o.ID)
		}
	}
	for _, id := range ids {
		members := slices.DeleteFunc(slices.Clone(pending), func(o Object) bool { return o.ID != id })
		p := c.packageAlone(id)
		if p != nil {
			members = append(members, p.Objects...)
		}
		if !slices.ContainsFunc(members, func(o Object) bool { return !related(o.ObjectSummary, h) }) {
			return id, false
		}
	}
	return base + conflictMark + key[:8], true
}

// related reports whether one object is a revision of the other, or the same package with more of its external documents.
func related(a, b store.ObjectSummary) bool {
	n := min(len(a.Lineage), len(b.Lineage))
	return a.Digest == b.Digest || len(a.Lineage) != len(b.Lineage) && slices.Equal(a.Lineage[:n], b.Lineage[:n])
}
