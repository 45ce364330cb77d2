package browse

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/record"
)

// maxNearest is how many ids are offered, and maxWeighed how many are looked at in each of two ways.
const maxNearest, maxWeighed = 3, 1000

// Nearest returns the ids that someone may have meant by one that the store lacks: those that
// are spelled almost alike, or else the few packages that a search for it finds.
func Nearest(a *archive.Archive, wrong string) []string {
	wrong = record.BaseName(norm.NFC.String(wrong)) // it may be a path in the mount
	// Ids are in order, so a slip near the end is among those with the longest beginning in common.
	var ids []string
	for n := min(len(wrong), 255); n >= 0 && ids == nil; n-- {
		ids, _ = a.IDs(wrong[:n], maxWeighed)
	}
	for _, word := range Words(wrong) {
		few, _ := a.FewCandidates(word, maxWeighed)
		ids = append(ids, few...)
	}
	const slips = 2
	distance := func(id string) int { return levenshtein.ComputeDistance(strings.ToLower(id), strings.ToLower(wrong)) }
	ids = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id string) bool { return distance(id) > slips })
	if len(ids) > 0 {
		best := distance(slices.MinFunc(ids, func(a, b string) int { return distance(a) - distance(b) }))
		ids = slices.DeleteFunc(ids, func(id string) bool { return distance(id) > best })
		return ids[:min(len(ids), maxNearest)]
	}
	for p, err := range Search(a, access.Owner, wrong) {
		if err != nil || len(ids) == maxNearest {
			return nil
		}
		ids = append(ids, p.ID)
	}
	return ids
}
