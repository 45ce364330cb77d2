package neo3

import (
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

const (
	// redactedFolder is ours: the standard has no folder for a copy that is not for preservation.
	redactedFolder = "Redacted Copy"
	// originalPrefix stands before the original's name, in the preservation history of a copy's component.
	originalPrefix = "원문: "
)

// isRedacted reports whether the metadata marks an item as a redacted copy. The standard's own folders outrank the mark.
func (r *reader) isRedacted(it *item) bool {
	if it.kind != record.RedactedMark || !it.isCopy {
		return false
	}
	if it.external != "" || !r.placeIsSigned(it) {
		return true
	}
	return !inFolder(it.member, OriginalFolder) && !inFolder(it.member, PreservationFolder)
}

// statedOriginal returns the name of the original that a component was made from, or "".
func statedOriginal(component *etree.Element) string {
	for _, description := range xmlscan.Values(component, "ComponentPreservationHistoryCon/ComponentPreservationDescription") {
		name, found := strings.CutPrefix(description, originalPrefix)
		if found {
			return name
		}
	}
	return ""
}

// linkCopiesByName gives a preservation copy that states no original the only one that has its name, but for the extension.
func linkCopiesByName(entries []record.Entry) {
	originals := map[string][]string{}
	for _, e := range entries {
		if e.Folder != record.Originals {
			continue
		}
		originals[e.Name] = append(originals[e.Name], e.Name)
		if stem(e.Name) != e.Name {
			originals[stem(e.Name)] = append(originals[stem(e.Name)], e.Name)
		}
	}
	for i, e := range entries {
		candidates := originals[stem(e.Name)]
		if e.Folder == record.Preservation && e.CopyOf == "" && len(candidates) == 1 {
			entries[i].CopyOf = candidates[0]
		}
	}
}

// noteCopying says in a copy's component of which original it was made, when, and by which stakeholder.
func noteCopying(component schema.Node, original, when, agentID string) {
	event := component.At("ComponentPreservationHistoryCon+")
	event.Set("ComponentPreservationDescription", originalPrefix+original)
	event.Set("ComponentPreservationDate", when)
	event.Set("ComponentPreserveAgentIDRef", agentID)
}

// describeCopy says in a component what kind of copy it is.
func describeCopy(component schema.Node, role record.Folder) {
	kind, action := "문서보존포맷", "포맷변환"
	if role == record.Access {
		kind, action = record.RedactedMark, "비공개 부분 가림"
	}
	component.Set("ComponentType", kind)
	component.Set("IsCopy", "true")
	if statedOriginal(component.Element) != "" {
		component.Set("ComponentPreservationType", action)
	}
}
