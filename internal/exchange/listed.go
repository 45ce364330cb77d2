package exchange

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/beevik/etree"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// home is the file that items without packages are catalogued in.
type home struct {
	rows *rows
	// Summary has the file's identifiers, and any shelf location that its package gives.
	record.Summary
}

// homeOf returns where a file's own package says that it is. With none, the file goes by its key, under the agency that sent it.
func homeOf(file *rows, own *record.Summary, agency string) home {
	if own != nil {
		return home{file, *own}
	}
	h := home{file, record.Summary{AgencyCode: agency, SeriesID: file.Get(table.Task), FileID: file.FileKey().String(), FileTitle: file.Get(table.FileTitle)}}
	for _, agent := range agentsIn(file) {
		if agent.Role == producerRole {
			h.Agency = cmp.Or(h.Agency, agent.Name)
		}
	}
	return h
}

// summaryOf describes a file or a record by its rows.
func (h home) summaryOf(r *rows) record.Summary {
	s := record.Summary{
		Level: record.LevelRecord, Title: r.Get(r.titleField()), Agency: h.Agency, AgencyCode: h.AgencyCode, SeriesID: h.SeriesID,
		FileID: h.FileID, FileTitle: h.FileTitle, Retention: h.rows.Meaning(table.Retention), Rights: rightsIn(r.Row, h.rows.Row),
		Description: strings.TrimSpace(r.Get("생산기술") + "\n" + r.Get("정리기술")), Kind: kindIn(r.Row), Medium: r.Meaning("저장매체"),
		Keywords: listIn(r.Get("1차색인") + "," + r.Get("2차색인")),
	}
	dates := record.Dates{Created: r.Date(table.Registered)}
	if r.isFile() {
		s.Level = record.LevelFile
		dates = record.Dates{Created: cmp.Or(r.Date(table.Opened), r.Date(table.StartYear)), Ended: r.Date(table.Closed)}
	} else {
		s.RecordID = r.RecordKey().String()
	}
	s.TakeDates(dates)
	for _, agent := range agentsIn(r) {
		s.Section = cmp.Or(s.Section, agent.Section)
		if agent.Role != producerRole && agent.Name != "" && !slices.Contains(s.People, agent.Name) {
			s.People = append(s.People, agent.Name)
		}
	}
	return s
}

// kinds pairs the values of 기타유형 that say what form a record has with those forms.
var kinds = [][2]string{{"도면류", "도면류"}, {"사진·필름류", "사진·필름류시청각기록물"}, {"녹음·동영상류", "녹음·동영상류시청각기록물"}, {"카드류", "카드류"}}

func kindIn(row *table.Row) string {
	other := row.Meaning("기타유형")
	for _, pair := range kinds {
		if pair[0] == other {
			return pair[1]
		}
	}
	if other != "" {
		return "일반문서"
	}
	return ""
}

// listIn splits a field at its commas.
func listIn(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" && !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

// description returns the metadata.xml of a record that has no package: where it is, and every value of its rows.
func description(s *record.Summary, r *rows) ([]byte, error) {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root := doc.CreateElement("Listed")
	add := func(parent *etree.Element, name, value string) {
		if value != "" {
			parent.CreateElement(elementName(name)).SetText(value)
		}
	}
	for _, value := range [][2]string{
		{"기관명", s.Agency}, {"기관코드", s.AgencyCode}, {"계열", s.SeriesID}, {"철", s.FileID}, {"철제목", s.FileTitle},
		{"보존기간", s.Retention}, {"열람범위", s.ViewingScope}, {"보존위치", s.Location},
	} {
		add(root, value[0], value[1])
	}
	for _, row := range append([]*table.Row{r.Row}, r.details...) {
		el := root.CreateElement(elementName(row.Table.Label))
		for i, shown := range Shown(row) {
			add(el, row.Field(i).Name, shown)
		}
	}
	doc.Indent(2)
	return doc.WriteToBytes()
}

// elementName makes the name of a field one that XML allows, as 제1차색인 for 1차색인.
func elementName(name string) string {
	name = strings.ReplaceAll(name, " ", "")
	if unicode.IsDigit(rune(name[0])) {
		return "제" + name
	}
	return name
}

// addListed adds an item that has no package to a group. It reports false if it had no need to.
func (r *Receiver) addListed(ctx context.Context, group *archive.Group, h home, it item, evidence string) (bool, error) {
	summary := h.summaryOf(it.rows)
	summary.Location = cmp.Or(r.Location, h.Location)
	stored, err := r.Archive().Package(summary.ID())
	_, disposed := errors.AsType[*archive.DisposedError](err)
	if err != nil && !errors.Is(err, archive.ErrUnknownID) && !disposed {
		return false, err
	}
	if err == nil && stored.Latest().Format == record.Listed {
		summary.Location = cmp.Or(r.Location, stored.Card.Location, h.Location)
		if summary.Location == stored.Card.Location && isSuperseded(stored, evidence) {
			return false, nil
		}
	}
	text, err := description(&summary, it.rows)
	if err != nil {
		return false, err
	}
	return true, group.AddListed(ctx, summary, text)
}

// isSuperseded reports whether a later description has replaced the one from some lists. Making that again would undo it.
func isSuperseded(p *index.Package, evidence string) bool {
	return slices.ContainsFunc(p.Listings(), func(l store.Listing) bool { return l.Evidence == evidence && l.Revision < p.Revisions() })
}
