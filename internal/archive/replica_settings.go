package archive

import (
	"time"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// setting names something that a later event replaces: one trusted item, one binding, or with its zero value the terms.
type setting struct {
	fingerprint string
	// binding has only its key and its agency.
	binding store.Binding
}

// settings have a log's last event on each setting.
type settings map[setting]*store.Event

// keyOf returns the setting that an event changes, and false if there is none.
func keyOf(e *store.Event) (setting, bool) {
	switch {
	case e.Trust != nil:
		return setting{fingerprint: e.Trust.Fingerprint}, true
	case e.Binding != nil:
		return bindingKey(*e.Binding), true
	}
	return setting{}, e.Terms != nil
}

func bindingKey(b store.Binding) setting {
	return setting{binding: store.Binding{Key: b.Key, Agency: record.Squeeze(b.Agency)}}
}

func (s settings) add(e *store.Event) {
	key, changes := keyOf(e)
	if changes {
		s[key] = e
	}
}

// removes reports whether an event on a setting takes it away.
func removes(e *store.Event) bool {
	return e.Trust != nil && e.Trust.Removed || e.Binding != nil && e.Binding.Removed
}

// agree reports whether two events, of which either may be nil, leave their setting the same.
func agree(a, b *store.Event) bool {
	hasA, hasB := a != nil && !removes(a), b != nil && !removes(b)
	if hasA && hasB && a.Terms != nil {
		return *a.Terms == *b.Terms
	}
	return hasA == hasB
}

// overtakes reports whether another store undid e after it was made. Only clocks can tell that,
// so a removal is never held back by it, and an event that is dated in the future does not count.
func overtakes(other, e *store.Event, now time.Time) bool {
	return other != nil && !removes(e) && other.Time.After(e.Time) && !other.Time.After(now)
}
