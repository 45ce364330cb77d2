package neo3

import (
	"io"
	"path"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// sourceName is that of the NEO2 in a converted package's change history.
const sourceName = "Source.neo"

// group maps each NEO2 element at from to a new NEO3 element at to. Its fields are paths below each, in pairs.
type group struct {
	from, to string
	fields   [][2]string
}

// groups is the field map, besides the common fields. docs/making.md prints it.
var groups = []group{
	{"AgentCon", "StakeHolder+", [][2]string{
		{"AgentType", "StakeHolderType"}, {"CorporateCon/CorporateName", "OrganizationInfo/OrganizationName"}, {"CorporateCon/CorporateCode", "OrganizationInfo/OrganizationCode"},
		{"PersonCon/SectionName", "DepartmentInfo/DepartmentName"}, {"PersonCon/SectionID", "DepartmentInfo/DepartmentCode"},
		{"PersonCon/PersonName", "PersonalInfo/PersonName"}, {"PersonCon/PersonID", "PersonalInfo/PersonID"}, {"PersonCon/PositionName", "PersonalInfo/PositionName"},
	}},
	{"IdentifierCon", "RecordIdentifierCon", [][2]string{{"GroupID", "GroudID"}}},
	{"DescriptionCon", "DescriptionCon+", [][2]string{{"DescriptionType", "DescriptionType"}, {"Description", "Description"}}},
	{"StorageCon", "StorageCon", [][2]string{{"RecordTypeCon/RecordType", "ReocrdType"}, {"MediumCon/Medium", "Medium"}}},
	{"CreationCon", "CreationHistoryCon", [][2]string{{"SourceCon/RecordCreationSystem", "RecordCreationSystem"}, {"DateTimeDurationCon/DateTimeClosed", "DateTimeClosed"}}},
	{"PreservationHistoryCon/PreservationPeriodTableCon", "RetentionPeriodCon", [][2]string{{"PreservationReason", "ReasionOfRetentionPeriod"}}},
	{"PreservationHistoryCon/ActionCon", "PreservationHistoryCon+", [][2]string{
		{"ActionType", "PreservationActionType"}, {"ActionDescription", "PreservationActionDescription"},
		{"ActionDateTime", "PreservationActionDate"}, {"ActionAgent", "PreservationActionAgentIDRef"},
	}},
	{"ManagementHistoryCon", "ManagementHistoryCon+", [][2]string{
		{"EventType", "EventType"}, {"EventDescription", "EventDescription"}, {"EventDateTime", "EventDateTime"}, {"EventAgent", "EventAgentIDRef"},
	}},
	{"RelationCon", "RelationCon+", [][2]string{{"RelationType", "RelationType"}, {"RelationItemID", "RelationTargetRecordID"}, {"RelationDescription", "RelationDescription"}}},
}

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
	d.Level = latest.Summary.Level
	w := newWriter(sink, d)
	for el := range xmlscan.Walk(doc.Root()) {
		if el.Tag == "RecordMetadata" || el.Tag == "FileMetadata" {
			w.mapGroups(el)
			break
		}
	}
	if w.metadata.Get("DescriptionCon") == "" && latest.Summary.Description != "" {
		w.metadata.Set(places[draft.Description][0], latest.Summary.Description)
	}
	if err := draft.Apply(draft.Describe(&latest.Summary), places.For(d.Level), w.metadata, w.packaging); err != nil {
		return err
	}
	if err := w.applyChanges(); err != nil {
		return err
	}
	if doc.Root().SelectAttr("xmlns") == nil {
		doc.Root().CreateAttr("xmlns", "") // its names must not fall into NEO3's namespace
	}
	w.metadata.At("ExtraMetadata").AddChild(doc.Root())
	var size int64
	for _, entry := range latest.Entries {
		if entry.Folder == record.Originals {
			size += entry.Size
		}
	}
	w.describe(size)
	w.noteEvent("포맷변환", "NEO2에서 NEO3로 변환"+d.WaiverNote(), "수정자", "")
	for _, entry := range latest.Entries {
		if entry.IsDocument() {
			if err := w.addDocument(&draft.Document{Name: entry.Name, Size: entry.Size, Data: open(entry.Content)}, entry.Folder, entry.CopyOf); err != nil {
				return err
			}
		}
	}
	name := path.Join(HistoryFolder, strconv.Itoa(len(pkg.Lineage)), sourceName)
	sum, err := w.add(name, &draft.Document{Name: source.Name, Size: source.Size, Data: source.Data})
	if err != nil {
		return err
	}
	w.list("Path", name, sum)
	return w.finish()
}

func (w *writer) mapGroups(description *etree.Element) {
	for _, g := range groups {
		for _, el := range xmlscan.All(description, g.from) {
			var target schema.Node
			for _, field := range g.fields {
				if value := xmlscan.Value(el, field[0]); value != "" {
					if target.Element == nil {
						target = w.metadata.At(g.to)
					}
					// What does not fit NEO3's type is still in ExtraMetadata.
					if schema.Apply(schema.NewSetting(field[1], value, ""), target) != nil {
						target.RemoveChild(target.At(field[1]).Element)
					}
				}
			}
		}
	}
}
