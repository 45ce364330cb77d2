package neo3

import (
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// derivedValues returns the values of a description that Write works out from others.
func derivedValues(description *etree.Element) *draft.DerivedValues {
	var derived draft.DerivedValues
	const dates = "CreationHistoryCon/DateTimeCon/"
	// A date of closing that is not known stays so.
	if xmlscan.Value(description, dates+"DateTimeClosed") != record.NoDate {
		derived.Copies(xmlscan.First(description, dates+"DateTimeClosed"), description, dates+"DateTimeCreated")
	}
	for _, info := range xmlscan.All(description, "StorageCon/StructureCon/StructureInfoCon") {
		if xmlscan.Value(info.Parent(), "StructureType") != "기록물철" {
			continue
		}
		derived.Copies(xmlscan.First(info, "TargetObjectID"), description, "RecordIdentifierCon/FileID")
		if description.Tag == "FileMetadata" {
			derived.Copies(xmlscan.First(info, "TargetObjectInfo"), description, "TitleCon/MainTitle")
		}
	}
	for _, other := range xmlscan.All(description, "TitleCon/AlternativeTitleCon") {
		if xmlscan.Value(other, "AlternativeTitleType") == "철제목" {
			derived.Copies(xmlscan.First(other, "AlternativeTitleWords"), description, "StorageCon/StructureCon/StructureInfoCon/TargetObjectInfo")
		}
	}
	return &derived
}

func (w *writer) stateSize(extent schema.Node, size int64) {
	extent.Derive("ExtentType", sizeExtent)
	extent.Set("Size", strconv.FormatInt(size, 10))
	extent.Set("Unit", "Byte")
}

// updateSize adds the draft's documents to each extent that is the size of the originals, whose sizes are given in order.
// An extent that counts only the first of them is one that release 0.1.0 left behind in a revision.
func (w *writer) updateSize(sizes []int64) {
	total := totalOf(sizes)
	for _, doc := range w.Documents {
		total += doc.Size
	}
	for _, extent := range xmlscan.All(descriptionIn(w.metadata.Element), "StorageCon/ExtentCon") {
		stated := xmlscan.Value(extent, "Size") + xmlscan.Value(extent, "Unit")
		if !record.SizeAgrees(stated, total) && record.SizeCountsFirst(stated, sizes) {
			w.stateSize(w.builder.Wrap(extent, "ExtentCon"), total)
		}
	}
}

// originalSizes returns those of a revision's originals. Only its metadata has them for a logical package.
func originalSizes(revision *record.Revision, metadata *etree.Element) []int64 {
	if len(revision.External) == 0 {
		return sizesOf(revision.Originals())
	}
	var sizes []int64
	for _, component := range originalComponents(metadata) {
		size, _ := strconv.ParseInt(xmlscan.Value(component, "ComponentSize"), 10, 64) // what is no number counts nothing
		sizes = append(sizes, size)
	}
	return sizes
}

func sizesOf(entries []record.Entry) []int64 {
	var sizes []int64
	for _, entry := range entries {
		sizes = append(sizes, entry.Size)
	}
	return sizes
}

func totalOf(sizes []int64) int64 {
	var total int64
	for _, size := range sizes {
		total += size
	}
	return total
}

const sectionReference = "CreationHistoryCon/CreationSectionCon/CreationSectionIDRef"

// historyReferences returns the elements by which a history refers to a stakeholder.
func historyReferences(root *etree.Element) []*etree.Element {
	references := xmlscan.All(descriptionIn(root), "ManagementHistoryCon/EventAgentIDRef", "UseHistoryCon/UseAgentIDRef",
		"PreservationHistoryCon/PreservationActionAgentIDRef", "ResultCon/ResultAgentIDRef")
	ofComponents := xmlscan.All(root, "PreservationDescInfo/Components/Component/ComponentPreservationHistoryCon/ComponentPreserveAgentIDRef")
	return slices.Concat(references, ofComponents)
}

func byAgentID(stakeholders []*etree.Element) map[string]*etree.Element {
	byID := map[string]*etree.Element{}
	for _, el := range stakeholders {
		byID[xmlscan.Attr(el, "AgentID")] = el
	}
	delete(byID, "")
	return byID
}

// mendReferences follows settings that may have replaced the earlier stakeholders, or named a producer.
// The producing section is found anew, and whoever a history refers to is put back.
func (w *writer) mendReferences(earlier []*etree.Element) {
	description := descriptionIn(w.metadata.Element)
	before := byAgentID(earlier)
	now := byAgentID(xmlscan.All(description, "StakeHolder"))
	section := xmlscan.First(description, sectionReference)
	successor := producerAmong(xmlscan.All(description, "StakeHolder"))
	if section != nil && successor != nil {
		id := xmlscan.Content(section)
		removed := before[id] != nil && now[id] == nil
		named := !slices.Contains(earlier, successor) && xmlscan.First(successor, "OrganizationInfo") != nil
		if removed || named {
			section.SetText(w.agentID(successor))
		}
	}
	for _, reference := range historyReferences(w.metadata.Element) {
		id := xmlscan.Content(reference)
		if before[id] == nil || now[id] != nil {
			continue
		}
		place := w.metadata.At("StakeHolder+")
		description.InsertChildAt(place.Index(), before[id])
		description.RemoveChild(place.Element)
		now[id] = before[id]
		w.Warnings = append(w.Warnings, lang.Phrasef("the stakeholder %.80q is kept, because a history refers to it", id))
	}
}
