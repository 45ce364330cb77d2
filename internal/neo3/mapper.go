package neo3

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// mapper writes a NEO2's description as NEO3's, by the tables of mapping.go.
type mapper struct {
	*writer
	// bySourceID and byName have the stakeholders' ids, by the NEO2's AgentID and by each name that they bear.
	bySourceID map[string]string
	byName     map[string][]string
	// unlisted has the stakeholders made for agents whom the NEO2 only names.
	unlisted map[unlistedAgent]string
}

type unlistedAgent struct{ role, name string }

func newMapper(w *writer) *mapper {
	return &mapper{writer: w, bySourceID: map[string]string{}, byName: map[string][]string{}, unlisted: map[unlistedAgent]string{}}
}

// selectFrom is xmlscan.All for a path that may be "." or begin with "../".
func selectFrom(el *etree.Element, path string) []*etree.Element {
	above, isAbove := strings.CutPrefix(path, "../")
	switch {
	case el == nil || path == "":
		return nil
	case path == ".":
		return []*etree.Element{el}
	case isAbove:
		return xmlscan.All(el.Parent(), above)
	}
	return xmlscan.All(el, path)
}

// stated returns a field's elements that have a value.
func (f field) stated(source *etree.Element) []*etree.Element {
	return slices.DeleteFunc(selectFrom(source, f.from), func(el *etree.Element) bool { return xmlscan.Content(el) == "" })
}

func statesAny(source *etree.Element, fields []field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return len(f.stated(source)) > 0 })
}

func (m *mapper) mapStakeholders(description *etree.Element) {
	for _, source := range xmlscan.All(description, "AgentCon|CreatorCon|Agent") {
		if !statesAny(source, stakeholderFields) {
			continue
		}
		stakeholder := m.metadata.At("StakeHolder+")
		m.mapFields(source, stakeholder, stakeholderFields)
		id := m.agentID(stakeholder.Element)
		m.bySourceID[xmlscan.Attr(source, "AgentID")] = id
		for _, name := range xmlscan.Values(stakeholder.Element, "OrganizationInfo/OrganizationName", "DepartmentInfo/DepartmentName", "PersonalInfo/PersonName") {
			m.byName[name] = append(m.byName[name], id)
		}
	}
	delete(m.bySourceID, "")
	delete(m.byName, schema.Unknown)
}

func (m *mapper) mapGroups(description *etree.Element) {
	for _, g := range groups {
		if g.only != "" && g.only != m.Level {
			continue
		}
		for _, source := range selectFrom(description, g.from) {
			if statesAny(source, g.fields) {
				m.mapFields(source, m.metadata.At(g.to), g.fields)
			}
		}
	}
}

// mapFields leaves a value that the target has already, so of several for one place the first counts.
func (m *mapper) mapFields(source *etree.Element, target schema.Node, fields []field) {
	for _, f := range fields {
		for _, value := range m.values(source, f) {
			target.Derive(f.to, value)
		}
	}
}

func (m *mapper) values(source *etree.Element, f field) []string {
	switch f.kind {
	case constant:
		return []string{f.word}
	case newRelationID:
		return []string{m.newID("R")}
	case agentName:
		return []string{m.stakeholderFor(xmlscan.First(source, f.from), f.word)}
	}
	var values []string
	for _, el := range f.stated(source) {
		values = append(values, translate(el, f.kind))
	}
	return values
}

// sizeParts matches a number and its unit.
var sizeParts = regexp.MustCompile(`^([0-9][0-9,.]*)\s*(\pL+)$`)

func translate(el *etree.Element, kind fieldKind) string {
	text := xmlscan.Content(el)
	switch kind {
	case dateTime:
		return asDateTime(text)
	case electronicWord:
		return cmp.Or(neo.Electronic(text), text)
	case quantity:
		return sizeParts.ReplaceAllString(text, "$1")
	case unit:
		if !sizeParts.MatchString(text) {
			return schema.Unknown
		}
		return sizeParts.ReplaceAllString(text, "$2")
	case handoverText:
		return describeHandover(el)
	}
	return text
}

// asDateTime spells a whole date as xs:dateTime. Any other text gives the date that is not known.
func asDateTime(text string) string {
	row := Table.Element("EventDateTime")
	if row.CheckValue(text).IsZero() {
		return text
	}
	return row.FormatTime(record.ParseTime(text))
}

func describeHandover(transition *etree.Element) string {
	var lines []string
	for _, line := range handoverLines {
		value := xmlscan.Value(transition, line.from)
		if value != "" {
			lines = append(lines, line.label+record.OneLine(value))
		}
	}
	return cmp.Or(strings.Join(lines, "\n"), schema.Unknown)
}

// stakeholderFor returns the id of the agent that an element names. That is the one its AgentCon attribute refers to,
// or the only one of that name, or else a new stakeholder in the given role. el may be nil.
func (m *mapper) stakeholderFor(el *etree.Element, role string) string {
	name := cmp.Or(xmlscan.Content(el), schema.Unknown)
	// Some systems put the id in the text.
	id := cmp.Or(m.bySourceID[xmlscan.Attr(el, "AgentCon")], m.bySourceID[name])
	if id != "" {
		return id
	}
	if len(m.byName[name]) == 1 {
		return m.byName[name][0]
	}
	key := unlistedAgent{role, name}
	if m.unlisted[key] == "" {
		stakeholder := m.metadata.At("StakeHolder+")
		stakeholder.Set("StakeHolderType", role)
		// The name may be a person's or an office's, so it is no PersonName.
		stakeholder.Set("PersonalInfo/AgentName", name)
		m.unlisted[key] = m.agentID(stakeholder.Element)
	}
	return m.unlisted[key]
}
