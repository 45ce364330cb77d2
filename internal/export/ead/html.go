package ead

import (
	"bufio"
	"cmp"
	_ "embed"
	"html/template"
	"slices"
	"strings"

	"archivefs/internal/format/schema"
)

//go:embed aid.html
var source string

var templates = template.Must(template.New("").Parse(source))

var levels = map[string]string{"collection": "전체", "recordgrp": "군", "series": "계열", "file": "철", "item": "건"}

// htmlSink writes a page of nested sections that open and close. Its writer keeps the first error.
type htmlSink struct{ *bufio.Writer }

type row struct{ Label, Name, Text string }

type section struct {
	Level, Title, Date string
	Open               bool
	Rows               []row
	Links              []htmlLink
}

type htmlLink struct {
	Title string
	// Href is the user's own mount, with a path that has been escaped.
	Href template.URL
}

func (h htmlSink) write(name string, u unit, depth int) {
	s := section{Level: levels[u.level], Title: cmp.Or(cmp.Or(u.facts[Title]...), cmp.Or(u.facts[ID]...), schema.Unknown), Date: cmp.Or(u.facts[Date]...), Open: depth == 0}
	for _, e := range u.profile {
		r := row{e.label, string(e.fact), strings.Join(u.values(e), map[bool]string{false: ", ", true: "\n"}[strings.HasSuffix(e.path, "/p")])}
		if r.Text != "" && e.fact != Title && e.fact != Date && !slices.Contains(s.Rows, r) {
			s.Rows = append(s.Rows, r)
		}
	}
	for _, l := range u.links {
		s.Links = append(s.Links, htmlLink{l.Title, template.URL(l.Href)})
	}
	_ = templates.ExecuteTemplate(h, name, s)
}

func (h htmlSink) begin(header unit) { h.write("begin", header, 0) }

func (h htmlSink) open(u unit, depth int) { h.write("open", u, depth) }

func (h htmlSink) close(depth int) {
	if _, _ = h.WriteString("</details>\n"); depth == 0 {
		_, _ = h.WriteString("</body>\n</html>\n")
	}
}
