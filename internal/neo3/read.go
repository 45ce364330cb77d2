// Package neo3 reads, verifies and writes NEO3 packages (NAK 31-2:2022): a folder, or a ZIP of one.
package neo3

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/advice"
	"archivefs/internal/format/rights"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/stream/zipfile"
)

// The names that Annex A and Figure 2 give.
const (
	MetadataName       = "Metadata.xml"
	PackagingName      = "PackagingInformation.xml"
	SignatureName      = "Signature.xml"
	OriginalFolder     = "Original Content"
	PreservationFolder = "Preservation Format"
	HistoryFolder      = "Change History"
)

// IsTopName reports whether a file of this name marks the top of a package.
func IsTopName(name string) bool {
	return strings.EqualFold(name, MetadataName) || strings.EqualFold(name, PackagingName)
}

type reader struct {
	src     *record.Source
	report  *record.Report
	members *members
	// metadata and packaging are parsed. signature may be nil.
	metadata, packaging, signature *member
	layout                         record.Layout
	// asBytes is set when the signature covers Metadata.xml byte for byte, comments and all.
	asBytes bool
	// earlierFolders has those of the history whose signatures have been checked.
	earlierFolders map[string]bool
	// extended becomes the package's Extended.
	extended bool
}

// readsAsAdmitted reports whether this is a stored package that was admitted without any extended reading. None is
// tried then, since a file that it found might have a fault that the waivers of the ingest do not name.
func (r *reader) readsAsAdmitted() bool { return r.src.Admitted != nil && !r.src.Admitted.Extended }

// Read verifies a package that Recognise accepted, and describes as much of it as can be read.
func Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	r := &reader{src: src, report: report}
	pkg := &record.Package{Format: record.NEO3}
	if !r.open() {
		pkg.Extended = r.extended
		return pkg
	}
	root := r.metadata.doc.Root()
	items := r.items()
	revision := record.Revision{Summary: summarise(root), Signatures: r.verify(trust)}
	r.checkClaims(items)
	r.layout.Add(record.Top, "metadata.xml", r.metadataContent())
	revision.External = r.addDocuments(items)
	if src.Admitted == nil { // an audit asks no more of a package than its ingest did
		r.checkUnicodeFields()
		r.checkSchemas()
	}
	r.checkCoverage(items)
	pkg.Extended = r.extended
	rights.WarnIfContradictory(report, MetadataName+", rights", revision.Summary.Rights)
	if !src.WantsOnlyFindings() { // conformance is judged once, at ingest
		Table.Check(report, record.Warning, MetadataName+", ", root, "NEO3")
		Table.Check(report, record.Warning, PackagingName+", ", r.packaging.doc.Root(), "PackagingInformation")
	}

	history := r.history(trust)
	if src.Admitted == nil {
		pkg.Claims = r.claims(history, revision.Signatures, items)
	}
	for _, s := range history {
		pkg.Lineage, revision.Signatures = append(pkg.Lineage, s.fingerprint), append(revision.Signatures, s.signatures...)
	}
	// A history that cannot be read as revisions may hold anything.
	pkg.ClosedHistory = slices.ContainsFunc(history[:len(history)-1], func(s state) bool { return !s.summary.IsOpen() }) ||
		len(history) == 1 && slices.ContainsFunc(r.members.all, func(m *member) bool { return inFolder(m, HistoryFolder) })
	revision.Entries = r.layout.Entries
	pkg.Revisions = []record.Revision{revision}
	// A revision may correct an identifier or change custody, so the id comes from the original.
	pkg.ID = cmp.Or(history[0].id, record.NewID(revision.Summary.AgencyCode, xmlscan.Attr(r.packaging.doc.Root(), "PackageID")))
	return pkg
}

// open lists the members and parses the two XML files that every package must have.
func (r *reader) open() bool {
	all, where, err := r.list()
	top := r.liftTop(all)
	if err == nil {
		r.members, err = newMembers(all, r.src)
	}
	if err != nil {
		r.reportContainer(where, err)
		return false
	}
	r.metadata, r.packaging = r.topXML(MetadataName, "NEO3"), r.topXML(PackagingName, "PackagingInformation")
	if r.metadata == nil || r.packaging == nil {
		return false
	}
	err = r.nameMembers()
	if err != nil {
		r.reportContainer(where, err)
		return false
	}
	if top != "" {
		r.report.Warnf(record.Packaging, where, "the package is inside the folder %.200q, not at the top", top)
	}
	if !r.src.Folder {
		r.checkMIMEType()
	}
	return true
}

// reportContainer reports why the members cannot be listed.
func (r *reader) reportContainer(where string, err error) {
	switch {
	case errors.Is(err, zipfile.ErrLimit):
		r.report.Errorf(record.Limit, where, "%v", err)
	case errors.Is(err, zipfile.ErrUnsupported):
		r.extended = true
		r.report.Add(record.Newf(record.Error, record.UnsupportedAlgorithm, where, "%v", err).WithRemedy(advice.UnzipFirst))
	default:
		r.report.Errorf(record.Malformed, where, "%v", err)
	}
}

