package draft

import (
	"maps"
	"slices"

	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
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

	Year               Field = "year"
	Closed             Field = "closed"
	Ground             Field = "ground"
	Section            Field = "section"
	SectionCode        Field = "section-code"
	Function           Field = "function"
	FunctionCode       Field = "function-code"
	RegistrationNumber Field = "registration-number"
	DocumentNumber     Field = "document-number"
)

// FieldInfo describes a field to users.
type FieldInfo struct {
	Field
	// Labels are other names for it, as a list's heading may have.
	Labels []string
	Help   lang.Text
}

// Fields lists them.
var Fields = []FieldInfo{
	{Title, []string{"제목", "건명", "기록물명", "건제목", "기록물건명", "기록물건제목", "기록물제목", "문서명"}, lang.Text("the title")},
	{ID, []string{"식별자", "관리번호", "건번호"}, lang.Text("the record's, the file's or the AIP's own identifier")},
	{RegistrationNumber, []string{"등록번호", "생산등록번호", "접수등록번호", "생산(접수)등록번호"}, lang.Text("its number in the register")},
	{DocumentNumber, []string{"문서번호", "시행번호"}, lang.Text("the number that the document bears")},
	{Agency, []string{"기관명", "생산기관", "생산기관명"}, lang.Text("the producing agency")},
	{AgencyCode, []string{"기관코드", "생산기관코드"}, lang.Text("the agency's code")},
	{Section, []string{"처리과", "처리과명", "생산부서", "생산부서명", "부서", "담당부서"}, lang.Text("the producing section (처리과)")},
	{SectionCode, []string{"처리과코드", "처리과기관코드", "부서코드"}, lang.Text("the section's code")},
	{Function, []string{"단위과제", "단위과제명", "단위업무", "단위업무명"}, lang.Text("the function (단위과제) that it belongs to")},
	{FunctionCode, []string{"단위과제코드", "단위업무코드"}, lang.Text("the function's code")},
	{Series, []string{"계열"}, lang.Text("the series' identifier")},
	{FileID, []string{"철식별자", "철번호", "기록물철번호", "철관리번호", "기록물철분류번호"}, lang.Text("the identifier of the file (철) that the record is in")},
	{FileTitle, []string{"철제목", "철명", "기록물철명", "기록물철제목"}, lang.Text("the title of that file")},
	{Date, []string{"생산일자", "생산일", "일자", "생산년월일", "생산연월일", "생산등록일자", "생산(접수)일자", "생산(접수)등록일자"}, lang.Text("when it was produced: a day, a month, a year or 미상")},
	{Year, []string{"생산년도", "생산연도"}, lang.Text("the year in which it was produced, which stands for a date that is not given")},
	{Closed, []string{"종료일자", "종료일", "철종료일자", "종료년도", "종료연도"}, lang.Text("when a file (철) was closed: a day, a month, a year or 미상")},
	{Author, []string{"기안자", "작성자", "기안자명", "업무담당자", "담당자"}, lang.Text("who produced it")},
	{Description, []string{"설명", "내용요약"}, lang.Text("a description")},
	{Keyword, []string{"키워드", "keywords"}, lang.Text("a keyword")},
	{Retention, []string{"보존기간", "보존연한", "보존년한"}, lang.Text("the retention period, such as 30년 or 영구")},
	{Disclosure, []string{"공개여부", "공개구분"}, lang.Text("공개, 부분공개 or 비공개, with any grounds, as in 비공개(5호)")},
	{Ground, []string{"비공개사유", "비공개근거", "비공개호수", "부분공개사유"}, lang.Text("why it is not disclosed, such as 5호")},
	{Security, []string{"보안분류", "보안등급", "비밀등급", "비밀구분"}, lang.Text("일반, 대외비, 3급비밀, 2급비밀 or 1급비밀")},
	{ViewingScope, []string{"열람범위"}, lang.Text("who may view it, such as 전체열람")},
}

// IsAt reports whether a package of a level can have the field.
func (f Field) IsAt(level record.Level) bool {
	if level == record.LevelFile {
		return f != FileID && f != FileTitle
	}
	return f != Closed
}

// Places gives a format's paths for each field.
type Places map[Field][]string

// For returns the places at a level. A file's (철) own identifier is the file's, and it is in no other file.
// Only a file is closed, and NEO2 and NEO3 have one name for the date of that.
func (p Places) For(level record.Level) Places {
	if p = maps.Clone(p); level == record.LevelFile {
		p[ID], p[FileTitle] = p[FileID], nil
		p[Closed] = []string{"DateTimeClosed"}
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
	field, ok := fieldsByName[record.Squeeze(s.Name)]
	return field, ok
}

var fieldsByName = func() map[string]Field {
	fields := map[string]Field{}
	for _, info := range Fields {
		for _, name := range append([]string{string(info.Field)}, info.Labels...) {
			fields[record.Squeeze(name)] = info.Field
		}
	}
	return fields
}()

// Describe returns the settings that say what a summary does.
func Describe(s *record.Summary) (settings []schema.Setting) {
	id := s.RecordID
	if s.Level == record.LevelFile {
		id = s.FileID
	}
	add := func(field Field, values ...string) {
		setting := schema.Setting{Name: string(field), Where: lang.Phrasef("the source's %s", field)}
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
	if s.DateFault == record.FaultNoDate {
		add(Date, schema.Unknown) // Created is then only when the package was made
	} else if !s.Created.IsZero() {
		add(Date, s.Dates().Created.String())
	}
	return settings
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
