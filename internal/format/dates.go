package format

import "github.com/beevik/etree"

// DateReader is a format that can tell from a revision's metadata.xml alone whether its dates can be relied on.
// That serves for packages which an earlier release admitted.
type DateReader interface {
	Format
	// DateFault returns what Read would put in the revision's summary.
	DateFault(metadata *etree.Element) string
}
