package neo

import (
	"cmp"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Particulars implements format.ParticularsReader.
func (Format) Particulars(metadata *etree.Element) record.Particulars {
	content := layerIn(metadata).content
	meta := xmlscan.First(content, "RecordMetadata|FileMetadata")
	const storage, kept, made = "StorageCon/", "PreservationHistoryCon/", "CreationCon/"
	p := record.Particulars{
		Subtitle:         otherTitle(meta, "부제목", "회의명"),
		CorrectedTitle:   otherTitle(meta, "정정제목"),
		SectionCode:      known(ofProducer(xmlscan.All(meta, "AgentCon"), "PersonCon/SectionID")),
		Electronic:       electronic(stated(meta, storage+"IsDigitalRecord")),
		OtherKind:        stated(meta, storage+"RecordTypeCon/AlternativeRecordType"),
		MediaFormat:      stated(meta, storage+"FormatCon/MediaFormat"),
		Medium:           stated(meta, storage+"MediumCon/Medium"),
		Pages:            count(meta, storage+"RecordScaleCon/PageCount"),
		Location:         stated(meta, kept+"PreservationLocation"),
		Place:            stated(meta, kept+"PreservationPlace"),
		Method:           stated(meta, kept+"PreservationType"),
		RetentionReason:  stated(meta, kept+"PreservationPeriodTableCon/PreservationReason"),
		SecurityReason:   stated(meta, "RightsManagementCon/SecurityCon/SecurityReason"),
		Opens:            record.ParseDate(stated(meta, "RightsManagementCon/ExternalAccessCon/ExternalAccessDue")),
		Enforced:         record.ParseDate(stated(meta, made+"RecipientSendCon/EnforceDate")),
		Correspondents:   xmlscan.Values(meta, made+"RecipientSendCon/Recipient|Sender"),
		RegistrationType: stated(meta, made+"RegistrationTypeCon/RegistrationType"),
		SpecialTypes:     xmlscan.Joined(meta, made+"RegistrationTypeCon/SpecialRecordType"),
		Former:           formerOf(xmlscan.First(meta, made+"RecordBefore2004Con")),
	}
	// The levels run from the broadest, and a record belongs to the last.
	for _, level := range xmlscan.All(xmlscan.First(meta, "ClassificationCon"), "ClassificationDetailCon") {
		p.FunctionCode = cmp.Or(stated(level, "ClassificationLevelID"), p.FunctionCode)
	}
	for _, el := range xmlscan.All(meta, made+"AdditionNumberCon") {
		p.Numbers = append(p.Numbers, record.Number{Kind: stated(el, "AdditionNumberType"), Value: stated(el, "AdditionNumber")})
	}
	for _, el := range xmlscan.All(meta, "AgentCon") {
		p.Agents = append(p.Agents, agentOf(el))
	}
	for _, el := range xmlscan.All(meta, "TransitionCon") {
		date := record.ParseDate(stated(el, "TransitionDateTime"))
		p.Handovers = append(p.Handovers, record.Handover{Date: date, From: stated(el, "TakingOverAgent"), To: stated(el, "UnderTakingAgent")})
	}
	for _, el := range xmlscan.All(meta, "ManagementHistoryCon") {
		if stated(el, "EventType") == "훼손기록정리" {
			p.Condition = stated(el, "EventDescription")
		}
	}
	for _, el := range xmlscan.All(meta, "RelationCon") {
		p.Relations = append(p.Relations, record.Relation{Kind: stated(el, "RelationType"), ID: stated(el, "RelationItemID"), Description: stated(el, "RelationDescription")})
	}
	for _, el := range xmlscan.All(content, "Document/DocumentMetadata") {
		p.Documents = append(p.Documents, record.DocumentParticulars{
			Title: stated(el, "DocumentTitle"), Kind: stated(el, "DocumentType"), Agent: stated(el, "DocumentAgent"),
			Format: stated(el, "DocumentFormat"), Pages: count(el, "DocumentPages"),
		})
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

func count(el *etree.Element, path string) int {
	n, _ := strconv.Atoi(xmlscan.Value(el, path)) // what is no number counts nothing
	return max(0, n)
}

// electronic reads AM63, for which the annex gives no code list.
func electronic(word string) string {
	switch {
	case record.IsOneOf(word, record.Electronic, "전자", "1", "Y", "true"):
		return record.Electronic
	case record.IsOneOf(word, record.NotElectronic, "비전자", "2", "N", "false"):
		return record.NotElectronic
	}
	return ""
}

func otherTitle(meta *etree.Element, kinds ...string) string {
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
		Role: stated(el, "AgentType"), Name: cmp.Or(stated(el, "PersonCon/PersonName"), stated(el, "CorporateCon/CorporateName")),
		Section: stated(el, "PersonCon/SectionName"), SectionCode: stated(el, "PersonCon/SectionID"), Position: stated(el, "PersonCon/PositionName"),
	}
}
