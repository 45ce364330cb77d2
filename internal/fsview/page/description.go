package page

import (
	"cmp"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/webpage"
)

// Badge is something about access to the record, which stands beside its title.
type Badge struct {
	Value
	// Class is that of its colour in the style sheet.
	Class string
}

// Badges returns the disclosure as it stands now, and whatever else keeps the revision from being open.
func (p *Page) Badges() []Badge {
	class := "good"
	if p.Closed {
		class = "warn"
	}
	badge := func(label lang.Text, text string) Badge {
		return Badge{Value{Label: webpage.LabelOf(label), Text: text}, class}
	}
	badges := []Badge{badge(lang.Text("Disclosure now"), cmp.Or(p.Rights.DisclosureWithGround(), lang.Korean.Text("Not stated")))}
	security, scope := record.Rights{Security: p.Rights.Security}, record.Rights{ViewingScope: p.Rights.ViewingScope}
	if security.Restricts() {
		badges = append(badges, badge(lang.Text("Security"), security.Security))
	}
	if scope.Restricts() {
		badges = append(badges, badge(lang.Text("Viewing scope"), scope.ViewingScope))
	}
	// The word 공개 alone would mislead where a doubt, a withheld part or the revision's own rights close it.
	if p.Closed && p.Rights.SaysDisclosed() {
		badges = append(badges, badge(lang.Text("This revision is not open to the public"), ""))
	}
	return badges
}

// Description returns the summary's values that are given.
func (p *Page) Description() (rows []Value) {
	add := func(label lang.Text, text string) {
		if text != "" {
			rows = append(rows, Value{Label: webpage.LabelOf(label), Text: text})
		}
	}
	s := &p.Summary
	add(lang.Text("Agency"), nameWithID(s.Agency, s.AgencyCode))
	add(lang.Text("Section"), s.Section)
	add(lang.Text("People"), strings.Join(s.People, ", "))
	add(lang.Text("Date created"), formatDate(s.Dates().Created))
	add(lang.Text("Record series"), s.SeriesID)
	add(lang.Text("Record file"), nameWithID(s.FileTitle, s.FileID))
	add(lang.Text("Sub-files"), p.subFiles())
	add(lang.Text("Record id"), s.RecordID)
	add(lang.Text("Record type"), s.Kind)
	add(lang.Text("Medium"), s.Medium)
	add(lang.Text("Shelf location"), s.Location)
	add(lang.Text("Description"), s.Description)
	add(lang.Text("Keywords"), strings.Join(s.Keywords, ", "))
	add(lang.Text("Retention"), lifecycle.SpellRetention(s.Retention))
	add(lang.Text("End of retention"), p.retentionEnd())
	add(lang.Text("Hold"), p.hold())
	add(lang.Text("Disclosure"), s.DisclosureWithGround())
	add(lang.Text("Security"), s.Security)
	add(lang.Text("Viewing scope"), s.ViewingScope)
	add(lang.Text("Next review"), string(p.Dates.NextReview))
	return rows
}

func nameWithID(name, id string) string {
	if name == "" || id == "" || name == id {
		return cmp.Or(name, id)
	}
	return name + " (" + id + ")"
}

func (p *Page) subFiles() string {
	var names []string
	for _, sub := range p.Summary.SubFiles {
		names = append(names, nameWithID(sub.Title, sub.ID))
	}
	return strings.Join(names, "\n")
}

func (p *Page) retentionEnd() string {
	if p.Dates.RetentionEnd == "" && p.Dates.Problem != "" {
		return lang.Korean.Sprintf("It cannot be worked out (%s)", lang.Kept(p.Dates.Problem))
	}
	return string(p.Dates.RetentionEnd)
}

func (p *Page) hold() string {
	if p.Hold == nil {
		return ""
	}
	return webpage.Time(p.Hold.Made) + " " + p.Hold.By + ": " + p.Hold.Reason
}
