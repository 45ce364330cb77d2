package doctor

import (
	"cmp"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/lang"
)

// longestLag lets disks be rotated weekly without a warning.
const longestLag = 8 * 24 * time.Hour

// DescribeReplica names a replica, and says how far it is from the store.
func DescribeReplica(r index.Replica) lang.Phrase {
	name := r.Location
	if r.ID != "" {
		name += " (" + r.ID + ")"
	}
	state := lang.Phrasef("%s is up to date", name)
	if r.Behind > 0 {
		state = lang.Phrasef("%s is %s behind, since %s", name, lang.Count(r.Behind, "change"), r.BehindSince)
	}
	if r.Ahead > 0 {
		return lang.Phrasef("%s, and has %s that this store lacks", state, lang.Count(r.Ahead, "change"))
	}
	return state
}

// replicas goes by the store's own log, so a replica's disk may be away.
func replicas(known []index.Replica, now time.Time) (checks []Check) {
	for _, r := range known {
		c := passed(replicaCheck, DescribeReplica(r))
		switch {
		case r.Ahead > 0:
			c.Status, c.Fix = Warning, advice.FixReplicateBack
		case r.Behind > 0 && now.Sub(r.BehindSince) > longestLag:
			c.Status, c.Fix = Warning, advice.FixReplicate.With(cmp.Or(r.ID, "DEST"))
		}
		checks = append(checks, c)
	}
	return checks
}
