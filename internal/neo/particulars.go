package neo

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Particulars implements format.ParticularsReader.
func (Format) Particulars(metadata *etree.Element) record.Particulars {
	meta := Description(metadata)
	const agents = "AgentCon|CreatorCon|Agent"
	const storage, kept, made = "StorageCon/", "PreservationHistoryCon/", "CreationCon/"
	p := record.Particulars{
		Subtitle:         OtherTitle(meta, "부제목", "회의명"),
		CorrectedTitle:   OtherTitle(meta, "정정제목"),
		SectionCode:      known(ofProducer(xmlscan.All(meta, agents), "PersonCon/SectionID")),
		FunctionCode:     functionCode(meta),
		Condition:        Condition(meta),
		Relations:        Relations(meta),
		Electronic:       Electronic(stated(meta, storage+"IsDigitalRecord", "IsDigitalRecord")),
		OtherKind:        stated(meta, storage+"RecordTypeCon/AlternativeRecordType"),
		MediaFormat:      stated(meta, storage+"FormatCon/MediaFormat"),
		Medium:           stated(meta, storage+"MediumCon/Medium", storage+"Medium"),
		Pages:            count(meta, storage+"RecordScaleCon/PageCount"),
		Location:         stated(meta, kept+"PreservationLocation"),
		Place:            stated(meta, kept+"PreservationPlace"),
		Method:           stated(meta, kept+"PreservationType"),
		RetentionReason:  stated(meta, kept+"PreservationPeriodTableCon/PreservationReason", "RetentionPeriodCon/ReasionOfRetentionPeriod"),
		SecurityReason:   stated(meta, "RightsManagementCon/SecurityCon/SecurityReason"),
		Opens:            record.ParseDate(stated(meta, "RightsManagementCon/ExternalAccessCon/ExternalAccessDue")),
		Enforced:         record.ParseDate(stated(meta, made+"RecipientSendCon/EnforceDate")),
		Correspondents:   statedValues(meta, made+"RecipientSendCon/Recipient|Sender"),
		RegistrationType: stated(meta, made+"RegistrationTypeCon/RegistrationType"),
		SpecialTypes:     strings.Join(statedValues(meta, made+"RegistrationTypeCon/SpecialRecordType"), ","),
		Former:           formerOf(xmlscan.First(meta, made+"RecordBefore2004Con")),
	}
	for _, el := range xmlscan.All(meta, made+"AdditionNumberCon") {
		number := record.Number{Kind: stated(el, "AdditionNumberType"), Value: stated(el, "AdditionNumber")}
		if number.Value != "" {
			p.Numbers = append(p.Numbers, number)
		}
	}
	for _, el := range xmlscan.All(meta, agents) {
		p.Agents = append(p.Agents, agentOf(el))
	}
	for _, el := range xmlscan.All(meta, "TransitionCon") {
		date := record.ParseDate(stated(el, "TransitionDateTime"))
		handover := record.Handover{Date: date, From: stated(el, "TakingOverAgent"), To: stated(el, "UnderTakingAgent")}
		if handover != (record.Handover{}) {
			p.Handovers = append(p.Handovers, handover)
		}
	}
	for _, original := range Originals(metadata) {
		p.Documents = append(p.Documents, original.Particulars())
	}
	return p
}

// Description returns the RecordMetadata or FileMetadata of a metadata.xml, or nil.
func Description(metadata *etree.Element) *etree.Element {
	return xmlscan.First(layerIn(metadata).content, "RecordMetadata|FileMetadata")
}

// Summarise describes a metadata.xml, which may be nil.
func Summarise(metadata *etree.Element) record.Summary {
	l := layerIn(metadata)
	if l.content == nil {
		return record.Summary{}
	}
	return summarise(l)
}

// Original is an original, named as Read names it, with the Document that describes it.
type Original struct {
	Name     string
	Document *etree.Element
}

// Originals returns those of a metadata.xml, in order. A Document may have none, or several.
func Originals(metadata *etree.Element) []Original {
	var originals []Original
	var names record.Layout
	for n, document := range xmlscan.All(layerIn(metadata).content, "Document|Component", "Components/Component") {
		for position, encoding := range xmlscan.All(document, "Encoding") {
			if role(encoding, position) == record.Originals {
				names.Add(record.Originals, fileName(document, encoding, n+1), record.Content{})
				originals = append(originals, Original{names.Last().Name, document})
			}
		}
	}
	return originals
}

