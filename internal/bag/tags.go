package bag

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

const rfcVersion = "1.0"

var versions = []string{"0.93", "0.94", "0.95", "0.96", "0.97", rfcVersion}

// RFC 8493, 2.1.1.
var declarationForm = regexp.MustCompile(`^BagIt-Version:[ \t]*(\d{1,4}\.\d{1,4})[ \t]*(?:\r\n|\r|\n)Tag-File-Character-Encoding:[ \t]*([!-~]{1,64})\s*$`)

// declaration is bagit.txt. Its zero value reads a bag that has none.
type declaration struct {
	version  string
	encoding encoding.Encoding
}

func parseDeclaration(text string) (declaration, error) {
	if strings.HasPrefix(text, "\ufeff") {
		return declaration{}, errors.New("it begins with a byte-order mark, which RFC 8493, 2.1.1 forbids")
	}
	fields := declarationForm.FindStringSubmatch(text)
	if fields == nil {
		return declaration{}, fmt.Errorf("it is not the two lines %q and %q", "BagIt-Version: M.N", "Tag-File-Character-Encoding: ENCODING")
	}
	if !slices.Contains(versions, fields[1]) {
		return declaration{}, fmt.Errorf("the version is %s, and only %s to %s can be read", fields[1], versions[0], rfcVersion)
	}
	d := declaration{version: fields[1], encoding: encodingNamed(fields[2])}
	if d.encoding == nil {
		return d, fmt.Errorf("the encoding %q is not known", fields[2])
	}
	return d, nil
}

func encodingNamed(name string) encoding.Encoding {
	if record.IsOneOf(name, "CP949", "MS949") {
		name = "EUC-KR"
	}
	registered, _ := ianaindex.IANA.Encoding(name)
	if registered != nil {
		return registered
	}
	alias, _ := htmlindex.Get(name)
	return alias
}

// decode converts a tag file to UTF-8. One that is declared as UTF-8 and is not is read as CP949, which is what Korean Windows writes.
func (d declaration) decode(raw string) (string, error) {
	if d.encoding != nil && d.encoding != unicode.UTF8 {
		text, _, err := transform.String(unicode.BOMOverride(d.encoding.NewDecoder()), raw)
		return text, err
	}
	if !utf8.ValidString(raw) {
		return record.DecodeName(raw), nil
	}
	return strings.TrimPrefix(raw, "\ufeff"), nil
}

// lines yields the lines that are not blank, with their numbers. A line ends with LF, CR or CRLF.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
			number++
			if strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

// element is a label of bag-info.txt with its value.
type element struct{ label, value string }

// info is bag-info.txt, in its order.
type info []element

// parseInfo reads all the elements that it can (RFC 8493, 2.2.2), and returns the first fault.
func parseInfo(text string) (elements info, err error) {
	var parts [][]string
	for number, line := range lines(text) {
		if number > maxMembers {
			return nil, fmt.Errorf("it %w of %d lines", zipfile.ErrLimit, maxMembers)
		}
		label, value, labelled := strings.Cut(line, ":")
		indented := line[0] == ' ' || line[0] == '\t'
		switch {
		case indented && len(parts) > 0:
			parts[len(parts)-1] = append(parts[len(parts)-1], strings.TrimSpace(line))
		case labelled:
			elements = append(elements, element{label: strings.TrimSpace(label)})
			parts = append(parts, []string{strings.TrimSpace(value)})
		case err == nil:
			err = fmt.Errorf("line %d is not a label, a colon and a value", number)
		}
	}
	for i := range elements {
		elements[i].value = strings.TrimSpace(strings.Join(parts[i], " "))
	}
	return elements, err
}

// values returns those of a label, in any case.
func (in info) values(label string) (values []string) {
	for _, e := range in {
		if strings.EqualFold(e.label, label) {
			values = append(values, e.value)
		}
	}
	return values
}

// first returns the first value of the first of some labels that has one.
func (in info) first(labels ...string) (value string) {
	for _, label := range labels {
		value = cmp.Or(value, cmp.Or(in.values(label)...))
	}
	return value
}
