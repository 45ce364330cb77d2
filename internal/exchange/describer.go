package exchange

import (
	"cmp"
	"slices"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// producerRole is that of the agent which is the producing agency.
const producerRole = "생산기관"

// Describer reads records' particulars. It is for one goroutine, and must be closed.
type Describer struct{ lists *keptLists }

// NewDescriber returns one for an archive.
func NewDescriber(a *archive.Archive) *Describer { return &Describer{newKeptLists(a)} }

// Close gives its buffers back.
func (d *Describer) Close() { d.lists.close() }

// Particulars returns what a record's package says, completed by what the lists that brought it say.
func (d *Describer) Particulars(p *index.Package) (record.Particulars, error) {
	opened, err := d.lists.archive.OpenStored(p.Latest())
	if err != nil {
		return record.Particulars{}, err
	}
	defer opened.Close()
	particulars, err := opened.Particulars()
	if err != nil {
		return particulars, err
	}
	particulars.Location = cmp.Or(particulars.Location, p.Card.Location)
	particulars.Accessions = accessionsOf(p)
	received, err := d.lists.rowsOf(p)
	if received != nil {
		particulars.Complete(particularsIn(received.rows))
	}
	return particulars, err
}

func accessionsOf(p *index.Package) (accessions []record.Accession) {
	for _, listing := range p.Listings() {
		batch, _, _ := strings.Cut(listing.Evidence, "~")
		name, ok := table.ParseName(batch)
		if ok && !listing.Returned {
			sent := record.Date{Time: name.Time()}
			accessions = append(accessions, record.Accession{Batch: batch, Agency: name.Agency, Date: sent})
		}
	}
	return accessions
}

// particularsIn returns what a file's or a record's rows say. A field that the row's table lacks is empty.
func particularsIn(r *rows) *record.Particulars {
	p := &record.Particulars{
		Subtitle: r.Get("부제목"), CorrectedTitle: r.Get("정정제목"), SectionCode: r.Get(table.Section), FunctionCode: r.Get(table.Task),
		Electronic: r.Meaning(table.Electronic), OtherKind: r.Meaning("기타유형"), MediaFormat: r.Meaning("매체포맷"), Medium: r.Meaning("저장매체"),
		Pages: int(r.Number("쪽수")), Method: r.Meaning("보존방법"), Condition: strings.TrimSpace(r.Get("훼손내용") + "\n" + r.Get("보존처리설명")),
		RetentionReason: r.Get("보존기간책정사유"), SecurityReason: r.Get("보안분류사유"), Opens: r.Date("공개일시"), Enforced: r.Date("시행일자"),
		Correspondents: listIn(r.Get("수발신자")), RegistrationType: r.Meaning(table.Registration), SpecialTypes: r.Get(table.Special),
		Former: record.Former{Agency: r.Get("구 생산기관명"), FileID: r.Get("구 분류번호"), RecordID: r.Get("구 문서번호"), Retention: r.Meaning("구 보존기간")},
		Agents: agentsIn(r),
	}
	p.Numbers = []record.Number{{Kind: record.RegistrationNumber, Value: r.Get(table.RecordNumber)}, {Kind: record.DocumentNumber, Value: r.Get("부가번호")}}
	if r.isFile() {
		p.Numbers = []record.Number{{Kind: record.AccessionNumber, Value: r.Get("부가번호")}}
	}
	p.Numbers = slices.DeleteFunc(p.Numbers, func(n record.Number) bool { return n.Value == "" })
	for _, row := range r.details {
		switch row.Table {
		case table.TransTAKE:
			p.Handovers = append(p.Handovers, handoverIn(row))
		case table.TransMREF, table.TransDREF:
			p.Relations = append(p.Relations, record.Relation{Kind: row.Meaning("관계유형코드"), ID: row.Get("관계대상ID"), Description: row.Get("관계설명")})
		case table.TransDFILE:
			p.Documents = append(p.Documents, record.DocumentParticulars{
				Title: row.Get(table.DocumentName), Kind: row.Meaning(table.DocumentKind), Agent: row.Get("문서행위자"),
				Format: row.Meaning("문서포맷"), Pages: int(row.Number("문서쪽수")),
			})
		}
	}
	return p
}

// handoverIn reads a row in which the file's own section takes it from another (인수), or gives it to one (인계).
func handoverIn(row *table.Row) record.Handover {
	h := record.Handover{Date: row.Date("인수인계일자")}
	switch row.Meaning("인수인계구분") {
	case "인수":
		h.From, h.To = row.Get("인수인계처리과코드"), row.Get(table.Section)
	case "인계":
		h.From, h.To = row.Get(table.Section), row.Get("인수인계처리과코드")
	}
	return h
}

func agentsIn(r *rows) (agents []record.Agent) {
	for _, row := range slices.Concat(r.in(table.TransMPROD), r.in(table.TransDPROD)) {
		agents = append(agents, record.Agent{
			Role: row.Meaning("행위자유형코드"), Name: row.Get("행위자명"), Section: row.Get("행위자처리과명"),
			SectionCode: row.Get("행위자처리과코드"), Position: row.Get("행위자직위직급명"),
		})
	}
	return agents
}
