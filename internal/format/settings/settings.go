// Package settings reads the YAML and JSON files in which users describe things.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

const (
	maxSize  = 16 << 20
	maxDepth = 100
)

// Read returns a file's names and values, in order, each with its line. The warnings name what may have been meant as
// part of a value, and is not. Any error is a draft.Fault.
func Read(name string) (given []schema.Setting, warnings []lang.Phrase, err error) {
	data, err := disk.ReadSmall(name, maxSize)
	if err != nil {
		return nil, nil, draft.Faultf("%w", err)
	}
	root, err := parse(data)
	var top schema.Item
	if err == nil {
		top, err = itemOf(root, name, 0)
	}
	if err == nil && (top.Text != "" || root.Kind == yaml.SequenceNode) {
		err = lang.Errorf("it must have names with their values, such as 'title: 지침'")
	}
	if err != nil {
		return nil, nil, draft.Faultf("%s: %w", name, err)
	}
	return top.Children, losses(root, name), nil
}

func parse(data []byte) (*yaml.Node, error) {
	text, err := record.DecodeText(data)
	if err != nil {
		return nil, err
	}
	// JSON is not quite YAML: it has tabs, \/ and surrogate pairs.
	if json.Valid([]byte(text)) {
		j := &jsonText{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
		j.UseNumber()
		return j.node(), nil
	}
	text = withPlainSpaces(text)
	var document yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return &yaml.Node{}, nil
	} else if err != nil {
		return nil, explain(text, err)
	}
	return document.Content[0], checkNoMore(decoder)
}

// checkNoMore refuses any later YAML document that is not empty, since what it says would be lost.
func checkNoMore(decoder *yaml.Decoder) error {
	for {
		var next yaml.Node
		err := decoder.Decode(&next)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return lang.Errorf("a second YAML document begins, and only one is read: %w", err)
		case next.Content[0].Tag != "!!null":
			return lang.Errorf("line %d: a second YAML document begins, and only one is read", next.Line)
		}
	}
}

// jsonText turns valid JSON into the nodes that YAML has.
type jsonText struct {
	*json.Decoder
	text   string
	offset int64
	line   int
}

func (j *jsonText) node() *yaml.Node {
	token, _ := j.Token()
	j.line, j.offset = j.line+strings.Count(j.text[j.offset:j.InputOffset()], "\n"), j.InputOffset()
	n := &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Line: j.line}
	if opening, ok := token.(json.Delim); ok {
		for n.Kind = map[json.Delim]yaml.Kind{'{': yaml.MappingNode, '[': yaml.SequenceNode}[opening]; j.More(); {
			n.Content = append(n.Content, j.node())
		}
		_, _ = j.Token()
	} else if token != nil {
		n.Value = fmt.Sprint(token)
	}
	return n
}

// itemOf keeps each value as it is spelt, so 007 stays 007. What is empty is left out.
func itemOf(n *yaml.Node, file string, depth int) (item schema.Item, err error) {
	switch {
	case n.Kind == yaml.AliasNode || depth > maxDepth:
		return item, lang.Errorf("line %d: aliases, and nesting deeper than %d, are not read", n.Line, maxDepth)
	case n.Kind == yaml.SequenceNode && depth > 0:
		return item, lang.Errorf("line %d: a list stands within a list", n.Line)
	case n.Kind != yaml.MappingNode && n.Tag != "!!null":
		return schema.Item{Text: n.Value}, nil
	}
	seen := map[string]bool{}
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		if seen[key.Value] {
			return item, lang.Errorf("line %d: %s stands twice; give several as a list", key.Line, key.Value)
		}
		seen[key.Value] = true
		s := schema.Setting{Name: key.Value, Where: lang.Phrasef("%s, line %d", file, key.Line), List: value.Kind == yaml.SequenceNode}
		values := []*yaml.Node{value}
		if s.List {
			values = value.Content
		}
		for _, value := range values {
			if err := checkEscapes(key.Value, value); err != nil {
				return item, err
			}
			inner, err := itemOf(value, file, depth+1)
			if err != nil {
				return item, err
			} else if inner.Text != "" || inner.Children != nil {
				s.Items = append(s.Items, inner)
			}
		}
		if s.Items != nil || len(values) == 0 {
			item.Children = append(item.Children, s)
		}
	}
	return item, nil
}
