package index

import "time"

// clockSkew is how far the clocks of the hosts that share a store may differ.
const clockSkew = 5 * time.Minute

// IsFuture reports whether a check's time can only have come from a wrong clock, then or now.
func IsFuture(checked, now time.Time) bool { return checked.After(now.Add(clockSkew)) }

// FuturePlace returns what comes just before the Place of every object whose check IsFuture.
func FuturePlace(now time.Time) string { return placeOf(now.Add(clockSkew + time.Millisecond)) }
