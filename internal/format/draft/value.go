package draft

import (
	"slices"
	"strings"
	"time"

	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Values are settings that have been understood, in the spelling in which they are signed.
type Values struct {
	Settings []schema.Setting
	// Warnings say where a value was read in a way that its author should check.
	Warnings []lang.Phrase
}

// ReadValues reads what a person has typed, whether as flags, in a file or in a list.
// It refuses a retention period, disclosure, security level or date that it cannot understand.
func ReadValues(settings []schema.Setting, now time.Time) (Values, error) {
	r := valueReader{now: now}
	var err error
	if r.Settings, err = r.readAll(settings, fieldNamed); err != nil {
		return Values{}, err
	}
	if err := r.mergeYear(); err != nil {
		return Values{}, err
	}
	if err := r.splitGround(); err != nil {
		return Values{}, err
	}
	return r.Values, nil
}

type valueReader struct {
	Values
	now time.Time
}

// fieldNamed returns the field that a setting names, or whose element it names.
func fieldNamed(s schema.Setting) Field {
	field, ok := FieldOf(s)
	if ok {
		return field
	}
	return fieldOfElement(s)
}

// fieldOfElement knows the elements that hold a retention period or a disclosure, and whose type would take any text.
func fieldOfElement(s schema.Setting) Field {
	name, _, _ := strings.Cut(s.Name[strings.LastIndex(s.Name, "/")+1:], "[")
	name = strings.TrimSuffix(name, "+")
	switch {
	case record.IsOneOf(name, "RetentionPeriod", "PreservationPeriod", "보존기간"):
		return Retention
	case record.IsOneOf(name, "ExternalAccessControl", "ExternalAccessCon", "Disclosure", "공개여부", "공개"):
		return Disclosure
	}
	return ""
}

// readAll returns a copy, since a list's rows share the settings of its flags.
func (r *valueReader) readAll(settings []schema.Setting, fieldOf func(schema.Setting) Field) ([]schema.Setting, error) {
	settings = slices.Clone(settings)
	for i, s := range settings {
		settings[i].Items = slices.Clone(s.Items)
		for j := range s.Items {
			var err error
			item := &settings[i].Items[j]
			if item.Children != nil {
				item.Children, err = r.readAll(item.Children, fieldOfElement)
			} else if item.Text, err = r.read(fieldOf(s), item.Text); err != nil {
				err = Faultf("%s: %w", s.Where, err)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return settings, nil
}

func (r *valueReader) read(field Field, text string) (string, error) {
	switch {
	case record.IsErrorCell(text):
		return "", lang.Errorf("%s is a spreadsheet's error, and no value", text)
	case record.IsDittoMark(text):
		return "", lang.Errorf("%s is a ditto mark, and no value", text)
	}
	switch field {
	case Date, Year, Closed:
		return r.readDate(text)
	case Retention:
		return readRetention(text)
	case Disclosure:
		return readDisclosure(text)
	case Ground:
		return readGround(text), nil
	case Security:
		return readSecurity(text)
	}
	return text, nil
}

func (r *valueReader) readDate(text string) (string, error) {
	date, err := record.ParseTypedDate(text, r.now)
	if err != nil {
		return "", err
	}
	// A day's grace allows for another time zone.
	if date.Time.After(r.now.AddDate(0, 0, 1)) {
		return "", lang.Errorf("%.80q is read as %s, which has not yet come", text, date)
	}
	if date.Serial {
		r.Warnings = append(r.Warnings, lang.Phrasef("the date is a number, and is read as a spreadsheet's count of days"))
	}
	return date.String(), nil
}

func readRetention(text string) (string, error) {
	if record.IsOneOf(text, schema.Unknown) && text != "" {
		return schema.Unknown, nil
	}
	period, ok := record.ParseTypedPeriod(text)
	if !ok {
		return "", lang.Errorf("%.80q is not a retention period such as 10년, 준영구 or 영구", text)
	}
	if !period.Until.IsZero() {
		return record.TypedDate{Date: record.Date{Time: period.Until}}.String(), nil
	}
	return period.String(), nil
}

func readDisclosure(text string) (string, error) {
	rights, ok := record.ParseDisclosure(text)
	if !ok {
		return "", lang.Errorf("%.80q is not one of 공개, 부분공개, 비공개; the last two may have grounds, as in 비공개(5호)", text)
	}
	return rights.DisclosureWithGround(), nil
}

// readGround spells bare numbers as grounds. Any other text is a reason in its author's words.
func readGround(text string) string {
	if record.IsOneOf(text, "없음", "해당없음") {
		return ""
	}
	rights, ok := record.ParseDisclosure(record.Undisclosed + "(" + text + ")")
	if ok && !strings.Contains(text, "조") {
		return rights.Ground
	}
	return text
}

// SecurityLevels are the values of the security field. Only NEO2's table has them, and a slip must not pass in any format.
var SecurityLevels = []string{"일반", "대외비", "3급비밀", "2급비밀", "1급비밀"}

func readSecurity(text string) (string, error) {
	for _, level := range SecurityLevels {
		if record.IsOneOf(text, level) {
			return level, nil
		}
	}
	return "", lang.Errorf("%.80q is not one of %s", text, strings.Join(SecurityLevels, ", "))
}

// setsOne reports whether a setting leaves a field with one value. Of a flag that is repeated, that is the last.
func setsOne(s schema.Setting, field Field) bool {
	named, _ := FieldOf(s)
	return named == field && (len(s.Items) == 1 || len(s.Items) > 1 && !s.List)
}

// last returns the setting that decides a field, and its value. Both are empty if there is none.
func last(settings []schema.Setting, field Field) (schema.Setting, string) {
	for _, s := range slices.Backward(settings) {
		if setsOne(s, field) {
			return s, s.Items[len(s.Items)-1].Text
		}
	}
	return schema.Setting{}, ""
}

// replace gives a field one value in place of those that it has. An empty value removes them.
func (v *Values) replace(field Field, value string, where lang.Phrase) {
	isOld := func(s schema.Setting) bool { return setsOne(s, field) }
	at := len(v.Settings)
	for i, s := range v.Settings {
		if isOld(s) {
			at = i
		}
	}
	after := slices.DeleteFunc(slices.Clone(v.Settings[at:]), isOld)
	v.Settings = slices.DeleteFunc(v.Settings[:at], isOld)
	if value != "" {
		v.Settings = append(v.Settings, schema.NewSettingAt(string(field), value, where))
	}
	v.Settings = append(v.Settings, after...)
}

// mergeYear lets the year of production stand for a date that is not known, and checks it against one that is.
func (v *Values) mergeYear() error {
	yearSetting, year := last(v.Settings, Year)
	dateSetting, date := last(v.Settings, Date)
	v.replace(Year, "", lang.Phrase{})
	switch {
	case year == "":
	case date == "" || date == schema.Unknown:
		v.replace(Date, year, yearSetting.Where)
	case year != schema.Unknown && !strings.HasPrefix(date, year):
		return Faultf("%s: %s is not the year of %s, which %s gives", yearSetting.Where, year, date, dateSetting.Where)
	}
	return nil
}

// splitGround moves the grounds of a disclosure such as 비공개(5호) to their own field.
func (v *Values) splitGround() error {
	disclosureSetting, disclosure := last(v.Settings, Disclosure)
	groundSetting, ground := last(v.Settings, Ground)
	stated, _ := record.ParseDisclosure(disclosure)
	numbers := record.Rights{Ground: ground}.Grounds()
	switch {
	case ground == "":
		ground, groundSetting = stated.Ground, disclosureSetting
	case stated.SaysDisclosed():
		return Faultf("%s: a ground of closure is given, and %s says 공개", groundSetting.Where, disclosureSetting.Where)
	case stated.Ground == "":
	case numbers == nil:
		ground = stated.Ground + " (" + ground + ")"
	case !slices.Equal(numbers, stated.Grounds()):
		return Faultf("%s: it gives other grounds than %s does", groundSetting.Where, disclosureSetting.Where)
	}
	v.replace(Disclosure, stated.Disclosure, disclosureSetting.Where)
	v.replace(Ground, ground, groundSetting.Where)
	return nil
}
