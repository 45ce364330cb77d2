package history

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/archive"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Kind is what a change is to.
type Kind string

// The kinds of change.
const (
	OfFormat   Kind = "format"
	OfValue    Kind = "value"
	OfDocument Kind = "document"
)

// Change is something that a revision has added, removed or altered. A document is its name and the start of its digest.
type Change struct {
	Kind Kind `json:"kind"`
	Term
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
}

// value is a labelled text. Two are the same if their keys are.
type value struct {
	key  string
	term Term
	text string
}

// changesBetween may return more than maxChanges. events are those that the later revision added.
func changesBetween(before, after *state, events []*etree.Element) []Change {
	var changes []Change
	switch {
	case before.format == "" || after.format == "":
		return nil
	case before.format != after.format:
		// The formats have different elements, so only the description that is common to all can be compared.
		from, to := strings.ToUpper(string(before.format)), strings.ToUpper(string(after.format))
		changes = []Change{{Kind: OfFormat, Term: Term{"장기보존포맷", "Format"}, From: from, To: to}}
		changes = append(changes, difference(OfValue, summaryValues(&before.summary), summaryValues(&after.summary))...)
	case before.metadata != nil && after.metadata != nil:
		changes = difference(OfValue, before.values(nil), after.values(newAgents(before, after, events)))
	}
	return append(changes, documentChanges(before, after)...)
}

// newAgents returns the stakeholders that a NEO3's revision added only to name in its events. Its reasons give them.
func newAgents(before, after *state, events []*etree.Element) []*etree.Element {
	var agents []*etree.Element
	for _, event := range events[:min(len(events), maxChanges)] {
		agent := after.agentOf(event)
		// One with an organisation may be read as the record's producer, which is a change.
		if agent != nil && before.agentOf(event) == nil && xmlscan.First(agent, "OrganizationInfo") == nil {
			agents = append(agents, agent)
		}
	}
	return agents
}

// values returns those of the description, less the given elements. The history and the documents are compared apart.
func (s *state) values(omit []*etree.Element) []value {
	labels := archive.Labels(s.format)
	var values []value
	var add func(el *etree.Element, path string)
	add = func(el *etree.Element, path string) {
		children := el.ChildElements()
		for _, child := range children {
			add(child, el.Tag+"/"+child.Tag)
		}
		if len(children) > 0 {
			return
		}
		text := xmlscan.Content(el)
		if text != "" {
			values = append(values, value{path + "=" + text, TermOf(el, labels), text})
		}
	}
	for _, el := range xmlscan.All(Content(s.metadata), "RecordMetadata|FileMetadata|SubFileCon|ExtraMetadata") {
		for _, child := range el.ChildElements() {
			if child.Tag != "ManagementHistoryCon" && child.Tag != "UseHistoryCon" && !slices.Contains(omit, child) {
				add(child, child.Tag)
			}
		}
	}
	return values
}

// summaryValues returns the values that a conversion carries over.
func summaryValues(s *record.Summary) []value {
	var values []value
	add := func(korean, english string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				values = append(values, value{english + "=" + text, Term{korean, english}, text})
			}
		}
	}
	add("제목", "Title", s.Title)
	add("기술정보", "Description", s.Description)
	add("생산기관", "Agency", s.Agency)
	add("기관코드", "Agency code", s.AgencyCode)
	add("부서명", "Section", s.Section)
	add("행위자", "People", s.People...)
	add("기록물계열", "Series", s.SeriesID)
	add("기록물철식별자", "File", s.FileID)
	add("기록물철", "File title", s.FileTitle)
	add("기록물건식별자", "Record", s.RecordID)
	if !s.Created.IsZero() {
		add("생산일시", "Created", s.Dates().Created.String())
	}
	add("기록물유형", "Type", s.Kind)
	add("키워드", "Keywords", s.Keywords...)
	add("보존기간", "Retention", s.Retention)
	add("공개여부", "Disclosure", s.Disclosure)
	add("공개제한부분", "Restricted part", s.RestrictedPart)
	add("보안분류", "Security", s.Security)
	add("열람범위", "Viewing scope", s.ViewingScope)
	return values
}

// difference pairs each value that has gone with a new one under the same label.
func difference(kind Kind, before, after []value) []Change {
	var changes []Change
	surplus := map[string]int{}
	for _, v := range before {
		surplus[v.key]++
	}
	for _, v := range after {
		surplus[v.key]--
		if surplus[v.key] < 0 && len(changes) <= maxChanges {
			changes = append(changes, Change{Kind: kind, Term: v.term, To: v.text})
		}
	}
	for _, v := range before {
		surplus[v.key]--
		if surplus[v.key] < 0 {
			continue
		}
		i := slices.IndexFunc(changes, func(c Change) bool { return c.Term == v.term && c.From == "" })
		if i >= 0 {
			changes[i].From = v.text
		} else if len(changes) <= maxChanges {
			changes = append(changes, Change{Kind: kind, Term: v.term, From: v.text})
		}
	}
	return changes
}
