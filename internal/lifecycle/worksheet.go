package lifecycle

import (
	"cmp"
	"fmt"
	"slices"

	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/sheet"
)

// column is one that the committee fills in.
type column struct {
	// names has the worksheet's own heading first.
	names []string
	field func(*cells) *string
}

// cells are those of one row.
type cells struct {
	id, decision string
	Wording
}

var columns = []column{
	{[]string{"id", "식별자", "관리번호"}, func(c *cells) *string { return &c.id }},
	{[]string{"decision", "심의결과", "심의의견", "처리의견", "평가결과", "결정"}, func(c *cells) *string { return &c.decision }},
	{[]string{"retention", "보존기간", "재책정보존기간"}, func(c *cells) *string { return &c.Retention }},
	{[]string{"disclosure", "공개여부", "공개구분"}, func(c *cells) *string { return &c.Disclosure }},
	{[]string{"security", "보안분류"}, func(c *cells) *string { return &c.Security }},
	{[]string{"viewing-scope", "열람범위"}, func(c *cells) *string { return &c.ViewingScope }},
	{[]string{"reason", "사유"}, func(c *cells) *string { return &c.Reason }},
	{[]string{"by", "결정자"}, func(c *cells) *string { return &c.By }},
}

// informing are the worksheet's columns after the id that only describe a record.
var informing = []string{"kind", "date", "title", "agency", "file", "produced", "current-retention", "current-disclosure", "note"}

// WorksheetHeadings returns those of the committee's worksheet.
func WorksheetHeadings() []string {
	headings := append([]string{columns[0].names[0]}, informing...)
	for _, c := range columns[1:] {
		headings = append(headings, c.names[0])
	}
	return headings
}

// WorksheetRow returns the worksheet's row for something that is due.
func WorksheetRow(p *index.Package, item Item) []string {
	c := &p.Card

	row := []string{p.ID, string(item.Kind), string(item.Date), c.Title, c.Agency, c.FileID, c.Date(), c.Retention, c.DisclosureWithGround(), Note(p, item.Kind)}
	return append(row, make([]string, len(columns)-1)...)
}

// Note returns what else the committee should know of a record that has come up.
func Note(p *index.Package, kind Kind) string {
	s := &p.Standing
	switch {
	case kind == Disclosure:
		return string(s.WhyClosed())
	case s.Approval != nil:
		return lang.Keptf("its destruction was approved on %s", DayOf(s.Approval.Made))
	case s.Deferral != nil:
		return lang.Keptf("it was deferred on %s", DayOf(s.Deferral.Made))
	}
	return DatesOf(p).Problem
}

// Worksheet is one that has been filled in.
type Worksheet struct {
	Requests []Request
	// Undecided counts the rows that were left empty. Ignored names the columns that have values and mean nothing here.
	Undecided int
	Ignored   []string
}

// ReadWorksheet reads a CSV or an xlsx. defaults stand for the cells that are empty. If any row is wrong, its error is a *Refusal.
func ReadWorksheet(name string, defaults Wording) (*Worksheet, error) {
	sheets, err := sheet.Read(name)
	if err != nil {
		return nil, draft.Faultf("%w", err)
	}
	sheets = slices.DeleteFunc(sheets, func(rows []sheet.Row) bool { return headingIn(rows) < 0 })
	if len(sheets) != 1 {
		return nil, draft.Faultf("%s: there must be one sheet with a column headed id, and there are %d", name, len(sheets))
	}
	rows := sheets[0][headingIn(sheets[0]):]
	w := &Worksheet{}
	layout, err := w.layoutOf(rows)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var refusal Refusal
	for _, row := range rows[1:] {
		if slices.Equal(row.Cells, rows[0].Cells) {
			continue // repeated for each printed page
		}
		where := lang.Phrasef("%s, row %d", name, row.Number)
		if err := w.add(where, cellsOf(row, layout), defaults); err != nil {
			refusal.Faults = append(refusal.Faults, lang.Errorf("%s: %w", where, err))
		}
	}
	if refusal.Faults != nil {
		return nil, &refusal
	}
	return w, nil
}

func columnOf(heading string) *column {
	i := slices.IndexFunc(columns, func(c column) bool { return record.IsOneOf(heading, c.names...) })
	if i < 0 {
		return nil
	}
	return &columns[i]
}

// headingIn returns the place of the first row, among the first few, that has the heading of the ids, or -1.
func headingIn(rows []sheet.Row) int {
	return slices.IndexFunc(rows[:min(len(rows), 20)], func(row sheet.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return columnOf(cell) == &columns[0] })
	})
}

// layoutOf returns the column, or nil, at each place of the first row.
func (w *Worksheet) layoutOf(rows []sheet.Row) ([]*column, error) {
	var layout []*column
	for i, heading := range rows[0].Cells {
		c := columnOf(heading)
		if c != nil && slices.Contains(layout, c) {
			return nil, draft.Faultf("two columns are headed %s", c.names[0])
		}
		filled := slices.ContainsFunc(rows[1:], func(row sheet.Row) bool { return row.Cell(i) != "" })
		if c == nil && filled && !record.IsOneOf(heading, informing...) {
			w.Ignored = append(w.Ignored, cmp.Or(heading, sheet.Column(i)))
		}
		layout = append(layout, c)
	}
	return layout, nil
}

func cellsOf(row sheet.Row, layout []*column) (c cells) {
	for i, column := range layout {
		if column != nil {
			*column.field(&c) = sheet.Unguard(row.Cell(i))
		}
	}
	return c
}

func (w *Worksheet) add(where lang.Phrase, c cells, defaults Wording) error {
	switch {
	case c.decision == "":
	case record.IsOneOf(c.decision, "폐기", string(store.Destroy)):
		c.Action = store.Destroy
	case record.IsOneOf(c.decision, "보류", string(store.Defer)):
		c.Action = store.Defer
	case !record.IsOneOf(c.decision, "재책정", "보존기간재책정"):
		return draft.Faultf("the decision %.80q is not 폐기 (destroy), 보류 (defer) or 재책정", c.decision)
	case cmp.Or(c.Retention, defaults.Retention) == "":
		return draft.Faultf("재책정 needs a new period, under retention")
	}
	wording := c.over(defaults)
	switch {
	case wording.IsEmpty() && c.id != "":
		w.Undecided++
		return nil
	case c.id == "" && c.IsEmpty():
		return nil // a total, or a note below the table
	case c.id == "":
		return draft.Faultf("it has a decision and no id")
	}
	decision, err := wording.Decision()
	w.Requests = append(w.Requests, Request{ID: c.id, Where: where, Decision: decision})
	return err
}

// over fills in a row's empty cells. A row that has an outcome of its own takes none from the defaults.
func (c cells) over(defaults Wording) Wording {
	w := c.Wording
	if c.decision == "" && w.Retention == "" {
		w.Action = defaults.Action
	}
	if w.Action == defaults.Action || w.Action == "" {
		w.Retention = cmp.Or(w.Retention, defaults.Retention)
	}
	w.Disclosure = cmp.Or(w.Disclosure, defaults.Disclosure)
	w.Security = cmp.Or(w.Security, defaults.Security)
	w.ViewingScope = cmp.Or(w.ViewingScope, defaults.ViewingScope)
	w.By = cmp.Or(w.By, defaults.By)
	w.Reason = cmp.Or(w.Reason, defaults.Reason)
	return w
}
