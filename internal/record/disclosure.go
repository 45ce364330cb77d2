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

// Disclosures are the values that the law knows, from the most open.
var Disclosures = []string{Disclosed, PartlyDisclosed, Undisclosed}

// The patterns match squeezed text.
const (
	separator = `(?:[,.·ᆞ/]|및)`
	// article is the one that lists the grounds, 정보공개법 9①.
	article = `(?:정보공개법|공공기관의정보공개에관한법률|법)?제?9조(?:제?1항)?`
)

var (
	// disclosurePattern matches a word, and what follows it in either kind of brackets or in none.
	disclosurePattern = regexp.MustCompile(`^(공개|부분공개|비공개)(?:\((.+)\)|\[(.+)\]|:?(.*))$`)
	// groundsPattern matches nothing but grounds, such as 5,6호 or 제9조제1항제5호.
	groundsPattern = regexp.MustCompile(`^(?:` + article + `)?((?:제?[1-8](?:호|호?` + separator + `))*제?[1-8]호?)$`)
	// mentionPattern finds numbered items (호) in prose, with the article that they are of if that is given.
	mentionPattern = regexp.MustCompile(`(\d+조(?:의\d+)?(?:제?\d+항)?)?((?:제?\d+호?(?:~|` + separator + `)?)*제?\d+호)`)
	articlePattern = regexp.MustCompile(`^` + article + `$`)
)

// ParseDisclosure reads a disclosure with the numbers of its grounds, such as 비공개(5호), 부분공개(5,6호) or 비공개(제9조제1항제5호).
func ParseDisclosure(text string) (Rights, bool) {
	m := disclosurePattern.FindStringSubmatch(Squeeze(text))
	if m == nil || squeezingChangesNumbers(text) {
		return Rights{}, false
	}
	word, rest := m[1], m[2]+m[3]+m[4]
	numbers := parseGrounds(rest)
	if rest != "" && (numbers == nil || word == Disclosed) {
		return Rights{}, false
	}
	var grounds []string
	for _, n := range numbers {
		grounds = append(grounds, fmt.Sprint(n, "호"))
	}
	return Rights{Disclosure: word, Ground: strings.Join(grounds, ",")}, true
}

// Grounds returns the numbers of the grounds (정보공개법 9①) that the rights name.
// It returns none if it cannot read them all, since a part of them may allow a later review than the whole.
func (r Rights) Grounds() []int {
	disclosure := r.Disclosure
	parsed, ok := ParseDisclosure(disclosure)
	if ok {
		disclosure = parsed.Ground
	}
	var all []int
	for _, list := range slices.Concat(listsOfGrounds(disclosure), listsOfGrounds(r.Ground)) {
		numbers := parseGrounds(list)
		if numbers == nil {
			return nil
		}
		all = append(all, numbers...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// listsOfGrounds returns, squeezed, the parts of a text that name grounds. The items of other articles are left out.
func listsOfGrounds(text string) []string {
	text = Squeeze(text)
	if groundsPattern.MatchString(text) {
		return []string{text}
	}
	var lists []string
	for _, m := range mentionPattern.FindAllStringSubmatch(text, -1) {
		if m[1] == "" || articlePattern.MatchString(m[1]) {
			lists = append(lists, m[2])
		}
	}
	return lists
}

// parseGrounds returns the numbers, in order, of squeezed text that is nothing but grounds. For other text it returns nil.
func parseGrounds(text string) []int {
	m := groundsPattern.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	var numbers []int
	for _, r := range m[1] {
		if r >= '0' && r <= '9' {
			numbers = append(numbers, int(r-'0'))
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
