package record

// Rights are what is said of who may see a record. Where several things are said, each field has them all, joined by commas.
type Rights struct {
	Disclosure   string `json:"disclosure,omitempty"`
	Security     string `json:"security,omitempty"`
	ViewingScope string `json:"viewingScope,omitempty"`
}

// IsOpen reports whether the record is disclosed in full, and nothing classifies it or restricts its viewing.
// Any word that is not known here closes it.
func (a Rights) IsOpen() bool { return a.disclosed() && a.unclassified() && a.viewable() }

func (a Rights) disclosed() bool { return IsOneOf(a.Disclosure, "공개", "open") }

func (a Rights) unclassified() bool { return IsOneOf(a.Security, "", "일반", "unclassified") }

func (a Rights) viewable() bool { return IsOneOf(a.ViewingScope, "", "전체열람") }

// Tighten returns a with each field of other that is stricter.
func (a Rights) Tighten(other Rights) Rights {
	if other.Disclosure != "" && !other.disclosed() && a.Disclosure != "비공개" {
		a.Disclosure = other.Disclosure
	}
	if a.unclassified() && !other.unclassified() {
		a.Security = other.Security
	}
	if !other.viewable() && a.ViewingScope != "열람불가" {
		a.ViewingScope = other.ViewingScope
	}
	return a
}
