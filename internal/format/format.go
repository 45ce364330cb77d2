// Package format is the interface of the package formats. Package all lists those that there are.
//
// Every format is a [Format], and so can be read. What else it can do it shows by also being a
// [Labeller], a [Folder], a [Container], a [SchemaSource], a [Writer], a [Reviser] or a [Converter].
package format

import (
	"io"
	"io/fs"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Format recognises, reads and verifies the packages of one format.
type Format interface {
	Info() Info
	// Recognise reports whether src is of this format. It looks at content, never at the package's name.
	Recognise(src *record.Source) bool
	// Read verifies a package that Recognise accepted, and reports each fault. It never returns nil.
	Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package
}

// RightsReader is a format whose rights can be read from a revision's metadata.xml alone.
// That serves for packages which an earlier release admitted, and read less strictly.
type RightsReader interface {
	Format
	// Rights returns what Read would put in the revision's summary.
	Rights(metadata *etree.Element) record.Rights
}

// ParticularsReader is a format whose metadata says more of a record than its summary has.
type ParticularsReader interface {
	Format
	// Particulars reads a revision's metadata.xml. A neutral value that a writer put in for a required one, such as 미상, is left empty.
	Particulars(metadata *etree.Element) record.Particulars
}

// Info names a format.
type Info struct {
	// Name is what users type, and what the store records.
	Name record.Format
	// Title is its name in a sentence, such as "NEO3".
	Title string
	// Variants are the other names that Read may give a package. They are never written.
	Variants []record.Format
	// SharesLabels is set if its labels also serve for elements that another format's standard does not list.
	SharesLabels bool
}

// Labeller is a format whose standard has Korean names for its elements.
type Labeller interface {
	Format
	// Label returns the Korean for an element's name, or "".
	Label(element string) string
}

// Folder is a format whose packages may be folders.
type Folder interface {
	Format
	// MarksFolder reports whether a file makes the folder that it is in a package. data is the file's content.
	MarksFolder(file fs.DirEntry, data io.ReaderAt) bool
	// MaxMembers bounds the files and folders within one package.
	MaxMembers() int
}

// SchemaSource is a format that has XML Schemas.
type SchemaSource interface {
	Format
	Schemas() []Schema
}

// Schema is an XML Schema that is made from a standard's element table.
type Schema struct {
	// Name is unique among the schemas of all formats.
	Name  string
	Build func() *etree.Element
}

// Corrector is a format of which release 0.1.0 misread some documents.
type Corrector interface {
	Format
	// Misread reports whether a revision with this metadata has such a document.
	Misread(metadata *etree.Element) bool
}
