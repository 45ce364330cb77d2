package aip

import (
	"io"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Format is the AIP, for the registry.
type Format struct{}

var (
	_ format.RightsReader      = Format{}
	_ format.ParticularsReader = Format{}
	_ format.Labeller          = Format{}
	_ format.Writer            = Format{}
)

// Info implements format.Format.
func (Format) Info() format.Info {
	return format.Info{Name: record.AIP, Title: "AIP"}
}

// Recognise implements format.Format.
func (Format) Recognise(src *record.Source) bool { return Recognise(src) }

// Read implements format.Format.
func (Format) Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	return Read(src, trust, report)
}

// Rights implements format.RightsReader.
func (Format) Rights(metadata *etree.Element) record.Rights { return rightsOf(metadata) }

// Dates implements format.DateReader.
func (Format) Dates(metadata *etree.Element) record.Dates {
	s := summarise(metadata)
	return s.Dates()
}

// Label implements format.Labeller.
func (Format) Label(element string) string { return Table.Label(element) }

// Extension implements format.Writer.
func (Format) Extension() string { return ".aip" }

// Features implements format.Writer.
func (Format) Features() format.Features { return format.Features{Encryption: true, WorkingCopy: true} }

// Template implements format.Writer.
func (Format) Template(record.Level) format.Template {
	b := builder()
	return format.Template{Package: b.Template(rootName), Document: b.Template("AttachFileInfo"), Names: b.Names(rootName)}
}

// Write implements format.Writer.
func (Format) Write(out format.Output, d *draft.Draft, opts format.Options) error {
	return out.Stream(func(w io.Writer) error { return Write(w, d, opts.EncryptFor) })
}
