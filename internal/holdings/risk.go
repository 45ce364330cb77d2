package holdings

import (
	"path"
	"strings"

	"archivefs/internal/content"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// LongYears is the shortest retention that counts as long.
const LongYears = 10

// isKeptLong counts a period that is absent or cannot be read as long, since it may be of any length.
func isKeptLong(p *index.Package) bool {
	period, ok := record.ParsePeriod(p.Card.Retention)
	switch {
	case !ok, period.Permanent, period.SemiPermanent:
		return true
	case period.Years > 0:
		return period.Years >= LongYears
	}
	return period.Until.Year()-p.Card.Year() >= LongYears
}

// AtRisk returns those of a package's originals that are in a proprietary format and have no preservation copy,
// if the record is kept long.
func AtRisk(p *index.Package, documents []content.Document) (atRisk []content.Document) {
	if !isKeptLong(p) {
		return nil
	}
	originals := originalsIn(documents)
	copies := usableCopies(documents)
	stems := map[string]int{}
	for _, d := range originals {
		stems[stem(d.Path)]++
	}
	for _, d := range originals {
		name := nameOf(d.Path)
		// A copy that names no original is taken for that of the only one that it can be of.
		byName := copies.unlinked[name] || copies.unlinked[stem(d.Path)] && stems[stem(d.Path)] == 1
		byElimination := len(originals) == 1 && len(copies.unlinked) > 0
		if d.Proprietary && !copies.of[name] && !byName && !byElimination {
			atRisk = append(atRisk, d)
		}
	}
	return atRisk
}

type copySet struct {
	// of has the names of the originals that copies are linked to, and unlinked the stems of the other copies.
	of, unlinked map[string]bool
}

func usableCopies(documents []content.Document) copySet {
	copies := copySet{of: map[string]bool{}, unlinked: map[string]bool{}}
	for _, d := range documents {
		switch {
		case d.Folder != record.Preservation:
		case d.Proprietary, d.Encrypted, d.Broken != "", d.Format == content.Unknown:
		case d.CopyOf != "":
			copies.of[d.CopyOf] = true
		default:
			copies.unlinked[stem(d.Path)] = true
		}
	}
	return copies
}

func originalsIn(documents []content.Document) (originals []content.Document) {
	for _, d := range documents {
		if d.Folder == record.Originals {
			originals = append(originals, d)
		}
	}
	return originals
}

// nameOf returns a document's path without its folder.
func nameOf(documentPath string) string {
	_, name, _ := strings.Cut(documentPath, "/")
	return name
}

func stem(documentPath string) string {
	return strings.TrimSuffix(nameOf(documentPath), path.Ext(documentPath))
}
