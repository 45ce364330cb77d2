package draft

import (
	"maps"
	"slices"
	"strings"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

// Field is a name for metadata that all formats have, each in its own place.
type Field string

// The fields.
const (
	Title        Field = "title"
	ID           Field = "id"
	Agency       Field = "agency"
	AgencyCode   Field = "agency-code"
	Series       Field = "series"
	FileID       Field = "file-id"
	FileTitle    Field = "file-title"
	Date         Field = "date"
	Author       Field = "author"
	Description  Field = "description"
	Keyword      Field = "keyword"
	Retention    Field = "retention"
	Disclosure   Field = "disclosure"
	Security     Field = "security"
	ViewingScope Field = "viewing-scope"
)

// FieldInfo describes a field to users.
type FieldInfo struct {
	Field
	// Labels are other names for it, as a list's heading may have.
	Labels []string
	Help   string
}

// Fields lists them.
var Fields = []FieldInfo{
	{Title, []string{"제목", "건명", "기록물명"}, "the title"},
	{ID, []string{"식별자", "관리번호"}, "the record's, the file's or the AIP's own identifier"},
	{Agency, []string{"기관명", "생산기관"}, "the producing agency"},
	{AgencyCode, []string{"기관코드"}, "the agency's code"},
	{Series, []string{"계열"}, "the series' identifier"},
	{FileID, []string{"철식별자"}, "the identifier of the file (철) that the record is in"},
	{FileTitle, []string{"철제목"}, "the title of that file"},
	{Date, []string{"생산일자", "생산일", "일자"}, "when it was produced"},
	{Author, []string{"기안자", "작성자"}, "who produced it"},
	{Description, []string{"설명"}, "a description"},
	{Keyword, []string{"키워드", "keywords"}, "a keyword"},
	{Retention, []string{"보존기간"}, "the retention period, such as 30년 or 영구"},
	{Disclosure, []string{"공개여부"}, "공개, 부분공개 or 비공개"},
	{Security, []string{"보안분류"}, "일반, 대외비, 3급비밀, 2급비밀 or 1급비밀"},
	{ViewingScope, []string{"열람범위"}, "who may view it, such as 전체열람"},
}

// Places gives a format's paths for each field.
type Places map[Field][]string

// For returns the places at a level. A file's (철) own identifier is the file's, and it is in no other file.
func (p Places) For(level record.Level) Places {
	if p = maps.Clone(p); level == record.LevelFile {
		p[ID], p[FileTitle] = p[FileID], nil
	}
	return p
}

// OtherLevel names the element that a NEO of a level cannot have.
func OtherLevel(level record.Level) string {
	if level == record.LevelFile {
		return "Record"
	}
	return "File"
}

// FieldOf returns the field that a setting names, if it names one.
func FieldOf(s schema.Setting) (Field, bool) {
	if slices.ContainsFunc(s.Items, func(item schema.Item) bool { return item.Children != nil }) {
		return "", false
	}
	for _, info := range Fields {
		if record.IsOneOf(s.Name, append([]string{string(info.Field)}, info.Labels...)...) {
			return info.Field, true
		}
	}
	return "", false
}

// Describe returns the settings that say what a summary does.
func Describe(s *record.Summary) (settings []schema.Setting) {
	id := s.RecordID
	if s.Level == record.LevelFile {
		id = s.FileID
	}
	add := func(field Field, values ...string) {
		setting := schema.Setting{Name: string(field), Where: "the source's " + string(field)}
		for _, value := range values {
			setting.Items = append(setting.Items, schema.Item{Text: value})
		}
		if len(values) > 0 && values[0] != "" {
			settings = append(settings, setting)
		}
	}
	add(Title, s.Title)
	add(ID, id)
	add(Agency, s.Agency)
	add(AgencyCode, s.AgencyCode)
	add(Series, s.SeriesID)
	add(Keyword, s.Keywords...)
	add(Retention, s.Retention)
	add(Disclosure, s.Disclosure)
	add(GroundName, s.Ground)
	add(RestrictedPartName, s.RestrictedPart)
	add(Security, s.Security)
	add(ViewingScope, s.ViewingScope)
	if s.Level != record.LevelFile {
		add(FileID, s.FileID)
		add(FileTitle, s.FileTitle)
	}
	if !s.Created.IsZero() {
		add(Date, s.Dates().Created.String())
	}
	return settings
}

// codes has the values of the fields that decide access. Only NEO2's table has them, and a slip must not pass in any format.
var codes = map[Field][]string{Disclosure: {"공개", "부분공개", "비공개"}, Security: {"일반", "대외비", "3급비밀", "2급비밀", "1급비밀"}}

// CheckCode refuses a value that its field cannot have.
func CheckCode(s schema.Setting) error {
	field, _ := FieldOf(s)
	for _, item := range s.Items {
		if codes[field] != nil && !record.IsOneOf(item.Text, codes[field]...) {
			return Faultf("%s: %.80q is not one of %s", s.Where, item.Text, strings.Join(codes[field], ", "))
		}
	}
	return nil
}

// Gather joins the settings of one source that name one field. Keywords add up, and other values must agree.
func Gather(settings []schema.Setting) (gathered []schema.Setting, err error) {
	first := map[Field]int{}
	for _, s := range settings {
		field, isField := FieldOf(s)
		switch i, seen := first[field]; {
		case !isField || !seen:
			first[field], gathered = len(gathered), append(gathered, s)
		case field == Keyword:
			gathered[i].Items = slices.Concat(gathered[i].Items, s.Items)
		case !slices.EqualFunc(gathered[i].Items, s.Items, func(a, b schema.Item) bool { return a.Text == b.Text }):
			return nil, Faultf("%s: it gives %s another value than %s does", s.Where, field, gathered[i].Where)
		}
	}
	return gathered, nil
}
