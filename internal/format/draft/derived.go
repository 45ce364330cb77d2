package draft

import (
	"github.com/beevik/etree"

	"archivefs/internal/stream/xmlscan"
)

// DerivedValues are the elements of an earlier revision that only repeat another, and go stale when a revision changes that.
type DerivedValues struct{ copies []derivedCopy }

type derivedCopy struct {
	element, parent *etree.Element
	path, value     string
}

// Copies notes an element if it has the same value as the one at a path below parent. element may be nil.
func (d *DerivedValues) Copies(element, parent *etree.Element, path string) {
	value := xmlscan.Content(element)
	if value != "" && value == xmlscan.Value(parent, path) {
		d.copies = append(d.copies, derivedCopy{element, parent, path, value})
	}
}

// Refresh makes each noted element repeat its source again, unless it has been given a value of its own since.
func (d *DerivedValues) Refresh() {
	for _, c := range d.copies {
		source := xmlscan.Value(c.parent, c.path)
		if source != "" && source != c.value && xmlscan.Content(c.element) == c.value {
			c.element.SetText(source)
		}
	}
}
