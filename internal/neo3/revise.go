package neo3

import (
	"encoding/hex"
	"path"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// Revise writes the revision that follows a package, which Read has described. The package's own files move,
// as they are, to a numbered folder of the change history. Everything else keeps its path.
func Revise(sink format.Sink, src record.Source, pkg *record.Package, d *draft.Draft) error {
	src.Admitted, src.Derived = pkg, &record.Derived{}
	r := &reader{src: &src, report: &record.Report{}}
	if !r.open() {
		return draft.Faultf("the package cannot be read as a NEO3")
	}
	if made := creationTime(r.metadata.doc); d.Now.Before(made) {
		return draft.Faultf("the package was made at %s, which this machine's clock has not reached", record.FormatTime(made))
	}
	d.Level, r.signature = pkg.Latest().Summary.Level, r.members.find(SignatureName)
	w := newWriter(sink, d)
	w.metadata, w.packaging = w.builder.Wrap(r.metadata.doc.Root().Copy(), "NEO3"), w.builder.Wrap(r.packaging.doc.Root().Copy(), "PackagingInformation")
	w.updateSize(originalSizes(pkg.Latest(), w.metadata.Element)) // first, so that a size that the draft sets stands
	if err := w.applyChanges(); err != nil {
		return err
	}
	kind, description := d.Event()
	role := reviserRole
	if d.NewCustodian != "" {
		role = receiverRole
	}
	w.noteEvent(kind, description, role, d.NewCustodian)
	for _, entry := range pkg.Latest().Entries {
		if w.names.Add(entry.Folder, entry.Name, record.Content{}); entry.Folder == record.Originals {
			w.originals++
		}
	}
	w.logical = len(pkg.Latest().External) > 0
	if err := w.carry(r, path.Join(HistoryFolder, strconv.Itoa(len(pkg.Lineage)))); err != nil {
		return err
	}
	if err := w.addDocuments(); err != nil {
		return err
	}
	return w.finish()
}

// applyChanges makes the draft's settings in metadata that comes from an earlier revision.
func (w *writer) applyChanges() error {
	root := w.metadata.Element
	description := descriptionIn(root)
	derived := derivedValues(description)
	stakeholders := xmlscan.All(description, "StakeHolder")
	w.reserveIDs(root)
	draft.Supersede(w.Settings, currentMetadata(root), description)
	if err := w.applySettings(); err != nil {
		return err
	}
	derived.Refresh()
	w.mendReferences(stakeholders)
	return nil
}

// carry copies the earlier revision's members, and lists each with a fresh digest.
func (w *writer) carry(r *reader, history string) error {
	documents := map[*member]bool{}
	for _, it := range r.items() {
		documents[it.member] = it.member != nil && r.isDocument(it)
	}
	listed := map[*member][]*etree.Element{}
	for _, el := range xmlscan.All(w.packaging.Element, "PackageManifest/ManifestItem") {
		if place := r.pathIn(el, "Path"); place != "" {
			listed[r.members.find(place)] = append(listed[r.members.find(place)], el)
		}
	}
	for _, m := range r.members.all {
		own, litter := r.isApparatus(m) && !documents[m], record.IsLitter(m.name) && !documents[m]
		name := m.name
		if own || litter {
			for _, el := range listed[m] {
				el.Parent().RemoveChild(el)
			}
			name, listed[m] = path.Join(history, name), nil
		}
		if litter || isMIMEType(m) {
			continue
		}
		sum, err := w.add(name, m.document())
		if err != nil {
			return err
		}
		for _, el := range listed[m] {
			item := w.builder.Wrap(el, "ManifestItem")
			item.Set("HashValue", hex.EncodeToString(sum))
			item.At("HashValue").RemoveAttr("HashAlgorithm")
			item.CreateAttr("HashAlgorithm", hashName)
		}
		if listed[m] == nil {
			w.list("Path", name, sum)
		}
	}
	return nil
}

// document presents a member for one pass from its start.
func (m *member) document() *draft.Document {
	at := m.at
	at.Seek = record.Span{}
	return &draft.Document{Name: m.name, Size: m.size, Data: payload.OpenDirect(record.Content{Size: m.size, At: at}, m.data, nil)}
}
