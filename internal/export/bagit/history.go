package bagit

import (
	"archivefs/internal/archive"
	"archivefs/internal/handout"
	"archivefs/internal/store"
)

// history is what premis.xml says of a package besides its files.
type history struct {
	title  string
	events []*store.Event
}

// histories returns one for each selection, by the package's id.
func histories(a *archive.Archive, selections []*handout.Selection) (map[string]*history, error) {
	all := map[string]*history{}
	var inFull []string
	for _, s := range selections {
		p := s.Package
		switch {
		case s.RedactedOnly:
			all[p.ID] = &history{}
		case s.Request.Public || !s.IsWhole():
			all[p.ID] = &history{title: p.Card.Title, events: bareEvents(s)}
		default:
			all[p.ID] = &history{title: p.Card.Title}
			inFull = append(inFull, p.ID)
		}
	}
	if len(inFull) == 0 {
		return all, nil
	}
	for e, err := range a.Events(inFull...) {
		if err != nil {
			return nil, err
		}
		all[e.ID].events = append(all[e.ID].events, e)
	}
	return all, nil
}

// bareEvents returns the events as a public summary.html has them. Details and findings may name other documents and
// other requesters, and the log's own numbers tell how much the store holds.
func bareEvents(s *handout.Selection) []*store.Event {
	var events []*store.Event
	for _, e := range s.Package.Events() {
		events = append(events, &store.Event{Origin: s.Package.ID, Seq: uint64(len(events) + 1), Time: e.Time, Type: e.Type, Outcome: e.Outcome})
	}
	return events
}
