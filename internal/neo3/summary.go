package neo3

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

func summarise(root *etree.Element) record.Summary {
	meta := descriptionIn(root)
	ids := xmlscan.First(meta, "RecordIdentifierCon")
	organisations := organisations(meta)
	created := xmlscan.Value(meta, "CreationHistoryCon/DateTimeCon/DateTimeCreated")
	ended := xmlscan.Value(meta, "CreationHistoryCon/DateTimeCon/DateTimeClosed")
	source := keptSource(root)
	kept := neo.Summarise(source)
	// A conversion cannot write a date of closing that cannot be read, and no retention period may run without it.
	if ended == record.NoDate && source != nil {
		ended = xmlscan.Value(neo.Description(source), closedPaths...)
	}
	s := record.Summary{
		Level:       record.LevelRecord,
		Title:       xmlscan.Value(meta, "TitleCon/MainTitle"),
		Description: strings.Join(xmlscan.Values(meta, "DescriptionCon/Description"), "\n"),
		Agency:      cmp.Or(namedLike(organisations, "Name")...),
		AgencyCode:  cmp.Or(namedLike(organisations, "Code", "ID")...),
		SeriesID:    xmlscan.Value(ids, "SeriesID"),
		FileID:      xmlscan.Value(ids, "FileID"),
		RecordID:    xmlscan.Value(ids, "RecordID"),
		Retention:   xmlscan.Value(meta, "RetentionPeriodCon/RetentionPeriod"),
		Rights:      rightsOf(root),
		Section:     ofDepartment(meta, partiesOf(root), "Name"),
		Language:    kept.Language,
		Kind:        xmlscan.Value(meta, "StorageCon/TypeCon/ReocrdType"),
		Functions:   xmlscan.Values(meta, "ClassificationInfo/ClassificationValueCon/ClassificationName"),
		Keywords:    xmlscan.Values(meta, "SubjectCon/SubjectWords"),
		People:      distinct(namedLike(xmlscan.All(meta, "StakeHolder/PersonalInfo"), "PersonName", "PersonalName")),
	}
	s.TakeDates(record.ParseDates(created, ended).AsNoted(s.Description))
	for _, info := range xmlscan.All(meta, "StorageCon/StructureCon/StructureInfoCon") {
		kind := xmlscan.Value(info.Parent(), "StructureType")
		id, title := xmlscan.Value(info, "TargetObjectID"), xmlscan.Value(info, "TargetObjectInfo")
		switch {
		case kind == subFile && isFile(meta):
			s.SubFiles = append(s.SubFiles, record.SubFile{ID: id, Title: title})
		case kind != partsStructure && id == s.FileID:
			s.FileTitle = cmp.Or(s.FileTitle, title)
		}
	}
	if isFile(meta) {
		s.Level, s.FileTitle = record.LevelFile, s.Title
		s.Functions = xmlscan.Values(meta.Parent(), "ExtraMetadata/ClassificationName") // see placesAt
		if s.Functions == nil {
			s.Functions = kept.Functions
		}
	}
	return s
}

func isFile(description *etree.Element) bool {
	return description != nil && description.Tag == "FileMetadata"
}

// Dates implements format.DateReader.
func (Format) Dates(metadata *etree.Element) record.Dates {
	s := summarise(metadata)
	return s.Dates()
}

// descriptionIn returns the RecordMetadata or FileMetadata of a Metadata.xml.
func descriptionIn(root *etree.Element) *etree.Element {
	return xmlscan.First(root, "PreservationDescInfo/ObjectContent/Record|File/RecordMetadata|FileMetadata")
}

