// Package ead writes and checks EAD 2002 finding aids, to the profile in tables 5 to 8 of
// Park and Chung, 국내 영구기록물의 EAD 기술요소에 관한 연구 (2011).
package ead

import (
	"path"
	"slices"
	"strings"
)

// Fact names a value of a finding aid. It is the key by which a description file gives it.
type Fact string

// The facts.
const (
	ID          Fact = "id"
	Title       Fact = "title"
	Author      Fact = "author"
	Publisher   Fact = "publisher"
	Rules       Fact = "rules"
	Date        Fact = "date"
	Creator     Fact = "creator"
	Section     Fact = "section"
	Extent      Fact = "extent"
	Genre       Fact = "genre"
	Repository  Fact = "repository"
	Language    Fact = "language"
	History     Fact = "history"
	Scope       Fact = "scope"
	Arrangement Fact = "arrangement"
	Use         Fact = "use"
	Access      Fact = "access"
	Custody     Fact = "custody"
	Function    Fact = "function"
	Keyword     Fact = "keyword"
	Retention   Fact = "retention"
	Location    Fact = "location"
)

// The facts of optional elements.
const (
	Created Fact = "created"
	// Revised has the date of each of the Revisions.
	Revised      Fact = "revised"
	Revisions    Fact = "revisions"
	Preface      Fact = "preface"
	Abstract     Fact = "abstract"
	DocumentType Fact = "document-type"
	Duration     Fact = "duration"
	Transfer     Fact = "transfer"
	Source       Fact = "source"
	Acquisition  Fact = "acquisition"
	Appraisal    Fact = "appraisal-note"
	Restriction  Fact = "restriction"
	Legal        Fact = "legal"
	Medium       Fact = "medium"
	Condition    Fact = "condition"
	Copies       Fact = "copies"
	Separated    Fact = "separated"
	Related      Fact = "related"
	Bibliography Fact = "bibliography"
	Number       Fact = "number"
	Note         Fact = "note"
	Processing   Fact = "processing"
	// Link is given in a description, and becomes one of its unit's links.
	Link Fact = "link"
)

// contentStandard is what descrules names (table 6). The profile is built on it (4.1).
const contentStandard = "영구기록물 기술규칙 (2008)"

// element is a row of the profile: where a fact stands in its part of the finding aid.
type element struct {
	// path's steps are all mandatory unless the row is optional. A last step p only holds the text.
	path     string
	fact     Fact
	label    string
	optional bool
}

// name returns the element's own name.
func (e element) name() string { return path.Base(strings.TrimSuffix(e.path, "/p")) }

// encloses reports whether a value of another row gives text to this row's element.
func (e element) encloses(other element) bool {
	outer, hasParagraphs := strings.CutSuffix(e.path, "/p")
	return other.path == e.path || hasParagraphs && strings.HasPrefix(other.path, outer+"/")
}

// headerProfile is table 6.
var headerProfile = []element{
	{"eadid", ID, "검색도구 식별코드", false},
	{"filedesc/titlestmt/titleproper", Title, "검색도구 제목", false},
	{"filedesc/titlestmt/author", Author, "책임 기관", false},
	{"filedesc/publicationstmt/publisher", Publisher, "보존소", false},
	{"filedesc/publicationstmt/date", Created, "검색도구 입력날짜", true},
	{"profiledesc/descrules", Rules, "기술규칙", false},
	{"revisiondesc/change/date", Revised, "검색도구 개정날짜", true},
	{"revisiondesc/change/item", Revisions, "검색도구 개정사항", true},
	{"frontmatter/div/p", Preface, "서문", true},
}

var identity = []element{
	{"did/unitid", ID, "참조코드", false},
	{"did/unittitle", Title, "제목", false},
	{"did/unitdate", Date, "날짜", false},
	{"did/physdesc/extent", Extent, "수량", false},
	{"did/physdesc/genreform", Genre, "기록물 유형", false},
	{"did/origination/corpname", Creator, "생산기관", false},
}

// optionalInDid are the optional rows of tables 7 and 8 that stand in the did.
var optionalInDid = []element{
	{"did/physdesc/genreform", DocumentType, "문서유형", true},
	{"did/materialspec", Duration, "재생길이", true},
	{"did/abstract", Abstract, "초록", true},
	{"did/dao", Link, "온라인 서비스", true},
}

// optionalNotes are the other optional rows of both tables. The schema allows corpname and num only within a paragraph here.
var optionalNotes = []element{
	{"custodhist/p", Transfer, "수집이관이력", true},
	{"custodhist/acqinfo/p/corpname", Source, "수집이관기관", true},
	{"acqinfo/p", Acquisition, "수집이관방법", true},
	{"appraisal/p", Retention, "보존기간", true},
	{"appraisal/p", Appraisal, "평가 정보", true},
	{"accessrestrict/p", Restriction, "접근제한 내용", true},
	{"accessrestrict/legalstatus", Legal, "접근환경의 법적근거", true},
	{"phystech/p", Medium, "매체유형", true},
	{"phystech/p", Condition, "물리적 상태", true},
	{"altformavail/p", Copies, "사본의 존재와 위치", true},
	{"separatedmaterial/p", Separated, "공동 출처의 관련 기록물", true},
	{"relatedmaterial/p", Related, "관련 기록물", true},
	{"bibliography/p", Bibliography, "출판물 설명", true},
	{"odd/p/num", Number, "참조 식별자", true},
	{"odd/p", Note, "추가설명", true},
	{"processinfo/p", Processing, "기술담당자", true},
}

// topProfile is table 7. It also has what only table 8 lists, since an agency is the top of one finding aid and a component of another.
var topProfile = slices.Concat(identity, []element{
	{"did/origination/corpname/subarea", Section, "생산부서", true},
	{"did/repository/corpname", Repository, "관리기관", false},
	{"did/langmaterial", Language, "언어", true},
}, optionalInDid, []element{
	{"bioghist/p", History, "행정연혁", false},
	{"scopecontent/p", Scope, "범위와 내용", false},
	{"arrangement/p", Arrangement, "정리체계", false},
	{"userestrict/p", Use, "이용환경", false},
	{"accessrestrict/p", Access, "접근환경", false},
	{"custodhist/p", Custody, "보존이력", false},
	{"controlaccess/function", Function, "기능어", true},
	{"controlaccess/subject", Keyword, "색인어", true},
	{"originalsloc/p", Location, "원본의 존재와 위치", true},
}, optionalNotes)

// componentProfile is table 8, with table 7's abstract. Keywords are table 5's index terms.
var componentProfile = slices.Concat(identity, []element{
	{"did/origination/corpname/subarea", Section, "생산부서", false},
	{"did/repository/corpname", Repository, "관리기관", true},
	{"did/langmaterial", Language, "언어", false},
}, optionalInDid, []element{
	{"bioghist/p", History, "행정연혁", true},
	{"custodhist/p", Custody, "보존이력", true},
	{"scopecontent/p", Scope, "범위와 내용", false},
	{"arrangement/p", Arrangement, "정리체계", true},
	{"controlaccess/function", Function, "기능어", false},
	{"controlaccess/genreform", Genre, "기록물 유형", false},
	{"controlaccess/subject", Keyword, "색인어", true},
	{"accessrestrict/p", Access, "접근환경", false},
	{"userestrict/p", Use, "이용환경", true},
	{"originalsloc/p", Location, "원본의 존재와 위치", false},
}, optionalNotes)
