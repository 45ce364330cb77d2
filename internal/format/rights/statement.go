package rights

import (
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// Field is what an element's text speaks of.
type Field int

// The fields. The exported ones are those of record.Rights.
const (
	none Field = iota
	Disclosure
	Ground
	RestrictedPart
	Security
	ViewingScope
	// general is the top container (AM119), whose own text fits no field.
	general
	specialType
)

// secretRecord is the kind of special record (AM89) that is classified.
const secretRecord = "비밀기록물"

// secretFlag matches the interchange's form of AM89: a letter for each kind, of which the second is secretRecord.
var secretFlag = regexp.MustCompile(`(?i)^([yn]|\PL)y`)

// role is the meaning of an element's text.
type role struct {
	field Field
	// stray is set for text in a container, or in an unknown child of one.
	stray bool
}

// roleOf knows the names of NEO2 (AM89, AM119 to AM130), its Annex C, NEO3, VERS and the AIP.
// An element of any other name has its parent's role.
func roleOf(name string, parent role) role {
	switch name {
	case "RightsManagementCon", "RightsCon", "RightsManagement", "DocumentRightsManagement", "RightsInfo":
		return role{field: general, stray: true}
	case "SecurityCon":
		return role{field: Security, stray: true}
	case "ExternalAccessCon", "AccessCon":
		return role{field: Disclosure, stray: true}
	case "SecurityLevel", "SecurityClassification":
		return role{field: Security}
	case "InternalAccessControl", "AccessIndicator", "InternalAccessScope", "DesignationAccessCon", "ViewingScope":
		return role{field: ViewingScope}
	case "ExternalAccessControl", "AccessStatus", "Disclosure":
		return role{field: Disclosure}
	case "ExternalAccessAuthority":
		return role{field: Ground}
	case "LimitedContents", "AccessLimitSection":
		return role{field: RestrictedPart}
	case "SpecialRecordType":
		return role{field: specialType}
	}
	switch {
	case parent.field == none, isExplanation(name):
		return role{}
	case name == "Security" && parent.field == general: // the AIP's container of field 35
		return role{field: Security, stray: true}
	case name == "AccessLevel" && parent.field == Disclosure: // Annex C's name for AM127
		return role{field: Ground}
	}
	return parent
}

// isExplanation reports whether an element gives a reason, a mandate or a due date (AM122, AM123, AM129, AM130).
// It goes by the name's end, since NEO3's Annex A does not print the children of its containers.
func isExplanation(name string) bool {
	endings := []string{"Reason", "Mandate", "MandateCon", "Due", "DueDate", "UsageCondition", "SecurityDescription"}
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

// statement is what one element's own text says of a field of record.Rights.
type statement struct {
	role
	element *etree.Element
	value   string
}

// statements returns those in and below root, in document order, except within the omitted elements.
func statements(root *etree.Element, omit []*etree.Element) []statement {
	var found []statement
	var visit func(el *etree.Element, parent role)
	visit = func(el *etree.Element, parent role) {
		if el == nil || slices.Contains(omit, el) {
			return
		}
		own := roleOf(el.Tag, parent)
		s, ok := statementOf(el, own)
		if ok {
			found = append(found, s)
		}
		for _, token := range el.Child {
			child, isElement := token.(*etree.Element)
			if isElement {
				visit(child, own)
			}
		}
	}
	visit(root, role{})
	return found
}

// statementOf interprets an element's own text, and reports whether it says anything.
func statementOf(el *etree.Element, r role) (statement, bool) {
	if r.field == none {
		return statement{}, false
	}
	text := ownText(el)
	if text == "" {
		return statement{}, false
	}
	s := statement{role: r, element: el, value: text}
	switch r.field {
	case general:
		s.field = RestrictedPart
		s.value = el.Tag + ": " + text
		return s, !restrictsNothing(text)
	case specialType:
		s.field = Security
		s.value = secretRecord
		return s, strings.Contains(record.Squeeze(text), secretRecord) || secretFlag.MatchString(text)
	case Ground, RestrictedPart:
		return s, !isPlaceholder(text)
	}
	return s, true
}

// ownText returns an element's text without that of its children.
func ownText(el *etree.Element) string {
	var text strings.Builder
	for _, token := range el.Child {
		data, isText := token.(*etree.CharData)
		if isText {
			text.WriteString(data.Data)
		}
	}
	return strings.Trim(text.String(), xmlscan.Space)
}

// isPlaceholder reports whether text only fills an element that has nothing to say.
func isPlaceholder(text string) bool {
	return record.IsOneOf(text, "-", "없음", "해당없음", "해당사항없음", "N/A", "none")
}

// restrictsNothing reports whether text is a placeholder, or any field's word for no restriction.
func restrictsNothing(text string) bool {
	return isPlaceholder(text) || record.IsOneOf(text, record.Disclosed, record.Unclassified, record.ViewableByAll, "open", "unclassified")
}
