package text

import (
	"encoding/xml"
	"errors"
	"path"
	"slices"
	"strings"
)

const hwpxPackage = "Contents/content.hpf"

// readHWPX reads OWPML (KS X 6101).
func readHWPX(d *document) error {
	z, err := openZip(d)
	if err != nil {
		return err
	}
	if err := z.checkManifest(); err != nil {
		return err
	}
	parts, err := hwpxParts(z)
	if err != nil {
		return err
	}
	for _, part := range parts {
		if err := z.take(part, newProse(d.out, hwpxRole)); err != nil {
			return err
		}
	}
	return nil
}

// hwpxParts returns the sections in the spine's order, and then the master pages. A part may be named twice.
func hwpxParts(z *zipped) ([]string, error) {
	items, err := z.elements(hwpxPackage, "item")
	if err != nil {
		return nil, err
	}
	spine, err := z.elements(hwpxPackage, "itemref")
	if err != nil {
		return nil, err
	}
	var listed, ordered []string
	partOf := map[itemID]string{}
	for _, item := range items {
		part := attribute(item, "href")
		if !z.has(part) {
			part = path.Join(path.Dir(hwpxPackage), path.Base(part))
		}
		name := strings.ToLower(path.Base(part))
		if strings.HasPrefix(name, "section") || strings.HasPrefix(name, "masterpage") {
			partOf[itemID(attribute(item, "id"))] = part
			listed = append(listed, part)
		}
	}
	if len(listed) == 0 {
		return nil, errors.New("it lists no section")
	}
	for _, reference := range spine {
		part, ok := partOf[itemID(attribute(reference, "idref"))]
		if ok {
			ordered = append(ordered, part)
		}
	}
	return slices.Concat(ordered, listed), nil
}

type itemID string

func hwpxRole(el xml.StartElement) role {
	switch el.Name.Local {
	case "p":
		return container
	case "t", "mainText":
		return runText
	case "script", "subText": // an equation, and a gloss above or below mainText
		return textParagraph
	case "tab":
		return tab
	case "nbSpace", "fwSpace":
		return space
	case "hyphen":
		return hyphen
	case "lineBreak":
		return lineBreak
	case "pic":
		return picture
	case "deleteBegin":
		return deletionStart
	case "deleteEnd":
		return deletionEnd
	default:
		return ignored
	}
}
