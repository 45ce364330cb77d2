package record

import (
	"cmp"
	"slices"
	"strings"
)

// The words for a record that nothing restricts.
const (
	Disclosed     = "공개"
	Unclassified  = "일반"
	ViewableByAll = "전체열람"
)

// Rights are what is said of who may see a record. Where several things are said, each field has them all, joined by commas.
type Rights struct {
	Disclosure string `json:"disclosure,omitempty"`
	// Ground is why it is not disclosed (AM127). It restricts nothing by itself.
	Ground string `json:"ground,omitempty"`
	// RestrictedPart is the part that is withheld (AM128), or any other restriction that has no field of its own.
	RestrictedPart string `json:"restrictedPart,omitempty"`
	Security       string `json:"security,omitempty"`
	ViewingScope   string `json:"viewingScope,omitempty"`
}

// IsOpen reports whether the rights disclose a record in full, and nothing classifies it or restricts its viewing.
// Any word that is not known here closes it.
func (r Rights) IsOpen() bool {
	return r.disclosureRank() == 0 && r.securityRank() == 0 && r.scopeRank() == 0
}

// SaysDisclosed reports whether the word for disclosure is 공개, whatever else is said.
func (r Rights) SaysDisclosed() bool { return IsOneOf(r.Disclosure, Disclosed, "open") }

// The ranks order each field's values, from 0 for the one that restricts nothing.

func (r Rights) disclosureRank() int {
	switch {
	case r.SaysDisclosed() && r.RestrictedPart == "":
		return 0
	case r.SaysDisclosed(), IsOneOf(r.Disclosure, "부분공개"):
		return 1
	case IsOneOf(r.Disclosure, "비공개"):
		return 3
	}
	return 2
}

func (r Rights) securityRank() int {
	if IsOneOf(r.Security, "", Unclassified, "unclassified") {
		return 0
	}
	levels := []string{"대외비", "3급비밀", "2급비밀", "1급비밀"}
	known := slices.Index(levels, Squeeze(r.Security))
	if known < 0 {
		return 1 + len(levels)
	}
	return 1 + known
}

func (r Rights) scopeRank() int {
	switch {
	case IsOneOf(r.ViewingScope, "", ViewableByAll):
		return 0
	case IsOneOf(r.ViewingScope, "열람불가"):
		return 2
	}
	return 1
}

// Tighten returns r with each field of other that is stricter. Where other says nothing of disclosure, r's stands.
func (r Rights) Tighten(other Rights) Rights {
	if other.Disclosure != "" && other.disclosureRank() > r.disclosureRank() || r.Disclosure == "" && other.Disclosure != "" && other.disclosureRank() > 0 {
		r.Disclosure, r.Ground = other.Disclosure, other.Ground
	}
	r.RestrictedPart = cmp.Or(r.RestrictedPart, other.RestrictedPart)
	if other.securityRank() > r.securityRank() {
		r.Security = other.Security
	}
	if other.scopeRank() > r.scopeRank() {
		r.ViewingScope = other.ViewingScope
	}
	return r
}

// Loosens reports whether any field of r restricts less than it did before.
func (r Rights) Loosens(before Rights) bool {
	return r.disclosureRank() < before.disclosureRank() || r.securityRank() < before.securityRank() || r.scopeRank() < before.scopeRank() ||
		r.RestrictedPart == "" && before.RestrictedPart != "" && r.disclosureRank() == 1
}

// Restricts reports whether the rights would close an open record. They need not say anything of disclosure.
func (r Rights) Restricts() bool { return !Rights{Disclosure: Disclosed}.Tighten(r).IsOpen() }

// DisclosureWithGround returns both as they are written together, such as 비공개(5호).
func (r Rights) DisclosureWithGround() string {
	if r.Ground == "" || strings.Contains(r.Disclosure, "(") {
		return r.Disclosure
	}
	return r.Disclosure + "(" + r.Ground + ")"
}
