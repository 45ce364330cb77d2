package rights

import (
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/stream/xmlscan"
)

// Remove deletes whatever is read as one of the fields, wherever it stands.
func (m Metadata) Remove(fields ...Field) {
	for _, s := range statements(m.Root, m.Omit) {
		if slices.Contains(fields, s.field) {
			s.remove()
		}
	}
}

// RemoveStray deletes the bare text and the unknown children in a field's container.
// description is a RecordMetadata or a FileMetadata, and only its own rights are changed.
func RemoveStray(description *etree.Element, field Field) {
	for _, container := range xmlscan.All(description, "RightsManagementCon|RightsCon") {
		for _, s := range statements(container, nil) {
			if s.stray && s.field == field {
				s.remove()
			}
		}
	}
}

// remove deletes the statement's text, and its element too if that is neither a container nor a parent.
func (s statement) remove() {
	el := s.element
	for i := len(el.Child) - 1; i >= 0; i-- {
		_, isText := el.Child[i].(*etree.CharData)
		if isText {
			el.RemoveChildAt(i)
		}
	}
	isContainer := roleOf(el.Tag, role{}).stray
	if !isContainer && len(el.ChildElements()) == 0 {
		el.Parent().RemoveChild(el)
	}
}
