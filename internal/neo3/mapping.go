package neo3

import "archivefs/internal/record"

// group maps each NEO2 element at from to the NEO3 element at to, which is a new one if the path ends in +.
// A group that finds no value makes nothing.
type group struct {
	// from is below RecordMetadata or FileMetadata, and to is below the root.
	from, to string
	// only is the level that has the NEO3 element, or "" for both.
	only record.Level
	// fields are paths below from and to.
	fields []field
}

// field maps one value. If to ends in +, it maps each.
type field struct {
	from, to string
	kind     fieldKind
	// word is the value of a constant, or the StakeHolderType of an agent whom the NEO2 does not list.
	word string
}

// fieldKind says how a NEO2 value becomes a NEO3 value. With the zero value, text stays as it is.
type fieldKind int

const (
	// constant has no source: it names what NEO2 says by the element's name.
	constant fieldKind = iota + 1
	// dateTime must be a whole date and time in NEO3.
	dateTime
	// agentName becomes the id of a stakeholder.
	agentName
	// newRelationID has no source: NEO3 requires an id of each relation.
	newRelationID
	// electronicWord becomes one of the two words of AM63, if it means one.
	electronicWord
	// quantity and unit are the two parts of a size such as 100KByte.
	quantity
	unit
	// handoverText has the parties of a handover, of whom an event can refer to only one.
	handoverText
)

func same(name string) field       { return field{from: name, to: name} }
func rename(from, to string) field { return field{from: from, to: to} }
func fixed(to, word string) field  { return field{to: to, kind: constant, word: word} }
func date(from, to string) field   { return field{from: from, to: to, kind: dateTime} }

func agent(from, to, role string) field {
	return field{from: from, to: to, kind: agentName, word: role}
}

// The words that stand for a NEO2 element where NEO3 has a general one with a type. They are NEO2's labels.
const (
	sizeExtent     = "용량"
	pagesExtent    = "쪽수"
	handoverEvent  = "인수인계"
	partsStructure = "구성"
	subFile        = "기록물분철"
)

// The paths of the dates in the 2008 form, the 2022 form and VERS. The first that has a value counts.
var (
	createdPaths = []string{
		"CreationCon/DateTimeDurationCon/DateTimeOpened", "CreationCon/TransactionDateTime",
		"CreationHistoryCon/DateTimeCon/DateTimeCreated", "Date/DateTimeCreated",
	}
	closedPaths = []string{"CreationCon/DateTimeDurationCon/DateTimeClosed", "CreationHistoryCon/DateTimeCon/DateTimeClosed"}
)

// stakeholderFields map AM12 to AM25, and the flatter agents of the 2022 form and of VERS.
var stakeholderFields = []field{
	rename("AgentType|CreatorType", "StakeHolderType"),
	rename("CorporateCon/CorporateName", "OrganizationInfo/OrganizationName+"),
	rename("CorporateName", "OrganizationInfo/OrganizationName+"),
	rename("CorporateCon/CorporateCode|CorporateID", "OrganizationInfo/OrganizationCode+"),
	rename("CorporateCode|CorporateId", "OrganizationInfo/OrganizationCode+"),
	rename("PersonCon/SectionName", "DepartmentInfo/DepartmentName"),
	rename("SectionName", "DepartmentInfo/DepartmentName"),
	rename("PersonCon/SectionID", "DepartmentInfo/DepartmentCode"),
	rename("PersonCon/PersonName|PersonalName", "PersonalInfo/PersonName"),
	rename("PersonName|PersonalName", "PersonalInfo/PersonName"),
	rename("PersonCon/PersonID", "PersonalInfo/PersonID"),
	rename("PersonCon/PositionName", "PersonalInfo/PositionName"),
	rename("PersonCon/PositionID", "PersonalInfo/PositionID"),
	rename("PersonCon/Email", "PersonalInfo/Email"),
	rename("PersonCon/Address", "PersonalInfo/Address"),
}