func (r *reader) list() (all []*member, where string, err error) {
	if !r.src.Folder {
		all, err = r.zipMembers(r.src.Files[0])
		return all, "ZIP", err
	}
	for _, file := range r.src.Files {
		all = append(all, plainMember(slashed(file.Name), file))
	}
	return all, "folder", nil
}

// topXML parses one of the package's own XML files, or reports why it cannot.
func (r *reader) topXML(name, root string) *member {
	m := r.members.find(name)
	if m == nil {
		r.report.Errorf(record.Malformed, name, "there is no such file, so this is not a whole NEO3 package")
		return nil
	}
	doc, err := r.members.parse(m)
	if err == nil && doc.Root().Tag != root {
		err = fmt.Errorf("the root element is <%.80s>, not <%s>", doc.Root().Tag, root)
	}
	if err != nil {
		r.report.Errorf(xmlscan.CodeOf(err), name, "%v", err)
		return nil
	}
	doc.WarnIfMislabelled(r.report, name)
	m.doc = doc
	return m
}

// verify checks Signature.xml, and marks the members that it names as signed.
func (r *reader) verify(trust *pki.Trust) []record.Signature {
	if r.signature = r.members.find(SignatureName); r.signature == nil {
		r.report.Errorf(record.Unsigned, SignatureName, "there is no such file, so nothing vouches for the package")
		return nil
	}
	doc, err := r.members.parse(r.signature)
	if err != nil {
		r.report.Errorf(xmlscan.CodeOf(err), SignatureName, "%v", err)
		return nil
	}
	elements := signaturesIn(doc)
	if len(elements) == 0 || len(elements) > maxSignatures {
		r.report.Errorf(record.Malformed, SignatureName, "it has %d Signature elements, where there must be 1 to %d", len(elements), maxSignatures)
		return nil
	}
	if content, ok := r.members.content(r.signature); ok {
		r.layout.Add(record.Signatures, "signature.xml", content)
	}
	request := xmlsig.Request{
		Doc: doc, Members: r.members, Certificates: r.certificates("."), Trust: trust, Where: SignatureName,
		Time: creationTime(r.metadata.doc),
	}
	var signatures []record.Signature
	for i, el := range elements {
		name := "signature"
		if request.Signature = el; i > 0 {
			request.Where, name = fmt.Sprintf("%s, Signature %d", SignatureName, i+1), fmt.Sprintf("signature-%d", i+1)
		}
		result := xmlsig.Verify(r.report, request)
		// A reference that fails has its own finding, so its member is not reported again as unsigned.
		for _, ref := range result.References {
			if m := r.members.find(ref.URI); m != nil && !ref.Local() {
				m.signed = true
				r.asBytes = r.asBytes || m == r.metadata && !ref.Transformed
			}
		}
		xmlsig.AddEvidence(&r.layout, r.src.Derived, name, result.Certificate, result.Value)
		signatures = append(signatures, result.Signature)
	}
	return signatures
}

const maxSignatures = 32

func signaturesIn(doc *xmlscan.Document) []*etree.Element {
	if doc.Root().Tag == "Signature" {
		return []*etree.Element{doc.Root()}
	}
	return xmlscan.All(doc.Root(), "Signature")
}

func isCertificate(m *member, folder string) bool {
	return path.Dir(m.name) == folder && !record.IsLitter(m.name) && hasExtension(m, ".cer", ".crt", ".der", ".pem")
}

// certificates returns those in a folder, such as Certification.cer.
func (r *reader) certificates(folder string) []*x509.Certificate {
	const maxBytes = 1 << 20
	var certificates []*x509.Certificate
	for _, m := range r.members.all {
		if !isCertificate(m, folder) || len(certificates) >= pki.MaxCertificates {
			continue
		}
		var items []pki.Item
		if m.size <= maxBytes {
			data, _ := r.members.bytes(m)
			items, _ = pki.ParseItems(data)
		}
		if len(items) == 0 {
			r.report.Warnf(record.Packaging, m.name, "it is not a certificate that can be read")
		}
		certificates = append(certificates, pki.NewTrust(items...).Certificates()...)
	}
	return certificates[:min(len(certificates), pki.MaxCertificates)]
}

// metadataContent returns Metadata.xml itself where it is signed as it stands and is plain UTF-8.
func (r *reader) metadataContent() record.Content {
	if content, ok := r.members.content(r.metadata); ok && r.asBytes && r.metadata.doc.Plain {
		return content
	}
	return r.src.Derived.Content(xmlsig.Metadata(xmlsig.Subset{Doc: r.metadata.doc, Apex: r.metadata.doc.Root()}))
}

// inFolder reports whether a member lies in the named folder at the top, however that is spaced or cased.
func inFolder(m *member, folder string) bool {
	top, _, nested := strings.Cut(m.name, "/")
	return nested && strings.EqualFold(unspacer.Replace(top), unspacer.Replace(folder))
}

var unspacer = strings.NewReplacer(" ", "", "_", "", "-", "")