// Particulars reads the original's DocumentMetadata, or the 2022 form's ComponentMetadata.
func (o Original) Particulars() record.DocumentParticulars {
	el := xmlscan.First(o.Document, "DocumentMetadata|ComponentMetadata")
	return record.DocumentParticulars{
		Title: stated(el, "DocumentTitle|ComponentTitle"), Kind: stated(el, "DocumentType|ComponentType"),
		Agent: stated(el, "DocumentAgent"), Pages: count(el, "DocumentPages"),
		Format: stated(o.Document, "DocumentMetadata/DocumentFormat", "Encoding/EncodingMetadata/SouceFileFormatName|SourceFileFormatName"),
	}
}

// functionCode returns the last level of the first classification. The levels run from the broadest.
func functionCode(meta *etree.Element) string {
	code := ""
	first := xmlscan.Value(meta, "ClassificationCon/ClassificationType")
	for _, level := range xmlscan.All(meta, "ClassificationCon/ClassificationDetailCon") {
		if xmlscan.Value(level.Parent(), "ClassificationType") == first {
			code = cmp.Or(stated(level, "ClassificationLevelID"), code)
		}
	}
	return code
}

// Condition returns what the management history of a NEO2's or a NEO3's description last says of damage.
func Condition(description *etree.Element) string {
	condition := ""
	for _, el := range xmlscan.All(description, "ManagementHistoryCon") {
		if stated(el, "EventType") == "훼손기록정리" {
			condition = stated(el, "EventDescription")
		}
	}
	return condition
}

// Relations returns those of a NEO2's or a NEO3's description.
func Relations(description *etree.Element) []record.Relation {
	var relations []record.Relation
	for _, el := range xmlscan.All(description, "RelationCon") {
		relation := record.Relation{
			Kind: stated(el, "RelationType"), ID: stated(el, "RelationItemID|RelationTargetRecordID"), Description: stated(el, "RelationDescription"),
		}
		if relation != (record.Relation{}) {
			relations = append(relations, relation)
		}
	}
	return relations
}

func known(value string) string {
	if value == schema.Unknown {
		return ""
	}
	return value
}

func stated(el *etree.Element, paths ...string) string { return known(xmlscan.Value(el, paths...)) }

func statedValues(el *etree.Element, path string) []string {
	var values []string
	for _, value := range xmlscan.Values(el, path) {
		if value != schema.Unknown {
			values = append(values, value)
		}
	}
	return values
}

func count(el *etree.Element, path string) int {
	n, _ := strconv.Atoi(xmlscan.Value(el, path)) // what is no number counts nothing
	return max(0, n)
}

// Electronic returns the word that a value of AM63 means, or "". The annex gives no code list.
func Electronic(word string) string {
	switch {
	case record.IsOneOf(word, record.Electronic, "전자", "1", "Y", "true"):
		return record.Electronic
	case record.IsOneOf(word, record.NotElectronic, "비전자", "2", "N", "false"):
		return record.NotElectronic
	}
	return ""
}

// OtherTitle returns the first alternative title of one of the kinds in a NEO2's or a NEO3's description.
func OtherTitle(meta *etree.Element, kinds ...string) string {
	for _, other := range xmlscan.All(meta, "TitleCon/AlternativeTitleCon") {
		if record.IsOneOf(xmlscan.Value(other, "AlternativeTitleType"), kinds...) {
			return stated(other, "AlternativeTitleWords")
		}
	}
	return ""
}

func formerOf(el *etree.Element) record.Former {
	return record.Former{
		Agency: stated(el, "CorporateNameBefore2004"), FileID: stated(el, "FileIDBefore2004"),
		RecordID: stated(el, "RecordIDBefore2004"), Retention: stated(el, "PreservationPeriodBefore2004"),
	}
}

func agentOf(el *etree.Element) record.Agent {
	return record.Agent{
		Role:        stated(el, "AgentType|CreatorType"),
		Name:        cmp.Or(stated(el, "PersonCon/PersonName|PersonalName", "PersonName|PersonalName"), stated(el, "CorporateCon/CorporateName", "CorporateName")),
		Section:     stated(el, "PersonCon/SectionName", "SectionName"),
		SectionCode: stated(el, "PersonCon/SectionID"),
		Position:    stated(el, "PersonCon/PositionName"),
	}
}
