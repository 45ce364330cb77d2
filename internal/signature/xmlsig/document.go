package xmlsig

import (
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// Declaration opens every XML document that is written here.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// Metadata returns a subset as a UTF-8 document, without payloads or comments.
// An apex below the root is put under the root's name, which tells the format.
func Metadata(subset Subset) []byte {
	root, start, end := subset.Doc.Root(), "", ""
	if subset.Apex != nil && subset.Apex != root {
		start, end = "<"+root.FullTag(), "\n</"+root.FullTag()+">"
		if uri := root.NamespaceURI(); uri != "" {
			start += " " + strings.TrimSuffix("xmlns:"+root.Space, ":") + `="` + attrEscapes.Replace(uri) + `"`
		}
		start += ">\n"
	}
	return slices.Concat([]byte(Declaration+start), Method{Exclusive: true}.Bytes(subset), []byte(end+"\n"))
}

// File returns a tree that has no payloads as the bytes of an XML file.
func File(root *etree.Element) []byte {
	return append(append([]byte(Declaration), Method{}.Bytes(Subset{Apex: root})...), '\n')
}
