package doctor

import (
	"fmt"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// clock warns of a check that is dated in the future. It says nothing if there is none.
func clock(a *archive.Archive, v *index.Overview) []Check {
	now := a.Now()
	warning := func(what string, checked time.Time) []Check {
		message := fmt.Sprintf("the last check of %s is dated %s, in the future: the clock was wrong then, or is now", what, record.FormatUTC(checked))
		return []Check{{"clock", Warning, message, advice.FixClock}}
	}
	for _, depth := range []store.Depth{store.Full, store.Quick} {
		objects, err := a.LongestUnchecked(depth, index.FuturePlace(now), 1)
		if err != nil {
			return []Check{{"clock", Failed, err.Error(), advice.FixReindex}}
		}
		if len(objects) > 0 {
			return warning(objects[0].ID, objects[0].LastCheck(depth))
		}
	}
	if index.IsFuture(v.StoreChecked, now) {
		return warning("the log", v.StoreChecked)
	}
	return nil
}
