package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// TextName names an element's own text, where it has attributes too.
const TextName = "@"

// Setting is what a user says of one element.
type Setting struct {
	// Name is a path, or @ and an attribute's name.
	Name string
	// Where says, in errors, where the user wrote it.
	Where lang.Phrase
	// Items has one item, which changes the first such element. With List set, they replace all that there are.
	Items []Item
	List  bool
}

// Item is the content of one element.
type Item struct {
	Text     string
	Children []Setting
}

// NewSetting returns the setting of one value, from a place whose name is the same in any language.
func NewSetting(name, value, where string) Setting {
	return NewSettingAt(name, value, lang.Verbatim(where))
}

// NewSettingAt returns the setting of one value.
func NewSettingAt(name, value string, where lang.Phrase) Setting {
	return Setting{Name: name, Where: where, Items: []Item{{Text: value}}}
}

// Apply makes a setting below the first of the nodes that can have its element.
func Apply(s Setting, nodes ...Node) (err error) {
	for _, n := range nodes {
		if err = n.apply(s); !errors.As(err, new(errUnknown)) {
			break
		}
	}
	if err != nil && !errors.As(err, new(located)) {
		err = located{lang.Phrasef("%s: %v", s.Where, err)}
	}
	return err
}

// located is an error that already says where it is.
type located struct{ text lang.Phrase }

func (e located) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e located) In(l lang.Language) string {
	return e.text.In(l)
}

func (n Node) apply(s Setting) error {
	if name, ok := strings.CutPrefix(s.Name, "@"); ok {
		return n.setAttribute(name, s)
	}
	steps, err := n.builder.resolve(n.row, s.Name)
	if err != nil {
		return err
	}
	for _, step := range steps {
		if step.row != nil && slices.Contains(n.builder.Derived, step.row.Name) {
			return lang.Errorf("%s is worked out when the package is written, and cannot be set here", step.name)
		}
	}
	if at := lastRepeating(steps); s.List {
		if len(s.Items) == 0 || at < 0 && len(s.Items) == 1 {
			at = len(steps) - 1
		} else if at < 0 {
			return lang.Errorf("%s may stand only once", s.Name)
		}
		if parent := n.walk(steps[:at], false); !steps[at].add {
			for _, old := range parent.matching(steps[at]) {
				parent.RemoveChild(old)
			}
		}
		steps[at].add = true
	}
	for _, item := range s.Items {
		if err := n.walk(steps, true).fill(item); err != nil {
			return err
		}
	}
	return nil
}

func (n Node) setAttribute(name string, s Setting) error {
	switch {
	case len(s.Items) != 1 || s.Items[0].Children != nil:
		return lang.Errorf("an attribute takes one value")
	case s.Name == TextName:
		return n.fill(s.Items[0])
	case !xmlscan.IsNCName(name) || name == "xmlns":
		return lang.Errorf("%q cannot name an attribute", name)
	}
	n.CreateAttr(name, s.Items[0].Text)
	return xmlscan.CheckText(s.Items[0].Text)
}

func (n Node) fill(item Item) error {
	for _, child := range item.Children {
		if err := Apply(child, n); err != nil {
			return err
		}
	}
	if item.Children != nil {
		return nil
	}
	text, row := item.Text, n.row
	if row == nil {
		row = &Element{}
	} else if row.Children != "" {
		return lang.Errorf("%s holds elements, such as %s, and no text", n.Tag, n.builder.children(row)[0].name)
	}
	if row.Type == DateTime || row.Type == GMT {
		var err error
		if text, err = row.readTime(text, n.builder.Now); err != nil {
			return fmt.Errorf("%s: %w", n.Tag, err)
		}
	}
	for _, code := range row.Codes {
		if record.Squeeze(code) == record.Squeeze(text) {
			text = code
		}
	}
	problem := row.CheckValue(strings.Trim(text, xmlscan.Space))
	if !problem.IsZero() {
		return lang.Errorf("%s: %s", n.Tag, problem)
	}
	n.replaceText(text)
	return xmlscan.CheckText(text)
}

// readTime spells a typed date as the element wants it. Text that has the element's form is left for CheckValue.
func (e *Element) readTime(text string, now time.Time) (string, error) {
	if forms[e.Type].pattern.MatchString(text) {
		return text, nil
	}
	date, err := record.ParseTypedDate(text, now)
	if err != nil {
		return "", err
	}
	if date.Precision != "" {
		return "", lang.Errorf("%.80q has no day, and this element needs one", text)
	}
	return e.FormatTime(date.Time), nil
}
