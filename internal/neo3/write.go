package neo3

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"io"
	"path"
	"strconv"

	"github.com/gabriel-vasile/mimetype"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

const (
	certificateName = "Certification.cer"
	hashName        = "SHA2-256"
	// originalSuffix ends the type of an original in a logical package.
	originalSuffix = " 원문"
)

type writer struct {
	*draft.Draft
	sink                format.Sink
	builder             *schema.Builder
	metadata, packaging schema.Node
	// logical leaves new documents outside the package.
	logical bool
	// names has the documents' names so far, and ids the ids in both XML files.
	names  record.Layout
	ids    map[string]bool
	counts map[string]int
	// originals counts the components.
	originals int
	// agent is the id of the stakeholder who makes this revision.
	agent string
}

func newWriter(sink format.Sink, d *draft.Draft) *writer {
	b := builder(d.Level)
	b.Now, b.Undated = d.Now, d.Undated
	return &writer{
		Draft: d, sink: sink, builder: b, ids: map[string]bool{}, counts: map[string]int{},
		metadata: b.Root("NEO3", "", namespace), packaging: b.Root("PackagingInformation", "", namespace),
	}
}

// applySettings makes the draft's settings, and reserves the ids that the two XML files then have.
func (w *writer) applySettings() error {
	err := w.ApplyToNEO(placesAt(w.Level), w.metadata, w.packaging)
	w.reserveIDs(w.metadata.Element)
	w.reserveIDs(w.packaging.Element)
	return err
}

// Write writes a new package. A logical one names its documents and does not hold them.
func Write(sink format.Sink, d *draft.Draft, logical bool) error {
	w := newWriter(sink, d)
	if err := w.applySettings(); err != nil {
		return err
	} else if w.metadata.Get("MainTitle") == "" {
		return draft.ErrNoTitle
	}
	w.logical = logical
	var size int64
	for _, doc := range d.Documents {
		size += doc.Size
	}
	w.describeProducer()
	w.describe(size)
	if err := w.addDocuments(); err != nil {
		return err
	}
	return w.finish()
}

