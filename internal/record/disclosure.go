package record

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The words for a record that is withheld, in part or whole.
const (
	PartlyDisclosed = "부분공개"
	Undisclosed     = "비공개"
)

var (
	// disclosurePattern matches squeezed text such as 비공개(제5호,제6호).
	disclosurePattern = regexp.MustCompile(`^(공개|부분공개|비공개)[(\[:]?((?:제?[1-8]호?[,·ㆍᆞ/]?)*)[)\]]?$`)
	groundPattern     = regexp.MustCompile(`(?:^|[^0-9])((?:[1-8][,·ㆍᆞ/])*[1-8])(?:호|$)`)
)

// ParseDisclosure reads a disclosure with the numbers of its grounds, such as 비공개(5호) or 부분공개(5,6호).
func ParseDisclosure(text string) (Rights, bool) {
	m := disclosurePattern.FindStringSubmatch(Squeeze(text))
	if m == nil || m[1] == Disclosed && m[2] != "" || strings.Contains(text, "-") {
		return Rights{}, false
	}
	var grounds []string
	for _, n := range digitsOf(m[2]) {
		grounds = append(grounds, fmt.Sprint(n, "호"))
	}
	return Rights{Disclosure: m[1], Ground: strings.Join(grounds, ",")}, true
}

// Grounds returns the numbers of the grounds (정보공개법 9①) that the rights name.
func (r Rights) Grounds() []int {
	var named string
	for _, m := range groundPattern.FindAllStringSubmatch(Squeeze(r.Disclosure+","+r.Ground), -1) {
		named += m[1]
	}
	return digitsOf(named)
}

func digitsOf(text string) []int {
	var digits []int
	for _, r := range text {
		if r >= '0' && r <= '9' {
			digits = append(digits, int(r-'0'))
		}
	}
	slices.Sort(digits)
	return slices.Compact(digits)
}
