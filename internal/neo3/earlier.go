package neo3

import (
	"bytes"
	"cmp"
	"crypto"
	"encoding/hex"
	"path"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

var _ format.HistoryReader = Format{}

// changeHistory finds earlier revisions in the Change History folder. It reads a file only when it needs to.
type changeHistory struct {
	members *members
	limits  format.HistoryLimits
	// sources has each NEO2 that has been read.
	sources map[*member]*sourcePackage
}

// sourcePackage is the NEO2 that a package was converted from, with its revisions' metadata in derived.
type sourcePackage struct {
	*record.Package
	derived bytes.Buffer
}

// OpenHistory implements format.HistoryReader.
func (Format) OpenHistory(src *record.Source, limits format.HistoryLimits) (format.History, error) {
	r := &reader{src: src, report: &record.Report{}}
	all, _, err := r.list()
	if err != nil {
		return nil, err
	}
	r.liftTop(all)
	all = slices.DeleteFunc(all, func(m *member) bool { return !inFolder(m, HistoryFolder) })
	kept, err := newMembers(all, src)
	if err != nil {
		return nil, err
	}
	return &changeHistory{members: kept, limits: limits, sources: map[*member]*sourcePackage{}}, nil
}

// Revision implements format.History. It tries the place that Revise uses first, and a NEO2, which costs most, last.
func (h *changeHistory) Revision(n int, fingerprint string) (format.EarlierRevision, bool) {
	usual := h.members.find(path.Join(HistoryFolder, strconv.Itoa(n), MetadataName))
	if usual != nil && h.isMetadata(usual, fingerprint) {
		return h.fromMetadata(usual)
	}
	for _, m := range h.members.all {
		if h.isMetadata(m, fingerprint) {
			return h.fromMetadata(m)
		}
	}
	for _, m := range h.members.all {
		if !hasExtension(m, ".neo") || h.limits.Package > 0 && m.size > h.limits.Package {
			continue
		}
		if h.sources[m] == nil {
			h.sources[m] = readSourcePackage(m)
		}
		source := h.sources[m]
		if n <= len(source.Lineage) && source.Lineage[n-1] == fingerprint {
			return source.earlier(n, h.limits.Metadata), true
		}
	}
	return format.EarlierRevision{}, false
}

func (h *changeHistory) isMetadata(m *member, fingerprint string) bool {
	if !hasExtension(m, ".xml") || m.size > h.limits.Metadata {
		return false
	}
	sum, err := h.members.digest(m, crypto.SHA256)
	return err == nil && hex.EncodeToString(sum) == fingerprint
}

func (h *changeHistory) fromMetadata(m *member) (format.EarlierRevision, bool) {
	doc, err := h.members.parse(m)
	if err != nil {
		return format.EarlierRevision{}, false
	}
	return format.EarlierRevision{Format: record.NEO3, Summary: summarise(doc.Root()), Metadata: doc.Root()}, true
}

// readSourcePackage drops the findings, which were weighed at ingest. What cannot be read has no lineage.
func readSourcePackage(m *member) *sourcePackage {
	source := &sourcePackage{Package: &record.Package{}}
	src := m.asSource(record.NewDerived(&source.derived))
	if neo.Recognise(src) {
		source.Package = neo.Read(src, pki.NewTrust(), &record.Report{})
	}
	return source
}

func (s *sourcePackage) earlier(n int, maxMetadata int64) format.EarlierRevision {
	revision := s.Revision(n)
	found := format.EarlierRevision{Format: s.Format, Summary: revision.Summary, Entries: revision.Entries}
	metadata, ok := revision.Metadata()
	if !ok || metadata.Size > maxMetadata {
		return found
	}
	text := s.derived.Bytes()[metadata.At.Offset:metadata.At.End()]
	doc, err := xmlscan.Parse(bytes.NewReader(text), metadata.Size, xmlscan.Options{})
	if err == nil {
		found.Metadata = doc.Root()
	}
	return found
}

// SignsEarlier implements format.HistoryReader.
func (Format) SignsEarlier(s record.Signature) bool {
	return inFolder(&member{name: s.Where}, HistoryFolder)
}

// StatedDocuments implements format.HistoryReader. A document may be a content item, a component or both.
func (Format) StatedDocuments(metadata *etree.Element) []format.StatedDocument {
	var documents []format.StatedDocument
	known := map[string]bool{} // their names and digests
	for _, el := range xmlscan.All(metadata, "ContentInformation/ContentItem") {
		document := format.StatedDocument{Name: xmlscan.Value(el, "ContentTitle"), Digest: statedDigest(el, "ContentHashValue")}
		documents = append(documents, document)
		known[document.Name] = true
		known[document.Digest] = true
	}
	delete(known, "")
	for _, el := range xmlscan.All(metadata, "PreservationDescInfo/Components/Component") {
		place := xmlscan.Value(el, "ComponentPath")
		title := xmlscan.Value(el, "ComponentTitle")
		digest := statedDigest(el, "ComponentHashValue")
		name := record.BaseName(place)
		if place != "" && !known[name] && !known[title] && !known[digest] {
			documents = append(documents, format.StatedDocument{Name: cmp.Or(title, name), Digest: digest})
		}
	}
	return documents
}

func statedDigest(parent *etree.Element, name string) string {
	el := xmlscan.First(parent, name)
	stated := claim{digest: xmlscan.Content(el), algorithm: xmlscan.Attr(el, "HashAlgorithm")}
	_, digest, _ := stated.decode() // one that cannot be decoded is as good as none
	return hex.EncodeToString(digest)
}
