// Package holdings sums what a store holds, and finds what is at risk. It never starts an analysis.
package holdings

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"archivefs/internal/content"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Analyses gives a package's documents, or false if it has not been analysed.
type Analyses interface {
	Documents(p *index.Package) ([]content.Document, bool, error)
}

// Counts are the sums of some packages. Documents are the originals of their current revisions.
type Counts struct {
	Packages  int   `json:"packages"`
	Documents int   `json:"documents"`
	Bytes     int64 `json:"bytes"`
	// AtRisk and NotAnalysed count documents. One that is not analysed is not known to be at risk.
	AtRisk      int   `json:"atRisk"`
	AtRiskBytes int64 `json:"atRiskBytes"`
	NotAnalysed int   `json:"notAnalysed"`
}

func (c *Counts) addDocuments(more Counts) {
	c.Documents += more.Documents
	c.Bytes += more.Bytes
	c.AtRisk += more.AtRisk
	c.AtRiskBytes += more.AtRiskBytes
	c.NotAnalysed += more.NotAnalysed
}

func (c *Counts) addPackage(its Counts) {
	c.Packages++
	c.addDocuments(its)
}

// Values has a value for each of a table's keys.
type Values [MaxKeys]string

// Row is a group of a table.
type Row struct {
	Values Values
	Counts
}

// Table has the sums by one key or two. By document format, a package counts in each format that it has.
type Table struct {
	By     []Key
	groups map[Values]Counts
}

// Rows returns the groups in the order of their values.
func (t *Table) Rows() []Row {
	order := func(a, b Values) (result int) {
		for i, key := range t.By {
			result = cmp.Or(result, compareValues(key, a[i], b[i]))
		}
		return result
	}
	var rows []Row
	for _, values := range slices.SortedFunc(maps.Keys(t.groups), order) {
		rows = append(rows, Row{values, t.groups[values]})
	}
	return rows
}

func (t *Table) add(p *index.Package, total Counts, byFormat map[string]Counts) {
	var values Values
	for i, key := range t.By {
		values[i] = valueOf(key, p)
	}
	i := slices.Index(t.By, DocumentFormat)
	if i < 0 {
		t.addTo(values, total)
		return
	}
	for format, counts := range byFormat {
		values[i] = format
		t.addTo(values, counts)
	}
}

func (t *Table) addTo(values Values, counts Counts) {
	sum := t.groups[values]
	sum.addPackage(counts)
	t.groups[values] = sum
}

// Holdings are the sums of one pass over the packages. Their memory grows with the rows alone.
type Holdings struct {
	Total Counts
	// Tables has one for each grouping that was asked for.
	Tables []*Table
	// agencies has a name for each value of the key Agency.
	agencies map[string]string
}

// AgencyName returns the name of the agency with a value of the key Agency, or that value if it has none.
func (h *Holdings) AgencyName(value string) string { return cmp.Or(h.agencies[value], value) }

// Count sums packages by each of some groupings, of which each has up to MaxKeys keys.
func Count(packages iter.Seq2[*index.Package, error], analyses Analyses, groupings ...[]Key) (*Holdings, error) {
	h := &Holdings{agencies: map[string]string{}}
	for _, by := range groupings {
		h.Tables = append(h.Tables, &Table{By: by, groups: map[Values]Counts{}})
	}
	for p, err := range packages {
		if err != nil {
			return nil, err
		}
		byFormat, err := countByFormat(p, analyses)
		if err != nil {
			return nil, err
		}
		h.add(p, byFormat)
	}
	return h, nil
}

func (h *Holdings) add(p *index.Package, byFormat map[string]Counts) {
	var total Counts
	for _, counts := range byFormat {
		total.addDocuments(counts)
	}
	h.Total.addPackage(total)
	for _, t := range h.Tables {
		t.add(p, total, byFormat)
	}
	agency := valueOf(Agency, p)
	h.agencies[agency] = cmp.Or(h.agencies[agency], p.Card.Agency)
}

// DocumentsOf returns a package's documents, and how many of its originals are not analysed: all, or none.
func DocumentsOf(p *index.Package, analyses Analyses) (documents []content.Document, notAnalysed int, err error) {
	if p.Latest().Format == record.Listed || p.Card.Originals == 0 {
		return nil, 0, nil
	}
	documents, analysed, err := analyses.Documents(p)
	if err != nil || analysed {
		return documents, 0, err
	}
	return nil, p.Card.Originals, nil
}

func countByFormat(p *index.Package, analyses Analyses) (map[string]Counts, error) {
	documents, notAnalysed, err := DocumentsOf(p, analyses)
	if err != nil {
		return nil, err
	}
	byFormat := map[string]Counts{}
	add := func(format string, more Counts) {
		sum := byFormat[format]
		sum.addDocuments(more)
		byFormat[format] = sum
	}
	for _, d := range originalsIn(documents) {
		add(string(d.Format), Counts{Documents: 1, Bytes: d.Size})
	}
	for _, d := range AtRisk(p, documents) {
		add(string(d.Format), Counts{AtRisk: 1, AtRiskBytes: d.Size})
	}
	switch {
	case notAnalysed > 0:
		add(NotAnalysed, Counts{Documents: notAnalysed, Bytes: p.Card.Bytes, NotAnalysed: notAnalysed})
	case len(byFormat) == 0:
		add(NoDocuments, Counts{})
	}
	return byFormat, nil
}
