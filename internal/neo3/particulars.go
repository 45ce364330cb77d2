package neo3

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

var _ format.ParticularsReader = Format{}

// Particulars implements format.ParticularsReader. What NEO3 has no element for is read from the NEO2 metadata
// that a conversion kept. Nothing else is, because a later revision may have changed it.
func (Format) Particulars(metadata *etree.Element) record.Particulars {
	meta := descriptionIn(metadata)
	source := keptSource(metadata)
	kept := neo.Format{}.Particulars(source)
	parties := partiesOf(metadata)
	p := record.Particulars{
		Subtitle:        neo.OtherTitle(meta, "부제목", "회의명"),
		CorrectedTitle:  neo.OtherTitle(meta, "정정제목"),
		SectionCode:     known(ofDepartment(meta, parties, "Code", "ID")),
		FunctionCode:    functionCode(meta, kept.FunctionCode),
		Numbers:         numbersIn(meta),
		Electronic:      neo.Electronic(stated(meta, "IsDigitalRecord")),
		OtherKind:       stated(metadata, "PreservationDescInfo/ObjectMetadata/ObjectSubType"),
		MediaFormat:     stated(meta, "StorageCon/FormatCon/MediaFormat"),
		Medium:          stated(meta, "StorageCon/Medium"),
		Pages:           pagesIn(meta),
		Location:        locationIn(meta),
		Place:           cmp.Or(stated(meta, "PreservationPlace"), stated(meta, "StorageCon/LocationCon/PreservationPlace")),
		Condition:       neo.Condition(meta),
		RetentionReason: stated(meta, "RetentionPeriodCon/ReasionOfRetentionPeriod"),
		SecurityReason:  stated(meta, "RightsCon/SecurityCon/SecurityReason"),
		Opens:           record.ParseDate(stated(meta, "RightsCon/ExternalAccessCon/ExternalAccessDue")),
		Former: record.Former{
			FileID: stated(meta, "RecordIdentifierCon/SecondaryID/FileIDBefore2004"), Agency: kept.Former.Agency,
			RecordID: stated(meta, "RecordIdentifierCon/SecondaryID/RecordIDBefore2004"), Retention: kept.Former.Retention,
		},
		Handovers: handoversIn(meta),
		Relations: neo.Relations(meta),
		Documents: documentsIn(metadata, source),

		Method: kept.Method, Enforced: kept.Enforced, Correspondents: kept.Correspondents,
		RegistrationType: kept.RegistrationType, SpecialTypes: kept.SpecialTypes,
	}
	for _, el := range parties {
		p.Agents = append(p.Agents, agentOf(el))
	}
	return p
}

func known(value string) string {
	if value == schema.Unknown {
		return ""
	}
	return value
}

func stated(el *etree.Element, path string) string { return known(xmlscan.Value(el, path)) }

// functionCode returns the last level of the first classification. A file has no ClassificationInfo; see placesAt.
func functionCode(meta *etree.Element, kept string) string {
	if isFile(meta) {
		return cmp.Or(stated(meta.Parent(), "ExtraMetadata/ClassificationID"), kept)
	}
	code := ""
	first := xmlscan.Value(meta, "ClassificationInfo/ClassificationType")
	for _, level := range xmlscan.All(meta, "ClassificationInfo") {
		if xmlscan.Value(level, "ClassificationType") == first {
			code = cmp.Or(stated(level, "ClassificationValueCon/ClassificationID"), code)
		}
	}
	return code
}

// plainText returns the value of an open container that has no children.
func plainText(el *etree.Element) string {
	if len(el.ChildElements()) > 0 {
		return ""
	}
	return known(xmlscan.Content(el))
}

func numbersIn(meta *etree.Element) []record.Number {
	var numbers []record.Number
	for _, el := range xmlscan.All(meta, "RecordIdentifierCon/SecondaryID") {
		value := cmp.Or(stated(el, "AdditionNumber"), plainText(el))
		if value != "" {
			numbers = append(numbers, record.Number{Kind: stated(el, "AdditionNumberType"), Value: value})
		}
	}
	return numbers
}

func locationIn(meta *etree.Element) string {
	location := ""
	for _, el := range xmlscan.All(meta, "StorageCon/LocationCon") {
		location = cmp.Or(location, stated(el, "PreservationLocation"), plainText(el))
	}
	return location
}

