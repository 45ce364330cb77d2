package fsview

import (
	"slices"
	"strconv"

	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
)

// Xattr is an extended attribute.
type Xattr struct{ Name, Value string }

// Described is a node with extended attributes: a revision's folder, or a stored file in it.
type Described interface {
	Xattrs() ([]Xattr, error)
}

// xattrs describes revision n of a package. sha256 is a file's, or empty.
func (v *View) xattrs(id string, n int, sha256 string) ([]Xattr, error) {
	r, err := v.revision(id, n)
	if err != nil {
		return nil, err
	}
	card := &r.pkg.Card
	if r.layout.err == nil && r.number != r.pkg.Latest().Revision() {
		card = r.layout.revision.Card()
		card.Summary = r.object.Redated(r.number, card.Summary)
	}
	all := []Xattr{
		{"id", id}, {"title", card.Title}, {"format", string(r.object.Format)}, {"revision", strconv.Itoa(r.number)}, {"agency", card.Agency},
		{"file", card.FileID}, {"date", card.Date()}, {"disclosure", card.Disclosure}, {"retention", card.Retention},
		{"verdict", string(r.verdict())}, {"checked", record.FormatUTC(r.object.Fixity.Checked)}, {"sha256", sha256},
	}
	if r.number == r.pkg.Latest().Revision() {
		dates := lifecycle.DatesOf(r.pkg)
		all = append(all, Xattr{"retention-end", string(dates.RetentionEnd)}, Xattr{"next-review", string(dates.NextReview)})
	}
	for i := range all {
		all[i].Name = "user.archivefs." + all[i].Name
	}
	return slices.DeleteFunc(all, func(x Xattr) bool { return x.Value == "" }), nil
}
