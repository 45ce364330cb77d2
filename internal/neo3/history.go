package neo3

import (
	"bytes"
	"cmp"
	"crypto"
	"encoding/hex"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
)

// maxHistory bounds the files of the change history that are parsed.
const maxHistory = 1000

// state is the Metadata.xml of a revision.
type state struct {
	name, fingerprint, id string
	created               time.Time
	summary               record.Summary
	// signatures are those in the history. The latest revision's are not among them.
	signatures []record.Signature
	// digests are those of its documents.
	digests []digest
	// replaces is set for a layer of a NEO2 that drops or replaces a document of the layer before.
	fromNEO2, replaces bool
}

func (r *reader) stateOf(m *member, doc *xmlscan.Document) state {
	sum, _ := r.members.digest(m, crypto.SHA256) // a fault is reported with the member
	summary := summarise(doc.Root())
	return state{name: m.name, fingerprint: hex.EncodeToString(sum), id: summary.ID(), created: creationTime(doc), summary: summary, digests: r.claimedDigests(doc.Root())}
}

func creationTime(metadata *xmlscan.Document) time.Time {
	return record.ParseTime(xmlscan.Value(metadata.Root(), "PreservationDescInfo/ObjectMetadata/ObjectCreationDate"))
}

// history returns the earlier revisions, oldest first, and then this one. The standard's text on the change
// history is lost, so an earlier revision is any signed file in that folder that is NEO3 metadata, or a NEO2.
func (r *reader) history(trust *pki.Trust) []state {
	var source, states []state
	r.earlierFolders = map[string]bool{}
	for _, m := range r.members.all {
		switch {
		case !m.signed || !inFolder(m, HistoryFolder) || len(states) == maxHistory:
		case hasExtension(m, ".neo") && source == nil:
			source = r.source(m, trust)
		case hasExtension(m, ".xml"):
			if doc, err := r.members.parse(m); err == nil && doc.Root().Tag == "NEO3" {
				s := r.stateOf(m, doc)
				s.signatures = r.verifyEarlier(path.Dir(m.name), s.created, trust)
				states = append(states, s)
			}
		}
	}
	// Among those of one time, shorter paths come first, so that "2/" is before "10/".
	slices.SortFunc(states, func(a, b state) int {
		return cmp.Or(a.created.Compare(b.created), len(a.name)-len(b.name), strings.Compare(a.name, b.name))
	})
	return slices.CompactFunc(slices.Concat(source, states, []state{r.stateOf(r.metadata, r.metadata.doc)}), func(a, b state) bool { return a.fingerprint == b.fingerprint })
}

// earlier finds an earlier revision's members: its own files in its folder, and its documents where they still are.
type earlier struct {
	*members
	folder string
}

func (e earlier) place(uri string) string {
	if moved := e.folder + "/" + uri; e.find(moved) != nil || IsTopName(uri) {
		return moved
	}
	return uri
}

func (e earlier) Digest(uri string, h crypto.Hash) ([]byte, error) {
	return e.members.Digest(e.place(uri), h)
}

func (e earlier) Parse(uri string) (*xmlscan.Document, error) { return e.members.Parse(e.place(uri)) }

// verifyEarlier checks the Signature.xml in a folder of the history, if all that it signs has been kept.
func (r *reader) verifyEarlier(folder string, created time.Time, trust *pki.Trust) (signatures []record.Signature) {
	kept, where := earlier{r.members, folder}, folder+"/"+SignatureName
	doc, err := r.members.Parse(where)
	if err != nil || r.earlierFolders[folder] {
		return nil
	}
	r.earlierFolders[folder] = true
	elements := signaturesIn(doc)
	for _, el := range elements[:min(len(elements), maxSignatures)] {
		if !slices.ContainsFunc(xmlscan.All(el, "SignedInfo/Reference"), func(ref *etree.Element) bool {
			uri := xmlscan.Attr(ref, "URI")
			return !(xmlsig.Reference{URI: uri}).Local() && kept.find(kept.place(uri)) == nil
		}) {
			signatures = append(signatures, xmlsig.Verify(r.report, xmlsig.Request{
				Doc: doc, Signature: el, Members: kept, Certificates: r.certificates(folder), Trust: trust, Time: created, Where: where,
			}).Signature)
		}
	}
	return signatures
}

// asSource returns a member that is itself a package, for another format to read.
func (m *member) asSource(derived *record.Derived) *record.Source {
	data := m.document().Data
	if m.at.Coding != record.Plain { // it is read back and forth, which needs seek points
		var points bytes.Buffer
		again := &member{size: m.size, data: m.data, at: m.at}
		again.scan(record.NewDerived(&points), nil)
		data = payload.OpenDirect(record.Content{Size: m.size, At: again.at}, m.data, bytes.NewReader(points.Bytes()))
	}
	return &record.Source{Files: []record.File{{Part: 1, Name: m.name, Size: m.size, Data: data}}, Derived: derived}
}

// source verifies the NEO2 that the package was converted from, and returns its revisions.
func (r *reader) source(m *member, trust *pki.Trust) (states []state) {
	src := m.asSource(&record.Derived{})
	if !neo.Recognise(src) {
		return nil
	}
	var report record.Report
	pkg := neo.Read(src, trust, &report)
	if report.IsExtended() {
		r.report.Extend()
	}
	for _, f := range report.Findings() {
		if !concernsConformance(f) { // how it conforms is no fault of this package
			r.report.AddWithin(m.name, f)
		}
	}
	for i, fingerprint := range pkg.Lineage {
		revision := &pkg.Revisions[i]
		s := state{
			fingerprint: fingerprint, id: pkg.ID, summary: revision.Summary, signatures: revision.Signatures,
			digests: digestsOf(revision), fromNEO2: true, replaces: pkg.Statements[i].Replaces,
		}
		for j := range s.signatures {
			s.signatures[j].Where = m.name + ", " + s.signatures[j].Where
		}
		states = append(states, s)
	}
	return states
}

// concernsConformance reports whether a finding is about how a package follows its standard, and not about its integrity.
func concernsConformance(f record.Finding) bool {
	return f.Code == record.Schema || f.Code == record.Packaging || f.Code == record.ContentRule && f.Severity == record.Warning
}
