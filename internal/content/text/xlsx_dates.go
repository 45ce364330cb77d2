package text

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// dateStyles tells which of a workbook's numbers are dates.
type dateStyles struct {
	// isDate has an entry for each cell format.
	isDate   []bool
	from1904 bool
}

// formatLiteral is what a number format has besides its codes.
var formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func readDateStyles(z *zipped, main, styles string) (dates dateStyles, err error) {
	properties, err := z.elements(main, "workbookPr")
	if err != nil || styles == "" {
		return dates, err
	}
	for _, el := range properties {
		from1904, _ := strconv.ParseBool(attribute(el, "date1904")) // false if it is absent
		dates.from1904 = dates.from1904 || from1904
	}
	custom, inCellFormats := map[int]bool{}, false
	err = z.walk(styles, startTags(func(el xml.StartElement) error {
		id, _ := strconv.Atoi(attribute(el, "numFmtId")) // 0 is the general format
		switch name := el.Name.Local; {
		case len(custom)+len(dates.isDate) > maxListed:
			return errLongList
		case name == "numFmt" && !inCellFormats:
			custom[id] = strings.ContainsAny(formatLiteral.ReplaceAllString(attribute(el, "formatCode"), ""), "yYdD")
		case name == "cellXfs":
			inCellFormats = true
		case name == "xf" && inCellFormats:
			dates.isDate = append(dates.isDate, custom[id] || isBuiltInDate(id))
		}
		return nil
	}))
	return dates, err
}

// isBuiltInDate includes the Korean formats (ECMA-376 part 1, 18.8.30).
func isBuiltInDate(id int) bool {
	return id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id >= 34 && id <= 36 || id >= 50 && id <= 58
}

// format spells a date in ISO 8601, and any other number plainly, to the 15 digits that a spreadsheet shows.
func (s dateStyles) format(value, style string) string {
	const lastDate, maxPlain = 2958465, 1e21
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || number > maxPlain || number < -maxPlain {
		return value
	}
	n, _ := strconv.Atoi(style) // 0 if it is absent
	if n >= 0 && n < len(s.isDate) && s.isDate[n] && number >= 1 && number <= lastDate {
		return strings.TrimSuffix(s.date(number).Format(time.DateTime), " 00:00:00")
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// date converts a serial number. The epoch makes up for the 29 February 1900 that spreadsheets count.
func (s dateStyles) date(days float64) time.Time {
	const secondsInDay = 24 * 60 * 60
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if s.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(epoch.Unix()+int64(math.Round(days*secondsInDay)), 0).UTC()
}