// rightsOf returns every restriction that a Metadata.xml states.
func rightsOf(root *etree.Element) record.Rights {
	meta := descriptionIn(root)
	expected := record.Rights{
		Disclosure:   cmp.Or(xmlscan.Joined(meta, "RightsCon/ExternalAccessCon/ExternalAccessControl"), xmlscan.Joined(meta, "RightsCon/ExternalAccessCon")),
		Security:     xmlscan.Joined(meta, "RightsCon/SecurityCon/SecurityLevel"),
		ViewingScope: xmlscan.Joined(meta, "RightsCon/InternalAccessScope|DesignationAccessCon"),
	}
	// Annex A does not print the container's children, so with no SecurityLevel all that is in it may be the level.
	if xmlscan.First(meta, "RightsCon/SecurityCon/SecurityLevel") == nil {
		expected.Security = xmlscan.Joined(meta, "RightsCon/SecurityCon")
	}
	return currentMetadata(root).Tighten(expected)
}

// currentMetadata returns a Metadata.xml without the NEO2 metadata that Convert keeps, which is history.
func currentMetadata(root *etree.Element) rights.Metadata {
	metadata := rights.Metadata{Root: root}
	object := xmlscan.First(keptSource(root), "SignedObject")
	if object != nil {
		metadata.Omit = []*etree.Element{object}
	}
	return metadata
}

// keptSource returns the NEO2 metadata that Convert keeps in a Metadata.xml, or nil.
func keptSource(root *etree.Element) *etree.Element {
	for _, extra := range xmlscan.All(root, "PreservationDescInfo/ObjectContent/Record|File/ExtraMetadata") {
		for _, kept := range extra.ChildElements() {
			if xmlscan.First(kept, "SignedObject") != nil {
				return kept
			}
		}
	}
	return nil
}

// partiesOf returns the stakeholders, without those who are there only for a history to refer to.
func partiesOf(root *etree.Element) []*etree.Element {
	meta := descriptionIn(root)
	inHistory := map[string]bool{}
	for _, reference := range historyReferences(root) {
		inHistory[xmlscan.Content(reference)] = true
	}
	delete(inHistory, xmlscan.Value(meta, sectionReference))
	delete(inHistory, "")
	return slices.DeleteFunc(xmlscan.All(meta, "StakeHolder"), func(el *etree.Element) bool {
		described := xmlscan.First(el, "OrganizationInfo", "PersonalInfo/PersonName|PersonalName") != nil
		return inHistory[xmlscan.Attr(el, "AgentID")] && !described
	})
}

// ofDepartment returns a value of the producing section, or else of the first of the parties that has one.
func ofDepartment(meta *etree.Element, parties []*etree.Element, suffixes ...string) string {
	section := xmlscan.Value(meta, sectionReference)
	first := ""
	for _, el := range parties {
		value := cmp.Or(namedLike(xmlscan.All(el, "DepartmentInfo"), suffixes...)...)
		if value != "" && xmlscan.Attr(el, "AgentID") == section {
			return value
		}
		first = cmp.Or(first, value)
	}
	return first
}

// organisations returns the stakeholders' organisations, that of the producing section first.
func organisations(meta *etree.Element) []*etree.Element {
	producer := xmlscan.Value(meta, sectionReference)
	all := xmlscan.All(meta, "StakeHolder/OrganizationInfo")
	if i := slices.IndexFunc(all, func(el *etree.Element) bool { return xmlscan.Attr(el.Parent(), "AgentID") == producer }); i > 0 {
		all[0], all[i] = all[i], all[0]
	}
	return all
}

// namedLike returns the values of children whose names end in one of the suffixes.
// Annex A does not print what is inside OrganizationInfo and PersonalInfo.
func namedLike(parents []*etree.Element, suffixes ...string) []string {
	var values []string
	for _, parent := range parents {
		for _, child := range parent.ChildElements() {
			value := xmlscan.Content(child)
			if value != "" && slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(child.Tag, suffix) }) {
				values = append(values, value)
			}
		}
	}
	return values
}

// distinct keeps the first of each value.
func distinct(values []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(values, func(value string) bool {
		repeated := seen[value]
		seen[value] = true
		return repeated
	})
}
