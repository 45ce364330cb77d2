package aip

import (
	"cmp"
	"slices"
	"strconv"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/signature/envelope"
)

// The codes of field 29.
const (
	originalForm     = "0"
	preservationForm = "1"
	workingForm      = "2"
)

// form is one ElectronicDocument of a package that is being written: the originals, or one kind of converted copy.
type form struct {
	code  string
	files []*draft.Document
}

// formsOf returns the originals, and then each kind of copy that any of them has. An original with no copy stands in for one (3.3.1).
func formsOf(d *draft.Draft) []form {
	var originals, preservation, working []*draft.Document
	for i := range d.Documents {
		doc := &d.Documents[i]
		originals = append(originals, doc)
		preservation = append(preservation, cmp.Or(doc.Copy, doc))
		working = append(working, cmp.Or(doc.Working, doc))
	}
	forms := []form{{originalForm, originals}}
	for _, converted := range []form{{preservationForm, preservation}, {workingForm, working}} {
		if !slices.Equal(converted.files, originals) {
			forms = append(forms, converted)
		}
	}
	return forms
}

// retentionType returns the code of field 7 for the forms that a package has.
func retentionType(forms []form) string {
	switch {
	case len(forms) == 1:
		return "01"
	case len(forms) == 3:
		return "03"
	case forms[1].code == preservationForm:
		return "02"
	}
	return "06"
}

// addForms describes each form and its files, and returns the attachments in their order.
func addForms(b *schema.Builder, root schema.Node, d *draft.Draft, to envelope.Recipient) ([]attachment, error) {
	forms := formsOf(d)
	var files []*draft.Document
	for _, f := range forms {
		files = append(files, f.files...)
	}
	attachments, err := attach(files, to)
	if err != nil {
		return nil, err
	}
	documents := addDocuments(b, root, forms)
	count := len(d.Documents)
	var originalNames []string
	for i, a := range attachments {
		if i >= count && a.Document != files[i%count] {
			nameAfter(d, a.Document, originalNames[i%count])
		}
		info := documents[i/count].At("AttachFileInfo+")
		if err := describeFile(info, i, a); err != nil {
			return nil, err
		}
		if i < count {
			originalNames = append(originalNames, info.Get("FileName"))
		}
	}
	root.Set("RetentionType", retentionType(forms))
	root.Set("DocumentQuantity", strconv.Itoa(len(forms)))
	return attachments, nil
}

// addDocuments returns an ElectronicDocument for each form. Those of copies repeat the original's metadata.
func addDocuments(b *schema.Builder, root schema.Node, forms []form) []schema.Node {
	original := root.At("ElectronicDocument")
	original.Complete()
	original.Set("DocumentForm", originalForm)
	original.Set("AttachFileQuantity", strconv.Itoa(len(forms[0].files)))
	documents := []schema.Node{original}
	for _, f := range forms[1:] {
		converted := b.Wrap(original.Copy(), "ElectronicDocument")
		root.InsertChildAt(original.Index()+len(documents), converted.Element)
		converted.Set("DocumentID", original.Get("DocumentID")+"-"+f.code)
		converted.Set("DocumentForm", f.code)
		documents = append(documents, converted)
	}
	return documents
}

// nameAfter gives a converted copy its original's name. Two copies may then share one, and a reader numbers the second.
func nameAfter(d *draft.Draft, converted *draft.Document, original string) {
	warning := lang.Phrasef("a converted copy is given its original's name, with its own extension (field 42)")
	isWarning := func(given lang.Phrase) bool { return given.String() == warning.String() }
	name := convertedName(original, converted.Name)
	if name != converted.Name && !slices.ContainsFunc(d.Warnings, isWarning) {
		d.Warnings = append(d.Warnings, warning)
	}
	converted.Name = name
}
