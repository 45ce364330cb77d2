package neo3

import (
	"io"
	"path"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// sourceName is that of the NEO2 in a converted package's change history.
const sourceName = "Source.neo"

// Convert writes a NEO2, which has been read as pkg, as the NEO3 that is its next revision. open gives an entry's
// bytes. All its metadata goes to ExtraMetadata too, and the NEO2 itself to the change history.
func Convert(sink format.Sink, source record.File, pkg *record.Package, open func(record.Content) io.ReaderAt, d *draft.Draft) error {
	latest := pkg.Latest()
	if len(latest.Entries) == 0 {
		return draft.Faultf("nothing can be read of the package")
	}
	metadata := latest.Entries[0].Content
	doc, err := xmlscan.Parse(open(metadata), metadata.Size, xmlscan.Options{})
	if err != nil {
		return err
	}
	root := doc.Root() // which leaves doc for ExtraMetadata
	d.Level = latest.Summary.Level
	m := newMapper(newWriter(sink, d))
	m.builder.Undated = true // a date that the NEO2 lacks is not today's
	if err := m.convertMetadata(root, latest); err != nil {
		return err
	}
	m.noteEvent("포맷변환", "NEO2에서 NEO3로 변환"+d.WaiverNote(), reviserRole, "")
	if err := m.convertDocuments(root, latest.Entries, open); err != nil {
		return err
	}
	name := path.Join(HistoryFolder, strconv.Itoa(len(pkg.Lineage)), sourceName)
	sum, err := m.add(name, &draft.Document{Name: source.Name, Size: source.Size, Data: source.Data})
	if err != nil {
		return err
	}
	m.list("Path", name, sum)
	return m.finish()
}

// convertMetadata maps the NEO2's metadata, makes the draft's changes, and keeps the NEO2's own in ExtraMetadata.
func (m *mapper) convertMetadata(source *etree.Element, latest *record.Revision) error {
	m.reserveIDs(source)
	description := neo.Description(source)
	size := totalOf(sizesOf(latest.Originals()))
	if xmlscan.Value(description, "StorageCon/MediumCon/Extent") == "" {
		m.stateSize(m.metadata.At("ExtentCon+"), size)
	}
	m.mapStakeholders(description)
	m.mapAgency(&latest.Summary)
	if err := m.mapSummary(latest.Summary); err != nil {
		return err
	}
	m.mapGroups(description)
	if m.metadata.Get("DescriptionCon") == "" && latest.Summary.Description != "" {
		m.metadata.Set(places[draft.Description][0], latest.Summary.Description)
	}
	if err := m.mapDates(description, &latest.Summary); err != nil {
		return err
	}
	if err := m.applyChanges(); err != nil {
		return err
	}
	if source.SelectAttr("xmlns") == nil {
		source.CreateAttr("xmlns", "") // its names must not fall into NEO3's namespace
	}
	m.metadata.At("ExtraMetadata").AddChild(source)
	m.metadata.Derive("IsDigitalRecord", schema.Unknown)
	m.metadata.Derive("DateTimeClosed", record.NoDate)
	m.keepExplanationsApart()
	m.describe(size)
	return nil
}

// mapAgency names the producer, and gives it the agency's name and code (AM33) as the NEO2's summary has them.
func (m *mapper) mapAgency(s *record.Summary) {
	el := producerAmong(xmlscan.All(descriptionIn(m.metadata.Element), "StakeHolder"))
	if el == nil {
		el = m.metadata.At("StakeHolder+").Element
	}
	stakeholder := m.builder.Wrap(el, "StakeHolder")
	m.metadata.Set("CreationSectionIDRef", m.agentID(el))
	if s.Agency != "" {
		stakeholder.Derive("OrganizationInfo/OrganizationName", s.Agency)
	}
	own := stakeholder.Get("OrganizationInfo/OrganizationCode")
	if s.AgencyCode == "" || s.AgencyCode == own {
		return
	}
	stakeholder.Set("OrganizationInfo/OrganizationCode", s.AgencyCode)
	if own != "" {
		stakeholder.Set("OrganizationInfo/OrganizationCode+", own)
	}
}

// producerAmong returns the producing agency (AM13), or else the first stakeholder with an organisation, or the first, or nil.
func producerAmong(stakeholders []*etree.Element) *etree.Element {
	if len(stakeholders) == 0 {
		return nil
	}
	i := slices.IndexFunc(stakeholders, func(el *etree.Element) bool { return xmlscan.Value(el, "StakeHolderType") == "생산기관" })
	if i < 0 {
		i = slices.IndexFunc(stakeholders, func(el *etree.Element) bool { return xmlscan.First(el, "OrganizationInfo") != nil })
	}
	return stakeholders[max(0, i)]
}

// mapSummary writes the fields that every format has. The summary has the strictest of the restrictions, wherever they stood.
func (m *mapper) mapSummary(s record.Summary) error {
	settings := slices.DeleteFunc(draft.Describe(&s), func(setting schema.Setting) bool {
		field, _ := draft.FieldOf(setting)
		return field == draft.Agency || field == draft.AgencyCode || field == draft.Date
	})
	return draft.Apply(settings, places.For(m.Level), m.metadata, m.packaging)
}

// mapDates does not go by the summary alone, where the date of the package stands in for one that the record lacks.
func (m *mapper) mapDates(description *etree.Element, s *record.Summary) error {
	closed := xmlscan.Value(description, closedPaths...)
	if s.EndedPrecision != "" {
		// The last day, so that no retention period ends sooner than it did.
		closed = record.FormatTime(s.Dates().Ended.Last())
	}
	if closed != "" {
		m.metadata.Set("DateTimeClosed", asDateTime(closed))
	}
	created := xmlscan.Value(description, createdPaths...)
	if s.CreatedPrecision == "" {
		m.metadata.Set("DateTimeCreated", asDateTime(created))
		return nil
	}
	partial := draft.Draft{Now: m.Now, Settings: []schema.Setting{schema.NewSetting(string(draft.Date), s.Date(), "the source's date")}}
	return partial.ApplyToNEO(places, m.metadata)
}

// keepExplanationsApart adds the element for a restriction beside a reason or a due date, which would otherwise be read as it.
func (m *mapper) keepExplanationsApart() {
	description := descriptionIn(m.metadata.Element)
	if xmlscan.First(description, "RightsCon/SecurityCon") != nil {
		m.metadata.Derive(places[draft.Security][0], "")
	}
	if xmlscan.Value(description, "RightsCon/ExternalAccessCon") != "" {
		m.metadata.Default(places[draft.Disclosure][0], schema.Unknown)
	}
}

// convertDocuments writes each original and copy, with what its Document says of it.
func (m *mapper) convertDocuments(source *etree.Element, entries []record.Entry, open func(record.Content) io.ReaderAt) error {
	documents := map[string]*etree.Element{}
	for _, original := range neo.Originals(source) {
		documents[original.Name] = original.Document
	}
	for _, entry := range entries {
		if !entry.IsDocument() {
			continue
		}
		component := m.metadata.At("Component+")
		if entry.Folder == record.Originals {
			m.mapOriginal(documents[entry.Name], component)
		} else {
			m.mapCopy(documents[entry.CopyOf], component, entry.CopyOf)
		}
		doc := &draft.Document{Name: entry.Name, Size: entry.Size, Data: open(entry.Content)}
		if err := m.addComponent(component, doc, entry.Folder); err != nil {
			return err
		}
	}
	return nil
}

// mapOriginal describes an original. document is nil for data that stands in no Document.
func (m *mapper) mapOriginal(document *etree.Element, component schema.Node) {
	m.mapFields(document, component, componentFields)
	component.Derive("ComponentType", schema.Unknown)
	// A ComponentID is an xs:ID, which not every DocumentID can be.
	id := xmlscan.Value(document, "DocumentMetadata/DocumentID")
	if xmlscan.IsNCName(id) && !m.ids[id] {
		m.ids[id] = true
		component.CreateAttr("ComponentID", id)
	}
}

// mapCopy describes a copy. The NEO2 does not say when it was made, or by whom.
func (m *mapper) mapCopy(document *etree.Element, component schema.Node, original string) {
	m.mapFields(document, component, componentFields)
	if original != "" {
		noteCopying(component, original, record.NoDate, m.stakeholderFor(nil, "보존행위자"))
	}
}
