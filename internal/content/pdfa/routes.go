package pdfa

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"archivefs/internal/content"
)

// step runs programs on a job's document, and returns the path of what they have made.
type step func(context.Context, *job) (string, error)

// route is how a format gets its copy.
type route struct {
	tools   []Tool
	convert step
	// reference is for a format whose text we do not read. It gives the document in one whose text we do.
	reference step
}

func routeFor(format content.Format) (route, bool) {
	switch format {
	case content.HWP5, content.HWPX:
		return route{tools: hwpTools, convert: convertHWP}, true
	case content.PDF:
		return route{tools: []Tool{ghostscript}, convert: convertPDF}, true
	case content.Plain, content.CSV:
		return route{tools: []Tool{writer.tool}, convert: convertText}, true
	}
	return officeRoute(format)
}

// needs returns what must be installed for a document with this text.
func (r route) needs(text content.Text) []Tool {
	tools := slices.Concat(r.tools, []Tool{pdftotext})
	// Without the font a page has empty boxes, and may yet give the right text.
	if text.State == content.Unsupported || strings.ContainsFunc(text.Body, isHangul) {
		tools = append(tools, koreanFont)
	}
	return tools
}

func isHangul(r rune) bool { return unicode.Is(unicode.Hangul, r) }
