package pack

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/advice"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// role is what a list's column holds.
type role int

const (
	unknownColumn role = iota
	ignoredColumn
	documentsColumn
	copiesColumn
	workingColumn
	redactedColumn
	outColumn
	levelColumn
	// settingColumn is for a field or an element.
	settingColumn
)

// ownHeadings are those of the columns that set no metadata.
var ownHeadings = []struct {
	role  role
	names []string
}{
	{documentsColumn, []string{"문서", "documents", "document", "files", "file", "파일", "파일명", "본문", "붙임", "첨부", "첨부파일", "첨부파일명", "본문파일", "전자파일명", "파일경로"}},
	{copiesColumn, []string{"보존포맷", "copies", "copy", "문서보존포맷"}},
	{workingColumn, []string{"업무활용본", "working-copies", "working-copy", "업무활용포맷"}},
	{redactedColumn, []string{"공개용사본", "redacted", "공개용", "공개본", "부분공개본", "마스킹본"}},
	{outColumn, []string{"출력", "out", "장기보존파일명"}},
	{levelColumn, []string{"구분", "level"}},
	{ignoredColumn, []string{"연번", "no", "no.", "#", "번호", "순번", "비고", "note", "notes"}},
}

// column is a heading that has been read.
type column struct {
	// heading is as the list has it. name is the field or element that it sets.
	heading, name string
	role          role
	field         draft.Field
}

// Mapping says what a heading means. An empty Name has its column ignored.
type Mapping struct{ Heading, Name string }

// vocabulary has the headings that a list may have, each by its squeezed form.
type vocabulary struct {
	known, mapped map[string]column
	// names has the known ones as they are spelled, the commonest first.
	names []string
}

func newVocabulary(elements []string, mappings []Mapping) (*vocabulary, error) {
	v := &vocabulary{known: map[string]column{}, mapped: map[string]column{}}
	for _, info := range draft.Fields {
		for _, name := range append(slices.Clone(info.Labels), string(info.Field)) {
			v.add(column{name: name, role: settingColumn, field: info.Field})
		}
	}
	for _, own := range ownHeadings {
		for _, name := range own.names {
			v.add(column{name: name, role: own.role})
		}
	}
	for _, name := range elements {
		v.add(column{name: name, role: settingColumn})
	}
	for _, m := range mappings {
		target := column{role: ignoredColumn}
		if m.Name != "" {
			target = v.lookUp(m.Name)
		}
		if target.role == unknownColumn {
			return nil, draft.Faultf("the column %q cannot be read as %s, which is not known", m.Heading, v.withNearest(m.Name))
		}
		v.mapped[record.Squeeze(m.Heading)] = target
	}
	return v, nil
}

func (v *vocabulary) add(c column) {
	key := record.Squeeze(c.name)
	if v.known[key].role == unknownColumn {
		v.known[key] = c
		v.names = append(v.names, c.name)
	}
}

// lookUp reads a name that has no decoration.
func (v *vocabulary) lookUp(name string) column {
	key := record.Squeeze(name)
	numbered := v.known[strings.TrimRight(key, "0123456789")]
	end := strings.IndexAny(name, "/[+")
	switch {
	case v.known[key].role != unknownColumn:
		return v.known[key]
	case numbered.role == documentsColumn || numbered.field == draft.Keyword:
		return numbered
	case strings.HasPrefix(name, "@"), end > 0 && v.isElement(name[:end]):
		return column{name: name, role: settingColumn} // a path, which the format checks
	}
	return column{}
}

func (v *vocabulary) isElement(name string) bool {
	c := v.known[record.Squeeze(name)]
	return c.role == settingColumn && c.field == ""
}

var (
	// ornament matches the marks and numbers around a heading.
	ornament = regexp.MustCompile(`^(?:[\s*※★☆●○◎■□▶·•①-⑳＊]|\d+[.)])+|[\s*※★☆▼▲:：＊]+$`)
	remark   = regexp.MustCompile(`\(([^()]*)\)|\[([^\[\]]*)\]`)
	// instruction matches a remark that says how to fill a column in. Any other, as in 제목(영문), may change its meaning.
	instruction = regexp.MustCompile(`(?i)필수|선택|입력|기재|^예[:시 ]|yy|^[년연](월일)?$|\d자리|\d{4}|required|optional|/|^\*$`)
)

