package catalogue

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"net/url"
	"strings"

	"archivefs/internal/webpage"
)

var (
	//go:embed catalogue.html
	markup string
	//go:embed catalogue.css
	ownStyle string
	//go:embed catalogue.js
	script string
)

var style = webpage.Style + "\n" + ownStyle

const (
	basePolicy = "default-src 'none'; base-uri 'none'; form-action 'none'"
	// folderPolicy names file: because browsers need not take one local file to be another's 'self'.
	folderPolicy = basePolicy + "; style-src 'self' file:; script-src 'self' file:"
)

var pagePolicy = basePolicy + "; style-src " + hashSource(style) + "; script-src " + hashSource(script)

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Each set of templates is for pages at one distance from where relative links into the mount start.
var (
	pageTemplates  = parseTemplates("")
	indexTemplates = parseTemplates("../")
	innerTemplates = parseTemplates("../../")
)

func parseTemplates(toMount string) func() *template.Template {
	return webpage.Template(markup, template.FuncMap{
		"mount":  func(href string) template.URL { return rebase(toMount, href) },
		"join":   strings.Join,
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
	})
}

// rebase returns a trusted URL, since html/template would refuse the scheme file.
func rebase(prefix, href string) template.URL {
	parsed, err := url.Parse(href)
	if err == nil && parsed.IsAbs() || strings.HasPrefix(href, "/") {
		return template.URL(href)
	}
	return template.URL(prefix + href)
}
