package doctor

import (
	"cmp"
	"fmt"
	"time"

	"github.com/dustin/go-humanize/english"

	"archivefs/internal/advice"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// longestLag lets disks be rotated weekly without a warning.
const longestLag = 8 * 24 * time.Hour

// DescribeReplica names a replica, and says how far it is from the store.
func DescribeReplica(r index.Replica) string {
	text := r.Location
	if r.ID != "" {
		text += " (" + r.ID + ")"
	}
	if r.Behind == 0 {
		text += " is up to date"
	} else {
		text += fmt.Sprintf(" is %s behind, since %s", english.Plural(r.Behind, "change", ""), record.FormatUTC(r.BehindSince))
	}
	if r.Ahead > 0 {
		text += fmt.Sprintf(", and has %s that this store lacks", english.Plural(r.Ahead, "change", ""))
	}
	return text
}

// replicas goes by the store's own log, so a replica's disk may be away.
func replicas(known []index.Replica, now time.Time) (checks []Check) {
	for _, r := range known {
		c := passed("replica", DescribeReplica(r))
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
