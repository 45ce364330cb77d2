package schema

import (
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

var xsdTypes = map[Type]string{
	String: "xs:string", Integer: "xs:integer", Count: "xs:nonNegativeInteger", DateTime: "xs:dateTime", GMT: "xs:dateTime", Boolean: "xs:boolean",
}

// XSD returns the table, from a root row down, as an XML Schema. Any attribute is allowed,
// and a child that may stand anywhere has the place that its content model gives it.
func (t *Table) XSD(root, namespace string) *etree.Element {
	schema := xs(nil, "schema", "xmlns:xs", "http://www.w3.org/2001/XMLSchema", "elementFormDefault", "qualified")
	if namespace != "" {
		schema.CreateAttr("xmlns", namespace)
		schema.CreateAttr("targetNamespace", namespace)
	}
	seen := map[*Element]bool{}
	var queue []*Element
	declare := func(parent *etree.Element, e *Element) *etree.Element {
		if !seen[e] {
			seen[e], queue = true, append(queue, e)
		}
		return xs(parent, "element", "name", e.LocalName(), "type", e.typeName())
	}
	for declare(schema, t.Element(root)); len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		body := xs(schema, "complexType", "name", e.typeName())
		xs(xs(body, "annotation"), "documentation").SetText(strings.TrimSpace(e.Clause + " " + e.Label))
		switch {
		case e.Type == Any:
			body.CreateAttr("mixed", "true")
			occurs(xs(xs(body, "sequence"), "any", "processContents", "skip"), Particle{Repeats: true})
		case e.Children == "":
			body = xs(xs(body, "simpleContent"), "extension", "base", e.valueType(schema))
		default:
			sequence := xs(body, "sequence")
			for _, p := range t.Model(e) {
				if len(p.Choices) == 1 {
					occurs(declare(sequence, p.Choices[0]), p)
					continue
				}
				choice := occurs(xs(sequence, "choice"), p)
				for _, child := range p.Choices {
					declare(choice, child)
				}
			}
		}
		xs(body, "anyAttribute", "processContents", "skip")
	}
	Indent(schema)
	return schema
}

func (e *Element) typeName() string { return strings.ReplaceAll(e.Name, "@", ".") + ".type" }

// valueType names the type of an element's text, and adds it to the schema if it is not built in.
func (e *Element) valueType(schema *etree.Element) string {
	if e.Codes == nil && e.MaxLength == 0 {
		return xsdTypes[e.Type]
	}
	name := e.typeName() + ".value"
	restriction := xs(xs(schema, "simpleType", "name", name), "restriction", "base", "xs:token")
	for _, code := range e.Codes {
		xs(restriction, "enumeration", "value", code)
	}
	if e.MaxLength > 0 {
		xs(restriction, "maxLength", "value", strconv.Itoa(e.MaxLength))
	}
	return name
}

func occurs(el *etree.Element, p Particle) *etree.Element {
	if !p.Required {
		el.CreateAttr("minOccurs", "0")
	}
	if p.Repeats {
		el.CreateAttr("maxOccurs", "unbounded")
	}
	return el
}

// xs adds an element of XML Schema, with attributes given as names and values in turn. parent may be nil.
func xs(parent *etree.Element, name string, attributes ...string) *etree.Element {
	el := etree.NewElement("xs:" + name)
	for i := 0; i < len(attributes); i += 2 {
		el.CreateAttr(attributes[i], attributes[i+1])
	}
	if parent != nil {
		parent.AddChild(el)
	}
	return el
}
