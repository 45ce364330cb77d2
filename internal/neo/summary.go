package neo

import (
	"cmp"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// summarise describes a layer. Each field lists its paths in the 2008 form, Annex C, the 2022 form and VERS.
func summarise(l *layer) record.Summary {
	meta := xmlscan.First(l.content, "RecordMetadata|FileMetadata")
	ids := xmlscan.First(meta, "IdentifierCon|IdentificationCon|RecordIdentifierCon|VEOIdentifier")
	agents := xmlscan.All(meta, "AgentCon|CreatorCon|Agent")
	created := xmlscan.Value(meta, "CreationCon/DateTimeDurationCon/DateTimeOpened",
		"CreationCon/TransactionDateTime", "CreationHistoryCon/DateTimeCon/DateTimeCreated", "Date/DateTimeCreated")
	ended := xmlscan.Value(meta, "CreationCon/DateTimeDurationCon/DateTimeClosed", "CreationHistoryCon/DateTimeCon/DateTimeClosed")
	s := record.Summary{
		Level:       record.LevelRecord,
		Title:       xmlscan.Value(meta, "TitleCon|Title/TitleWords|MainTitle"),
		Description: strings.Join(xmlscan.Values(meta, "DescriptionCon/Description", "Description"), "\n"),
		Agency:      ofProducer(agents, "CorporateCon/CorporateName", "CorporateName"),
		AgencyCode: cmp.Or(xmlscan.Value(ids, "CorporateID|AgencyIdentifier"),
			ofProducer(agents, "CorporateCon/CorporateCode|CorporateID", "CorporateCode|CorporateId")),
		SeriesID: xmlscan.Value(ids, "SeriesID|RecordSeriesID|SeriesIdentifier"),
		FileID:   xmlscan.Value(ids, "FileID|FileIdentifier"),
		RecordID: xmlscan.Value(ids, "RecordID|VERSRecordIdentifier"),
		Created:  l.made,
		Retention: xmlscan.Value(meta, "PreservationHistoryCon/PreservationPeriodTableCon/PreservationPeriod",
			"RetentionPeriodCon/RetentionPeriod", "Disposal/Sentence"),
		Rights:    rightsOf(l),
		Section:   ofProducer(agents, "PersonCon/SectionName", "SectionName"),
		Kind:      xmlscan.Value(meta, "StorageCon/RecordTypeCon|TypeCon/RecordType|ReocrdType"),
		Language:  xmlscan.Value(l.content, "Document/DocumentMetadata/DocumentLanguage", "RecordMetadata/Language"),
		Functions: xmlscan.Values(meta, "ClassificationCon/ClassificationDetailCon/ClassificationLevelName"),
		Keywords:  xmlscan.Values(meta, "IndexCon/KeywordCon/Keyword", "SubjectCon/SubjectWords", "Subject/Keyword"),
		People:    xmlscan.Values(meta, "AgentCon/PersonCon/PersonName|PersonalName", "CreatorCon/PersonName", "Agent/PersonalName"),
	}
	if created == record.NoDate {
		s.Created = time.Time{}
	}
	s.TakeDates(record.ParseDates(created, ended).AsNoted(s.Description))
	for _, other := range xmlscan.All(meta, "TitleCon/AlternativeTitleCon") {
		if xmlscan.Value(other, "AlternativeTitleType") == "철제목" {
			s.FileTitle = xmlscan.Value(other, "AlternativeTitleWords")
		}
	}
	if l.content.Tag == "File" {
		s.Level, s.FileTitle = record.LevelFile, s.Title
	}
	for _, sub := range xmlscan.All(l.content, "SubFileCon/SubFileMetadata") {
		s.SubFiles = append(s.SubFiles, record.SubFile{ID: xmlscan.Value(sub, "SubFileID"), Title: xmlscan.Value(sub, "SubFileTitle")})
	}
	return s
}

// Dates implements format.DateReader.
func (Format) Dates(metadata *etree.Element) record.Dates {
	s := summarise(layerIn(metadata))
	return s.Dates()
}

// rightsOf returns every restriction that a layer states.
func rightsOf(l *layer) record.Rights {
	const top = "RightsManagementCon|RightsCon|RightsManagement/"
	meta := xmlscan.First(l.content, "RecordMetadata|FileMetadata")
	expected := record.Rights{
		Disclosure:   xmlscan.Joined(meta, top+"ExternalAccessCon/ExternalAccessControl", top+"AccessCon/AccessStatus", top+"AccessStatus"),
		Security:     xmlscan.Joined(meta, top+"SecurityCon/SecurityLevel|SecurityClassification", top+"SecurityClassification"),
		ViewingScope: xmlscan.Joined(meta, top+"InternalAccessControl|AccessIndicator|InternalAccessScope|DesignationAccessCon"),
	}
	return rights.Metadata{Root: l.object, Omit: l.originals}.Tighten(expected)
}

// layerIn returns the layer that a metadata.xml presents. That file leaves the earlier layers out.
func layerIn(metadata *etree.Element) *layer {
	l := &layer{object: xmlscan.First(metadata, "SignedObject")}
	for object := l.object; object != nil && l.content == nil; {
		l.content = xmlscan.First(object, "ObjectContent/Record|File")
		object = xmlscan.First(object, "ObjectContent/ModifiedNEO|ModifiedVEO/RevisedNEO|RevisedVEO/SignedObject")
	}
	return l
}

// ofProducer returns a value of the producing agency (AM13), or else of the first agent that has one.
func ofProducer(agents []*etree.Element, paths ...string) string {
	first := ""
	for _, agent := range agents {
		value := xmlscan.Value(agent, paths...)
		if value != "" && xmlscan.Value(agent, "AgentType|CreatorType") == "생산기관" {
			return value
		}
		first = cmp.Or(first, value)
	}
	return first
}
