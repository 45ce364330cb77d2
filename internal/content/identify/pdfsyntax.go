package identify

import (
	"bytes"
	"encoding/hex"
	"regexp"
	"strconv"
	"strings"
)

const (
	pdfSpace      = "\x00\t\n\f\r "
	pdfDelimiters = pdfSpace + "()<>[]{}/%"
	maxPDFDepth   = 32
)

// pdfValue is an object of ISO 32000-1, 7.3. Its zero value stands for one that is absent or cannot be read.
type pdfValue struct {
	// text is a name, a string or a keyword.
	text string
	// number is an integer, or the object that a reference names.
	number      int64
	isReference bool
	array       []pdfValue
	dict        map[string]pdfValue
	// streamAt is where a stream's data begins in the file.
	streamAt int64
}

func (v pdfValue) has(key string) bool {
	value, found := v.dict[key]
	return found && value.text != "null"
}

func (v pdfValue) item(i int) pdfValue {
	if i >= len(v.array) {
		return pdfValue{}
	}
	return v.array[i]
}

// pdfParser reads values from the start of its data. Each call consumes at least a byte, if there is one.
type pdfParser struct {
	data  []byte
	depth int
}

func (p *pdfParser) skipSpace() {
	p.data = bytes.TrimLeft(p.data, pdfSpace)
	for hasAt(p.data, 0, "%") {
		p.until("\r\n")
		p.data = bytes.TrimLeft(p.data, pdfSpace)
	}
}

// until consumes and returns what comes before any of some characters.
func (p *pdfParser) until(characters string) string {
	end := bytes.IndexAny(p.data, characters)
	if end < 0 {
		end = len(p.data)
	}
	text := string(p.data[:end])
	p.data = p.data[end:]
	return text
}

// take consumes a token if it comes next.
func (p *pdfParser) take(token string) (found bool) {
	p.skipSpace()
	p.data, found = bytes.CutPrefix(p.data, []byte(token))
	return found
}

func (p *pdfParser) value() pdfValue {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > maxPDFDepth:
		p.data = nil
		return pdfValue{}
	case p.take("<<"):
		return p.dictionary()
	case p.take("["):
		var v pdfValue
		for !p.take("]") && len(p.data) > 0 {
			v.array = append(v.array, p.value())
		}
		return v
	case p.take("/"):
		return pdfValue{text: p.until(pdfDelimiters)}
	case p.take("("):
		return pdfValue{text: p.literalString()}
	case p.take("<"):
		digits := strings.Join(strings.Fields(p.until(">")), "")
		p.take(">")
		decoded, _ := hex.DecodeString(digits + "0"[:len(digits)%2]) // what precedes a bad digit will do
		return pdfValue{text: string(decoded)}
	}
	return p.word()
}

func (p *pdfParser) dictionary() pdfValue {
	v := pdfValue{dict: map[string]pdfValue{}}
	for !p.take(">>") && len(p.data) > 0 {
		key := p.value().text
		v.dict[key] = p.value()
	}
	return v
}

var referenceEnd = regexp.MustCompile(`^\s+\d+\s+R\b`)

// word reads a number, a reference or a keyword.
func (p *pdfParser) word() pdfValue {
	text := p.until(pdfDelimiters)
	if text == "" {
		p.data = p.data[min(1, len(p.data)):]
	}
	number, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return pdfValue{text: text}
	}
	const longestEnd = 24
	end := referenceEnd.Find(p.data[:min(len(p.data), longestEnd)])
	p.data = p.data[len(end):]
	return pdfValue{number: number, isReference: end != nil}
}

func (p *pdfParser) literalString() string {
	var text []byte
	for open := 1; len(p.data) > 0; {
		c := p.data[0]
		p.data = p.data[1:]
		switch c {
		case '\\':
			text = append(text, p.escape()...)
			continue
		case '(':
			open++
		case ')':
			open--
		}
		if open == 0 {
			break
		}
		text = append(text, c)
	}
	return string(text)
}

var stringEscape = regexp.MustCompile(`^(?:[0-7]{1,3}|\r\n|[nrtbf\r\n()\\])`)

// escape reads what follows a backslash in a string.
func (p *pdfParser) escape() []byte {
	const letters, meanings = `nrtbf()\`, "\n\r\t\b\f()\\"
	sequence := string(stringEscape.Find(p.data[:min(len(p.data), 3)]))
	p.data = p.data[len(sequence):]
	code, err := strconv.ParseUint(sequence, 8, 16)
	switch {
	case err == nil:
		return []byte{byte(code)}
	case sequence == "", sequence[0] == '\r', sequence[0] == '\n':
		return nil
	}
	return []byte{meanings[strings.Index(letters, sequence)]}
}
