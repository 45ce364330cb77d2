package neo

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// documents adds each encoding of each of a layer's documents to the layout. earlier are the revisions before it.
func (r *reader) documents(l *layer, links *links, earlier []record.Revision, layout *record.Layout) {
	resolver := links.within(l.object)
	placed := map[*etree.Element]bool{}
	for d, document := range xmlscan.All(l.content, "Document|Component", "Components/Component") {
		var sizes []int64
		first := len(layout.Entries)
		encodings := xmlscan.All(document, "Encoding")
		for e, encoding := range encodings {
			name := fileName(document, encoding, d+1)
			where := l.where(fmt.Sprintf("%s %d, Encoding %d (%.200s)", document.Tag, d+1, e+1, record.BaseName(name)))
			data := xmlscan.All(encoding, strings.Join(dataElements, "|"))
			if len(data) == 0 {
				r.report.Errorf(record.Malformed, where, "it has no DocumentData")
			}
			for _, el := range data {
				for below := range xmlscan.Walk(el) {
					placed[below] = true
				}
				if l.onion != nil && wrapped(el) == l.onion {
					// The onion is the last of the layer's originals, and so the revision just before it.
					for _, e := range earlier[len(earlier)-1].Documents() {
						layout.Add(e.Folder, e.Name, e.Content)
					}
					continue
				}
				if content, ok := r.content(where, el, resolver); ok {
					layout.Add(role(encoding, e), name, content)
					layout.Last().Redacted = isRedacted(encoding, e)
					sizes = append(sizes, content.Size)
					r.checkSize(where, xmlscan.First(encoding, "EncodingMetadata/SourceFileExtent"), content.Size)
				}
			}
		}
		linkCopies(layout.Entries[first:])
		if len(sizes) > 0 && len(sizes) == len(encodings) {
			r.checkSize(l.where(fmt.Sprintf("%s %d", document.Tag, d+1)), xmlscan.First(document, "DocumentMetadata/DocumentSize"), sizes...)
		}
	}
	// Data in a place that the standard does not have is signed all the same, and must not be lost from view.
	for el := range xmlscan.Walk(l.content) {
		if _, ok := r.doc.Payloads[el]; ok && !placed[el] {
			where := l.where(el.Parent().Tag + "/" + el.Tag)
			if content, ok := r.content(where, el, resolver); ok {
				layout.Add(record.Originals, xmlscan.Value(el.Parent(), "EncodingMetadata/SourceFileIdentifier"), content)
			}
		}
	}
}

// content returns the data that a payload element holds or links to.
func (r *reader) content(where string, el *etree.Element, resolver *resolver) (record.Content, bool) {
	if inner := wrapped(el); inner != nil {
		content, err := r.bytesAt(r.doc.Spans[inner])
		return content, err == nil
	}
	err := r.faults[el]
	if id := linkOf(el); id != "" && err == nil {
		if r.data[el].Size > 0 {
			err = fmt.Errorf("it has both data and a link to %.80q", id)
		} else if el, err = resolver.follow(id); err == nil {
			err = r.faults[el]
		}
	}
	if err != nil {
		r.report.Errorf(record.Malformed, where, "%v", err)
	}
	return r.dataOf(el), err == nil
}

// checkSize compares a stated size with the actual ones. AM157 does not say which encoding it measures.
func (r *reader) checkSize(where string, stated *etree.Element, sizes ...int64) {
	var total int64
	for _, size := range sizes {
		total += size
	}
	text := xmlscan.Content(stated)
	if !slices.ContainsFunc(append(sizes, total), func(size int64) bool { return !record.SizeDisagrees(text, size) }) {
		r.report.Errorf(record.ContentRule, where, "%s says %.40q, but the data has %d bytes", stated.Tag, text, sizes[0])
	}
}

// fileName returns AM163, or else makes a name from the document's title and format.
func fileName(document, encoding *etree.Element, n int) string {
	if name := xmlscan.Value(encoding, "EncodingMetadata/SourceFileIdentifier"); name != "" {
		return name
	}
	title := xmlscan.Value(document, "DocumentMetadata/DocumentTitle", "ComponentMetadata/ComponentTitle")
	name := cmp.Or(strings.NewReplacer("/", "_", `\`, "_").Replace(title), fmt.Sprintf("document-%d", n))
	format := xmlscan.Value(encoding, "EncodingMetadata/SouceFileFormatName|SourceFileFormatName")
	if format == "" && encoding == xmlscan.First(document, "Encoding") {
		format = xmlscan.Value(document, "DocumentMetadata/DocumentFormat")
	}
	if ext := "." + strings.ToLower(strings.TrimPrefix(format, ".")); xmlscan.IsNCName("x"+ext) && len(ext) > 1 && !strings.EqualFold(path.Ext(name), ext) {
		name += ext
	}
	return name
}

// role tells an original from a copy: by what the encoding says of itself, or else by its position.
func role(encoding *etree.Element, position int) record.Folder {
	if isRedacted(encoding, position) {
		return record.Access
	}
	said := xmlscan.Values(encoding, "EncodingMetadata/FileEncoding|EncodingType", "FileRendering/RenderingText|RenderingKeywords")
	if folder, ok := record.RoleIn(strings.Join(append(said, xmlscan.Attr(encoding, "KDN")), "\n")); ok {
		return folder
	}
	if position == 0 {
		return record.Originals
	}
	return record.Preservation
}
