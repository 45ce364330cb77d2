// Package all is the registry of the package formats. A new format is a folder, and one line here.
package all

import (
	"slices"

	"archivefs/internal/aip"
	"archivefs/internal/bag"
	"archivefs/internal/format"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
)

// formats is in the order in which users see them. Recognition starts from the end,
// so a format that is a ZIP or a folder is asked before NEO3, which takes any.
var formats = []format.Format{
	neo.Format{},
	neo3.Format{},
	aip.Format{},
	bag.Format{},
}

// Formats returns every format.
func Formats() []format.Format { return slices.Clone(formats) }

// Implementing returns the formats that are an F, such as a format.Writer.
func Implementing[F format.Format]() []F {
	var found []F
	for _, f := range formats {
		able, ok := f.(F)
		if ok {
			found = append(found, able)
		}
	}
	return found
}

// Find returns the format of a name, if there is one and it is an F. A variant's name finds nothing.
func Find[F format.Format](name record.Format) (F, bool) {
	for _, f := range Implementing[F]() {
		if f.Info().Name == name {
			return f, true
		}
	}
	var none F
	return none, false
}

// Readable returns every name that a reader can give a package: the formats' own, and then their variants'.
func Readable() []record.Format {
	var names, variants []record.Format
	for _, f := range formats {
		names = append(names, f.Info().Name)
		variants = append(variants, f.Info().Variants...)
	}
	return append(names, variants...)
}

// Recognise returns the format of a package, or nil.
func Recognise(src *record.Source) format.Format {
	for _, f := range slices.Backward(formats) {
		if f.Recognise(src) {
			return f
		}
	}
	return nil
}

// Labellers returns the formats to ask, in turn, for the label of an element in a package of the named format.
func Labellers(name record.Format) []format.Labeller {
	var own, shared []format.Labeller
	for _, f := range Implementing[format.Labeller]() {
		info := f.Info()
		switch {
		case info.Name == name || slices.Contains(info.Variants, name):
			own = append(own, f)
		case info.SharesLabels:
			shared = append(shared, f)
		}
	}
	return append(own, shared...)
}

// Schemas returns the XML Schemas of every format.
func Schemas() []format.Schema {
	var schemas []format.Schema
	for _, f := range Implementing[format.SchemaSource]() {
		schemas = append(schemas, f.Schemas()...)
	}
	return schemas
}

// ReaderOf is Find for a name that a reader has given a package, which may be a variant's.
func ReaderOf[F format.Format](name record.Format) (F, bool) {
	for _, f := range Implementing[F]() {
		if slices.Contains(f.Info().Variants, name) {
			return f, true
		}
	}
	return Find[F](name)
}
