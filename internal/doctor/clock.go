package doctor

import (
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// clock warns of a check that is dated in the future. It says nothing if there is none.
func clock(a *archive.Archive, v *index.Overview) []Check {
	now := a.Now()
	warning := func(what lang.Phrase, checked time.Time) []Check {
		message := lang.Phrasef("the last check of %s is dated %s, in the future: the clock was wrong then, or is now", what, checked)
		return []Check{{clockCheck, Warning, message, advice.FixClock}}
	}
	for _, depth := range []store.Depth{store.Full, store.Quick} {
		objects, err := a.LongestUnchecked(depth, index.FuturePlace(now), 1)
		if err != nil {
			return []Check{{clockCheck, Failed, lang.Phrasef("%v", err), advice.FixReindex}}
		}
		if len(objects) > 0 {
			return warning(lang.Verbatim(objects[0].ID), objects[0].LastCheck(depth))
		}
	}
	if index.IsFuture(v.StoreChecked, now) {
		return warning(lang.Phrasef("the log"), v.StoreChecked)
	}
	return nil
}
