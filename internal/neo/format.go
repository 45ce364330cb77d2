package neo

import (
	"io"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Format is NEO2, with the VERS that it derives from, for the registry.
type Format struct{}

var (
	_ format.RightsReader = Format{}
	_ format.Corrector    = Format{}
	_ format.Labeller     = Format{}
	_ format.SchemaSource = Format{}
	_ format.Reviser      = Format{}
)

// Info implements format.Format.
func (Format) Info() format.Info {
	return format.Info{Name: record.NEO2, Title: "NEO2", Variants: []record.Format{record.VERS}, SharesLabels: true}
}

// Recognise implements format.Format.
func (Format) Recognise(src *record.Source) bool { return Recognise(src) }

// Read implements format.Format.
func (Format) Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	return Read(src, trust, report)
}

// Rights implements format.RightsReader.
func (Format) Rights(metadata *etree.Element) record.Rights { return rightsOf(layerIn(metadata)) }

// Label implements format.Labeller.
func (Format) Label(element string) string { return Table.Label(element) }

// Schemas implements format.SchemaSource.
func (Format) Schemas() []format.Schema { return []format.Schema{{Name: "neo2", Build: XSD}} }

// Extension implements format.Writer.
func (Format) Extension() string { return ".neo" }

// Features implements format.Writer.
func (Format) Features() format.Features { return format.Features{Lock: true, Redaction: true} }

// Template implements format.Writer. The package of a file (철) holds no documents.
func (Format) Template(level record.Level) format.Template {
	b := builder(level)
	template := format.Template{Package: b.Template(rootName), Names: b.Names(rootName)}
	if level != record.LevelFile {
		template.Document = b.Template("Document")
	}
	return template
}

// Write implements format.Writer.
func (Format) Write(out format.Output, d *draft.Draft, _ format.Options) error {
	return out.Stream(func(w io.Writer) error { return Write(w, d) })
}

// Revise implements format.Reviser.
func (Format) Revise(out format.Output, from format.Previous, d *draft.Draft) error {
	return out.Stream(func(w io.Writer) error { return Revise(w, from.Source, from.Package, d) })
}