func (w *writer) addDocuments() error {
	for i := range w.Documents {
		if err := w.addWithCopies(&w.Documents[i]); err != nil {
			return err
		}
	}
	for _, later := range w.Copies {
		if err := w.addDocument(later.Copy, record.Preservation, later.Original); err != nil {
			return err
		}
	}
	for _, redaction := range w.Redactions {
		if err := w.addDocument(redaction.Copy, record.Access, redaction.Original); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) addWithCopies(doc *draft.Document) error {
	if err := w.addDocument(doc, record.Originals, ""); err != nil {
		return err
	}
	original := w.names.Last().Name
	if doc.Copy != nil {
		if err := w.addDocument(doc.Copy, record.Preservation, original); err != nil {
			return err
		}
	}
	if doc.Redacted == nil {
		return nil
	}
	return w.addDocument(doc.Redacted, record.Access, original)
}

func folderOf(role record.Folder) string {
	switch role {
	case record.Preservation:
		return PreservationFolder
	case record.Access:
		return redactedFolder
	}
	return OriginalFolder
}

// addDocument writes a new document, and describes it. original is for a copy.
func (w *writer) addDocument(doc *draft.Document, role record.Folder, original string) error {
	component := w.metadata.At("Component+")
	if original != "" {
		noteCopying(component, original, record.FormatTime(w.Now), w.agent)
	}
	return w.addComponent(component, doc, role)
}

// addComponent writes a document, gives it a content item, and completes its component.
func (w *writer) addComponent(component schema.Node, doc *draft.Document, role record.Folder) error {
	item := w.metadata.At("ContentItem+")
	item.CreateAttr("ContentID", w.newID("C"))
	if err := draft.Apply(doc.Settings, nil, component, item); err != nil {
		return err
	}
	w.reserveIDs(component.Element)
	w.names.Add(role, doc.Name, record.Content{})
	name := w.names.Last().Name
	place, element := path.Join(folderOf(role), name), "Path"
	var sum []byte
	var err error
	if w.logical {
		sum, err = doc.Digest(io.Discard)
		// Annex A makes UniqueID an xs:ID, which has no colon, though it also names URNs and URLs as examples.
		doc.ExternalID = cmp.Or(doc.ExternalID, "archivefs-document-"+draft.NewID())
		place, element = doc.ExternalID, "UniqueID"
	} else {
		sum, err = w.add(place, doc)
	}
	if err != nil {
		return err
	}
	kind, err := mimetype.DetectReader(doc.Reader())
	item.Set("ContentTitle", name)
	item.Derive("ContentMIME", kind.String())
	item.Set("ManifestIDRef", w.list(element, place, sum))
	item.Set("ContentSize", strconv.FormatInt(doc.Size, 10))
	item.Set("ContentHashValue", hex.EncodeToString(sum))
	item.At("ContentHashValue").CreateAttr("HashAlgorithm", hashName)
	if xmlscan.Attr(component.Element, "ComponentID") == "" {
		component.CreateAttr("ComponentID", w.newID("D"))
	}
	component.Derive("ComponentTitle", name)
	component.Set("ComponentPath", place)
	component.Set("ComponentSize", strconv.FormatInt(doc.Size, 10))
	if role == record.Originals {
		w.describeOriginal(component)
	} else {
		describeCopy(component, role)
	}
	component.Derive("ComponentOrder", strconv.Itoa(w.originals))
	return err
}

func (w *writer) describeOriginal(component schema.Node) {
	kind := draft.Kind(w.originals)
	w.originals++
	// A logical package has no folders to tell an original by.
	if w.logical {
		kind += originalSuffix
	}
	component.Derive("ComponentType", kind)
}

// add writes a member, and returns its SHA-256.
func (w *writer) add(name string, doc *draft.Document) (sum []byte, err error) {
	err = w.sink.Add(name, doc.Size, func(out io.Writer) (err error) {
		sum, err = doc.Digest(out)
		return err
	})
	return sum, err
}

func (w *writer) addBytes(name string, data []byte) ([]byte, error) {
	return w.add(name, &draft.Document{Name: name, Data: bytes.NewReader(data), Size: int64(len(data))})
}

// list adds a manifest item whose element, Path or UniqueID, has the place. It returns the item's id.
func (w *writer) list(element, place string, sum []byte) string {
	item, id := w.packaging.At("ManifestItem+"), w.newID("M")
	item.CreateAttr("ManifestItemID", id)
	item.CreateAttr("HashAlgorithm", hashName)
	item.Set("HashValue", hex.EncodeToString(sum))
	item.Set(element, place)
	return id
}

// finish writes the package's own files, and signs the two XML files.
func (w *writer) finish() error {
	w.metadata.Set("ObjectCreationDate", record.FormatTime(w.Now))
	w.metadata.At("ContentInformation")
	w.metadata.Complete()
	w.packaging.Set("Version", "3.0")
	w.packaging.Derive("FormatDescription", "전자기록물 장기보존패키지 NEO3")
	w.packaging.CreateAttr("PackageID", cmp.Or(xmlscan.Attr(w.packaging.Element, "PackageID"), "NEO3-"+draft.NewID()))
	w.Defaults = w.builder.Defaults
	schema.Indent(w.metadata.Element)
	var metadata []byte
	for _, file := range []struct {
		name string
		data []byte
	}{
		{"Metadata.xsd", xmlsig.File(Table.XSD("NEO3", w.metadata.NamespaceURI()))},
		{"PackagingInformation.xsd", xmlsig.File(Table.XSD("PackagingInformation", w.packaging.NamespaceURI()))},
		{MetadataName, xmlsig.File(w.metadata.Element)},
	} {
		sum, err := w.addBytes(file.name, file.data)
		if err != nil {
			return err
		}
		w.list("Path", file.name, sum)
		metadata = sum
	}
	schema.Indent(w.packaging.Element)
	packaging, err := w.addBytes(PackagingName, xmlsig.File(w.packaging.Element))
	if err != nil {
		return err
	}
	signature, err := xmlsig.SignDetached(w.Signer, xmlsig.Target{URI: MetadataName, SHA256: metadata}, xmlsig.Target{URI: PackagingName, SHA256: packaging})
	if err == nil {
		_, err = w.addBytes(SignatureName, xmlsig.File(signature))
	}
	if err == nil {
		_, err = w.addBytes(certificateName, w.Signer.Certificate.Raw)
	}
	return err
}
