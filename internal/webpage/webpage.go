// Package webpage has what all the pages share: one style sheet, one way of labelling, and one time zone.
//
// A page is the same in any language of the programs. Its labels are the catalogue's Korean, with the English small beside it.
package webpage

import (
	_ "embed"
	"html/template"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"archivefs/internal/lang"
)

// Style is the style sheet of every page. A page adds rules only for what is its own.
//
//go:embed style.css
var Style string

//go:embed parts.html
var parts string

// Template returns a function that gives a page's template, which may use the shared functions, the templates of parts.html
// and functions of its own. It is parsed at the first call, so that only a run that writes a page reads the catalogue.
// The markup is part of the program, so a fault in it is a panic.
func Template(markup string, own template.FuncMap) func() *template.Template {
	return sync.OnceValue(func() *template.Template {
		shared := template.Must(template.New("").Funcs(functions).Parse(withLabels(parts)))
		return template.Must(shared.Funcs(own).Parse(withLabels(markup)))
	})
}

// functions has label, phrase and korean, which take a key of the catalogue. The catalogue's tests find their keys by those names.
var functions = template.FuncMap{
	"label":  func(english string) template.HTML { return both(lang.Text(english)) },
	"phrase": func(format string, args ...any) template.HTML { return both(lang.Phrasef(format, args...)) },
	"korean": lang.Korean.Sprintf,
	"word":   func(word string) template.HTML { return both(lang.Word(word)) },

	"both":     both,
	"inKorean": func(text lang.Translatable) string { return text.In(lang.Korean) },
	"pair":     func(korean, english string) template.HTML { return Label{korean, english}.HTML() },

	"time":  Time,
	"count": func(n int) string { return humanize.Comma(int64(n)) },
	"size":  func(n int64) string { return humanize.IBytes(uint64(n)) },
	"style": func() template.CSS { return template.CSS(Style) },
}

// Time spells a moment in Korean time, or returns "" for none. A page names the zone once, with the template "zone".
func Time(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.In(lang.KST).Format("2006-01-02 15:04")
}

// BarWidth returns the length of a chart's bar, as a percentage of the longest. It keeps a small count visible.
func BarWidth(count, longest int) float64 {
	const thinnest = 0.5
	if count == 0 {
		return 0
	}
	return max(thinnest, 100*float64(count)/float64(longest))
}