func pagesIn(meta *etree.Element) int {
	for _, el := range xmlscan.All(meta, "StorageCon/ExtentCon") {
		if xmlscan.Value(el, "ExtentType") == pagesExtent || record.IsOneOf(xmlscan.Value(el, "Unit"), "쪽", "면", "페이지") {
			pages, _ := strconv.Atoi(xmlscan.Value(el, "Size")) // what is no number counts nothing
			return max(0, pages)
		}
	}
	return 0
}

func agentOf(stakeholder *etree.Element) record.Agent {
	return record.Agent{
		Role:        stated(stakeholder, "StakeHolderType"),
		Name:        cmp.Or(stated(stakeholder, "PersonalInfo/PersonName|PersonalName"), stated(stakeholder, "OrganizationInfo/OrganizationName")),
		Section:     stated(stakeholder, "DepartmentInfo/DepartmentName"),
		SectionCode: stated(stakeholder, "DepartmentInfo/DepartmentCode"),
		Position:    stated(stakeholder, "PersonalInfo/PositionName"),
	}
}

// handoversIn reads those that Convert has mapped, and those that Revise has noted.
func handoversIn(meta *etree.Element) []record.Handover {
	var handovers []record.Handover
	stakeholders := byAgentID(xmlscan.All(meta, "StakeHolder"))
	custodian := known(cmp.Or(namedLike(organisations(meta), "Name")...))
	for _, event := range xmlscan.All(meta, "ManagementHistoryCon") {
		kind := xmlscan.Value(event, "EventType")
		description := xmlscan.Value(event, "EventDescription")
		actor := stakeholders[xmlscan.Value(event, "EventAgentIDRef")]
		handover := record.Handover{Date: record.ParseDate(xmlscan.Value(event, "EventDateTime"))}
		switch {
		case kind == handoverEvent:
			handover.From = labelled(description, giverLabel)
			handover.To = labelled(description, receiverLabel)
		case kind == "이관" && xmlscan.Value(actor, "StakeHolderType") == receiverRole && xmlscan.First(actor, "PersonalInfo") == nil:
			handover.From = custodian
			handover.To = stated(actor, "DepartmentInfo/DepartmentName")
		default:
			continue
		}
		if handover != (record.Handover{}) {
			handovers = append(handovers, handover)
		}
		custodian = cmp.Or(handover.To, custodian)
	}
	return handovers
}

// labelled returns the rest of the line that begins with a label, or "".
func labelled(text, label string) string {
	for line := range strings.Lines(text) {
		value, found := strings.CutPrefix(line, label)
		if found {
			return known(strings.TrimSpace(value))
		}
	}
	return ""
}

// documentsIn describes the originals. source is the NEO2 metadata that was kept, or nil.
func documentsIn(metadata, source *etree.Element) []record.DocumentParticulars {
	kept := map[string]record.DocumentParticulars{}
	for _, original := range neo.Originals(source) {
		kept[original.Name] = original.Particulars()
	}
	var documents []record.DocumentParticulars
	for _, component := range originalComponents(metadata) {
		name := record.BaseName(xmlscan.Value(component, "ComponentPath"))
		document, converted := kept[name]
		if !converted {
			document.Format = cmp.Or(formatOf(name), formatOf(xmlscan.Value(component, "ComponentTitle")))
		}
		document.Title = stated(component, "ComponentTitle")
		document.Kind = known(strings.TrimSuffix(xmlscan.Value(component, "ComponentType"), originalSuffix))
		documents = append(documents, document)
	}
	return documents
}

// formatOf returns a file name's extension, or "" for text that only has a full stop in it.
func formatOf(name string) string {
	const longest = 5
	extension := (&draft.Document{Name: name}).Format()
	if len(extension) > longest || !xmlscan.IsNCName(extension) {
		return ""
	}
	return extension
}

// originalComponents returns the components that have a file, and are no copy of another.
func originalComponents(metadata *etree.Element) []*etree.Element {
	return slices.DeleteFunc(xmlscan.All(metadata, "PreservationDescInfo/Components/Component"), func(component *etree.Element) bool {
		place := slashed(xmlscan.Value(component, "ComponentPath"))
		kind := xmlscan.Value(component, "ComponentType")
		if place == "" {
			return true
		}
		for _, said := range []string{path.Dir(place), kind} {
			role, ok := record.RoleIn(said)
			if ok {
				return role != record.Originals
			}
		}
		return kind == record.RedactedMark
	})
}
