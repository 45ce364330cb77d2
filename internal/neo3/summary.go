package neo3

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

func summarise(root *etree.Element) record.Summary {
	meta := descriptionIn(root)
	ids := xmlscan.First(meta, "RecordIdentifierCon")
	organisations := organisations(meta)
	created := xmlscan.Value(meta, "CreationHistoryCon/DateTimeCon/DateTimeCreated")
	ended := xmlscan.Value(meta, "CreationHistoryCon/DateTimeCon/DateTimeClosed")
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
		Section:     cmp.Or(namedLike(xmlscan.All(xmlscan.First(meta, "StakeHolder"), "DepartmentInfo"), "Name")...),
		Kind:        xmlscan.Value(meta, "StorageCon/TypeCon/ReocrdType"),
		Functions:   xmlscan.Values(meta, "ClassificationInfo/ClassificationValueCon/ClassificationName"),
		Keywords:    xmlscan.Values(meta, "SubjectCon/SubjectWords"),
		People:      namedLike(xmlscan.All(meta, "StakeHolder/PersonalInfo"), "PersonName", "PersonalName"),
	}
	s.TakeDates(record.ParseDates(created, ended).AsNoted(s.Description))
	for _, info := range xmlscan.All(meta, "StorageCon/StructureCon/StructureInfoCon") {
		if xmlscan.Value(info, "TargetObjectID") == s.FileID {
			s.FileTitle = cmp.Or(s.FileTitle, xmlscan.Value(info, "TargetObjectInfo"))
		}
	}
	if meta != nil && meta.Tag == "FileMetadata" {
		s.Level, s.FileTitle = record.LevelFile, s.Title
	}
	return s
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
		Security:     cmp.Or(xmlscan.Joined(meta, "RightsCon/SecurityCon/SecurityLevel"), xmlscan.Joined(meta, "RightsCon/SecurityCon")),
		ViewingScope: xmlscan.Joined(meta, "RightsCon/InternalAccessScope|DesignationAccessCon"),
	}
	return currentMetadata(root).Tighten(expected)
}

// currentMetadata returns a Metadata.xml without the NEO2 metadata that Convert keeps, which is history.
func currentMetadata(root *etree.Element) rights.Metadata {
	metadata := rights.Metadata{Root: root}
	for _, extra := range xmlscan.All(root, "PreservationDescInfo/ObjectContent/Record|File/ExtraMetadata") {
		for _, kept := range extra.ChildElements() {
			object := xmlscan.First(kept, "SignedObject")
			if object != nil {
				metadata.Omit = []*etree.Element{object}
				return metadata
			}
		}
	}
	return metadata
}

// organisations returns the stakeholders' organisations, that of the producing section first.
func organisations(meta *etree.Element) []*etree.Element {
	producer := xmlscan.Value(meta, "CreationHistoryCon/CreationSectionCon/CreationSectionIDRef")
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
	return slices.Compact(values)
}
