package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

var (
	// structure matches what stands before a value: the indent, list marks, and a name with its colon.
	structure = regexp.MustCompile(`^\p{Zs}*(?:-\p{Zs}+)*(?:(?:"[^"]*"|'[^']*'|[^"'#:\s][^#:]*)\p{Zs}*:(?:\p{Zs}+|$))?`)
	// blockStart matches the rest of a line after which text stands as it is.
	blockStart = regexp.MustCompile(`^[|>][-+\d]*\s*(?:#.*)?$`)
	lineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// withPlainSpaces replaces the no-break and wide spaces that web pages and input methods put where YAML needs
// ordinary ones. It leaves those within values.
func withPlainSpaces(text string) string {
	lines := strings.Split(lineEnds.Replace(text), "\n")
	const noBlock = -1
	blockIndent := noBlock
	for i, line := range lines {
		indent := len(line) - len(strings.TrimLeft(line, " "))
		if blockIndent != noBlock && (indent > blockIndent || indent == len(line)) {
			continue
		}
		before := structure.FindString(line)
		value := line[len(before):]
		before = strings.Map(plainSpace, before)
		lines[i], blockIndent = before+value, noBlock
		if blockStart.MatchString(value) {
			blockIndent = len(before) - len(strings.TrimLeft(before, " "))
			if strings.Contains(before, ":") {
				blockIndent = len(before) - len(strings.TrimLeft(before, " -"))
			}
		}
	}
	return strings.Join(lines, "\n")
}

func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

const backslashCause = lang.Text(`a backslash within double quotation marks begins an escape; write \\ or / in a path`)

// slips are the mistakes in a line that the parser's own message does not name.
var slips = []struct {
	pattern *regexp.Regexp
	cause   lang.Text
}{
	{regexp.MustCompile("^```"), lang.Text("it is a Markdown fence, and no part of the YAML")},
	{regexp.MustCompile(`^ *\t\s*[^\s#]`), lang.Text("it is indented with a tab, and YAML allows only spaces")},
	{regexp.MustCompile(`^[\s-]*[\pL\pN_-]+\s*：`), lang.Text("its colon is the wide one (：), and must be an ordinary one")},
	{regexp.MustCompile(`^\s*[\pL\pN_-]{2,}:[^\s/]`), lang.Text("a space must follow the colon")},
}

var (
	errorLine  = regexp.MustCompile(`line (\d+)`)
	beginsJSON = regexp.MustCompile(`^\s*\{\s*"`)
)

// explain adds the likely cause to a syntax error.
func explain(text string, err error) error {
	if strings.Contains(err.Error(), "escape") || strings.Contains(err.Error(), "hexdecimal") {
		return lang.Errorf("%w; %s", err, backslashCause)
	}
	if beginsJSON.MatchString(text) {
		syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage)))
		if ok {
			return lang.Errorf("line %d: it is not valid JSON: %w", 1+strings.Count(text[:max(0, syntax.Offset-1)], "\n"), syntax)
		}
	}
	// The parser names the line of the fault, or one just before or after it.
	near := 1
	_, _ = fmt.Sscanf(errorLine.FindString(err.Error()), "line %d", &near) // it names none for the first
	for i, line := range strings.Split(text, "\n") {
		isNear := i+1 >= near-1 && i+1 <= near+2
		for _, slip := range slips {
			if isNear && slip.pattern.MatchString(line) {
				return lang.Errorf("line %d: %s", i+1, slip.cause)
			}
		}
	}
	return lang.Errorf("%w; a value that begins with [ or {, or has \": \" in it, needs quotation marks", err)
}

// checkEscapes refuses a value in which a path's backslash was read as an escape, as in "문서\a.hwp" or "문서\new.hwp".
func checkEscapes(name string, value *yaml.Node) error {
	if value.Style&yaml.DoubleQuotedStyle == 0 {
		return nil
	}
	isPath := record.IsOneOf(name, "documents", "path", "copy", "redacted")
	if strings.ContainsAny(value.Value, "\x00\a\b\v\f\x1b") || isPath && strings.ContainsAny(value.Value, "\t\n\r\u2028\u2029") {
		return lang.Errorf("line %d: %.80q has a control character: %s", value.Line, value.Value, backslashCause)
	}
	return nil
}

// partOfValue matches a comment that looks like the rest of a value, as in "회의 #2 결과" or "회의 # 2".
var partOfValue = regexp.MustCompile(`^#(?:[^\s#]|\s+\d+(?:\s|$))`)

// losses returns a warning for each part of an unquoted value that YAML takes for something else.
func losses(n *yaml.Node, file string) []lang.Phrase {
	var warnings []lang.Phrase
	lose := func(text string, readAs lang.Text) {
		warning := lang.Phrasef("%s, line %d: %.80q is read as %s and left out; if it is part of the value, put the whole value in quotation marks",
			file, n.Line, text, readAs)
		warnings = append(warnings, warning)
	}
	if n.Kind == yaml.ScalarNode {
		if n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.Tag, "!!") {
			lose(n.Tag, lang.Text("a YAML tag"))
		}
		if n.Anchor != "" {
			lose("&"+n.Anchor, lang.Text("a YAML anchor"))
		}
		if n.Style&^yaml.TaggedStyle == 0 && partOfValue.MatchString(n.LineComment) {
			lose(n.LineComment, lang.Text("a comment"))
		}
	}
	for i, child := range n.Content {
		isHeading := n.Kind == yaml.MappingNode && i%2 == 0 && n.Content[i+1].Kind != yaml.ScalarNode
		if !isHeading {
			warnings = append(warnings, losses(child, file)...)
		}
	}
	return warnings
}
