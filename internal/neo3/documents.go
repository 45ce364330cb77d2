package neo3

import (
	"cmp"
	"errors"
	"path"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/record"
)

// isApparatus reports whether a member serves the packaging and is no content: schemas, style sheets and the like.
func (r *reader) isApparatus(m *member) bool {
	atTop := !strings.Contains(m.name, "/")
	return m == r.metadata || m == r.packaging || m == r.signature || isCertificate(m, ".") ||
		isMIMEType(m) || atTop && hasExtension(m, ".xsd", ".xsl", ".xslt")
}

// addDocuments adds the listed content to the layout, and returns the items that live outside the package.
func (r *reader) addDocuments(items []*item) []record.External {
	var external []record.External
	stems := map[string]bool{} // of the titles that are no PDF's
	for _, it := range items {
		stems[stem(it.title)] = stems[stem(it.title)] || !isPDF(it.title)
	}
	for _, it := range items {
		if it.external != "" {
			external = append(external, record.External{ID: it.external, Title: it.title, Resolved: it.member != nil})
			if it.member == nil && !r.placeIsSigned(it) {
				r.report.Errorf(record.Unsigned, it.where(), "only the unsigned manifest says that this document lives outside the package, so it may have been taken out")
			} else if it.member == nil {
				unchecked := record.Newf(record.Warning, record.ExternalContent, it.where(), "this document lives outside the package and was not checked")
				r.report.Add(unchecked.WithRemedy(advice.NameInResolveMap))
			}
		}
		if it.member != nil && r.isDocument(it) {
			if content, ok := r.members.content(it.member); ok {
				r.addDocument(it, r.role(it, stems), content)
			}
		}
	}
	// An original that is not at hand may have the same name as one that is.
	_, incomplete := (&record.Revision{External: external}).Unresolved()
	if !incomplete {
		linkCopiesByName(r.layout.Entries)
	}
	return external
}

func (r *reader) addDocument(it *item, role record.Folder, content record.Content) {
	r.layout.Add(role, r.documentName(it), content)
	entry := r.layout.Last()
	entry.Redacted = role == record.Access
	if role != record.Originals {
		entry.CopyOf = it.original
	}
}

func (r *reader) isDocument(it *item) bool {
	m := it.member
	return it.described || it.external != "" || !r.isApparatus(m) && !inFolder(m, HistoryFolder) && !record.IsLitter(m.name)
}

// placeIsSigned reports whether a signature covers the item's path or identifier.
func (r *reader) placeIsSigned(it *item) bool { return it.located || r.packaging.signed }

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

func isPDF(name string) bool { return strings.EqualFold(path.Ext(name), ".pdf") }

// role goes by where an item lies. If that is not signed, or it lies outside, the signed metadata
// comes first: its type, or that it is a PDF of the same name as another document.
func (r *reader) role(it *item, stems map[string]bool) record.Folder {
	if r.isRedacted(it) {
		return record.Access
	}
	if it.external == "" && r.placeIsSigned(it) || it.title == "" {
		return roleByPlace(it)
	}
	if folder, ok := record.RoleIn(it.kind); ok {
		return folder
	}
	switch {
	case !isPDF(it.title):
		return record.Originals
	case stems[stem(it.title)]:
		return record.Preservation
	}
	return roleByPlace(it)
}

func roleByPlace(it *item) record.Folder {
	switch {
	case it.external == "" && inFolder(it.member, PreservationFolder):
		return record.Preservation
	case it.external == "" && inFolder(it.member, OriginalFolder):
		return record.Originals
	}
	for _, said := range []string{it.kind, path.Dir(slashed(it.path))} {
		if folder, ok := record.RoleIn(said); ok {
			return folder
		}
	}
	return record.Originals
}

// documentName is the last part of the item's path. The signed title stands in
// where there is no path, or the path is not signed, or is no name with an extension.
func (r *reader) documentName(it *item) string {
	name := record.BaseName(cmp.Or(it.path, it.member.name))
	if it.path != "" && strings.Contains(it.path, "%") {
		name = record.BaseName(it.member.name) // the path may be a URI
	}
	pathSigned := it.path != "" && r.placeIsSigned(it)
	switch ext := path.Ext(it.title); {
	case it.title == "" || pathSigned && (path.Ext(name) != "" || ext == ""):
		return name
	case ext == "":
		return it.title + path.Ext(name)
	}
	return it.title
}

// checkCoverage reports members that cannot be unpacked, and content that no signed digest covers.
func (r *reader) checkCoverage(items []*item) {
	documents := map[*member]bool{}
	all := r.members.all
	for _, it := range items {
		if it.member != nil {
			documents[it.member] = r.isDocument(it)
			if it.external != "" {
				all = append(all, it.member)
			}
		}
	}
	for _, m := range all {
		_, listed := documents[m]
		if !listed && m.signed && !r.isApparatus(m) && !inFolder(m, HistoryFolder) {
			// Named by the signature alone.
			if content, ok := r.members.content(m); ok {
				r.layout.Add(roleByPlace(&item{member: m, path: m.name}), m.name, content)
			}
		}
		switch {
		case errors.Is(m.fault, errCRC):
			r.report.Errorf(record.DigestMismatch, m.name, "%v", m.fault)
		case m.fault != nil:
			r.report.Errorf(record.Malformed, m.name, "%v", m.fault)
		}
		switch {
		case m.signed || r.signature == nil:
		case m == r.packaging:
			r.report.Warnf(record.Unsigned, m.name, "the signature does not cover it, so the documents' digests and names are taken from %s", MetadataName)
		case m == r.metadata || documents[m]:
			r.report.Errorf(record.Unsigned, m.name, "no signed digest covers it")
		case record.IsLitter(m.name):
			r.extended = r.extended || strings.HasSuffix(m.name, "\r")
			r.report.Warnf(record.Packaging, m.name, "a file manager left it in the package; it is not shown")
		case !r.isApparatus(m):
			r.report.Errorf(record.Unsigned, m.name, "the package does not list it, or no signed digest covers it")
		case !isCertificate(m, ".") && m != r.signature && !isMIMEType(m):
			r.report.Warnf(record.Unsigned, m.name, "no signed digest covers it; it is not shown")
		}
	}
}
