// Package page writes a package's summary.html.
package page

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"
	"github.com/dustin/go-humanize"

	"archivefs/internal/content"
	"archivefs/internal/history"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Page is what is shown of one revision.
type Page struct {
	ID      string
	Summary record.Summary
	// Dates and Hold are set for the current revision.
	Dates   lifecycle.Dates
	Hold    *store.Decision
	Verdict store.Outcome
	Checked time.Time
	// InRevisions is set for a page in revisions/<n>/.
	InRevisions bool
	// Own is the page's own revision.
	Own Revision
	// History has the revisions that may be shown, oldest first. It is empty on the page of a first revision.
	History           []history.Revision
	Findings, Waivers []record.Finding
	Events            []Event
	Listings          []store.Listing
	// Formats has the documents that have been analysed.
	Formats []content.Document
}

// Revision is one signed state of the package.
type Revision struct {
	record.Revision
	Number int
	Format record.Format
	// Metadata is nil if it is too large or cannot be read.
	Metadata *etree.Element
	// Labels gives the Korean for an element's name, or "".
	Labels func(name string) string
}

// Event is something that the store did with the package.
type Event struct {
	Time    time.Time
	Type    store.EventType
	Outcome store.Outcome
	Detail  string
}

// Term is a word in both languages.
type Term struct{ Korean, English string }

// terms has the Korean for the program's own words.
var terms = map[string]string{
	string(store.OK): "정상", string(store.Damaged): "훼손", string(store.Missing): "유실", string(store.Unchecked): "미점검",
	string(store.TypeIngestion): "입수", string(store.TypePolicy): "예외 승인", string(store.TypeFixity): "무결성 점검", string(store.TypeRecovery): "복구",
	string(store.TypeReplication): "복제", string(store.TypeDissemination): "배부", string(store.TypeAppraisal): "결정", string(store.TypeDeaccession): "철회",
	string(store.TypeVirusCheck): "바이러스 검사",
	string(record.Originals):     "원문", string(record.Preservation): "문서보존포맷", string(record.Access): "업무활용본",
	string(record.LevelRecord): "기록물건", string(record.LevelFile): "기록물철",
}

//go:embed page.html
var source string

var pageTemplate = template.Must(template.New("").Funcs(template.FuncMap{
	"term": func(korean, english string) Term { return Term{korean, english} },
	"word": func(word string) Term { return Term{terms[word], word} },
	"time": formatTime,
	"rows": rowsOf,
	"size": func(n int64) string { return humanize.IBytes(uint64(n)) },
	"href": func(e record.Entry) string { return strings.ReplaceAll(url.PathEscape(e.Path()), "%2F", "/") },
}).Parse(source))

// formatTime spells a moment in Korean time.
func formatTime(t time.Time) string { return formatDate(record.Date{Time: t.In(record.KST)}) }

// formatDate spells a date as its package states it.
func formatDate(d record.Date) string {
	return strings.TrimSuffix(d.Format("2006-01-02 15:04"), " 00:00")
}

// Render returns the page. Everything from a package is text in it.
func (p *Page) Render() []byte {
	var out bytes.Buffer
	if err := pageTemplate.Execute(&out, p); err != nil {
		return []byte(template.HTMLEscapeString("The page cannot be made: " + err.Error()))
	}
	return out.Bytes()
}

// ListsOf returns the link to the lists that a listing is from.
func (p *Page) ListsOf(l store.Listing) string {
	link := "../../packages/" + url.PathEscape(l.Evidence) + "/package/"
	if p.InRevisions {
		return "../../" + link
	}
	return link
}

// Revisions returns the rows of the table of revisions.
func (p *Page) Revisions() []history.Revision {
	if len(p.History) > 0 || p.Own.Number == 0 {
		return p.History
	}
	only := history.Revision{Number: p.Own.Number, Title: p.Own.Summary.Title, Carried: true}
	if len(p.Own.Signatures) > 0 {
		only.Time = p.Own.Signatures[0].Time
	}
	return []history.Revision{only}
}

// Description returns the summary's values that are given, under the standard's labels.
func (p *Page) Description() (rows []Value) {
	s := &p.Summary
	both := func(name, id string) string {
		if name == "" || id == "" || name == id {
			return cmp.Or(name, id)
		}
		return name + " (" + id + ")"
	}
	var subFiles []string
	for _, sub := range s.SubFiles {
		subFiles = append(subFiles, both(sub.Title, sub.ID))
	}
	var hold string
	if p.Hold != nil {
		hold = formatTime(p.Hold.Made) + " " + p.Hold.By + ": " + p.Hold.Reason
	}
	for _, row := range [][3]string{
		{"생산기관", "Agency", both(s.Agency, s.AgencyCode)}, {"부서명", "Section", s.Section}, {"행위자", "People", strings.Join(s.People, ", ")},
		{"생산일시", "Created", formatDate(s.Dates().Created)}, {"기록물계열", "Series", s.SeriesID}, {"기록물철", "File", both(s.FileTitle, s.FileID)},
		{"기록물분철", "Sub-files", strings.Join(subFiles, "\n")}, {"기록물건식별자", "Record", s.RecordID}, {"기록물유형", "Type", s.Kind},
		{"저장매체", "Medium", s.Medium}, {"보존위치", "Shelf location", s.Location},
		{"기술정보", "Description", s.Description}, {"키워드", "Keywords", strings.Join(s.Keywords, ", ")}, {"보존기간", "Retention", s.Retention},
		{"보존기간 만료일", "End of retention", cmp.Or(string(p.Dates.RetentionEnd), p.Dates.Problem)}, {"폐기 금지", "Hold", hold},
		{"공개여부", "Disclosure", s.DisclosureWithGround()}, {"보안분류", "Security", s.Security}, {"열람범위", "Viewing scope", s.ViewingScope},
		{"공개재분류 예정일", "Next review", string(p.Dates.NextReview)},
	} {
		if row[2] != "" {
			rows = append(rows, Value{Term: Term{row[0], row[1]}, Text: row[2]})
		}
	}
	return rows
}

// Documents returns the originals and copies.
func (r Revision) Documents() (documents []record.Entry) {
	for _, e := range r.Entries {
		if e.IsDocument() {
			documents = append(documents, e)
		}
	}
	return documents
}

// FormatOf returns what a document has been identified as, or nil.
func (p *Page) FormatOf(e record.Entry) *content.Identity {
	at := slices.IndexFunc(p.Formats, func(d content.Document) bool { return d.Path == e.Path() })
	if at < 0 {
		return nil
	}
	return &p.Formats[at].Identity
}

// Doubts returns the codes of the waived findings about a signature.
func (p *Page) Doubts(s record.Signature) (codes []record.Code) {
	for _, w := range p.Waivers {
		if strings.HasPrefix(w.Where, s.Where) {
			codes = append(codes, w.Code)
		}
	}
	return codes
}

// Unchanged reports whether all that was signed is known to be as it was.
func (p *Page) Unchanged() bool {
	return p.Verdict == store.OK && !slices.ContainsFunc(p.Waivers, func(w record.Finding) bool {
		return w.Code != record.UntrustedSigner && w.Code != record.CertificateInvalid && w.Code != record.Schema && w.Code != record.IDConflict
	})
}
