package text

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"
)

// relationship leads from one part of an OOXML document to another (ECMA-376 part 2).
type relationship struct {
	id itemID
	// kind is the last segment of its type, which the strict and transitional forms share.
	kind, target string
}

// openOOXML returns a document with the name of its main part.
func openOOXML(d *document) (z *zipped, main string, err error) {
	if isCompound(d) {
		return nil, "", whyCompound(d)
	}
	z, err = openZip(d)
	if err != nil {
		return nil, "", err
	}
	related, err := z.relationships("")
	if err != nil {
		return nil, "", err
	}
	main = targetOf(related, "officeDocument")
	if main == "" {
		return nil, "", errors.New("it has no main part")
	}
	return z, main, nil
}

// whyCompound explains an OOXML document that is a compound file, as an encrypted one is (MS-OFFCRYPTO 2.3.4.4).
func whyCompound(d *document) error {
	streams, err := openCompound(d)
	switch {
	case err != nil:
		return err
	case streams["EncryptedPackage"] != nil:
		return errPassword
	}
	return errors.New("it is a compound file, not a ZIP")
}

// relationships returns those of a part, or for "" those of the package. It leaves out links to the outside.
func (z *zipped) relationships(part string) ([]relationship, error) {
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	if !z.has(list) {
		return nil, nil
	}
	elements, err := z.elements(list, "Relationship")
	var related []relationship
	for _, el := range elements {
		if attribute(el, "TargetMode") != "External" {
			target := z.resolve(folder, attribute(el, "Target"))
			related = append(related, relationship{itemID(attribute(el, "Id")), path.Base(attribute(el, "Type")), target})
		}
	}
	return related, err
}

func (z *zipped) resolve(folder, target string) string {
	if !path.IsAbs(target) {
		target = path.Join(folder, target)
	}
	unescaped, err := url.PathUnescape(target)
	if err != nil || z.has(target) {
		return target
	}
	return unescaped
}

func targetOf(related []relationship, kind string) string {
	for _, r := range related {
		if r.kind == kind {
			return r.target
		}
	}
	return ""
}

// listedPart is a sheet or a slide.
type listedPart struct{ title, part string }

// listed returns the parts to which the main part's elements of a name refer, in order.
func (z *zipped) listed(main, name string, related []relationship) ([]listedPart, error) {
	elements, err := z.elements(main, name)
	if err != nil {
		return nil, err
	}
	targets := map[itemID]string{}
	for _, r := range related {
		targets[r.id] = r.target
	}
	var parts []listedPart
	for _, el := range elements {
		for _, a := range el.Attr {
			if a.Name.Local != "id" || a.Name.Space == "" {
				continue
			}
			target, ok := targets[itemID(a.Value)]
			if !ok {
				return nil, fmt.Errorf("its relationship %s is missing", a.Value)
			}
			parts = append(parts, listedPart{attribute(el, "name"), target})
		}
	}
	return parts, nil
}

// takeWithAttached takes a part's text, and then that of its notes, comments, headers, drawings and the like.
func (z *zipped) takeWithAttached(part string, v visitor) error {
	for queue := []string{part}; len(queue) > 0; queue = queue[1:] {
		if z.seen[keyOf(queue[0])] {
			continue
		}
		if err := z.take(queue[0], v); err != nil {
			return err
		}
		v = newProse(z.out, ooxmlRole)
		related, err := z.relationships(queue[0])
		if err != nil {
			return err
		}
		for _, r := range related {
			if isAttachedText(r.kind) {
				queue = append(queue, r.target)
			}
		}
	}
	return nil
}

func isAttachedText(kind string) bool {
	switch kind {
	case "header", "footer", "footnotes", "endnotes", "comments", "notesSlide", "drawing", "chart", "diagramData":
		return true
	default:
		return false
	}
}

func readDOCX(d *document) error {
	z, main, err := openOOXML(d)
	if err != nil {
		return err
	}
	return z.takeWithAttached(main, newProse(d.out, ooxmlRole))
}

// readPPTX leaves out the masters and layouts, whose text is prompts.
func readPPTX(d *document) error {
	z, main, err := openOOXML(d)
	if err != nil {
		return err
	}
	related, err := z.relationships(main)
	if err != nil {
		return err
	}
	slides, err := z.listed(main, "sldId", related)
	if err != nil {
		return err
	}
	for _, slide := range slides {
		if err := z.takeWithAttached(slide.part, newProse(d.out, ooxmlRole)); err != nil {
			return err
		}
	}
	return nil
}

// ooxmlRole serves WordprocessingML, DrawingML and comments, which use the same names for the same things.
func ooxmlRole(el xml.StartElement) role {
	switch el.Name.Local {
	case "p", "rt", "comment":
		return container
	case "t":
		return runText
	case "v": // a chart's label
		return textParagraph
	case "text":
		if strings.Contains(el.Name.Space, "presentationml") { // a slide's comment
			return textParagraph
		}
	case "del", "moveFrom":
		return omitted
	case "Fallback", "pPr", "rPh", "numCache": // a second form of a text box, tab stops, readings, a chart's numbers
		return omitted
	case "tab", "ptab":
		return tab
	case "noBreakHyphen":
		return hyphen
	case "pic", "imagedata":
		return picture
	case "br", "cr":
		return lineBreak
	}
	return ignored
}
