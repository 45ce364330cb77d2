package pack_test

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/testenv"
)

// counterparts has the place in NEO3 of each NEO2 element that has one. A key is the element's name, with its parent's
// or its level before it where that matters. A place is the end of a path. After it may come a sibling's value in
// brackets, or "->" for a reference to a stakeholder of that name.
var counterparts = map[string]string{
	"ObjectType": "ObjectMetadata/ObjectType",

	"AgentType": "StakeHolder/StakeHolderType", "CorporateName": "OrganizationInfo/OrganizationName", "CorporateCode": "OrganizationInfo/OrganizationCode",
	"PersonName": "PersonalInfo/PersonName", "PersonID": "PersonalInfo/PersonID", "PositionName": "PersonalInfo/PositionName",
	"PositionID": "PersonalInfo/PositionID", "Email": "PersonalInfo/Email", "Address": "PersonalInfo/Address",
	"SectionName": "DepartmentInfo/DepartmentName", "SectionID": "DepartmentInfo/DepartmentCode",

	"CorporateID": "OrganizationInfo/OrganizationCode", "GroupID": "RecordIdentifierCon/GroudID", "SeriesID": "RecordIdentifierCon/SeriesID",
	"IdentifierCon/FileID": "RecordIdentifierCon/FileID", "IdentifierCon/SubFileID": "SystemID/SubFileID", "record RecordID": "RecordIdentifierCon/RecordID",
	"AdditionNumberType": "SecondaryID/AdditionNumberType", "AdditionNumber": "SecondaryID/AdditionNumber",
	"FileIDBefore2004": "SecondaryID/FileIDBefore2004", "RecordIDBefore2004": "SecondaryID/RecordIDBefore2004",

	"TitleWords": "TitleCon/MainTitle", "AlternativeTitleType": "AlternativeTitleCon/AlternativeTitleType", "AlternativeTitleWords": "AlternativeTitleCon/AlternativeTitleWords",
	"DescriptionType": "DescriptionCon/DescriptionType", "Description": "DescriptionCon/Description", "Keyword": "SubjectCon/SubjectWords",

	"IsDigitalRecord": "Metadata/IsDigitalRecord", "RecordType": "TypeCon/ReocrdType", "AlternativeRecordType": "ObjectMetadata/ObjectSubType",
	"MediaFormat": "FormatCon/MediaFormat", "DataFormat": "FormatCon/DataFormat", "Medium": "StorageCon/Medium",
	"Extent": "ExtentCon/Size[용량]", "RegistrationCount": "ExtentCon/Size[등록건수]", "PageCount": "ExtentCon/Size[쪽수]", "FileCount": "ExtentCon/Size[전자파일개수]",
	"RelatedItemList": "StructureInfoCon/TargetObjectInfo", "RelatedItemID": "StructureInfoCon/TargetObjectID",
	"SubFileMetadata/SubFileID": "StructureInfoCon/TargetObjectID", "SubFileTitle": "StructureInfoCon/TargetObjectInfo",

	"record ClassificationType": "ClassificationInfo/ClassificationType", "record ClassificationLevelID": "ClassificationValueCon/ClassificationID",
	"record ClassificationLevelName": "ClassificationValueCon/ClassificationName", "record ClassificationLevel": "ClassificationValueCon/ClassificationLevel",

	"TransactionType": "ReportPathCon/TransactionType", "TransactionAgent": "ReportPathCon/TransactionAgent",
	"TransactionAgentOpinion": "ReportPathCon/TransactionAgentOpinion", "TransactionDateTime": "ReportPathCon/TransactionDateTime",
	"DateTimeDurationCon/DateTimeOpened": "DateTimeCon/DateTimeCreated", "DateTimeDurationCon/DateTimeClosed": "DateTimeCon/DateTimeClosed",
	"RecordCreationSystem": "CreationHistoryCon/RecordCreationSystem",

	"PreservationPeriod": "RetentionPeriodCon/RetentionPeriod", "PreservationReason": "RetentionPeriodCon/ReasionOfRetentionPeriod",
	"record PreservationPlace": "LocationCon/PreservationPlace", "file PreservationPlace": "FileMetadata/PreservationPlace",
	"PreservationLocation": "LocationCon/PreservationLocation",
	"ActionType":           "PreservationHistoryCon/PreservationActionType", "ActionDateTime": "PreservationHistoryCon/PreservationActionDate",
	"ActionAgent": "PreservationHistoryCon/PreservationActionAgentIDRef->", "ActionDescription": "PreservationHistoryCon/PreservationActionDescription",

	"TransitionDateTime": "ManagementHistoryCon/EventDateTime[인수인계]", "TakingOverAgent": "ManagementHistoryCon/EventDescription[인수인계]",
	"UnderTakingAgent": "ManagementHistoryCon/EventAgentIDRef->", "TransitionMandate": "ManagementHistoryCon/EventDescription[인수인계]",

	"SecurityLevel": "SecurityCon/SecurityLevel", "SecurityReason": "SecurityCon/SecurityReason", "SecurityMandate": "SecurityCon/SecurityMandate",
	"InternalAccessControl": "RightsCon/InternalAccessScope", "ExternalAccessControl": "ExternalAccessCon/ExternalAccessControl",
	"ExternalAccessAuthority": "ExternalAccessCon/ExternalAccessAuthority", "LimitedContents": "ExternalAccessCon/LimitedContents",
	"ExternalAccessDue": "ExternalAccessCon/ExternalAccessDue", "ExternalAccessMandate": "ExternalAccessCon/ExternalAccessMandate",

	"EventType": "ManagementHistoryCon/EventType", "EventDescription": "ManagementHistoryCon/EventDescription",
	"EventDateTime": "ManagementHistoryCon/EventDateTime", "EventAgent": "ManagementHistoryCon/EventAgentIDRef->",
	"UseType": "UseHistoryCon/UseType", "UseDescription": "UseHistoryCon/UseDescription",
	"UseDateTime": "UseHistoryCon/UseDateTime", "UseAgent": "UseHistoryCon/UseAgentIDRef->",
	"RelationType": "RelationCon/RelationType", "RelationItemID": "RelationCon/RelationTargetRecordID", "RelationDescription": "RelationCon/RelationDescription",

	"DocumentID": "Component/@ComponentID", "DocumentTitle": "Component/ComponentTitle", "DocumentType": "Component/ComponentType",
	"DocumentSize": "Component/ComponentSize", "SourceFileIdentifier": "ContentItem/ContentTitle",
}

