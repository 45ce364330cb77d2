package page

import (
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// maxChanges bounds the changes that are listed for one revision.
const maxChanges = 50

// Value is a labelled text. A heading has none, and Depth says how far it is indented.
type Value struct {
	Term
	Text  string
	Depth int
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z0-9])`)

func (r Revision) term(el *etree.Element) Term {
	return Term{r.Labels(el.Tag), wordStart.ReplaceAllString(strings.TrimSuffix(el.Tag, "Con"), "$1 $2")}
}

// content returns the Record or File, without the wrappers of a revision. An AIP has none.
func (r Revision) content() *etree.Element {
	for el := range xmlscan.Walk(r.Metadata) {
		if el.Tag == "Record" || el.Tag == "File" {
			return el
		}
	}
	return r.Metadata
}

// Values returns all the description in the metadata, in order.
func (r Revision) Values() []Value {
	if r.Metadata == nil {
		return nil
	}
	return r.values(r.content(), 0)
}

func (r Revision) values(parent *etree.Element, depth int) (values []Value) {
	const deepest = 8
	for _, el := range parent.ChildElements() {
		value := Value{Term: r.term(el), Depth: min(depth, deepest)}
		if len(el.ChildElements()) == 0 {
			value.Text = xmlscan.Content(el)
		}
		if inner := r.values(el, depth+1); value.Text != "" || inner != nil {
			values = append(append(values, value), inner...)
		}
	}
	return values
}

// Happening is an entry of the history that the package itself keeps.
type Happening struct {
	Term
	When   string
	Values []Value
}

// History returns the package's own management, transfer, preservation and use events.
func (r Revision) History() (history []Happening) {
	if r.Metadata == nil {
		return nil
	}
	for _, el := range xmlscan.All(xmlscan.First(r.content(), "RecordMetadata|FileMetadata"),
		"TransitionCon|ManagementHistoryCon|UseHistoryCon|PreservationHistoryCon", "PreservationHistoryCon/ActionCon") {
		when := xmlscan.First(el, "EventDateTime|TransitionDateTime|UseDateTime|ActionDateTime|PreservationActionDate")
		if when != nil {
			rest := slices.DeleteFunc(r.values(el, 0), func(v Value) bool { return v.Term == r.term(when) })
			history = append(history, Happening{r.term(el), formatTime(record.ParseTime(xmlscan.Content(when))), rest})
		}
	}
	slices.SortStableFunc(history, func(a, b Happening) int { return strings.Compare(a.When, b.When) })
	return history
}

// Change is a value that a revision has added, removed or altered.
type Change struct {
	Term
	From, To string
}

// Changes lists what the ith of the page's revisions changed from the one before it.
func (p *Page) Changes(i int) (changes []Change) {
	if i == 0 || p.Revisions[i-1].Number+1 != p.Revisions[i].Number {
		return nil
	}
	before, after := p.Revisions[i-1], p.Revisions[i]
	if before.Format != after.Format {
		changes = []Change{{Term{"장기보존포맷", "Format"}, strings.ToUpper(string(before.Format)), strings.ToUpper(string(after.Format))}}
	} else if before.Metadata != nil && after.Metadata != nil {
		changes = difference(before.comparable(), after.comparable())
	}
	changes = append(changes, difference(before.documentValues(), after.documentValues())...)
	if len(changes) > maxChanges {
		changes = append(changes[:maxChanges], Change{Term: Term{"그 밖의 변경", "and more"}})
	}
	return changes
}

// comparable returns the values of the description, less the history and the documents, which are shown apart.
func (r Revision) comparable() (values []Value) {
	for _, el := range xmlscan.All(r.content(), "RecordMetadata|FileMetadata|SubFileCon|ExtraMetadata") {
		el = el.Copy()
		for _, history := range xmlscan.All(el, "ManagementHistoryCon|UseHistoryCon") {
			el.RemoveChild(history)
		}
		values = append(values, r.values(el, 0)...)
	}
	return slices.DeleteFunc(values, func(v Value) bool { return v.Text == "" })
}

func (r Revision) documentValues() (values []Value) {
	for _, e := range r.Documents() {
		values = append(values, Value{Term: Term{terms[string(e.Folder)], string(e.Folder)}, Text: e.Name + " (" + e.SHA256[:min(8, len(e.SHA256))] + ")"})
	}
	return values
}

// difference pairs each value that has gone with a new one under the same label.
func difference(before, after []Value) (changes []Change) {
	surplus := map[Value]int{}
	for _, v := range before {
		surplus[v]++
	}
	for _, v := range after {
		if surplus[v]--; surplus[v] < 0 {
			changes = append(changes, Change{Term: v.Term, To: v.Text})
		}
	}
	for _, v := range before {
		if surplus[v]--; surplus[v] < 0 || len(changes) > 2*maxChanges {
			continue
		} else if i := slices.IndexFunc(changes, func(c Change) bool { return c.Term == v.Term && c.From == "" }); i >= 0 {
			changes[i].From = v.Text
		} else {
			changes = append(changes, Change{Term: v.Term, From: v.Text})
		}
	}
	return changes
}
