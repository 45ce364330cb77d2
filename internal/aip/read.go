// Package aip reads, verifies and writes the AIPs and DIPs of certified
// e-document centres (전자문서 정보패키지 기술규격 v3.00). Section numbers refer to that standard.
package aip

import (
	"bytes"
	"crypto"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/advice"
	"archivefs/internal/format/rights"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

const (
	rootName      = "ElectronicDocumentInformationPackage"
	signaturePath = "PackageAuthentication/Signature"
)

// folders maps field 29 to where an electronic document's attachments are shown.
var folders = map[string]record.Folder{originalForm: record.Originals, preservationForm: record.Preservation, workingForm: record.Access}

// Recognise reports whether src begins with the header of an AIP or a DIP.
func Recognise(src *record.Source) bool {
	if src.Folder {
		return false
	}
	head := make([]byte, 6)
	n, _ := src.Files[0].Data.ReadAt(head, 0)
	return magic.Match(head[:n])
}

type reader struct {
	src    *record.Source
	report *record.Report
	header header
	doc    *xmlscan.Document
	layout record.Layout
}

// Read verifies a package that Recognise accepted, by the structure, integrity and content checks of section 6.
func Read(src *record.Source, trust *pki.Trust, report *record.Report) *record.Package {
	r := &reader{src: src, report: report}
	pkg := &record.Package{Format: record.AIP}
	if !r.parse() {
		return pkg
	}
	root := r.doc.Root()
	r.doc.WarnIfMislabelled(report, "XML")
	Table.Check(report, record.Error, "", root, rootName)
	if r.header.version != Version {
		report.Warnf(record.Schema, "header", "the package is of version %s, and was checked by the rules of %s", r.header.version, Version)
	}
	signatures := xmlscan.All(root, signaturePath)
	// The signature's own element is the one place that it does not cover.
	metadata := xmlsig.Metadata(xmlsig.Subset{Doc: r.doc, Apex: root, Omit: signatures})
	r.layout.Add(record.Top, "metadata.xml", src.Derived.Content(metadata))
	revision := record.Revision{Summary: summarise(root)}
	if len(signatures) == 1 {
		revision.Signatures = []record.Signature{r.verify(signatures[0], trust)}
	} else {
		report.Errorf(record.Unsigned, signaturePath, "there are %d, where there must be one", len(signatures))
	}
	r.attachments()
	checkContent(report, root)
	rights.WarnIfContradictory(report, "rights", revision.Summary.Rights)
	revision.Entries = r.layout.Entries
	pkg.ID = record.NewID(revision.Summary.AgencyCode, revision.Summary.RecordID)
	pkg.Lineage, pkg.Revisions = []string{record.Sum(metadata)}, []record.Revision{revision}
	pkg.StateRevisions()
	return pkg
}

func (r *reader) parse() bool {
	file := r.src.Files[0]
	where := "header"
	var err error
	if r.header, err = readHeader(file); err == nil {
		xml := r.header.xml
		where = fmt.Sprintf("XML (from byte %d)", xml.Offset)
		r.doc, err = xmlscan.Parse(io.NewSectionReader(file.Data, xml.Offset, xml.Length), xml.Length, xmlscan.Options{})
	}
	if err == nil && r.doc.Root().Tag != rootName {
		err = fmt.Errorf("the root element is <%.80s>, not <%s>", r.doc.Root().Tag, rootName)
	}
	switch {
	case err == nil:
		return true
	case errors.Is(err, errIsDIP):
		r.report.Add(record.Newf(record.Error, record.Malformed, where, "%v", err).WithRemedy(advice.OpenAsDIP))
	case r.header.version != Version && magic.MatchString(r.header.version+"AIP"):
		r.report.Errorf(xmlscan.CodeOf(err), where, "the package is of version %s, and only the layout of %s is known: %v", r.header.version, Version, err)
	default:
		r.report.Errorf(xmlscan.CodeOf(err), where, "%v", err)
	}
	return false
}

// verify checks the enveloped signature (3.4, 6.2).
func (r *reader) verify(signature *etree.Element, trust *pki.Trust) record.Signature {
	root := r.doc.Root()
	result := xmlsig.Verify(r.report, xmlsig.Request{
		Doc: r.doc, Signature: signature, Trust: trust, Where: signaturePath,
		Time: record.ParseTime(xmlscan.Value(root, "PackageAuthentication/DateTime")),
	})
	if !slices.ContainsFunc(result.References, func(ref xmlsig.Reference) bool { return ref.Element == root }) {
		r.report.Errorf(record.Unsigned, signaturePath, "no reference in it covers the whole XML")
	}
	checkSignatureFields(r.report, signature, result.Certificate)
	// Inclusive form keeps every namespace in scope, which SignedInfo's own canonical form may depend on.
	file := append([]byte(xmlsig.Declaration), xmlsig.Method{Comments: true}.Bytes(xmlsig.Subset{Doc: r.doc, Apex: signature})...)
	r.layout.Add(record.Signatures, "signature.xml", r.src.Derived.Content(file))
	xmlsig.AddEvidence(&r.layout, r.src.Derived, "signature", result.Certificate, result.Value)
	return result.Signature
}

// attachments pairs the file's attachments with their descriptions, in order (3.3.1), and checks each digest (6.2).
func (r *reader) attachments() {
	file, spans := r.src.Files[0], r.header.attachments
	n := 0
	var originals []string
	for _, document := range xmlscan.All(r.doc.Root(), "ElectronicDocument") {
		folder, known := folders[formOf(document)]
		if !known {
			folder = record.Originals
		}
		encrypted := isEncrypted(document)
		for position, info := range xmlscan.All(document, "AttachFileInfo") {
			if n++; n > len(spans) {
				continue
			}
			name, span := xmlscan.Value(info, "FileName"), spans[n-1]
			where := fmt.Sprintf("attachment %d (%.200s, from byte %d)", n, name, span.Offset)
			// The volume of an encrypted attachment may be that of its plain text.
			if volume := xmlscan.Value(info, "Volume"); !encrypted && volume != "" && !countIs(volume, span.Length) {
				r.report.Errorf(record.ContentRule, where, "Volume says %.40s, but the header gives it %d bytes (field 44)", volume, span.Length)
			}
			if encrypted {
				name += record.EncryptedSuffix
				r.warnIfPlain(where, span)
			}
			sum := r.checkDigest(where, info, io.NewSectionReader(file.Data, span.Offset, span.Length))
			r.layout.Add(folder, name, record.Content{Size: span.Length, SHA256: sum, At: record.Location{Part: file.Part, Span: span}})
			entry := r.layout.Last()
			entry.Encrypted = encrypted
			// A converted document has a file for each of the original's, in the same order (3.3.1).
			if folder == record.Originals {
				originals = append(originals, entry.Name)
			} else if position < len(originals) {
				entry.CopyOf = originals[position]
			}
		}
	}
	if n != len(spans) {
		r.report.Errorf(record.ContentRule, "header", "it counts %d attachments, but the XML describes %d (field 4)", len(spans), n)
	}
}

// warnIfPlain reports an attachment that is said to be encrypted and is not. Conformance is judged once, at ingest.
func (r *reader) warnIfPlain(where string, span record.Span) {
	if r.src.Admitted == nil && !envelope.Recognise(io.NewSectionReader(r.src.Files[0].Data, span.Offset, span.Length)) {
		r.report.Warnf(record.ContentRule, where, "it is said to be encrypted, but is not CMS EnvelopedData and may be plain text (field 38)")
	}
}

// checkDigest compares an attachment with fields 48 and 49, and returns its SHA-256.
func (r *reader) checkDigest(where string, info *etree.Element, data io.Reader) string {
	h, err := pki.ParseHash(xmlscan.Value(info, "Authentication/Algorithm"))
	if err != nil {
		xmlsig.ReportFault(r.report, where, err)
		h = 0
	}
	sums := payload.NewSums(crypto.SHA256, h)
	if _, err := payload.Copy(sums, data); err != nil {
		r.report.Errorf(record.Malformed, where, "%v", err)
	}
	stated := xmlscan.Value(info, "Authentication/HashValue")
	want, err := base64.StdEncoding.DecodeString(stated)
	if err != nil || strings.ContainsAny(stated, xmlscan.Space) {
		r.report.Errorf(record.ContentRule, where, "HashValue is not unbroken Base64 (field 48)")
	}
	if h != 0 {
		pki.WarnIfWeak(r.report, where, h)
		if !bytes.Equal(sums.Sum(h), want) {
			r.report.Errorf(record.DigestMismatch, where, "its %s digest differs from the signed HashValue: it was altered", h)
		}
	}
	return hex.EncodeToString(sums.Sum(crypto.SHA256))
}

func formOf(document *etree.Element) string {
	return xmlscan.Value(document, "DocumentMetadata/DetailInfo/DocumentForm")
}

func isEncrypted(document *etree.Element) bool {
	return xmlscan.Value(document, "DocumentMetadata/RetentionInfo/Encryption/EncryptionType") == "1"
}

func summarise(root *etree.Element) record.Summary {
	meta := xmlscan.First(root, "ElectronicDocument/DocumentMetadata")
	party, extensions := xmlscan.First(meta, "RegisterInfo/ProductParty"), xmlscan.First(root, "PackageMetaData/Extensions")
	created := record.ParseDate(xmlscan.Value(extensions, "DateTimeCreated"))
	s := record.Summary{
		Level:       record.LevelRecord,
		Title:       xmlscan.Value(meta, "DetailInfo/Title/MainTitle"),
		Description: xmlscan.Value(root, "PackageMetaData/Description"),
		Agency:      xmlscan.Value(party, "Organization/OrganizationName"),
		AgencyCode:  xmlscan.Value(party, "Organization/OrganizationID", "Person/PersonID"),
		RecordID:    xmlscan.Value(root, "PackageMetaData/PackageID"),
		Created:     record.ParseTime(xmlscan.Value(meta, "RegisterInfo/DateTimeInfo/RegisterDateTime")),
		SeriesID:    xmlscan.Value(extensions, "SeriesID"),
		FileID:      xmlscan.Value(extensions, "FileID"),
		FileTitle:   xmlscan.Value(extensions, "FileTitle"),
		Retention:   xmlscan.Value(meta, "RetentionInfo/RetentionExpiredDate"),
		Rights:      rightsOf(root),
		Section:     xmlscan.Value(party, "DepartmentName"),
		Kind:        xmlscan.Value(meta, "DetailInfo/DocumentType"),
		Functions:   xmlscan.Values(meta, "ClassificationInfo/Description"),
		Keywords:    xmlscan.Values(meta, "DetailInfo/Index/Keyword"),
		People:      xmlscan.Values(party, "Person/PersonName"),
	}
	if xmlscan.Value(extensions, "DateTimeCreated") == schema.Unknown {
		s.Created = time.Time{} // its registration does not stand in for a date that is said to be unknown
	}
	s.TakeDates(record.Dates{Created: created})
	return s
}
