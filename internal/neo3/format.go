package neo3

import (
	"io"
	"io/fs"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/stream/zipfile"
)

// Format is NEO3, for the registry.
type Format struct{}

var (
	_ format.RightsReader = Format{}
	_ format.Labeller     = Format{}
	_ format.Folder       = Format{}
	_ format.SchemaSource = Format{}
	_ format.Reviser      = Format{}
	_ format.Converter    = Format{}
)

// Info implements format.Format.
func (Format) Info() format.Info {
	return format.Info{Name: record.NEO3, Title: "NEO3", SharesLabels: true}
}

// Recognise implements format.Format.
func (Format) Recognise(src *record.Source) bool { return Recognise(src) }

// Read implements format.Format.
func (Format) Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	return Read(src, trust, report)
}

// Rights implements format.RightsReader.
func (Format) Rights(metadata *etree.Element) record.Rights { return rightsOf(metadata) }

// Label implements format.Labeller.
func (Format) Label(element string) string { return Table.Label(element) }

// MarksFolder implements format.Folder. Other things are called metadata.xml too, so that one must also look the part.
func (Format) MarksFolder(file fs.DirEntry, data io.ReaderAt) bool {
	if !strings.EqualFold(file.Name(), MetadataName) {
		return IsTopName(file.Name())
	}
	info, err := file.Info()
	if err != nil {
		return true // reading the package reports it
	}
	root, _ := xmlscan.RootName(data, info.Size())
	return root == "NEO3"
}

// MaxMembers implements format.Folder.
func (Format) MaxMembers() int { return zipfile.MaxMembers }

// Schemas implements format.SchemaSource.
func (Format) Schemas() []format.Schema {
	return []format.Schema{{Name: "neo3", Build: MetadataXSD}, {Name: "neo3-packaging", Build: PackagingXSD}}
}

// Extension implements format.Writer.
func (Format) Extension() string { return ".neo3" }

// Features implements format.Writer.
func (Format) Features() format.Features {
	return format.Features{Folder: true, Logical: true, Redaction: true}
}

// Template implements format.Writer.
func (Format) Template(level record.Level) format.Template {
	b := builder(level)
	return format.Template{
		Package:  append(b.Template("NEO3"), b.Template("PackagingInformation")...),
		Document: append(b.Template("Component"), b.Template("ContentItem")...),
		Names:    b.Names("NEO3", "PackagingInformation"),
	}
}

// Write implements format.Writer.
func (Format) Write(out format.Output, d *draft.Draft, opts format.Options) error {
	return writeMembers(out, d.Now, func(sink format.Sink) error { return Write(sink, d, opts.Logical) })
}

// Revise implements format.Reviser.
func (Format) Revise(out format.Output, from format.Previous, d *draft.Draft) error {
	return writeMembers(out, d.Now, func(sink format.Sink) error { return Revise(sink, from.Source, from.Package, d) })
}

// ConvertsFrom implements format.Converter.
func (Format) ConvertsFrom(name record.Format) bool {
	return name == record.NEO2 || name == record.VERS
}

// Convert implements format.Converter.
func (Format) Convert(out format.Output, from format.Previous, d *draft.Draft) error {
	return writeMembers(out, d.Now, func(sink format.Sink) error {
		return Convert(sink, from.Source.Files[0], from.Package, from.Open, d)
	})
}

// writeMembers has write fill the output's folder, or a ZIP in its file.
func writeMembers(out format.Output, modified time.Time, write func(format.Sink) error) error {
	if out.Folder != nil {
		return write(out.Folder)
	}
	zip, err := NewZIP(out.File, modified)
	if err != nil {
		return err
	}
	if err := write(zip); err != nil {
		return err
	}
	return zip.Close()
}
