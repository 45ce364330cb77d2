package format

import (
	"github.com/beevik/etree"

	"archivefs/internal/record"
)

// DateReader is a format that can tell a revision's dates from its metadata.xml alone.
// That serves for packages which an earlier release admitted.
type DateReader interface {
	Format
	// Dates returns what Read would put in the revision's summary.
	Dates(metadata *etree.Element) record.Dates
}
