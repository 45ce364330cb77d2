// Package neo reads and verifies NEO2 packages, in their 2008 and 2022 forms,
// and the VERS V2 objects from which NEO2 derives. It writes the 2008 form.
package neo

import (
	"errors"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// form is what a root element says about the package below it.
type form struct {
	format record.Format
	// tabled is set for the forms that Annex A describes.
	tabled bool
}

var forms = map[string]form{
	"NARSEncapsulatedObject": {record.NEO2, true},
	"NEOEncapsulatedObject":  {record.NEO2, true},
	"NAKEncapsulatedObject":  {record.NEO2, false},
	versRoot:                 {record.VERS, false},
}

var dataElements = []string{"DocumentData", "ComponentData"}

// Recognise reports whether src is XML with one of the roots above.
func Recognise(src *record.Source) bool {
	if src.Folder {
		return false
	}
	root, _ := xmlscan.RootName(src.Files[0].Data, src.Files[0].Size)
	_, ok := forms[root]
	return ok
}

type reader struct {
	src    *record.Source
	trust  *pki.Trust
	report *record.Report
	form   form
	doc    *xmlscan.Document
	// data has each payload element that decoded; faults has why the others did not.
	data   map[*etree.Element]record.Content
	faults map[*etree.Element]error
	// texts has those that are text. What data has of them is only for fingerprints.
	texts map[*etree.Element]record.Content
	// exclusive and inclusive write the signed objects in canonical form.
	exclusive, inclusive *xmlsig.Nest
}

func newReader(src *record.Source, trust *pki.Trust, report *record.Report) *reader {
	return &reader{
		src: src, trust: trust, report: report,
		data: map[*etree.Element]record.Content{}, faults: map[*etree.Element]error{}, texts: map[*etree.Element]record.Content{},
	}
}

// Read verifies a package that Recognise accepted, and describes as much of it as can be read.
func Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	r := newReader(src, trust, report)
	pkg := &record.Package{Format: record.NEO2}
	if err := r.parse(); err != nil {
		report.Errorf(xmlscan.CodeOf(err), "XML", "%v", err)
		return pkg
	}
	root := r.doc.Root()
	r.form = forms[root.Tag]
	pkg.Format = r.form.format
	r.doc.WarnIfMislabelled(report, "XML")
	layers := r.layers(root)
	if len(layers) == 0 || !r.nothingSmuggled(layers[len(layers)-1].object) {
		return pkg
	}
	// The root's name is not signed, so it cannot excuse 2008 metadata from the table.
	if xmlscan.First(layers[len(layers)-1].content, "RecordMetadata|FileMetadata/IdentifierCon") != nil && root.Tag != "NAKEncapsulatedObject" {
		r.form = forms["NARSEncapsulatedObject"]
	}
	pkg.Format = r.form.format
	if slices.ContainsFunc(layers, hasEarlyVERS) {
		report.Extend()
	}
	r.readTexts()
	r.nest(layers)
	links := r.newLinks()
	links.addPositions(layers)
	if src.WantsOnlyFindings() {
		return r.checkAgain(layers, links)
	}
	fingerprints := fingerprinter{data: r.data, known: map[*etree.Element]string{}}
	for _, l := range layers {
		var layout record.Layout
		layout.Add(record.Top, "metadata.xml", src.Derived.Content(r.metadata(l)))
		signatures := r.verify(l, &layout)
		r.documents(l, links, pkg.Revisions, &layout)
		pkg.Revisions = append(pkg.Revisions, record.Revision{Summary: summarise(l), Entries: layout.Entries, Signatures: signatures})
		pkg.Lineage = append(pkg.Lineage, fingerprints.of(l.object))
	}
	// A revision may correct an identifier or change custody, so the id comes from the original.
	pkg.ID = pkg.Revisions[0].Summary.ID()
	rights.WarnIfContradictory(report, layers[len(layers)-1].where("rights"), pkg.Latest().Summary.Rights)
	pkg.StateRevisions()
	if r.form.tabled {
		Table.Check(report, record.Warning, "", root, "NARSEncapsulatedObject")
		r.warnIfInNoFile(layers[len(layers)-1], &pkg.Latest().Summary)
	}
	return pkg
}

// checkAgain verifies each layer's signatures and documents, and describes nothing. Conformance is judged once, at ingest.
func (r *reader) checkAgain(layers []*layer, links *links) *record.Package {
	var earlier []record.Revision
	for _, l := range layers {
		var layout record.Layout
		r.verify(l, &layout)
		r.documents(l, links, earlier, &layout)
		earlier = append(earlier, record.Revision{Entries: layout.Entries})
	}
	return r.src.Admitted
}

// parse makes the one pass that finds, decodes and hashes the payloads.
func (r *reader) parse() error {
	file := r.src.Files[0]
	admitted, known := map[int64]record.Content{}, map[int64]int64{}
	if r.src.Admitted != nil {
		for _, revision := range r.src.Admitted.Revisions {
			for _, entry := range revision.Entries {
				if entry.At.Part == file.Part {
					admitted[entry.At.Offset], known[entry.At.Offset] = entry.Content, entry.At.End()
				}
			}
		}
	}
	var err error
	r.doc, err = xmlscan.Parse(file.Data, file.Size, xmlscan.Options{
		Locate: []string{"SignedObject", versRoot}, Payloads: dataElements, Nested: versRoot, Known: known,
		Read: func(el *etree.Element, text *xmlscan.Text) error {
			content, err := payload.ScanBase64(text, file.Part, r.src.Derived)
			if errors.Is(err, payload.ErrBase64) {
				r.faults[el] = err
				return nil
			}
			r.data[el] = content
			return err
		},
	})
	if err != nil {
		return err
	}
	for el, span := range r.doc.Payloads {
		if content, ok := admitted[span.Offset]; ok {
			r.data[el] = content
		}
	}
	return nil
}

// nothingSmuggled sees that no content stands outside the signed object, where another
// program could take it for signed. Other unknown elements there are merely never shown.
func (r *reader) nothingSmuggled(object *etree.Element) bool {
	content := append([]string{"SignedObject", "ObjectContent", "RecordMetadata", "FileMetadata"}, dataElements...)
	for _, child := range r.doc.Root().ChildElements() {
		if child == object {
			continue
		}
		for el := range xmlscan.Walk(child) {
			if slices.Contains(content, el.Tag) {
				r.report.Errorf(record.Malformed, child.Tag, "a %s element stands outside the SignedObject, where no signature covers it", el.Tag)
				return false
			}
		}
	}
	return true
}

// metadata returns a layer's metadata.xml: its signed object under the root's name, without earlier revisions.
func (r *reader) metadata(l *layer) []byte {
	return xmlsig.Metadata(xmlsig.Subset{Doc: r.doc, Apex: l.object, Omit: l.originals})
}
