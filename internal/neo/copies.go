package neo

import (
	"fmt"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// preservationMark is the standard's word for a preservation copy (4.4).
const preservationMark = "문서보존포맷"

// isRedacted reports whether an encoding is marked as a redacted copy (AM166). A document's first is never one.
func isRedacted(encoding *etree.Element, position int) bool {
	return position > 0 && xmlscan.Value(encoding, "FileRendering/RenderingKeywords") == record.RedactedMark
}

// linkCopies gives the copies among one document's encodings their original, if there is just one.
func linkCopies(encodings []record.Entry) {
	originals := (&record.Revision{Entries: encodings}).Originals()
	if len(originals) != 1 {
		return
	}
	for i := range encodings {
		if encodings[i].Folder != record.Originals {
			encodings[i].CopyOf = originals[0].Name
		}
	}
}

// addLaterCopies gives documents of the earlier revision their preservation copies and their redacted ones.
func (w *writer) addLaterCopies(object schema.Node, builder *schema.Builder, revision int) error {
	documents := xmlscan.All(object.Element, allDocuments)
	add := func(copies []draft.LaterCopy, mark string) error {
		for _, later := range copies {
			n, found := findOriginal(documents, later.Original)
			if !found {
				return draft.Faultf("%s is in no Document element, so it cannot be given a copy", later.Original)
			}
			w.addCopy(builder.Wrap(documents[n], "Document"), later.Copy, mark, fmt.Sprintf("R%d-D%d", revision, n+1))
		}
		return nil
	}
	if err := add(w.Copies, preservationMark); err != nil {
		return err
	}
	return add(w.Redactions, record.RedactedMark)
}

// findOriginal returns the place of the document that has an original, which is named as Read names it.
func findOriginal(documents []*etree.Element, name string) (int, bool) {
	var names record.Layout
	for n, document := range documents {
		for position, encoding := range xmlscan.All(document, "Encoding") {
			names.Add(role(encoding, position), fileName(document, encoding, n+1), record.Content{})
			if names.Last().Folder == record.Originals && names.Last().Name == name {
				return n, true
			}
		}
	}
	return 0, false
}

// addCopy adds a copy as a document's last encoding, with the mark of its kind.
func (w *writer) addCopy(document schema.Node, copied *draft.Document, mark, documentID string) {
	number := len(xmlscan.All(document.Element, "Encoding")) + 1
	w.addEncoding(document.At("Encoding+"), copied, mark, fmt.Sprintf("%s-E%d", documentID, number))
}
