package exchange

import (
	"cmp"
	"regexp"
	"strings"

	"archivefs/internal/exchange/table"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

var (
	otherFile   = table.NewWording("misplaced", "the package says that it is of the file %.100q, and that of its row is %.100q")
	otherAgency = table.NewWording("misplaced", "the package is of the agency %.100q, and the batch of %s")
	misnamed    = table.NewWording("form", "%.100q is not %s, a year, ten digits and .neo")
)

// packageName matches the names of 4.3.2.4.2, in capitals. Its groups are the prefix with the agency, and the serial number.
var packageName = regexp.MustCompile(`^((?:DOC|DET)[0-9A-Z]{7})\d{4}(\d{10})\.NEO$`)

func (r *rows) namePrefix() string {
	if r.isFile() {
		return "DOC"
	}
	return "DET"
}

// conform warns where a package is not of the file and the agency that list it. own is what the file's package says, or nil.
func (x *transfer) conform(file int32, it, fileItem item, own, said *record.Summary) {
	warn := func(f table.Fault) { x.warn(it.Table, file, f) }
	name, prefix := it.Get(table.PackageName), it.namePrefix()+strings.ToUpper(x.Name.Agency)
	parts := packageName.FindStringSubmatch(strings.ToUpper(name))
	if parts == nil || parts[1] != prefix {
		warn(misnamed.At(it.Line, table.PackageName, name, prefix))
	}
	if isStated(said.AgencyCode) && !record.IsOneOf(said.AgencyCode, x.Name.Agency) {
		warn(otherAgency.At(it.Line, table.PackageName, said.AgencyCode, x.Name.Agency))
	}
	if own != nil && isStated(own.FileID) && isStated(said.FileID) && !placeOf(own).Holds(placeOf(said)) {
		warn(otherFile.At(it.Line, table.FileRef, said.SeriesID+" "+said.FileID, own.SeriesID+" "+own.FileID))
	}
	// A record's row has no period, so its package answers to its file's row.
	listed := fileItem.Meaning(table.Retention)
	if listed != "" && isStated(said.Retention) && !isSamePeriod(listed, said.Retention) {
		warn(disagrees.At(it.Line, table.Retention, listed, said.Retention))
	}
}

func isStated(value string) bool { return value != "" && value != schema.Unknown && value != "unknown" }

// placeOf leaves the agency out, which has a warning of its own.
func placeOf(s *record.Summary) record.Place { return record.Place{Series: s.SeriesID, File: s.FileID} }

func isSamePeriod(a, b string) bool {
	first, firstRead := record.ParsePeriod(a)
	second, secondRead := record.ParsePeriod(b)
	return firstRead && secondRead && first == second
}

// periodCode returns the code of a period in any spelling, or "".
func periodCode(row *table.Row, field, period string) (code string) {
	for _, c := range row.Table.Fields[row.Table.Index(field)].Codes {
		if isSamePeriod(c.Meaning, period) {
			code = cmp.Or(code, c.Value)
		}
	}
	return code
}
