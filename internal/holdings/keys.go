package holdings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Key is what holdings are grouped by.
type Key string

// The keys.
const (
	Year           Key = "year"
	Agency         Key = "agency"
	Format         Key = "format"
	DocumentFormat Key = "document-format"
	Retention      Key = "retention"
	Disclosure     Key = "disclosure"
	IngestYear     Key = "ingest-year"
)

// MaxKeys is how many keys one table can have.
const MaxKeys = 2

// Values that no metadata gives.
const (
	// Unknown is for what a record does not state, or states so that it cannot be read.
	Unknown = "unknown"
	// NotAnalysed is the document format of a package that has not been analysed.
	NotAnalysed = "not-analysed"
	// NoDocuments is the document format of a package that has no originals, such as that of a record on paper.
	NoDocuments = "no-documents"
)

// Keys returns them all.
func Keys() []Key {
	return []Key{Year, Agency, Format, DocumentFormat, Retention, Disclosure, IngestYear}
}

// ParseKeys reads one key, or two with a comma between them.
func ParseKeys(text string) ([]Key, error) {
	var keys []Key
	for word := range strings.SplitSeq(text, ",") {
		key := Key(strings.TrimSpace(word))
		switch {
		case !slices.Contains(Keys(), key):
			return nil, lang.Errorf("%q is not year, agency, format, document-format, retention, disclosure or ingest-year", key)
		case slices.Contains(keys, key):
			return nil, lang.Errorf("%s is given twice", key)
		}
		keys = append(keys, key)
	}
	if len(keys) > MaxKeys {
		return nil, lang.Errorf("there can be one key or two, not %d", len(keys))
	}
	return keys, nil
}

// valueOf returns a package's value of any key but DocumentFormat. Free text never becomes a value but for an agency,
// so the rows stay few.
func valueOf(key Key, p *index.Package) string {
	switch key {
	case Year:
		if p.Card.Year() == 0 {
			return Unknown
		}
		return strconv.Itoa(p.Card.Year())
	case Agency:
		return cmp.Or(p.Card.AgencyCode, p.Card.Agency, Unknown)
	case Format:
		return string(p.Latest().Format)
	case Retention:
		return retentionOf(p.Card.Retention)
	case Disclosure:
		rights, _ := record.ParseDisclosure(p.Card.Disclosure)
		return cmp.Or(rights.Disclosure, Unknown)
	case IngestYear:
		first := slices.MinFunc(p.Objects, func(a, b index.Object) int { return a.Admitted.Compare(b.Admitted) })
		return strconv.Itoa(first.Admitted.In(record.KST).Year())
	}
	return Unknown
}

func retentionOf(text string) string {
	period, ok := record.ParsePeriod(text)
	switch {
	case !ok:
		return Unknown
	case !period.Until.IsZero():
		return fmt.Sprint(record.AsStated(period.Until).Year(), "년까지")
	}
	return period.String()
}

// compareValues puts periods in order of length, and the values that no metadata gives last.
func compareValues(key Key, a, b string) int {
	return cmp.Or(cmp.Compare(rank(key, a), rank(key, b)), strings.Compare(a, b))
}

func rank(key Key, value string) int {
	const afterAnyYear = 10_000
	switch {
	case value == Unknown:
		return math.MaxInt - 1
	case value == NotAnalysed, value == NoDocuments:
		return math.MaxInt
	case key != Retention:
		return 0
	case value == record.SemiPermanent:
		return afterAnyYear
	case value == record.Permanent:
		return afterAnyYear + 1
	}
	number, _, _ := strings.Cut(value, "년")
	years, _ := strconv.Atoi(number) // retentionOf wrote it
	return years
}