// undecorated returns a heading without its marks, its instructions, and a second name for the same thing.
func (v *vocabulary) undecorated(heading string) string {
	heading = norm.NFKC.String(ornament.ReplaceAllString(heading, ""))
	bare := ornament.ReplaceAllString(remark.ReplaceAllString(heading, ""), "")
	outer := v.lookUp(bare)
	for _, m := range remark.FindAllStringSubmatch(heading, -1) {
		text := m[1] + m[2]
		inner := v.lookUp(text)
		repeats := inner.role != unknownColumn && inner.role == outer.role && inner.field == outer.field
		if !repeats && !instruction.MatchString(text) {
			return heading
		}
	}
	return bare
}

// read returns what a heading means.
func (v *vocabulary) read(heading string) column {
	const longest = 500 // bytes; longer text is no heading
	if heading == "" || len(heading) > longest {
		return column{heading: heading}
	}
	bare := v.undecorated(heading)
	for _, c := range []column{v.mapped[record.Squeeze(heading)], v.mapped[record.Squeeze(bare)], v.lookUp(heading), v.lookUp(bare)} {
		if c.role != unknownColumn {
			c.heading = strings.Join(strings.Fields(heading), " ")
			return c
		}
	}
	return column{heading: strings.Join(strings.Fields(heading), " ")}
}

// count returns how many of a row's cells are headings of the commonest columns.
func (v *vocabulary) count(row sheet.Row) (n int) {
	for _, cell := range row.Cells {
		c := v.read(cell)
		if c.field != "" || c.role == documentsColumn || c.name != "" && record.IsOneOf(c.name, "TitleWords", "MainTitle", "공식표제", "본제목") {
			n++
		}
	}
	return n
}

// headingRow returns the place of the row, among the first few, with the most headings. It is -1 if none has any.
func (v *vocabulary) headingRow(rows []sheet.Row) int {
	best, most := -1, 0
	for i, row := range rows[:min(len(rows), 20)] {
		n := v.count(row)
		if n > most {
			best, most = i, n
		}
	}
	return best
}

// columns reads the headings. It refuses, together, all that are unknown and have a value below them.
func (v *vocabulary) columns(headings sheet.Row, rows []sheet.Row) ([]column, error) {
	const mostNamed = 30
	var columns []column
	var unknown lang.Clauses
	for i, heading := range headings.Cells {
		c := v.read(heading)
		columns = append(columns, c)
		if c.role != unknownColumn || heading == "" || len(unknown) == mostNamed {
			continue
		}
		if slices.ContainsFunc(rows, func(row sheet.Row) bool { return row.Cell(i) != "" }) {
			unknown = append(unknown, lang.Phrasef("column %s, %s", sheet.Column(i), v.withNearest(c.heading)))
		}
	}
	if unknown != nil {
		return nil, advice.Wrap(draft.Faultf("these headings are not known: %s", unknown), advice.MapColumns)
	}
	return columns, nil
}

// withNearest quotes a name, with the known one that is most like it if any is at least half alike.
func (v *vocabulary) withNearest(name string) lang.Phrase {
	name = fmt.Sprintf("%.80s", name)
	key := record.Squeeze(remark.ReplaceAllString(name, ""))
	nearest, least := "", 0.51
	for _, known := range v.names {
		length := max(utf8.RuneCountInString(key), utf8.RuneCountInString(known))
		unlike := float64(levenshtein.ComputeDistance(key, record.Squeeze(known))) / float64(length)
		// Words of two syllables that share one are seldom related.
		if unlike < least && (length > 2 || unlike == 0) {
			nearest, least = known, unlike
		}
	}
	if nearest == "" {
		return lang.Phrasef("%q", name)
	}
	return lang.Phrasef("%q (the nearest known is %s)", name, nearest)
}

// checkMappings refuses a mapping for a heading that the list does not have.
func (v *vocabulary) checkMappings(mappings []Mapping, headings sheet.Row) error {
	for _, m := range mappings {
		matches := func(heading string) bool { return record.IsOneOf(m.Heading, heading, v.undecorated(heading)) }
		if !slices.ContainsFunc(headings.Cells, matches) {
			return draft.Faultf("no column has the heading %q", m.Heading)
		}
	}
	return nil
}
