package exchange

import (
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Describer reads records' particulars. It is for one goroutine, and must be closed.
type Describer struct{ archive *archive.Archive }

// NewDescriber returns one for an archive.
func NewDescriber(a *archive.Archive) *Describer { return &Describer{archive: a} }

// Close gives its buffers back.
func (d *Describer) Close() {}

// Particulars returns what a record's package says, completed by what the lists that brought it say.
func (d *Describer) Particulars(p *index.Package) (record.Particulars, error) {
	opened, err := d.archive.OpenStored(p.Latest())
	if err != nil {
		return record.Particulars{}, err
	}
	defer opened.Close()
	return opened.Particulars()
}
