package history

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Reason is an event that a revision added to the management history (AM131).
type Reason struct {
	Type        string    `json:"type"`
	Description string    `json:"description"`
	Agent       string    `json:"agent,omitempty"`
	Time        time.Time `json:"time,omitzero"`
}

// eventKey knows an event again after a conversion, which may drop its type and spells its agent otherwise.
type eventKey struct {
	description string
	time        int64
}

func keyOf(event *etree.Element) eventKey {
	return eventKey{xmlscan.Value(event, "EventDescription"), timeOf(event).Unix()}
}

func timeOf(event *etree.Element) time.Time {
	return record.ParseTime(xmlscan.Value(event, "EventDateTime"))
}

// addedEvents returns the management events that a revision has and the one before lacks.
func addedEvents(before, after *state) []*etree.Element {
	events := after.described("ManagementHistoryCon")
	if before.metadata == nil {
		return ownEvent(after, events)
	}
	earlier := map[eventKey]int{}
	for _, event := range before.described("ManagementHistoryCon") {
		earlier[keyOf(event)]++
	}
	handovers := len(before.described("TransitionCon"))
	var added []*etree.Element
	for _, event := range events {
		// A conversion makes an event of each handover that the NEO2 had.
		if handovers > 0 && xmlscan.Value(event, "EventType") == "인수인계" {
			handovers--
			continue
		}
		key := keyOf(event)
		earlier[key]--
		if earlier[key] < 0 {
			added = append(added, event)
		}
	}
	return added
}

// ownEvent goes by one revision alone: its last event is its own if that has the time at which it was made.
func ownEvent(s *state, events []*etree.Element) []*etree.Element {
	if len(events) == 0 {
		return nil
	}
	last := events[len(events)-1]
	created := s.created()
	if created.IsZero() || !created.Equal(timeOf(last)) {
		return nil
	}
	return []*etree.Element{last}
}

func reasonsOf(s *state, events []*etree.Element) []Reason {
	var reasons []Reason
	for _, event := range events {
		agent := cmp.Or(nameOf(s.agentOf(event)), xmlscan.Value(event, "EventAgent|EventAgentIDRef"))
		reasons = append(reasons, Reason{
			Type: xmlscan.Value(event, "EventType"), Description: xmlscan.Value(event, "EventDescription"), Agent: agent, Time: timeOf(event),
		})
	}
	return reasons
}

// agentOf returns the stakeholder that a NEO3's event refers to, or nil.
func (s *state) agentOf(event *etree.Element) *etree.Element {
	id := xmlscan.Value(event, "EventAgentIDRef")
	if id == "" {
		return nil
	}
	for _, el := range s.described("StakeHolder") {
		if xmlscan.Attr(el, "AgentID") == id {
			return el
		}
	}
	return nil
}

// StakeholderNames returns the names of a NEO3's stakeholders, by the ids with which its histories refer to them.
func StakeholderNames(metadata *etree.Element) map[string]string {
	names := map[string]string{}
	for _, el := range xmlscan.All(Content(metadata), "RecordMetadata|FileMetadata/StakeHolder") {
		names[xmlscan.Attr(el, "AgentID")] = nameOf(el)
	}
	delete(names, "")
	return names
}

func nameOf(stakeholder *etree.Element) string {
	var names []string
	for _, path := range []string{"OrganizationInfo/OrganizationName", "DepartmentInfo/DepartmentName", "PersonalInfo/PersonName|PersonalName|AgentName"} {
		names = append(names, xmlscan.Values(stakeholder, path)...)
	}
	return strings.Join(slices.Compact(names), " ")
}
