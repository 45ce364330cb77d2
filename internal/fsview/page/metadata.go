package page

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/history"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/webpage"
)

// Value is a labelled text. A heading has none, and Depth says how far it is indented.
type Value struct {
	Label webpage.Label
	Text  string
	Depth int
}

func (r Revision) label(el *etree.Element) webpage.Label {
	return webpage.Label(history.TermOf(el, r.Labels))
}

// Values returns all the description in the metadata, in order.
func (r Revision) Values() []Value {
	if r.Metadata == nil {
		return nil
	}
	return r.values(history.Content(r.Metadata), 0, history.StakeholderNames(r.Metadata))
}

// values shows a reference to one of the stakeholders, whose names are given by id, as that name.
func (r Revision) values(parent *etree.Element, depth int, stakeholders map[string]string) (values []Value) {
	const deepest = 8
	for _, el := range parent.ChildElements() {
		value := Value{Label: r.label(el), Depth: min(depth, deepest)}
		if len(el.ChildElements()) == 0 {
			value.Text = xmlscan.Content(el)
		}
		if strings.HasSuffix(el.Tag, "AgentIDRef") {
			value.Text = cmp.Or(stakeholders[value.Text], value.Text)
		}
		if inner := r.values(el, depth+1, stakeholders); value.Text != "" || inner != nil {
			values = append(append(values, value), inner...)
		}
	}
	return values
}

// Happening is an entry of the history that the package itself keeps.
type Happening struct {
	Label  webpage.Label
	When   string
	Values []Value
}

// History returns the package's own management, transfer, preservation and use events.
func (r Revision) History() (happenings []Happening) {
	if r.Metadata == nil {
		return nil
	}
	stakeholders := history.StakeholderNames(r.Metadata)
	for _, el := range xmlscan.All(xmlscan.First(history.Content(r.Metadata), "RecordMetadata|FileMetadata"),
		"TransitionCon|ManagementHistoryCon|UseHistoryCon|PreservationHistoryCon", "PreservationHistoryCon/ActionCon") {
		when := xmlscan.First(el, "EventDateTime|TransitionDateTime|UseDateTime|ActionDateTime|PreservationActionDate")
		if when != nil {
			rest := slices.DeleteFunc(r.values(el, 0, stakeholders), func(v Value) bool { return v.Label == r.label(when) })
			happenings = append(happenings, Happening{r.label(el), formatDate(record.ParseDate(xmlscan.Content(when))), rest})
		}
	}
	slices.SortStableFunc(happenings, func(a, b Happening) int { return strings.Compare(a.When, b.When) })
	return happenings
}

// rowsOf writes values as a table's rows. They are most of a page, and the template takes many times as long over each.
func rowsOf(values []Value) template.HTML {
	const usualRow = 128
	var rows strings.Builder
	rows.Grow(usualRow * len(values))
	for _, v := range values {
		rows.WriteString("\n" + `<tr><th scope="row"`)
		if v.Depth > 0 {
			fmt.Fprintf(&rows, ` style="padding-left: %dem"`, v.Depth)
		}
		rows.WriteString(">" + string(v.Label.HTML()) + `</th><td class="text">` + template.HTMLEscapeString(v.Text) + "</td></tr>")
	}
	return template.HTML(rows.String()) //nolint:gosec // Each text in it is escaped above.
}
