package pdfa

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/advice"
	"archivefs/internal/content"
	"archivefs/internal/content/examine"
	"archivefs/internal/lang"
)

// DefaultMaxLoss is the percentage of an original's characters that its copy may lack, unless the user says otherwise.
const DefaultMaxLoss = 0.5

// overflowMark is what a spreadsheet prints for a value that does not fit its column.
const overflowMark = "###"

// Comparison says how much of an original's text its copy has.
type Comparison struct {
	// Characters counts the original's letters and digits, and Missing those that the copy does not have as often.
	Characters int `json:"characters"`
	Missing    int `json:"missing"`
}

// compare refuses a copy that has lost too much.
func (c *Converter) compare(original examine.Result, copied content.Text) (*Comparison, error) {
	if err := checkReadable(lang.Text("the copy's text"), copied); err != nil {
		return nil, err
	}
	counts := isLetterOrDigit
	// A cell holds 0.3333333 or 45123, and its page shows 33% or a date.
	if slices.Contains(spreadsheets, original.Identity.Format) {
		counts = unicode.IsLetter
		if strings.Count(copied.Body, overflowMark) > strings.Count(original.Text.Body, overflowMark) {
			return nil, noCopyf(Refused, "the copy shows %s in place of a number or a date, since a column is too narrow", overflowMark)
		}
	}
	compared, lost := compareText(original.Text.Body, copied.Body, counts)
	if float64(compared.Missing)*100 > c.MaxLoss*float64(compared.Characters) {
		err := noCopyf(Refused, "the copy lacks %d of the original's %d characters, such as %.20q", compared.Missing, compared.Characters, lost)
		return nil, advice.Wrap(err, advice.AllowLoss)
	}
	return &compared, nil
}

// compareText also returns the first characters that are missing. It ignores their order, since a page
// puts notes, boxes and columns elsewhere than its source does, and ignores case and width, which a style may change.
func compareText(original, copied string, counts func(rune) bool) (Comparison, string) {
	const shown = 20
	available := map[rune]int{}
	for _, r := range norm.NFKC.String(copied) {
		available[unicode.ToLower(r)]++
	}
	var compared Comparison
	var lost []rune
	for _, r := range norm.NFKC.String(original) {
		if !counts(r) {
			continue
		}
		compared.Characters++
		folded := unicode.ToLower(r)
		if available[folded] > 0 {
			available[folded]--
			continue
		}
		compared.Missing++
		if len(lost) < shown {
			lost = append(lost, r)
		}
	}
	return compared, string(lost)
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// isReadable reports whether all of a document's text is known, which may be none.
func isReadable(text content.Text) bool {
	return text.State == content.Extracted || text.State == content.Empty || text.State == content.Scanned
}

// checkReadable says why a text cannot be compared.
func checkReadable(what lang.Text, text content.Text) error {
	switch {
	case isReadable(text):
		return nil
	case text.State == content.NeedsTool:
		return advice.Wrap(noCopyf(Failed, "%s cannot be read: %s", what, text.Detail), advice.InstallPrograms)
	case text.Detail != "":
		return noCopyf(Refused, "%s cannot be read: %s", what, text.Detail)
	}
	return noCopyf(Refused, "%s cannot be read: it is %s", what, lang.Word(text.State))
}
