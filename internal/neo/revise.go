package neo

import (
	"cmp"
	"crypto"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"
	"golang.org/x/text/transform"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/rights"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// Revise writes the revision that follows a package, which Read has described (5.3.1.3). The earlier
// signed object keeps its bytes and the namespaces around it, so that it verifies under any rule.
func Revise(out io.Writer, src record.Source, pkg *record.Package, d *draft.Draft) error {
	src.Admitted, src.Derived = pkg, &record.Derived{}
	r := newReader(&src, nil, &record.Report{})
	if err := r.parse(); err != nil {
		return err
	}
	layers := r.layers(r.doc.Root())
	if len(layers) == 0 || !forms[r.doc.Root().Tag].tabled {
		return draft.Faultf("only the 2008 form of NEO2 is written: convert this package to NEO3, and revise that")
	}
	last := layers[len(layers)-1]
	if d.Level = pkg.Latest().Summary.Level; d.Now.Before(last.made) {
		return draft.Faultf("the package was made at %s, which this machine's clock has not reached", record.FormatTime(last.made))
	}
	b := builder(d.Level)
	b.Now = d.Now
	w := &writer{Draft: d, root: b.Wrap(r.doc.Root(), rootName), content: map[*etree.Element]func(io.Writer) error{}}
	revised := b.Wrap(r.linkedCopy(last), "SignedObject")
	pages := notePages(revised.Element)
	w.updateTotals(revised.Element, pkg.Latest())
	if err := w.addLaterCopies(revised, b, last.number+1); err != nil {
		return err
	}
	if err := w.change(revised, pkg.Latest().Summary.Agency, last.number+1); err != nil {
		return err
	}
	pages.update(revised.Element)
	d.Defaults = b.Defaults
	object, original := w.wrap(revised, last)
	return w.writeRevision(out, r.doc, last, encodingFor(pkg, r.doc.Encoding), xmlsig.Subset{Doc: r.doc, Apex: object, Content: w.content}, original)
}

// linkedCopy copies the object that a layer presents, with a link in place of each document's data.
func (r *reader) linkedCopy(l *layer) *etree.Element {
	source := l.content.Parent().Parent()
	copied := source.Copy()
	for above := source.Parent(); above != r.doc.Root(); above = above.Parent() {
		for _, a := range above.Attr {
			if _, declares := xmlscan.Declares(a); declares && copied.SelectAttr(a.FullKey()) == nil {
				copied.CreateAttr(a.FullKey(), a.Value)
			}
		}
	}
	resolver := r.newLinks().within(l.object)
	copies := slices.Collect(xmlscan.Walk(copied))
	for i, el := range slices.Collect(xmlscan.Walk(source)) {
		span, isData := r.doc.Payloads[el]
		if !isData {
			continue
		}
		// A link may have an id too, and that stays with the earlier revision.
		copies[i].Attr = slices.DeleteFunc(copies[i].Attr, func(a etree.Attr) bool { return a.Key == "DocumentDataID" || a.Key == "id" })
		if linkOf(el) != "" {
			continue
		}
		id := cmp.Or(xmlscan.Attr(el, "DocumentDataID", "id"), xmlscan.Attr(el.Parent(), "EncodingID", "id"))
		if target, err := resolver.follow(id); err == nil && target == el {
			copies[i].CreateAttr("forContentsSeeElement", id)
		} else {
			r.doc.Payloads[copies[i]] = span // nothing can link to it, so it stands again
		}
	}
	return copied
}

// change applies the draft to the revised object, and notes that in its history.
func (w *writer) change(object schema.Node, custodian string, revision int) error {
	now := record.FormatTime(w.Now)
	meta := xmlscan.First(object.Element, "ObjectContent/Record|File/RecordMetadata|FileMetadata")
	derived := derivedValues(meta)
	draft.Supersede(w.Settings, rights.Metadata{Root: object.Element}, meta)
	if err := w.apply(object); err != nil {
		return err
	}
	derived.Refresh()
	if w.NewCustodian != "" {
		for _, earlier := range xmlscan.All(object.Element, "ObjectContent/Record|File/RecordMetadata|FileMetadata/TransitionCon/UnderTakingAgent") {
			custodian = cmp.Or(xmlscan.Content(earlier), custodian)
		}
		transfer := object.At("TransitionCon+")
		transfer.Set("TransitionDateTime", now)
		transfer.Set("TakingOverAgent", custodian)
		transfer.Set("UnderTakingAgent", w.NewCustodian)
	}
	kind, description := w.Event()
	event := object.At("ManagementHistoryCon+")
	event.Set("EventType", kind)
	event.Set("EventDescription", description)
	event.Set("EventDateTime", now)
	event.Set("EventAgent", w.Producer().Person)
	describeObject(object, w.Typed(), w.Draft)
	err := w.addDocuments(object, revision)
	object.Complete()
	return err
}

// wrap puts a ModifiedNEO in the root, and moves the last layer into it. The lock has no place there (AM199).
func (w *writer) wrap(revised schema.Node, last *layer) (object, original *etree.Element) {
	moved := xmlscan.All(w.root.Element, "SignedObject", "SignatureBlock")
	for _, el := range append(xmlscan.All(w.root.Element, "LockSignatureBlock"), moved...) {
		w.root.RemoveChild(el)
	}
	outer := w.root.At("SignedObject")
	describeObject(outer, "수정된"+w.Typed(), w.Draft)
	add := func(parent *etree.Element, name string) *etree.Element {
		el := parent.CreateElement(name)
		el.Space = parent.Space
		return el
	}
	modified := add(outer.At("ObjectContent").Element, "ModifiedNEO")
	modified.CreateAttr("OriginalNEOType", xmlscan.Value(last.object, "ObjectMetadata/ObjectType"))
	add(modified, "DateTimeModified").SetText(record.FormatTime(w.Now))
	add(modified, "RevisedNEO").AddChild(revised.Element)
	original = add(modified, "OriginalNEO")
	schema.Indent(outer.Element)
	add(original, "Version").SetText(cmp.Or(w.root.Get("Version"), version))
	for _, el := range moved {
		original.CreateText("\n")
		original.AddChild(el)
	}
	original.CreateText("\n")
	return outer.Element, original
}

// encodingFor returns UTF-8, unless a signature covers the bytes of another encoding.
func encodingFor(pkg *record.Package, present xmlscan.Encoding) xmlscan.Encoding {
	for _, revision := range pkg.Revisions {
		if slices.ContainsFunc(revision.Signatures, func(s record.Signature) bool { return s.Rule == "raw" || s.Rule == "vers" }) {
			return present
		}
	}
	return xmlscan.UTF8
}

func (w *writer) writeRevision(file io.Writer, doc *xmlscan.Document, last *layer, encoding xmlscan.Encoding, object xmlsig.Subset, original *etree.Element) error {
	digest, err := exclusive.Digest(crypto.SHA256, object)
	if err != nil {
		return err
	}
	w.content[original] = func(out io.Writer) error {
		span := doc.Spans[last.object]
		_, before := io.WriteString(out, lines(original, "Version"))
		_, within := payload.Copy(out, doc.Encoding.Decoder().Reader(io.NewSectionReader(doc.Data, span.Offset, span.Length)))
		_, after := io.WriteString(out, "\n"+lines(original, "SignatureBlock"))
		return errors.Join(before, within, after)
	}
	out := transform.NewWriter(file, encoding.Encoder())
	declaration := strings.Replace(xmlsig.Declaration, string(xmlscan.UTF8), encoding.Label(), 1)
	err = w.write(out, declaration, last.number+1, func() ([]byte, error) { return digest, exclusive.Write(out, object) })
	return cmp.Or(err, out.Close())
}
