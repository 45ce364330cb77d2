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
}

func newWriter(sink format.Sink, d *draft.Draft) *writer {
	b := builder(d.Level)
	b.Now = d.Now
	return &writer{Draft: d, sink: sink, builder: b, metadata: b.Root("NEO3", "", namespace), packaging: b.Root("PackagingInformation", "", namespace)}
}

// Write writes a new package. A logical one names its documents and does not hold them.
func Write(sink format.Sink, d *draft.Draft, logical bool) error {
	w := newWriter(sink, d)
	if err := draft.Apply(d.Settings, places.For(d.Level), w.metadata, w.packaging); err != nil {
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
		doc := &w.Documents[i]
		err := w.addDocument(doc, record.Originals)
		if err == nil && doc.Copy != nil {
			err = w.addDocument(doc.Copy, record.Preservation)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addDocument writes a document, and describes it as a content item, and an original as a component too.
func (w *writer) addDocument(doc *draft.Document, role record.Folder) error {
	item, folder := w.metadata.At("ContentItem+"), PreservationFolder
	item.CreateAttr("ContentID", w.newID("C"))
	var component schema.Node
	if role == record.Originals || w.logical {
		component = w.metadata.At("Component+")
		if err := draft.Apply(doc.Settings, nil, component, item); err != nil {
			return err
		}
	}
	if role == record.Originals {
		folder = OriginalFolder
	}
	w.names.Add(role, doc.Name, record.Content{})
	name := w.names.Entries[len(w.names.Entries)-1].Name
	place, element := path.Join(folder, name), "Path"
	var sum []byte
	var err error
	if w.logical {
		sum, err = doc.Digest(io.Discard)
		doc.ExternalID = cmp.Or(doc.ExternalID, "urn:archivefs:document:"+draft.NewID())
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
	if component.Element == nil {
		return err
	}
	component.CreateAttr("ComponentID", w.newID("D"))
	component.Derive("ComponentTitle", name)
	component.Set("ComponentPath", place)
	component.Set("ComponentSize", strconv.FormatInt(doc.Size, 10))
	// A logical package has no folders to tell the two kinds by.
	if role == record.Preservation {
		component.Derive("ComponentType", "문서보존포맷")
	} else if w.originals++; w.logical {
		component.Derive("ComponentType", draft.Kind(w.originals-1)+" 원문")
	}
	component.Derive("ComponentType", draft.Kind(w.originals-1))
	component.Derive("ComponentOrder", strconv.Itoa(w.originals))
	return err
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
