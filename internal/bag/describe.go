package bag

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

// describe gives the package its one revision. That states no rights, so the record is not open.
func (r *reader) describe(pkg *record.Package) {
	var layout record.Layout
	layout.Add(record.Top, "metadata.xml", r.src.Derived.Content(r.metadata()))
	for _, m := range r.payloadFiles() {
		if m.sha256 != "" {
			layout.AddNested(record.Originals, strings.TrimPrefix(cmp.Or(m.listedAs, m.name), payloadPrefix), m.content())
		}
	}
	summary := r.info.summary()
	fingerprint := r.fingerprint()
	// Nothing vouches for a sender's identifier, so it must not take the id of a signed record or of another bag.
	pkg.ID = record.NewID("bag", summary.RecordID, fingerprint[:12])
	pkg.Lineage = []string{fingerprint}
	pkg.Revisions = []record.Revision{{Summary: summary, Entries: layout.Entries}}
	pkg.StateRevisions()
}

// fingerprint is the same for a folder and a ZIP of it.
func (r *reader) fingerprint() string {
	var files strings.Builder
	for _, m := range r.all {
		if !m.isLitter() {
			files.WriteString(m.sha256 + "  " + m.name + "\x00")
		}
	}
	return record.Sum([]byte(files.String()))
}

func (in info) summary() record.Summary {
	date := in.first("Bagging-Date", "Packing-Date")
	identifier := in.first("External-Identifier", "Internal-Sender-Identifier")
	description := in.first("External-Description", "Internal-Sender-Description")
	return record.Summary{
		Level:       record.LevelRecord,
		Title:       cmp.Or(in.first("Title", "DC-Title"), description, identifier, "BagIt bag"),
		Description: description,
		Agency:      in.first("Source-Organization"),
		RecordID:    identifier,
		Created:     record.ParseTime(date),
		DateFault:   record.DateFault(date, ""),
	}
}

// metadata returns bag-info.txt as XML. A label that is a plain word names its element, and any other is an attribute.
func (r *reader) metadata() []byte {
	root := etree.NewElement("BagInfo")
	root.CreateAttr("version", r.version)
	for _, e := range r.info {
		el := root.CreateElement("Element")
		if isPlainWord(e.label) {
			el.Tag = e.label
		} else {
			el.CreateAttr("label", xmlText(e.label))
		}
		el.SetText(xmlText(e.value))
	}
	schema.Indent(root)
	return xmlsig.File(root)
}

func isPlainWord(label string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	return strings.IndexAny(label, letters) == 0 && strings.Trim(label, letters+"0123456789-_") == "" && len(label) <= 80
}

// xmlText replaces the characters that XML does not allow.
func xmlText(text string) string {
	return strings.Map(func(r rune) rune {
		if xmlscan.CheckText(string(r)) != nil {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