// groups is the map of a description, besides its stakeholders and what the summary has: the title, the identifiers, the
// dates, the keywords, the retention period and the restrictions. Where Annex A does not print what is inside a
// container, the children keep NEO2's names. docs/making.md prints the map.
var groups = []group{
	{from: "IdentifierCon", to: "RecordIdentifierCon", fields: []field{rename("GroupID", "GroudID"), rename("SubFileID", "SystemID/SubFileID")}},
	{from: "CreationCon/AdditionNumberCon", to: "SecondaryID+", fields: []field{same("AdditionNumberType"), same("AdditionNumber")}},
	{from: "CreationCon/RecordBefore2004Con", to: "SecondaryID+", fields: []field{same("FileIDBefore2004"), same("RecordIDBefore2004")}},
	{from: "TitleCon/AlternativeTitleCon", to: "AlternativeTitleCon+", fields: []field{same("AlternativeTitleType"), same("AlternativeTitleWords")}},
	{from: "DescriptionCon", to: "DescriptionCon+", fields: []field{same("DescriptionType"), same("Description")}},

	{from: "StorageCon", to: "PreservationDescInfo", fields: []field{
		{from: "IsDigitalRecord", to: "IsDigitalRecord", kind: electronicWord},
		rename("RecordTypeCon|TypeCon/RecordType|ReocrdType", "ReocrdType"),
		rename("RecordTypeCon/AlternativeRecordType", "ObjectSubType"),
		rename("FormatCon/MediaFormat", "FormatCon/MediaFormat"),
		rename("FormatCon/DataFormat", "FormatCon/DataFormat"),
		rename("MediumCon/Medium", "Medium"),
	}},
	{from: "StorageCon/MediumCon", to: "ExtentCon+", fields: []field{
		fixed("ExtentType", sizeExtent), {from: "Extent", to: "Size", kind: quantity}, {from: "Extent", to: "Unit", kind: unit},
	}},
	{from: "StorageCon/RecordScaleCon", to: "ExtentCon+", fields: []field{fixed("ExtentType", "등록건수"), rename("RegistrationCount", "Size"), fixed("Unit", "건")}},
	{from: "StorageCon/RecordScaleCon", to: "ExtentCon+", fields: []field{fixed("ExtentType", pagesExtent), rename("PageCount", "Size"), fixed("Unit", "쪽")}},
	{from: "StorageCon", to: "ExtentCon+", fields: []field{fixed("ExtentType", "전자파일개수"), rename("FileCount", "Size"), fixed("Unit", "개")}},
	{from: "StorageCon/StructureCon", to: "StructureCon+", fields: []field{
		fixed("StructureType", partsStructure), rename("RelatedItemID", "TargetObjectID"), rename("RelatedItemList", "TargetObjectInfo"),
	}},
	{from: "../SubFileCon/SubFileMetadata", to: "StructureCon+", fields: []field{
		fixed("StructureType", subFile), rename("SubFileID", "TargetObjectID"), rename("SubFileTitle", "TargetObjectInfo"),
	}},

	{from: "ClassificationCon/ClassificationDetailCon", to: "ClassificationInfo+", only: record.LevelRecord, fields: []field{
		rename("../ClassificationType", "ClassificationType"), rename("ClassificationLevelID", "ClassificationID"),
		rename("ClassificationLevelName", "ClassificationName"), same("ClassificationLevel"),
	}},

	{from: "CreationCon/SourceCon", to: "CreationHistoryCon", fields: []field{same("RecordCreationSystem")}},
	{from: "CreationCon", to: "ReportPathCon+", fields: []field{
		same("TransactionType"), same("TransactionAgent"), same("TransactionAgentOpinion"), same("TransactionDateTime"),
	}},

	{from: "PreservationHistoryCon/PreservationPeriodTableCon", to: "RetentionPeriodCon", fields: []field{rename("PreservationReason", "ReasionOfRetentionPeriod")}},
	{from: "PreservationHistoryCon", to: "LocationCon", fields: []field{same("PreservationLocation")}},
	{from: "PreservationHistoryCon", to: "LocationCon", only: record.LevelRecord, fields: []field{same("PreservationPlace")}},
	{from: "PreservationHistoryCon", to: "FileMetadata", only: record.LevelFile, fields: []field{same("PreservationPlace")}},
	{from: "PreservationHistoryCon/ActionCon", to: "PreservationHistoryCon+", fields: []field{
		rename("ActionType", "PreservationActionType"), rename("ActionDescription", "PreservationActionDescription"),
		date("ActionDateTime", "PreservationActionDate"), agent("ActionAgent", "PreservationActionAgentIDRef", "보존행위자"),
	}},

	{from: "RightsManagementCon/SecurityCon", to: "SecurityCon", fields: []field{same("SecurityReason"), same("SecurityMandate")}},
	{from: "RightsManagementCon/ExternalAccessCon", to: "ExternalAccessCon", fields: []field{same("ExternalAccessDue"), same("ExternalAccessMandate")}},

	{from: "TransitionCon", to: "ManagementHistoryCon+", fields: []field{
		fixed("EventType", handoverEvent), {from: ".", to: "EventDescription", kind: handoverText},
		date("TransitionDateTime", "EventDateTime"), agent("UnderTakingAgent", "EventAgentIDRef", receiverRole),
	}},
	{from: "ManagementHistoryCon", to: "ManagementHistoryCon+", fields: []field{
		same("EventType"), same("EventDescription"), date("EventDateTime", "EventDateTime"), agent("EventAgent", "EventAgentIDRef", "관리행위자"),
	}},
	{from: "UseHistoryCon", to: "UseHistoryCon+", fields: []field{
		same("UseType"), same("UseDescription"), date("UseDateTime", "UseDateTime"), agent("UseAgent", "UseAgentIDRef", "사용자"),
	}},
	{from: "RelationCon", to: "RelationCon+", fields: []field{
		{to: "RelationID", kind: newRelationID}, same("RelationDescription"), same("RelationType"),
		same("RelationTargetType"), rename("RelationItemID|RelationTargetRecordID", "RelationTargetRecordID"),
	}},

	// The 2022 form has these under NEO3's own names.
	{from: ".", to: "PreservationDescInfo", fields: []field{
		{from: "IsDigitalRecord", to: "IsDigitalRecord", kind: electronicWord}, rename("StorageCon/Medium", "Medium"),
		rename("CreationHistoryCon/RecordCreationSystem", "RecordCreationSystem"), rename("CreationHistoryCon/CreationType", "CreationType"),
		rename("RetentionPeriodCon/ReasionOfRetentionPeriod", "ReasionOfRetentionPeriod"),
	}},
}

// componentFields map a Document (AM146), or a Component of the 2022 form, to the Component of its original.
var componentFields = []field{
	rename("DocumentMetadata|ComponentMetadata/DocumentTitle|ComponentTitle", "ComponentTitle"),
	rename("DocumentMetadata|ComponentMetadata/DocumentType|ComponentType", "ComponentType"),
}

// The labels of the lines that describe a handover (AM116 to AM118).
const (
	giverLabel    = "인계자: "
	receiverLabel = "인수자: "
	mandateLabel  = "관련법규: "
)

var handoverLines = []struct{ label, from string }{
	{giverLabel, "TakingOverAgent"}, {receiverLabel, "UnderTakingAgent"}, {mandateLabel, "TransitionMandate"},
}
