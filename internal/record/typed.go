package record

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// barePeriod matches the numbers of years that the Decree has (26①), and the 20 that it once had.
// Another bare number is more likely a records system's code.
var barePeriod = regexp.MustCompile(`^0?(1|3|5|10|20|30)(?:\.0+)?$`)

// ParseTypedPeriod is ParsePeriod for what a person has typed, where 10 means 10년.
func ParseTypedPeriod(text string) (Period, bool) {
	text = strings.TrimSpace(norm.NFKC.String(text))
	bare := barePeriod.FindStringSubmatch(text)
	if bare != nil {
		text = bare[1] + "년"
	}
	period, ok := ParsePeriod(text)
	return period, ok && period.Until.Year() <= lastYear
}

var errorCell = regexp.MustCompile(`^(#(N/A|NAME\?|GETTING_DATA|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR)!)|#{3,}|(Err|오류): ?\d{3})$`)

// IsErrorCell reports whether text is what a spreadsheet shows in place of a value, such as #N/A.
func IsErrorCell(text string) bool { return errorCell.MatchString(strings.TrimSpace(text)) }

// IsDittoMark reports whether text is a sign for "the same as above".
func IsDittoMark(text string) bool {
	return IsOneOf(text, "〃", `"`, `""`, "″", "”", "“", "“”", "''", "’’", "〝", "〞", "↑")
}

// IsDitto reports whether text is such a sign, or a word for it.
func IsDitto(text string) bool {
	return IsDittoMark(text) || IsOneOf(strings.Trim(text, "()."), "상동", "上同", "同上", "위와 같음", "위와 동일", "상기와 같음", "상기 동일", "ditto")
}
