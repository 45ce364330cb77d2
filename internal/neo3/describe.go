package neo3

import (
	"cmp"
	"fmt"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

const (
	namespace = "http://www.archives.go.kr/2020/RMS/3.0"
	producer  = "StakeHolder[StakeHolderType=생산기관]/"
	parent    = "StructureCon[StructureType=기록물철]/"
	function  = "ClassificationInfo[ClassificationType=기타]/"
)

// The types of the stakeholder who makes a revision.
const (
	reviserRole  = "수정자"
	receiverRole = "인수자"
)

// places names what Annex A does not print, inside the open containers, as NEO2 does.
var places = draft.Places{
	draft.Title: {"MainTitle"}, draft.ID: {"RecordID"}, draft.Series: {"SeriesID"},
	draft.FileID: {"FileID", parent + "TargetObjectID"}, draft.FileTitle: {parent + "TargetObjectInfo"},
	draft.Agency: {producer + "OrganizationInfo/OrganizationName"}, draft.AgencyCode: {producer + "OrganizationInfo/OrganizationCode"},
	draft.Author: {producer + "PersonalInfo/PersonName"}, draft.Date: {"DateTimeCreated"},
	draft.Description: {"DescriptionCon[DescriptionType=내용]/Description"}, draft.Keyword: {"SubjectWords"},
	draft.Retention: {"RetentionPeriod"}, draft.Disclosure: {"ExternalAccessCon/ExternalAccessControl"},
	draft.Security: {"SecurityCon/SecurityLevel"}, draft.ViewingScope: {"InternalAccessScope"}, draft.Ground: {draft.GroundName},
	draft.Section: {producer + "DepartmentInfo/DepartmentName"}, draft.SectionCode: {producer + "DepartmentInfo/DepartmentCode"},
	draft.Function: {function + "ClassificationName"}, draft.FunctionCode: {function + "ClassificationID"},
	draft.RegistrationNumber: {"SecondaryID[AdditionNumberType=등록번호]/AdditionNumber"},
	draft.DocumentNumber:     {"SecondaryID[AdditionNumberType=문서번호]/AdditionNumber"},
}

// placesAt returns the places at a level. A file's (철) metadata has no classification.
func placesAt(level record.Level) draft.Places {
	at := places.For(level)
	if level == record.LevelFile {
		at[draft.Function] = []string{"ExtraMetadata/ClassificationName"}
		at[draft.FunctionCode] = []string{"ExtraMetadata/ClassificationID"}
	}
	return at
}

func builder(level record.Level) *schema.Builder {
	return &schema.Builder{Table: Table, Absent: []string{draft.OtherLevel(level)}, Derived: []string{
		"PackagingInformation@metadata", "ObjectType", "ObjectCreationDate", "Components", "ContentInformation", "Version", "PackageManifest",
		"ComponentPath", "ComponentSize", "ComponentHashValue", "ContentTitle", "ManifestIDRef", "ContentSize", "ContentHashValue",
	}}
}

// MetadataXSD returns the schema of Metadata.xml.
func MetadataXSD() *etree.Element { return Table.XSD("NEO3", namespace) }

// PackagingXSD returns the schema of PackagingInformation.xml.
func PackagingXSD() *etree.Element { return Table.XSD("PackagingInformation", namespace) }

// describeProducer takes from the signer's certificate what the settings have left out.
func (w *writer) describeProducer() {
	root, who := w.metadata, w.Producer()
	if xmlscan.First(root.At("TitleCon").Parent(), "StakeHolder/OrganizationInfo") == nil || root.Get(producer+"StakeHolderType") != "" {
		root.Default(places[draft.Agency][0], who.Agency)
		root.Default(places[draft.AgencyCode][0], who.AgencyCode)
	}
}

// describe gives a new package what its settings have left out.
func (w *writer) describe(size int64) {
	root := w.metadata
	root.Default(places.For(w.Level)[draft.ID][0], draft.NewID())
	root.Default("FileID", "unknown")
	if root.Get("StructureCon") == "" || root.Get(parent+"StructureType") != "" {
		root.Derive(parent+"TargetObjectID", root.Get("FileID"))
		if w.Level == record.LevelFile {
			root.Derive(parent+"TargetObjectInfo", root.Get("MainTitle"))
		}
		root.Default(parent+"TargetObjectInfo", "")
	}
	first := root.At("StakeHolder")
	section := w.agentID(first.Element)
	for _, el := range xmlscan.All(first.Parent(), "StakeHolder") {
		if id := w.agentID(el); xmlscan.Value(el, "StakeHolderType") == "생산기관" {
			section = id
		}
	}
	root.Derive("CreationSectionIDRef", section)
	w.agent = section
	if root.Get("ExtentCon") == "" {
		w.stateSize(root.At("ExtentCon"), size)
	}
	root.Derive("IsDigitalRecord", "전자기록물")
	root.Default("DateTimeCreated", Table.Element("DateTimeCreated").FormatTime(w.builder.DefaultTime()))
	root.Derive("DateTimeClosed", root.Get("DateTimeCreated"))
	root.Set("ObjectType", w.Typed())
	root.Derive("ObjectTypeDescription", w.Typed()+" 장기보존패키지")
	root.Set("PackagingInformationPath", PackagingName)
	// With no word for disclosure beside it, a ground or a restricted part would be read as that word.
	access := root.Get("ExternalAccessCon")
	ground, part := root.Get(draft.GroundName), root.Get(draft.RestrictedPartName)
	if access == ground+part || access == part+ground {
		root.Default(places[draft.Disclosure][0], schema.Unknown)
	}
}

// agentID returns a stakeholder's id, which is made if it has none.
func (w *writer) agentID(el *etree.Element) string {
	if xmlscan.Attr(el, "AgentID") == "" {
		el.CreateAttr("AgentID", w.newID("A"))
	}
	return xmlscan.Attr(el, "AgentID")
}

// reserveIDs keeps newID from the values of the attributes in and below an element.
func (w *writer) reserveIDs(root *etree.Element) {
	for el := range xmlscan.Walk(root) {
		for _, a := range el.Attr {
			w.ids[a.Value] = true
		}
	}
}

// newID returns an id that has not been reserved or given out.
func (w *writer) newID(prefix string) string {
	for {
		w.counts[prefix]++
		id := fmt.Sprint(prefix, w.counts[prefix])
		if !w.ids[id] {
			w.ids[id] = true
			return id
		}
	}
}

// noteEvent adds to the management history, with the agent as a stakeholder of the given type.
func (w *writer) noteEvent(kind, description, agentType, organisation string) {
	agent := w.metadata.At("StakeHolder+")
	agent.Set("StakeHolderType", agentType)
	// Not in OrganizationInfo, which a reader would take for the producer's if there is none.
	agent.Set("DepartmentInfo/DepartmentName", cmp.Or(organisation, w.Producer().Agency))
	event := w.metadata.At("ManagementHistoryCon+")
	event.Set("EventType", kind)
	event.Set("EventDescription", description)
	event.Set("EventDateTime", record.FormatTime(w.Now))
	w.agent = w.agentID(agent.Element)
	event.Set("EventAgentIDRef", w.agent)
}
