package exchange

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"path"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/browse"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// ownSystem is the code of a records system (RMS), which is what the store is to a record that no list has brought.
const ownSystem = "03"

var sectionCode = regexp.MustCompile(`^[0-9A-Za-z]{7}$`)

// subject is a stored file or record, read for its rows.
type subject struct {
	*index.Package
	// latest is what its package states, which its standing may have moved from.
	latest      *record.Revision
	particulars record.Particulars
}

// serial returns digits that depend only on an id, so that a record has one key in every batch.
func serial(id string, digits int) string {
	sum := fnv.New64a()
	sum.Write([]byte(id))
	text := fmt.Sprintf("%020d", sum.Sum64())
	return text[len(text)-digits:]
}

// keyPart returns a value if a field can hold all of it, and otherwise digits that stand for an id.
func keyPart(row *table.Row, field, value, id string) string {
	width := row.Table.Fields[row.Table.Index(field)].Width
	if strings.TrimSpace(value) == "" || table.Width(value) > width || table.Plain(value) != value {
		return serial(id, min(width, 20))
	}
	return value
}

// began returns the moment that stands in its key. A key needs one, so that is its ingest if it has no date.
func (s *subject) began() record.Date {
	return record.Date{Time: cmp.Or(s.Card.Created, s.Latest().Admitted.UTC())}
}

// describe sets the fields that a file's row and a record's have in common.
func (s *subject) describe(r *rows, agency string) {
	p := &s.particulars
	r.Set(table.System, ownSystem)
	r.Set(table.Section, agency)
	if sectionCode.MatchString(p.SectionCode) {
		r.Set(table.Section, p.SectionCode)
	}
	s.setTitle(r)
	r.Set("구 생산기관명", p.Former.Agency)
	r.Set("구 보존기간", periodCode(r.Row, "구 보존기간", p.Former.Retention))
}

func (s *subject) setTitle(r *rows) {
	r.Set(r.titleField(), s.latest.Summary.Title)
	if r.Get(r.titleField()) == "" {
		r.Set(r.titleField(), s.ID)
	}
}

// deriveFile makes a file's rows from its package.
func (s *subject) deriveFile(file *browse.File, agency string) *rows {
	r, p := &rows{Row: table.TransMST.NewRow()}, &s.particulars
	s.describe(r, agency)
	task, id := cmp.Or(p.FunctionCode, file.Series, "0"), cmp.Or(file.ID, "0")
	r.Set(table.Task, keyPart(r.Row, table.Task, task, task))
	r.SetDate(table.StartYear, s.began())
	r.Set(table.FileSerial, keyPart(r.Row, table.FileSerial, id, id))
	r.SetNumber(table.Volume, 1)
	r.SetDate(table.Opened, s.Card.Dates().Created)
	r.SetDate(table.Closed, s.Card.Dates().Ended)
	r.Set("부가번호", p.NumberOf(record.AccessionNumber))
	r.Set("구 분류번호", p.Former.FileID)
	r.Set(table.Retention, periodCode(r.Row, table.Retention, s.latest.Summary.Retention))
	r.Set("보존기간책정사유", p.RetentionReason)
	r.SetMeaning("보존방법", methodOf(p.Method))
	r.Set("훼손내용", p.Condition)
	for i, handover := range p.Handovers {
		row := r.addDetail(table.TransTAKE)
		row.SetNumber("인수인계순번", int64(i+1))
		row.SetDate("인수인계일자", handover.Date)
	}
	r.addAgents(table.TransMPROD, p.Agents)
	r.addRelations(table.TransMREF, p.Relations)
	return r
}

// methodOf returns the list's word for one of NEO2's sentences (AM189).
func methodOf(method string) string {
	switch {
	case strings.Contains(method, "함께"):
		return "병행보존"
	case strings.Contains(method, "매체만"):
		return "매체보존"
	case strings.Contains(method, "그대로"):
		return "원본보존"
	}
	return method
}