// withoutCounterpart has the elements that a conversion keeps only in ExtraMetadata and in the NEO2 itself.
var withoutCounterpart = strings.Split("ObjectTypeDescription,ObjectCreationDate,"+
	"MandateType,RefersTo,MandateName,MandateReference,Requirement,EventMandate,IndexLevel,KeywordLevel,"+
	"file RecordID,file ClassificationType,file ClassificationLevelID,file ClassificationLevelName,file ClassificationLevel,"+
	"StockingFileDate,StockingFileReason,EnforceDate,Recipient,Sender,PreviousVersion,CurrentVersion,RegistrationType,SpecialRecordType,"+
	"IsCopied,SourceType,SourceTitle,CorporateNameBefore2004,PreservationPeriodBefore2004,PreservationType,NextAction,NextActionDue,"+
	"SubFileMetadata/FileID,SubFileType,SubFileMetadata/DateTimeOpened,SubFileMetadata/DateTimeClosed,"+
	"DocumentAgent,DocumentDate,DocumentLanguage,DocumentSource,DocumentSubject,DocumentDescription,DocumentPages,DocumentFormat,"+
	"FileEncoding,RenderingText,RenderingKeywords", ",")

// leaf is an element of the NEO2 table that holds a value, with its path from the SignedObject.
type leaf struct {
	*schema.Element
	path string
}

func (l leaf) keys(level record.Level) []string {
	return []string{l.Name, string(level) + " " + l.Name, path.Base(path.Dir(l.path)) + "/" + l.Name}
}

// leavesOf lists the values of a signed object at a level. A document's data is compared by other tests.
func leavesOf(row *schema.Element, above string, level record.Level) []leaf {
	other := "File"
	if level == record.LevelFile {
		other = "Record"
	}
	var found []leaf
	for _, particle := range neo.Table.Model(row) {
		for _, child := range particle.Choices {
			switch {
			case child.Name == other || child.Name == "ModifiedNEO" || child.Name == "DocumentData":
			case child.Children == "":
				found = append(found, leaf{child, path.Join(above, child.Name)})
			default:
				found = append(found, leavesOf(child, path.Join(above, child.Name), level)...)
			}
		}
	}
	return found
}

// sampleValue returns a value for the nth leaf that, where its type allows, no other has. It is "" for what the writer derives.
func sampleValue(l leaf, n int) string {
	switch l.Name {
	case "ObjectType", "ObjectCreationDate", "DocumentSize", "SourceFileIdentifier", "FileEncoding", "RenderingKeywords":
		return ""
	case "PreservationPeriod":
		return "30년"
	case "IsDigitalRecord":
		return record.NotElectronic
	case "Extent":
		return "345KByte"
	case "EnforceDate", "ExternalAccessDue":
		return fmt.Sprintf("%d-01-02", 1800+n)
	}
	switch {
	case l.Codes != nil:
		return l.Codes[1]
	case l.Type == schema.DateTime:
		return fmt.Sprintf("%d-03-05T10:00:00+09:00", 1850+n)
	case l.Type == schema.Integer:
		return fmt.Sprint(7000 + n)
	}
	return fmt.Sprintf("값%03d", n)
}

