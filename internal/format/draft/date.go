package draft

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// ApplyToNEO is Apply for NEO2 and NEO3, whose date of production must be a whole date and time.
// A year or a month is written there as its first day, and as itself in a description.
func (d *Draft) ApplyToNEO(places Places, nodes ...schema.Node) error {
	values := Values{Settings: slices.Clone(d.Settings)}
	if err := d.spellClosed(&values); err != nil {
		return err
	}
	setting, text := last(d.Settings, Date)
	if text == "" {
		return Apply(values.Settings, places, nodes...)
	}
	date, err := record.ParseTypedDate(text, d.Now)
	if err != nil {
		return Faultf("%s: %w", setting.Where, err)
	}
	partial := date.Precision != ""
	if partial {
		text = record.FormatTime(date.Time)
	}
	values.replace(Date, text, setting.Where)
	if err := Apply(values.Settings, places, nodes...); err != nil {
		return err
	}
	removeDateNotes(nodes[0].At("TitleCon").Parent())
	if partial {
		note := nodes[0].At("DescriptionCon+")
		note.Set("DescriptionType", "기타")
		note.Set("Description", record.DateNote+date.String())
		d.Warnings = append(d.Warnings, lang.Phrasef("the date is only a year or a month, and the format needs a day: the first is written, and a description says what is known"))
	}
	return nil
}

// spellClosed makes a file's closing date a whole one. A year or a month is its last day, so that retention ends no sooner than it may.
func (d *Draft) spellClosed(values *Values) error {
	setting, text := last(values.Settings, Closed)
	if text == "" {
		return nil
	}
	closed, err := record.ParseTypedDate(text, d.Now)
	if err != nil {
		return Faultf("%s: %w", setting.Where, err)
	}
	if closed.IsZero() {
		values.replace(Closed, record.NoDate, setting.Where)
		return nil
	}
	lastDay := record.Date{Time: closed.Last()}
	openedSetting, openedText := last(values.Settings, Date)
	opened := record.ParseDate(openedText)
	if !opened.IsZero() && lastDay.Day() < opened.Day() {
		return Faultf("%s: %s is before the file was opened, which %s gives as %s", setting.Where, text, openedSetting.Where, openedText)
	}
	if closed.Precision != "" {
		d.Warnings = append(d.Warnings, lang.Phrasef("the closing date is only a year or a month, and the format needs a day: the last is written"))
	}
	values.replace(Closed, record.FormatTime(lastDay.Time), setting.Where)
	return nil
}

func removeDateNotes(description *etree.Element) {
	for _, el := range xmlscan.All(description, "DescriptionCon") {
		if strings.HasPrefix(xmlscan.Value(el, "Description"), record.DateNote) {
			description.RemoveChild(el)
		}
	}
}
