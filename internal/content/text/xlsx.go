package text

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// workbook has what the cells of an XLSX refer to. excelize is not used, since it holds whole sheets in memory.
type workbook struct {
	// shared has the shared strings end to end, and ends says where each ends.
	shared []byte
	ends   []int32
	dates  dateStyles
}

func readXLSX(d *document) error {
	z, main, err := openOOXML(d)
	if err != nil {
		return err
	}
	related, err := z.relationships(main)
	if err != nil {
		return err
	}
	sheets, err := z.listed(main, "sheet", related)
	if err != nil {
		return err
	}
	book := &workbook{}
	book.dates, err = readDateStyles(z, main, targetOf(related, "styles"))
	if err != nil {
		return err
	}
	sharedPart := targetOf(related, "sharedStrings")
	if sharedPart != "" {
		if err := z.walk(sharedPart, &cells{book: book, out: d.out}); err != nil {
			return err
		}
	}
	for _, sheet := range sheets {
		d.out.writeParagraph(sheet.title)
		if err := z.takeWithAttached(sheet.part, &cells{book: book, out: d.out}); err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) addShared(text string) error {
	if len(b.shared)+len(b.ends)+len(text) > MaxText {
		return errTooMuchText
	}
	b.shared = append(b.shared, text...)
	b.ends = append(b.ends, int32(len(b.shared)))
	return nil
}

func (b *workbook) sharedString(number string) (string, error) {
	n, err := strconv.Atoi(strings.TrimSpace(number))
	switch {
	case err != nil || n < 0 || n >= len(b.ends):
		return "", fmt.Errorf("its shared string %.20q is missing", number)
	case n == 0:
		return string(b.shared[:b.ends[0]]), nil
	}
	return string(b.shared[b.ends[n-1]:b.ends[n]]), nil
}

// cells is the visitor of a sheet, or of the shared strings. A formula gives its stored result.
type cells struct {
	book *workbook
	out  *output
	// kind and style are the present cell's, and value is its text so far.
	kind, style        string
	value              []byte
	inValue, inReading bool
}

func (c *cells) start(el xml.StartElement) error {
	switch name := el.Name.Local; {
	case name == "c" || name == "si":
		c.kind, c.style, c.value = attribute(el, "t"), attribute(el, "s"), c.value[:0]
	case name == "rPh":
		c.inReading = true
	case name == "v" || name == "t":
		c.inValue = !c.inReading
	case isMargin(name):
		c.inValue, c.value = true, c.value[:0]
	}
	return nil
}

func (c *cells) characters(text []byte) {
	if c.inValue {
		c.value = append(c.value, text...)
	}
}

func (c *cells) end(name string) error {
	c.inValue = false
	switch {
	case len(c.value) > MaxText:
		return errTooMuchText
	case name == "rPh":
		c.inReading = false
	case name == "si":
		return c.book.addShared(unescapeCell(string(c.value)))
	case name == "c" && len(c.value) > 0:
		text, err := c.text()
		c.out.writeParagraph(text)
		return err
	case isMargin(name):
		c.out.writeParagraph(marginCode.ReplaceAllStringFunc(string(c.value), marginText))
	}
	return nil
}

func (c *cells) text() (string, error) {
	value := string(c.value)
	switch {
	case c.kind == "s":
		return c.book.sharedString(value)
	case c.kind == "" || c.kind == "n":
		return c.book.dates.format(value, c.style), nil
	case c.kind == "b" && value == "0":
		return "FALSE", nil
	case c.kind == "b":
		return "TRUE", nil
	}
	return unescapeCell(value), nil
}

var (
	// cellEscape stands for a character that XML cannot hold (ECMA-376 part 1, 22.9.2.19).
	cellEscape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
	// marginCode sets a font, a size, a colour, a position or a field in a header or footer.
	marginCode = regexp.MustCompile(`&(?:"[^"]*"|\d+|K[0-9A-Fa-f+-]{6}|.)`)
)

func unescapeCell(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return cellEscape.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has matched
		return string(rune(code))
	})
}

func isMargin(name string) bool {
	switch name {
	case "oddHeader", "oddFooter", "evenHeader", "evenFooter", "firstHeader", "firstFooter":
		return true
	default:
		return false
	}
}

func marginText(code string) string {
	switch code {
	case "&&":
		return "&"
	case "&L", "&C", "&R":
		return "\n"
	default:
		return ""
	}
}