// everyElement returns a request for a NEO2 that has each element of the table.
func (o *office) everyElement(level record.Level) (pack.Request, []leaf) {
	r := o.request()
	r.Level = level
	if level == record.LevelFile {
		r.Documents = nil
	}
	all := leavesOf(neo.Table.Element("SignedObject"), "", level)
	for n, l := range all {
		value := sampleValue(l, n)
		inDocument, isOfDocument := strings.CutPrefix(l.path, "ObjectContent/Record/Document/")
		switch {
		case value == "":
		case isOfDocument:
			r.Documents[0].Settings = append(r.Documents[0].Settings, schema.NewSetting(inDocument, value, l.path))
		default:
			r.Settings = append(r.Settings, schema.NewSetting(l.path, value, l.path))
		}
	}
	return r, all
}

// valuesAt returns what a Metadata.xml has at a place of counterparts, outside its ExtraMetadata.
func valuesAt(root *etree.Element, place string) []string {
	place, isReference := strings.CutSuffix(place, "->")
	place, sibling, _ := strings.Cut(strings.TrimSuffix(place, "]"), "[")
	place, attribute, _ := strings.Cut(place, "/@")
	var values []string
	for el := range xmlscan.Walk(root) {
		if !strings.HasSuffix(el.GetPath(), place) || strings.Contains(el.GetPath(), "ExtraMetadata") {
			continue
		}
		switch {
		case sibling != "" && xmlscan.Value(el.Parent(), "ExtentType|EventType") != sibling:
		case attribute != "":
			values = append(values, xmlscan.Attr(el, attribute))
		case isReference:
			values = append(values, xmlscan.Value(stakeholder(root, el.Text()), "PersonalInfo/PersonName|AgentName"))
		case el.Tag == "ComponentSize":
			values = append(values, el.Text()+"Byte")
		case sibling == "용량":
			values = append(values, el.Text()+xmlscan.Value(el.Parent(), "Unit"))
		case el.Tag == "EventDescription" && sibling != "":
			values = append(values, strings.Fields(el.Text())...)
		default:
			values = append(values, el.Text())
		}
	}
	return values
}

func TestEveryElementIsConvertedOrHasNoCounterpart(t *testing.T) {
	used := map[string]bool{}
	for _, level := range []record.Level{record.LevelRecord, record.LevelFile} {
		o := newOffice(t)
		r, all := o.everyElement(level)
		source := o.open(o.pack(record.NEO2, r))
		path := o.convert(source)
		converted := o.open(path)
		before := xmlscan.First(o.metadata(source), "SignedObject")
		after := o.metadata(converted)
		kept := xmlscan.First(after, "PreservationDescInfo/ObjectContent/Record|File/ExtraMetadata/NARSEncapsulatedObject/SignedObject")
		for _, l := range all {
			value := xmlscan.Value(before, l.path)
			if value == "" || xmlscan.Value(kept, l.path) != value {
				t.Errorf("%s: %s is %q, and %q in ExtraMetadata", level, l.path, value, xmlscan.Value(kept, l.path))
			}
			listed := 0
			for _, key := range l.keys(level) {
				place, mapped := counterparts[key]
				if mapped || slices.Contains(withoutCounterpart, key) {
					listed++
					used[key] = true
				}
				if mapped && !slices.Contains(valuesAt(after, place), value) {
					t.Errorf("%s: %s is %q, but %s has %q", level, l.path, value, place, valuesAt(after, place))
				}
			}
			if listed != 1 {
				t.Errorf("%s: %s is listed %d times", level, l.path, listed)
			}
		}
		// That keeps the elements outside the signed object too, such as the signatures.
		if !bytes.Equal(testenv.Run(t, "", "unzip", "-p", path, "Change History/1/Source.neo"), testenv.ReadFile(t, r.Out)) {
			t.Errorf("%s: the NEO2 is not enclosed as it was", level)
		}
		o.wantSameDescription(source, converted)
		o.wantValid(path)
	}
	if len(used) != len(counterparts)+len(withoutCounterpart) {
		t.Errorf("only %d of the %d listed elements are in the table", len(used), len(counterparts)+len(withoutCounterpart))
	}
}
