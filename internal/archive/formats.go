package archive

import (
	"errors"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/foreign"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// Read verifies a package of any format. An error means that it could not be checked, and says nothing of the package.
func Read(src record.Source, trust *pki.Trust) (*record.Package, []record.Finding, error) {
	if src.Admitted != nil && (src.Admitted.Format == record.Evidence || src.Admitted.Format == record.Listed) {
		return src.Admitted, nil, nil // it has no signature
	}
	if src.Admitted != nil && src.Admitted.Format == record.NEO3 && len(src.Admitted.Revisions) == 0 {
		return src.Admitted, nil, nil // it was taken unread, under a waiver, so no signature was relied on
	}
	var watch readWatch
	watch.over(&src)
	var report record.Report
	pkg := &record.Package{Format: record.Unknown}
	f := formatOf(&src)
	if f != nil {
		pkg = f.Read(&src, trust, &report)

		if src.Admitted == nil {
			pkg.Extended = pkg.Extended || report.IsExtended()
			boundClaims(pkg, &report)
		}
	} else {
		reportUnknown(&report, pkg, src.Files[0])
	}
	if err := errors.Join(watch.err, src.Derived.Err()); err != nil {
		return nil, nil, err
	}
	return pkg, report.Findings(), nil
}

// formatOf returns the format of a package, or nil.
func formatOf(src *record.Source) format.Format { return all.Recognise(src) }

func reportUnknown(report *record.Report, pkg *record.Package, file record.File) {
	unknown := "unknown format: this is not " + format.AnyOf(all.Formats()) + " package"
	kind, isZIP := foreign.OfZIP(file) // NEO3 takes any ZIP whose directory is past the limits
	if isZIP {
		pkg.Extended = true
		report.Add(record.Newf(record.Error, record.Malformed, "content", "%s; it is %s", unknown, kind.Name).WithRemedy(kind.Remedy))
		return
	}
	root, err := xmlscan.RootName(file.Data, file.Size)
	switch {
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
	labellers := all.Labellers(f)
	return func(name string) string {
		for _, labeller := range labellers {
			label := labeller.Label(name)
			if label != "" {
				return label
			}
		}
		return ""
	}
}
