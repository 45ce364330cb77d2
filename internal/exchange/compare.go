package exchange

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/exchange/table"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

var disagrees = table.NewWording("mismatch", "the list says %.100q, and the package %.100q")

// refusal returns the fault of a row whose package has an error.
func refusal(l item, f record.Finding) table.Fault {
	english := fmt.Sprintf("[%s] %s, %s", f.Code, l.Get(table.PackageName), f.Text())
	problem := strings.TrimSuffix(f.Code.Problem().In(lang.Korean), ".")
	return table.NewFault(l.Line, table.PackageName, string(f.Code), english, fmt.Sprintf("%s(%s)", problem, f.Code))
}

// refuse reports the first error of each code that a package has.
func (x *transfer) refuse(file int32, l item, findings []record.Finding) {
	var seen []record.Code
	for _, f := range findings {
		if f.Severity == record.Error && !slices.Contains(seen, f.Code) {
			seen = append(seen, f.Code)
			x.fault(l.Table, file, refusal(l, f))
		}
	}
}

// difference is a field of which a row says one thing, and the package another.
type difference struct {
	row                 *table.Row
	field, said, actual string
}

func (d difference) fault() table.Fault { return disagrees.At(d.row.Line, d.field, d.said, d.actual) }

// compare reports where a package and its rows disagree.
func (x *transfer) compare(file int32, it item, latest *record.Revision) {
	if it.isFile() != (latest.Summary.Level == record.LevelFile) {
		d := difference{it.Row, table.PackageName, "건", "철"}
		if it.isFile() {
			d.said, d.actual = d.actual, d.said
		}
		x.fault(it.Table, file, d.fault())
		return
	}
	for _, d := range slices.Concat(titleDifference(it.rows, latest), totalDifferences(it.rows, latest)) {
		x.fault(it.Table, file, d.fault())
	}
	for _, d := range disclosureDifference(it.rows, latest) {
		// A decision that came after the signing is in the list alone, which then says so.
		if it.Get(table.Reclassified) != "" {
			x.warn(it.Table, file, d.fault())
		} else {
			x.fault(it.Table, file, d.fault())
		}
	}
	if x.Lists[table.TransDFILE] != "" {
		for _, d := range documentDifferences(it.rows, latest) {
			x.fault(d.row.Table, file, d.fault())
		}
	}
}

func (r *rows) titleField() string {
	if r.isFile() {
		return table.FileTitle
	}
	return table.Title
}

func titleDifference(r *rows, latest *record.Revision) []difference {
	said, actual := r.Get(r.titleField()), latest.Summary.Title
	fitted := r.Table.NewRow()
	fitted.Set(r.titleField(), actual)
	if said == "" || fitted.Get(r.titleField()) == "" || isSpelling(r.Row, r.titleField(), actual) {
		return nil
	}
	return []difference{{r.Row, r.titleField(), said, actual}}
}

// disclosureWord returns a disclosure without its grounds.
func disclosureWord(text string) string {
	parsed, _ := record.ParseDisclosure(text)
	return cmp.Or(parsed.Disclosure, text)
}

func disclosureDifference(r *rows, latest *record.Revision) []difference {
	said, actual := r.Meaning(table.Disclosure), disclosureWord(latest.Summary.Disclosure)
	if said == "" || actual == "" || actual == schema.Unknown || record.IsOneOf(actual, said) {
		return nil
	}
	return []difference{{r.Row, table.Disclosure, said, actual}}
}

// hasAllDocuments reports whether it is a record whose originals can be counted.
func hasAllDocuments(r *rows, latest *record.Revision) bool {
	_, outside := latest.Unresolved()
	return !r.isFile() && !outside
}

func numberDifference(row *table.Row, field string, actual int64) []difference {
	said, err := strconv.ParseInt(row.Get(field), 10, 64)
	if err != nil || said == actual {
		return nil
	}
	return []difference{{row, field, strconv.FormatInt(said, 10), strconv.FormatInt(actual, 10)}}
}

func totalDifferences(r *rows, latest *record.Revision) []difference {
	if !hasAllDocuments(r, latest) {
		return nil
	}
	card := latest.Card()
	return slices.Concat(numberDifference(r.Row, table.Size, card.Bytes), numberDifference(r.Row, table.Count, int64(card.Originals)))
}

func documentDifferences(r *rows, latest *record.Revision) (found []difference) {
	if !hasAllDocuments(r, latest) {
		return nil
	}
	documents, left := r.in(table.TransDFILE), latest.Originals()
	if len(documents) != len(left) {
		return []difference{{r.Row, table.Count, table.TransDFILE.Name + " " + strconv.Itoa(len(documents)), strconv.Itoa(len(left))}}
	}
	// A row is of the document with its name, or else of one with its size, or else of the next.
	for _, row := range documents {
		i := slices.IndexFunc(left, func(e record.Entry) bool { return record.IsOneOf(e.Name, row.Get(table.DocumentName)) })
		if i < 0 {
			i = max(0, slices.IndexFunc(left, func(e record.Entry) bool { return e.Size == row.Number(table.DocumentSize) }))
		}
		found = append(found, numberDifference(row, table.DocumentSize, left[i].Size)...)
		left = slices.Delete(left, i, i+1)
	}
	return found
}

// isSpelling reports whether a field has a text, as far as spacing, CP949 and the field's width allow.
func isSpelling(row *table.Row, field, text string) bool {
	fitted := row.Table.NewRow()
	fitted.Set(field, text)
	said := row.Get(field)
	return record.IsOneOf(said, text, fitted.Get(field)) || table.Width(said) >= row.Table.Fields[row.Table.Index(field)].Width-2 && strings.HasPrefix(record.Squeeze(text), record.Squeeze(said))
}
