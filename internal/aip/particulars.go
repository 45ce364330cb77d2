package aip

import (
	"cmp"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Particulars implements format.ParticularsReader. It reads the original document, and the fields that we keep in Extensions.
func (Format) Particulars(metadata *etree.Element) record.Particulars {
	original := xmlscan.First(metadata, "ElectronicDocument")
	meta := xmlscan.First(original, "DocumentMetadata")
	extensions := xmlscan.First(metadata, "PackageMetaData/Extensions")
	p := record.Particulars{
		Subtitle:       stated(meta, "DetailInfo/Title/SubTitle"),
		SectionCode:    stated(extensions, "DepartmentCode"),
		FunctionCode:   cmp.Or(stated(extensions, "ClassificationID"), stated(meta, "ClassificationInfo/ClassificationCode")),
		Electronic:     record.Electronic,
		SecurityReason: stated(meta, "RightsInfo/Security/SecurityDescription"),
	}
	for _, number := range []record.Number{
		{Kind: record.RegistrationNumber, Value: stated(extensions, "RegistrationNumber")},
		{Kind: record.DocumentNumber, Value: stated(extensions, "DocumentNumber")},
	} {
		if number.Value != "" {
			p.Numbers = append(p.Numbers, number)
		}
	}
	party := xmlscan.First(meta, "RegisterInfo/ProductParty")
	producer := record.Agent{
		Role: "생산기관", Name: cmp.Or(stated(party, "Person/PersonName"), stated(party, "Organization/OrganizationName")),
		Section: stated(party, "DepartmentName"), SectionCode: p.SectionCode, Position: stated(party, "PositionName"),
	}
	if producer.Name != "" {
		p.Agents = []record.Agent{producer}
	}
	for _, info := range xmlscan.All(original, "AttachFileInfo") {
		name := stated(info, "FileName")
		p.Documents = append(p.Documents, record.DocumentParticulars{Title: name, Format: strings.ToLower(strings.TrimPrefix(extensionOf(name), "."))})
	}
	return p
}

// stated returns the value at a path, unless it says that it is not known.
func stated(el *etree.Element, path string) string {
	value := xmlscan.Value(el, path)
	if value == schema.Unknown {
		return ""
	}
	return value
}
