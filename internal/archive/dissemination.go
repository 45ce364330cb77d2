package archive

import (
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// Handout is a package that has been handed out.
type Handout struct {
	ID string
	// What is its form in words, such as "a BagIt bag".
	What string
	store.Dissemination
}

// detail has the requester before the purpose, since the catalogue keeps only the start of a long one.
func (h *Handout) detail() string {
	detail := h.What
	if h.Public {
		detail += "; public"
	}
	if h.Requester != "" {
		detail += "; requester: " + h.Requester
	}
	if h.Purpose != "" {
		detail += "; purpose: " + h.Purpose
	}
	return detail
}

// RecordDissemination logs that packages have been handed out. If the store cannot be written, it warns of that.
func (a *Archive) RecordDissemination(handouts ...Handout) {
	var events []store.Event
	for _, h := range handouts {
		events = append(events, store.Event{
			Type: store.TypeDissemination, Outcome: store.Success, ID: h.ID, Detail: h.detail(), Dissemination: &h.Dissemination,
		})
	}
	if _, err := a.Record(events...); err != nil {
		a.Warn(lang.Errorf("what was handed out is not logged: %w", err))
	}
}
