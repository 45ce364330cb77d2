package record

import "archivefs/internal/lang"

// Reason is a finding as a part of another message, and so without its advice.
type Reason Finding

// In implements lang.Translatable.
func (r Reason) In(l lang.Language) string {
	if l == lang.English {
		return r.Message
	}
	return Finding(r).problem().In(l) + " (" + r.Message + ")"
}

func (r Reason) String() string { return r.Message }
