package neo

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

const (
	recordStorage = "ObjectContent/Record/RecordMetadata/StorageCon/"
	allDocuments  = "ObjectContent/Record/Document"
)

// derivedValues returns the values of a description that Write works out from others.
func derivedValues(description *etree.Element) *draft.DerivedValues {
	var derived draft.DerivedValues
	creation := xmlscan.First(description, "CreationCon")
	derived.Copies(xmlscan.First(creation, "TransactionAgent"), description, "AgentCon/PersonCon/PersonName")
	derived.Copies(xmlscan.First(description, "IdentifierCon/CorporateID"), description, "AgentCon/CorporateCon/CorporateCode")
	for _, el := range xmlscan.All(creation, "DateTimeDurationCon/DateTimeOpened|DateTimeClosed") {
		if xmlscan.Content(el) != record.NoDate {
			derived.Copies(el, creation, "TransactionDateTime")
		}
	}
	return &derived
}

// updateTotals adds the draft's files to the counts and sizes that were those of the earlier revision's.
// It goes before the draft's settings, so that a value that they give stands.
func (w *writer) updateTotals(object *etree.Element, earlier *record.Revision) {
	w.updateDocumentSizes(xmlscan.All(object, allDocuments), earlier)
	if len(w.Documents) == 0 {
		return
	}
	var total, added int64
	for _, original := range earlier.Originals() {
		total += original.Size
	}
	for _, doc := range w.Documents {
		added += doc.Size
	}
	extent := xmlscan.First(object, recordStorage+"MediumCon/Extent")
	if record.SizeAgrees(xmlscan.Content(extent), total) {
		extent.SetText(fmt.Sprint(total+added, "Byte"))
	}
	// Of a record, AM61 counts the body and the attachments.
	documents := len(xmlscan.All(object, allDocuments))
	for _, el := range xmlscan.All(object, recordStorage+"RecordScaleCon/RegistrationCount", recordStorage+"FileCount") {
		if xmlscan.Content(el) == strconv.Itoa(documents) {
			el.SetText(strconv.Itoa(documents + len(w.Documents)))
		}
	}
}

// updateDocumentSizes adds the new copies to a DocumentSize that is the total of the document's encodings (AM157).
func (w *writer) updateDocumentSizes(documents []*etree.Element, earlier *record.Revision) {
	added := map[string]int64{}
	for _, later := range slices.Concat(w.Copies, w.Redactions) {
		added[later.Original] += later.Copy.Size
	}
	for original, size := range added {
		n, found := findOriginal(documents, original)
		if !found {
			continue // addLaterCopies reports it
		}
		stated := xmlscan.First(documents[n], "DocumentMetadata/DocumentSize")
		var total int64
		isOfOne := false
		for _, e := range earlier.Entries {
			if e.CopyOf == original || e.Folder == record.Originals && e.Name == original {
				total += e.Size
				isOfOne = isOfOne || record.SizeAgrees(xmlscan.Content(stated), e.Size)
			}
		}
		if !isOfOne && record.SizeAgrees(xmlscan.Content(stated), total) {
			stated.SetText(fmt.Sprint(total+size, "Byte"))
		}
	}
}

// pageCount is a record's AM62, with the total of its documents' pages before a revision.
type pageCount struct {
	element *etree.Element
	total   string
}

// notePages returns the record's page count. It has no element unless it is the total of the documents' pages.
func notePages(object *etree.Element) pageCount {
	noted := pageCount{xmlscan.First(object, recordStorage+"RecordScaleCon/PageCount"), totalPages(object)}
	if xmlscan.Content(noted.element) != noted.total {
		return pageCount{}
	}
	return noted
}

// update makes it the total again, unless it has been given a value of its own.
func (p pageCount) update(object *etree.Element) {
	if p.element != nil && xmlscan.Content(p.element) == p.total {
		p.element.SetText(totalPages(object))
	}
}

func totalPages(object *etree.Element) string {
	total := 0
	for _, document := range xmlscan.All(object, allDocuments) {
		total += count(document, "DocumentMetadata/DocumentPages")
	}
	return strconv.Itoa(total)
}
