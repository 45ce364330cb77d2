package webpage

import (
	"html/template"
	"regexp"

	"archivefs/internal/lang"
)

// Label is a name in both languages. One that is data, such as that of a metadata element or of an agency, is made directly.
type Label struct{ Korean, English string }

// LabelOf returns the label of something that the catalogue has.
func LabelOf(text lang.Translatable) Label {
	return Label{Korean: text.In(lang.Korean), English: text.In(lang.English)}
}

// HTML returns the Korean, followed by the English if that adds anything. Both are escaped.
func (l Label) HTML() template.HTML {
	korean := template.HTMLEscapeString(l.Korean)
	if l.English == "" || l.English == l.Korean {
		return template.HTML(korean)
	}
	return template.HTML(korean + ` <span class="en" lang="en">` + template.HTMLEscapeString(l.English) + `</span>`)
}

func both(text lang.Translatable) template.HTML { return LabelOf(text).HTML() }

var plainLabel = regexp.MustCompile(`\{\{label "([^"\\]*)"\}\}`)

// withLabels writes the labels into markup once. A call for each would slow the mount, which writes a page to learn its size.
func withLabels(markup string) string {
	return plainLabel.ReplaceAllStringFunc(markup, func(action string) string {
		return string(both(lang.Text(plainLabel.FindStringSubmatch(action)[1])))
	})
}
