package browse

import (
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Filter selects packages by their latest revision. A field that is zero selects all.
type Filter struct {
	// Agency and File are a code or identifier, or part of a name.
	Agency, File          string
	FromYear, ToYear      int
	Format                record.Format
	Disclosure, Retention string
	State                 store.Outcome
	Waived, Unauthorized  bool
	// DocumentFormat is one that any document of the latest revision has. A package that has not been analysed has none.
	DocumentFormat content.Format
	Audience       access.Audience
}

// Matcher returns the test for a package. Agency and File go by the arrangement, as the mount's views do.
func (f Filter) Matcher(a *archive.Archive) (func(*index.Package) bool, error) {
	var placed map[string]bool
	if f.Agency+f.File != "" {
		arranged, err := NewArranger(a, f.Audience).Current()
		if err != nil {
			return nil, err
		}
		placed = map[string]bool{}
		for _, agency := range arranged.Agencies {
			for _, file := range agency.Files {
				for i := 0; i < len(file.Members) && agency.Is(f.Agency) && isNamed(f.File, file.ID, file.Title); i++ {
					placed[file.Members[i].ID] = true
				}
			}
		}
	}
	same := func(wanted, value string) bool { return wanted == "" || record.IsOneOf(value, wanted) }
	return func(p *index.Package) bool {
		year := p.Card.Year()
		listed := p.Latest().Format != record.Evidence || f.Format == record.Evidence
		return listed && (placed == nil || placed[p.ID]) && (f.FromYear == 0 || year >= f.FromYear && year <= f.ToYear) &&
			f.Audience.Lists(p) && (!f.Waived || slices.ContainsFunc(p.Objects, func(o index.Object) bool { return len(o.Waived) > 0 })) &&
			same(string(f.Format), string(p.Latest().Format)) && same(string(f.State), string(p.Outcome())) &&
			(!f.Unauthorized || p.Standing.Unauthorised() > 0) && same(f.Disclosure, p.Card.Disclosure) && same(f.Retention, p.Card.Retention) &&
			f.hasDocumentFormat(a, p)
	}, nil
}

func (f Filter) hasDocumentFormat(a *archive.Archive, p *index.Package) bool {
	if f.DocumentFormat == "" {
		return true
	}
	documents, _, err := analysis.Open(a).Documents(p)
	if err != nil {
		a.Warn(lang.Errorf("%s is left out, since its documents' formats cannot be read: %w", p.ID, err))
	}
	return f.Audience.ReadsText(p) && slices.ContainsFunc(documents, func(d content.Document) bool { return record.IsOneOf(string(d.Format), string(f.DocumentFormat)) })
}

func isNamed(wanted, id, name string) bool {
	return record.IsOneOf(id, wanted) || strings.Contains(record.Squeeze(name), record.Squeeze(wanted))
}
