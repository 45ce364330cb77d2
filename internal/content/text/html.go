package text

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var htmlEncoding = regexp.MustCompile(`(?i)<(?:meta\s[^>]*?charset|\?xml\s[^>]*?encoding)\s*=\s*["']?\s*([\w.:-]+)`)

// decodeMarkup returns the document as UTF-8. The declaration's first group is the name of an encoding.
func (d *document) decodeMarkup(declaration *regexp.Regexp) (string, error) {
	const headSize = 8 << 10
	raw, err := d.whole()
	if err != nil {
		return "", err
	}
	match := declaration.FindSubmatch(raw[:min(len(raw), headSize)])
	if match == nil {
		return decode(raw, "")
	}
	return decode(raw, string(match[1]))
}

// readHTML builds no tree, so nesting costs nothing.
func readHTML(d *document) error {
	page, err := d.decodeMarkup(htmlEncoding)
	if err != nil {
		return err
	}
	tokens := html.NewTokenizer(strings.NewReader(page))
	// unshown is the element whose content is being passed over.
	var unshown atom.Atom
	for d.stopped() == nil {
		kind := tokens.Next()
		switch kind {
		case html.ErrorToken:
			if errors.Is(tokens.Err(), io.EOF) {
				return nil
			}
			return tokens.Err()
		case html.TextToken:
			if unshown == 0 {
				d.out.write(collapseSpace(tokens.Text()))
			}
		case html.StartTagToken, html.EndTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			tag := atom.Lookup(name)
			if kind == html.SelfClosingTagToken || hasFallbackMarkup(tag) {
				tokens.NextIsNotRawText()
			}
			if kind == html.StartTagToken && unshown == 0 && isUnshown(tag) {
				unshown = tag
			} else if kind == html.EndTagToken && tag == unshown {
				unshown = 0
			}
			if isBlock(tag) {
				d.out.endLine()
			}
			d.out.hasPictures = d.out.hasPictures || tag == atom.Img
		}
	}
	return d.stopped()
}

func isUnshown(tag atom.Atom) bool {
	return tag == atom.Script || tag == atom.Style || tag == atom.Template
}

// hasFallbackMarkup reports whether the tokenizer would give an element's tags as text.
func hasFallbackMarkup(tag atom.Atom) bool {
	return tag == atom.Noscript || tag == atom.Noframes || tag == atom.Noembed || tag == atom.Iframe
}

func isBlock(tag atom.Atom) bool {
	switch tag {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Br, atom.Button, atom.Caption, atom.Center,
		atom.Dd, atom.Details, atom.Dialog, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure, atom.Footer,
		atom.Form, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Header, atom.Hr, atom.Iframe, atom.Legend, atom.Li,
		atom.Main, atom.Nav, atom.Noframes, atom.Noscript, atom.Ol, atom.Option, atom.P, atom.Pre, atom.Section, atom.Select,
		atom.Summary, atom.Table, atom.Td, atom.Textarea, atom.Th, atom.Title, atom.Tr, atom.Ul:
		return true
	default:
		return false
	}
}
