// Package lifecycle carries a record through its life: what is due, decisions, holds, destruction and withdrawal.
// Clauses are those of the 공공기록물 관리에 관한 법률 (Act) and its 시행령 (Decree).
package lifecycle

import (
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Term is one of the numbers that the law sets, and that a store may change.
type Term struct {
	Name    string
	Default int
	// Least and Most bound it.
	Least, Most int
	Meaning     lang.Text
	field       func(*store.Terms) *int
}

// Terms lists them.
var Terms = []Term{
	{"start-month", 1, 1, 12, lang.Text("periods run from the first day of this month after a matter is completed (Decree 26⑤)"), func(t *store.Terms) *int { return &t.StartMonth }},
	{"semi-permanent", 70, 1, 999, lang.Text("years after which 준영구 records are appraised (Decree 53②)"), func(t *store.Terms) *int { return &t.SemiPermanent }},
	{"deferral", 5, 1, 99, lang.Text("years after which a deferred record is appraised again (Decree 53①)"), func(t *store.Terms) *int { return &t.Deferral }},
	{"review", 5, 1, 99, lang.Text("years between the reviews of a closed record (Act 35②)"), func(t *store.Terms) *int { return &t.Review }},
	{"opening", 30, 1, 999, lang.Text("years after which a record opens in principle (Act 35③)"), func(t *store.Terms) *int { return &t.Opening }},
	{"transfer-from", 30, 1, 999, lang.Text("the least period, in years, of the records that go to a permanent archive (Decree 40①)"), func(t *store.Terms) *int { return &t.TransferFrom }},
	{"transfer-after", 5, 0, 99, lang.Text("years after which they go; 0 if this is the permanent archive (Decree 40①)"), func(t *store.Terms) *int { return &t.TransferAfter }},
}

// In returns the term's value in a store's terms, which may be nil.
func (t Term) In(own *store.Terms) int {
	if own == nil {
		return t.Default
	}
	return *t.field(own)
}

func termsOrDefault(own *store.Terms) (terms store.Terms) {
	for _, t := range Terms {
		*t.field(&terms) = t.In(own)
	}
	return terms
}

// ChangeTerms sets some of a store's terms, each given as NAME=NUMBER.
func ChangeTerms(a *archive.Archive, settings []string) error {
	totals, err := a.Totals()
	if err != nil {
		return err
	}
	terms := termsOrDefault(totals.Terms)
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		i := slices.IndexFunc(Terms, func(t Term) bool { return record.IsOneOf(name, t.Name) })
		if i < 0 {
			return draft.Faultf("%q is not the name of a term", name)
		}
		number, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || number < Terms[i].Least || number > Terms[i].Most {
			return draft.Faultf("%s must be a number from %d to %d", Terms[i].Name, Terms[i].Least, Terms[i].Most)
		}
		*Terms[i].field(&terms) = number
	}
	return a.SetTerms(terms)
}
