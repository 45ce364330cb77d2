package archive

import (
	"cmp"
	"errors"

	"archivefs/internal/aip"
	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// format is what each format's package provides.
type format struct {
	// recognise looks at content, never at a name.
	recognise func(*record.Source) bool
	read      func(*record.Source, *pki.Trust, *record.Report) *record.Package
}

var formats = []format{{aip.Recognise, aip.Read}, {neo3.Recognise, neo3.Read}, {neo.Recognise, neo.Read}}

// Read verifies a package of any format. An error means that it could not be checked, and says nothing of the package.
func Read(src record.Source, trust *pki.Trust) (*record.Package, []record.Finding, error) {
	if src.Admitted != nil && src.Admitted.Format == record.Evidence {
		return src.Admitted, nil, nil // it has no signature
	}
	var watch readWatch
	watch.over(&src)
	var report record.Report
	pkg := &record.Package{Format: record.Unknown}
	if f := formatOf(&src); f != nil {
		pkg = f.read(&src, trust, &report)
	} else {
		reportUnknown(&report, src.Files[0])
	}
	if err := errors.Join(watch.err, src.Derived.Err()); err != nil {
		return nil, nil, err
	}
	return pkg, report.Findings(), nil
}

func formatOf(src *record.Source) *format {
	for i := range formats {
		if formats[i].recognise(src) {
			return &formats[i]
		}
	}
	return nil
}

func reportUnknown(report *record.Report, file record.File) {
	const unknown = "unknown format: this is not a NEO2, NEO3 or AIP package"
	switch root, err := xmlscan.RootName(file.Data, file.Size); {
	case file.Size == 0:
		report.Errorf(record.Malformed, "content", "%s; the file is empty", unknown)
	case root != "":
		report.Errorf(record.Malformed, "content", "%s; it is XML with the root element <%.80s>", unknown, root)
	case err != nil:
		report.Errorf(xmlscan.CodeOf(err), "content", "%s; it has no ZIP or AIP header, and read as XML, %v", unknown, err)
	default:
		report.Errorf(record.Malformed, "content", "%s; it ends before any XML element does", unknown)
	}
}

// Labels returns what gives the standard's Korean for the name of an element in a format.
func Labels(f record.Format) func(string) string {
	first := map[record.Format]*schema.Table{record.NEO3: neo3.Table, record.AIP: aip.Table}[f]
	return func(name string) string {
		return cmp.Or(cmp.Or(first, neo.Table).Label(name), neo.Table.Label(name), neo3.Table.Label(name))
	}
}
