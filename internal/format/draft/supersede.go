package draft

import (
	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

// The names of settings that serve in both NEO2 and NEO3, and have no Field.
const (
	// GroundName sets why a record is not disclosed (AM127).
	GroundName = "ExternalAccessCon/ExternalAccessAuthority"
	// RestrictedPartName sets the part that is withheld (AM128).
	RestrictedPartName = "ExternalAccessCon/LimitedContents"
)

// Supersede removes the earlier rights that would contradict the settings. It goes before Apply, so that what the
// settings give is kept. description is the RecordMetadata or FileMetadata within the metadata.
func Supersede(settings []schema.Setting, metadata rights.Metadata, description *etree.Element) {
	var last record.Rights
	for _, s := range settings {
		if len(s.Items) == 0 {
			continue
		}
		field, _ := FieldOf(s)
		// The viewing scope has no container: Apply replaces all that is in its element.
		switch field {
		case Disclosure:
			rights.RemoveStray(description, rights.Disclosure)
			last.Disclosure = s.Items[0].Text
		case Security:
			rights.RemoveStray(description, rights.Security)
		}
	}
	// AM127 and AM128 apply only to what is not disclosed in full.
	if last.SaysDisclosed() {
		metadata.Remove(rights.Ground, rights.RestrictedPart)
	}
}
