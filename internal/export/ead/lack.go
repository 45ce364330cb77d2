package ead

import (
	"strings"

	"archivefs/internal/lang"
)

// lack is a mandatory element that units of a level do not have.
type lack struct {
	level, element, label string
	fact                  Fact
}

func (l lack) describe(units int) string {
	return lang.Keptf("%s: %d without <%s> (%s, %s)", l.level, units, l.element, l.label, l.fact)
}

func (l lack) compare(other lack) int { return strings.Compare(l.describe(0), other.describe(0)) }
