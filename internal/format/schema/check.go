package schema

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/beevik/etree"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Check reports, as schema findings of the given severity, where el departs from the named row.
// Each finding names the element by its path, after prefix.
func (t *Table) Check(report *record.Report, severity record.Severity, prefix string, el *etree.Element, row string) {
	c := checker{table: t, report: report, severity: severity, path: []string{prefix + el.Tag}}
	c.element(el, t.Element(row))
}

type checker struct {
	table    *Table
	report   *record.Report
	severity record.Severity
	path     []string
}

func (c *checker) fault(e *Element, text string) {
	const shown = 8 // steps; a revised package nests without bound
	path := c.path
	if len(path) > shown+2 {
		path = slices.Concat(path[:1], []string{fmt.Sprintf("(%d levels)", len(path)-shown-1)}, path[len(path)-shown:])
	}
	if e.Clause != "" {
		text += " (" + e.Clause + ")"
	}
	c.report.Addf(c.severity, record.Schema, strings.Join(path, "/"), "%s", text)
}

func (c *checker) element(el *etree.Element, e *Element) {
	if e.Type == Any {
		return
	}
	model := c.table.Model(e)
	c.children(el, e, model)
	if len(model) == 0 {
		problem := e.CheckValue(xmlscan.Content(el))
		if !problem.IsZero() {
			c.fault(e, problem.String())
		}
	} else if slices.ContainsFunc(el.Child, isText) {
		c.fault(e, "it has text where only elements may stand")
	}
}

func isText(token etree.Token) bool {
	text, ok := token.(*etree.CharData)
	return ok && strings.Trim(text.Data, xmlscan.Space) != ""
}

func (c *checker) children(el *etree.Element, e *Element, model []Particle) {
	counts := make([]int, len(model))
	reached := 0
	for _, child := range el.ChildElements() {
		i, row := match(model, child.Tag)
		if row == nil {
			c.fault(e, fmt.Sprintf("<%.80s> is not an element that the standard has here", child.Tag))
			continue
		}
		if counts[i]++; counts[i] == 2 && !model[i].Repeats {
			c.fault(e, fmt.Sprintf("%s may stand only once", model[i]))
		}
		if !model[i].Anywhere {
			if i < reached {
				c.fault(e, fmt.Sprintf("%s is out of order: it must come before %s", child.Tag, model[reached]))
			}
			reached = i
		}
		step := child.Tag
		if counts[i] > 1 {
			step = fmt.Sprintf("%s[%d]", step, counts[i])
		}
		c.path = append(c.path, step)
		c.element(child, row)
		c.path = c.path[:len(c.path)-1]
	}
	for i, p := range model {
		if p.Required && counts[i] == 0 {
			c.fault(e, fmt.Sprintf("%s is missing", p))
		}
	}
}

func match(model []Particle, name string) (int, *Element) {
	for i, p := range model {
		for _, e := range p.Choices {
			if e.LocalName() == name {
				return i, e
			}
		}
	}
	return 0, nil
}

var forms = map[Type]struct {
	pattern *regexp.Regexp
	name    lang.Text
}{
	Integer:  {regexp.MustCompile(`^[+-]?[0-9]+$`), lang.Text("an integer")},
	Count:    {regexp.MustCompile(`^\+?[0-9]+$`), lang.Text("a count")},
	Boolean:  {regexp.MustCompile(`^(true|false|0|1)$`), lang.Text("true or false")},
	DateTime: {regexp.MustCompile(`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$`), lang.Text("a date and time such as 2012-03-05T10:00:00+09:00")},
	GMT:      {regexp.MustCompile(`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$`), lang.Text("a date and time such as 2012-03-05T01:00:00Z")},
}

var zoneOffset = regexp.MustCompile(`[+-](\d\d):(\d\d)$`)

// zoneExists reports whether a time has no offset, or one of at most 14:00, as XML Schema's dateTime requires.
func zoneExists(value string) bool {
	offset := zoneOffset.FindStringSubmatch(value)
	if offset == nil {
		return true
	}
	hours, minutes := offset[1], offset[2]
	return minutes <= "59" && hours+minutes <= "1400"
}

// CheckValue says what is wrong with a value for the element, or returns "".
func (e *Element) CheckValue(value string) lang.Phrase {
	if form, ok := forms[e.Type]; ok && !form.pattern.MatchString(value) {
		return lang.Phrasef("%.80q is not %s", value, form.name)
	}
	if e.Type == DateTime || e.Type == GMT {
		const layout = "2006-01-02T15:04:05"
		if _, err := time.Parse(layout, strings.Replace(value[:len(layout)], "T24:00:00", "T00:00:00", 1)); err != nil {
			return lang.Phrasef("%.80q is not a time that exists", value)
		}
		if !zoneExists(value) {
			return lang.Phrasef("%.80q has a time zone that does not exist", value)
		}
	}
	value = norm.NFC.String(value)
	squeezed := xmlscan.StripSpace(value)
	switch length := utf8.RuneCountInString(value); {
	case e.Filled && value == "":
		return lang.Phrasef("it is empty")
	case e.MaxLength > 0 && length > e.MaxLength:
		return lang.Phrasef("it has %d characters, and at most %d are allowed", length, e.MaxLength)
	case e.Codes != nil && !slices.ContainsFunc(e.Codes, func(code string) bool { return xmlscan.StripSpace(code) == squeezed }):
		return lang.Phrasef("%.80q is not one of %s", value, strings.Join(e.Codes, ", "))
	}
	return lang.Phrase{}
}
