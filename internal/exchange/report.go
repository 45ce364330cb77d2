package exchange

import (
	"cmp"
	"slices"
	"strings"

	"archivefs/internal/browse"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
)

// Request is what an agency asks the archive to approve for a file (4.3.2.3).
type Request struct {
	// Type is the 이관구분, as its code or its word. Year is the one wished for, if the transfer is to be put off.
	Type, Reason, Year string
}

// fileHead returns a row of another table with what that shares with a file's own.
func fileHead(t *table.Table, own outbound) *table.Row {
	row := t.NewRow()
	row.CopyFrom(own.Row)
	row.SetMeaning(table.Form, own.Card.Kind)
	row.SetDate("생산종료년도", cmp.Or(own.Date(table.Closed), own.Card.Dates().Ended))
	return row
}

// reportFile adds a file and its records to a report of production (생산현황, 4.3.2.2).
func (p *preparer) reportFile(file *browse.File, own outbound) error {
	head := fileHead(table.ProdMST, own)
	head.Set("담당자", strings.Join(own.Card.People, ","))
	head.Set("요약정보", own.Card.Description)
	p.write(own.ID, head)
	for _, handover := range own.in(table.TransTAKE) {
		row := table.ProdTAKE.NewRow()
		row.CopyFrom(handover)
		p.write(own.ID, row)
	}
	return p.eachRecord(file, own, func(o outbound) error {
		row := producedRecord(o)
		p.write(o.ID, append([]*table.Row{row}, producedDocuments(o, row)...)...)
		return p.ctx.Err()
	})
}

func producedRecord(o outbound) *table.Row {
	row := table.ProdDTL.NewRow()
	row.CopyFrom(o.Row)
	row.Keep("제목", o.Get(table.Title))
	row.Set("공개등급", o.Get(table.Grounds))
	// The table has no security level, and only this flag to say that a record is secret.
	if strings.HasSuffix(o.Meaning(table.Security), "비밀") {
		row.Set(table.Special, flagsAt(append(flagged(row.Get(table.Special)), secretFlag), len(specialTypes)))
	}
	var drafters []string
	for _, agent := range agentsIn(o.rows) {
		switch agent.Role {
		case "결재자":
			row.Set("결재권자", agent.Position)
		case "기안자", "업무담당자":
			drafters = append(drafters, agent.Name)
		}
	}
	if drafters == nil {
		drafters = o.Card.People
	}
	row.Set("기안자", strings.Join(drafters, ","))
	return row
}

// producedDocuments returns a row for each type of document that a record has, with their number and size.
func producedDocuments(o outbound, of *table.Row) (totals []*table.Row) {
	const kind, count = "문서관계코드", "파일건수"
	for _, document := range o.in(table.TransDFILE) {
		at := slices.IndexFunc(totals, func(row *table.Row) bool { return row.Get(kind) == document.Get(table.DocumentKind) })
		if at < 0 {
			at, totals = len(totals), append(totals, table.ProdDFILE.NewRow())
			totals[at].CopyFrom(of)
			totals[at].Set(kind, document.Get(table.DocumentKind))
		}
		total := totals[at]
		total.SetNumber(count, total.Number(count)+1)
		total.SetNumber(table.Size, total.Number(table.Size)+document.Number(table.DocumentSize))
	}
	return totals
}

// requestFile adds a file to a request for approval (이관승인요청, 4.3.2.3).
func (p *preparer) requestFile(file *browse.File, own outbound) error {
	row := fileHead(table.PlanREQ, own)
	var ids []string
	for _, m := range file.Members {
		ids = append(ids, m.ID)
	}
	var size int64
	for member, err := range p.archive.Load(ids) {
		if err != nil {
			return err
		}
		size += member.Card.Bytes
	}
	row.SetNumber(table.Size, size)
	for i, value := range own.FileKey() {
		row.Keep("변경전 "+row.Table.Fields[i].Name, value)
	}
	for _, asked := range [][2]string{{"이관구분", cmp.Or(p.Request.Type, "이관")}, {"사유", p.Request.Reason}, {"이관희망년도", p.Request.Year}} {
		at := row.Table.Index(asked[0])
		row.Values[at] = row.Field(at).Normalise(record.OneLine(asked[1]))
	}
	faults := row.Check()
	if faults != nil {
		return draft.Faultf("%v", faults[0])
	}
	p.write(own.ID, row)
	return nil
}
