package neo3

import "archivefs/internal/record"

// checkSchemas warns unless the package has the two XML Schemas that Annex A, 3 asks for. Nothing is validated against them.
func (r *reader) checkSchemas() {
	const namespace = "http://www.w3.org/2001/XMLSchema"
	for _, name := range []string{"Metadata.xsd", "PackagingInformation.xsd"} {
		m := r.members.find(name)
		if m == nil {
			r.report.Warnf(record.Packaging, name, "the package has no such schema")
			continue
		}
		doc, err := r.members.parse(m)
		switch {
		case err != nil:
			r.report.Warnf(record.Packaging, name, "it is not an XML Schema: %v", err)
		case doc.Root().Tag != "schema" || doc.Root().NamespaceURI() != namespace:
			r.report.Warnf(record.Packaging, name, "it is not an XML Schema: its root element is not <schema> in %s", namespace)
		}
	}
}