// deriveRecord makes a record's rows from its package.
func (s *subject) deriveRecord(agency string) *rows {
	r, p, summary := &rows{Row: table.TransDTL.NewRow()}, &s.particulars, &s.latest.Summary
	s.describe(r, agency)
	r.SetDate(table.Registered, s.began())
	r.Set(table.RecordNumber, keyPart(r.Row, table.RecordNumber, p.NumberOf(record.RegistrationNumber), s.ID))
	r.SetNumber(table.PartNumber, 0)
	for _, text := range [][2]string{
		{"부제목", p.Subtitle}, {"정정제목", p.CorrectedTitle}, {"생산기술", summary.Description}, {"1차색인", strings.Join(summary.Keywords, ",")},
		{"수발신자", strings.Join(p.Correspondents, ", ")}, {table.Special, specialFlags(p.SpecialTypes)},
		{"부가번호", p.NumberOf(record.DocumentNumber)}, {"구 문서번호", p.Former.RecordID}, {"보안분류사유", p.SecurityReason},
	} {
		r.Set(text[0], text[1])
	}
	for _, word := range [][2]string{
		{"기타유형", cmp.Or(p.OtherKind, otherKindOf(summary.Kind))}, {"매체포맷", p.MediaFormat}, {"저장매체", p.Medium},
		{table.Electronic, cmp.Or(p.Electronic, record.Electronic)}, {table.Registration, p.RegistrationType},
	} {
		r.SetMeaning(word[0], word[1])
	}
	if p.Pages > 0 {
		r.SetNumber("쪽수", int64(p.Pages))
	}
	r.SetDate("시행일자", p.Enforced)
	r.SetDate("공개일시", p.Opens)
	s.setTotals(r)
	r.addAgents(table.TransDPROD, p.Agents)
	r.addRelations(table.TransDREF, p.Relations)
	s.addDocuments(r)
	return r
}

func otherKindOf(kind string) string {
	for _, pair := range kinds {
		if record.IsOneOf(kind, pair[1]) {
			return pair[0]
		}
	}
	return ""
}

func (s *subject) setTotals(r *rows) {
	card := s.latest.Card()
	r.SetNumber(table.Size, card.Bytes)
	r.SetNumber(table.Count, int64(card.Originals))
}

// addDetail adds a row that has the key of the file or the record.
func (r *rows) addDetail(t *table.Table) *table.Row {
	row := t.NewRow()
	row.CopyFrom(r.Row)
	r.details = append(r.details, row)
	return row
}

func (r *rows) addAgents(t *table.Table, agents []record.Agent) {
	n := int64(0)
	for _, agent := range agents {
		if agent.Name == "" && agent.Section == "" {
			continue
		}
		n++
		row := r.addDetail(t)
		row.SetNumber("행위자순번", n)
		row.SetMeaning("행위자유형코드", agent.Role)
		row.Set("행위자명", agent.Name)
		row.Set("행위자처리과명", agent.Section)
		row.Set("행위자직위직급명", agent.Position)
		if sectionCode.MatchString(agent.SectionCode) {
			row.Set("행위자처리과코드", agent.SectionCode)
		}
	}
}

func (r *rows) addRelations(t *table.Table, relations []record.Relation) {
	for i, relation := range relations {
		row := r.addDetail(t)
		kind, _, _ := strings.Cut(relation.Kind, "(") // NEO2 has 관련철(과제)
		row.SetMeaning("관계유형코드", kind)
		row.SetNumber("관계일련번호", int64(i+1))
		row.Set("관계대상ID", relation.ID)
		row.Set("관계설명", relation.Description)
	}
}

// addDocuments adds a row for each original. One whose package gives it no type is 본문 if it is the first, and otherwise 붙임.
func (s *subject) addDocuments(r *rows) {
	originals, described := s.latest.Originals(), s.particulars.Documents
	if len(described) != len(originals) {
		described = make([]record.DocumentParticulars, len(originals))
	}
	counts := map[string]int64{}
	for i, original := range originals {
		row, d := r.addDetail(table.TransDFILE), described[i]
		row.SetMeaning(table.DocumentKind, cmp.Or(d.Kind, draft.Kind(i)))
		counts[row.Get(table.DocumentKind)]++
		row.SetNumber("문서유형별순번", counts[row.Get(table.DocumentKind)])
		row.Set("문서행위자", d.Agent)
		row.Set(table.DocumentName, original.Name)
		row.Set("사본제목", s.copyOf(original))
		row.SetNumber(table.DocumentSize, original.Size)
		if d.Pages > 0 {
			row.SetNumber("문서쪽수", int64(d.Pages))
		}
		row.SetMeaning("문서포맷", d.Format)
		setKnown(row, "문서포맷", formatOf(original.Name))
	}
}

// copyOf returns the name of an original's preservation copy, or "".
func (s *subject) copyOf(original record.Entry) string {
	stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
	at := slices.IndexFunc(s.latest.Entries, func(e record.Entry) bool {
		// Release 0.1.0 did not record what a copy was made from.
		return e.Folder == record.Preservation && (e.CopyOf == original.Name || e.CopyOf == "" && stem(e.Name) == stem(original.Name))
	})
	if at < 0 {
		return ""
	}
	return s.latest.Entries[at].Name
}

// formatOf returns the list's word for the format that a name's extension stands for. A TIFF's depends on its pages, so it gets none.
func formatOf(name string) string {
	switch extension := strings.ToUpper(strings.TrimPrefix(path.Ext(name), ".")); extension {
	case "JPG":
		return "JPEG"
	case "HTM":
		return "HTML"
	case "HWPX", "DOCX", "XLSX", "PPTX":
		return strings.TrimSuffix(extension, "X")
	default:
		return extension
	}
}
