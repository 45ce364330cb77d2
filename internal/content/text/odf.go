package text

import (
	"encoding/xml"
	"strings"
)

func readODF(d *document) error {
	z, err := openZip(d)
	if err != nil {
		return err
	}
	if err := z.checkManifest(); err != nil {
		return err
	}
	if err := z.take("content.xml", &odfBody{prose: newProse(d.out, odfRole)}); err != nil {
		return err
	}
	if !z.has("styles.xml") {
		return nil
	}
	return z.take("styles.xml", newProse(d.out, odfStyleRole))
}

// odfBody adds the names of sheets to the prose. A cell that the file says is repeated is taken once.
type odfBody struct {
	*prose
	isSpreadsheet bool
}

func (b *odfBody) start(el xml.StartElement) error {
	switch {
	case el.Name.Local == "spreadsheet":
		b.isSpreadsheet = true
	case el.Name.Local == "table" && b.isSpreadsheet:
		b.out.writeParagraph(attribute(el, "name"))
	}
	return b.prose.start(el)
}

func odfRole(el xml.StartElement) role {
	switch el.Name.Local {
	case "p", "h", "ruby-text":
		return textParagraph
	case "frame", "annotation", "note": // their own character data is authors, dates, marks and pictures
		return container
	case "tracked-changes", "binary-data", "script":
		return omitted
	case "title", "desc":
		if strings.Contains(el.Name.Space, "svg") {
			return omitted
		}
	case "image":
		return picture
	case "s":
		return space
	case "tab":
		return tab
	case "line-break":
		return lineBreak
	}
	return ignored
}

// odfStyleRole takes headers and footers from the master pages, without the prompts that stand for what is filled in.
func odfStyleRole(el xml.StartElement) role {
	switch el.Name.Local {
	case "page-number", "page-count", "sheet-name", "file-name", "title", "date", "time", "handout-master", "notes":
		return omitted
	}
	if attribute(el, "display") == "false" || attribute(el, "class") != "" {
		return omitted
	}
	return odfRole(el)
}
