// Package ead writes and checks EAD 2002 finding aids, to the profile in tables 5 to 8 of
// Park and Chung, 국내 영구기록물의 EAD 기술요소에 관한 연구 (2011).
package ead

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

// element is a row of the profile: where a fact stands in its part of the finding aid.
type element struct {
	// path's steps are all mandatory unless the row is optional. A last step p only holds the text.
	path     string
	fact     Fact
	label    string
	optional bool
}

// headerProfile is table 6.
var headerProfile = []element{
	{"eadid", ID, "검색도구 식별코드", false},
	{"filedesc/titlestmt/titleproper", Title, "검색도구 제목", false},
	{"filedesc/titlestmt/author", Author, "책임 기관", false},
	{"filedesc/publicationstmt/publisher", Publisher, "보존소", false},
	{"profiledesc/descrules", Rules, "기술규칙", false},
}

var identity = []element{
	{"did/unitid", ID, "참조코드", false},
	{"did/unittitle", Title, "제목", false},
	{"did/unitdate", Date, "날짜", false},
	{"did/physdesc/extent", Extent, "수량", false},
	{"did/physdesc/genreform", Genre, "기록물 유형", false},
	{"did/origination/corpname", Creator, "생산기관", false},
}

// topProfile is table 7.
var topProfile = append(identity[:len(identity):len(identity)], []element{
	{"did/repository/corpname", Repository, "관리기관", false},
	{"did/langmaterial", Language, "언어", true},
	{"bioghist/p", History, "행정연혁", false},
	{"scopecontent/p", Scope, "범위와 내용", false},
	{"arrangement/p", Arrangement, "정리체계", false},
	{"userestrict/p", Use, "이용환경", false},
	{"accessrestrict/p", Access, "접근환경", false},
	{"custodhist/p", Custody, "보존이력", false},
}...)

// componentProfile is table 8. Keywords are table 5's index terms.
var componentProfile = append(identity[:len(identity):len(identity)], []element{
	{"did/origination/corpname/subarea", Section, "생산부서", false},
	{"did/langmaterial", Language, "언어", false},
	{"bioghist/p", History, "행정연혁", true},
	{"custodhist/p", Custody, "보존이력", true},
	{"scopecontent/p", Scope, "범위와 내용", false},
	{"appraisal/p", Retention, "보존기간", true},
	{"arrangement/p", Arrangement, "정리체계", true},
	{"controlaccess/function", Function, "기능어", false},
	{"controlaccess/genreform", Genre, "기록물 유형", false},
	{"controlaccess/subject", Keyword, "색인어", true},
	{"accessrestrict/p", Access, "접근환경", false},
	{"userestrict/p", Use, "이용환경", true},
	{"originalsloc/p", Location, "원본의 존재와 위치", false},
}...)
