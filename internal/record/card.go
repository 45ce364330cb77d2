package record

import "slices"

const (
	// maxCardText bounds each text on a card, and maxCardList each list.
	maxCardText = 2 << 10
	maxCardList = 128 << 10
)

// Card is what finding aids need of a revision. Its size is bounded.
type Card struct {
	Summary
	// Documents are the paths of the originals and copies.
	Documents []string `json:"documents,omitempty"`
	// Originals and Bytes count the originals.
	Originals int   `json:"originals"`
	Bytes     int64 `json:"bytes"`
}

// Card returns the revision's card.
func (r *Revision) Card() *Card {
	c := &Card{Summary: r.Summary}
	for _, e := range r.Entries {
		if e.IsDocument() {
			c.Documents = append(c.Documents, e.Path())
		}
		if e.Folder == Originals {
			c.Originals, c.Bytes = c.Originals+1, c.Bytes+e.Size
		}
	}
	c.SubFiles = nil
	for _, text := range []*string{
		&c.Title, &c.Description, &c.Agency, &c.AgencyCode, &c.Section, &c.SeriesID, &c.FileID, &c.FileTitle, &c.RecordID,
		&c.Kind, &c.Language, &c.Location, &c.Retention, &c.Disclosure, &c.Security, &c.ViewingScope,
	} {
		*text = shorten(*text, maxCardText)
	}
	c.Documents = clipped(c.Documents, maxCardList)
	c.Keywords, c.People, c.Functions = clipped(c.Keywords, maxCardList/16), clipped(c.People, maxCardList/16), clipped(c.Functions, maxCardText)
	return c
}

// shorten cuts a long text, and marks the cut.
func shorten(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return cut(text, size) + "…"
}

// clipped returns as much of the start of a list as fits in a number of bytes.
func clipped(list []string, room int) []string {
	list = slices.Clone(list)
	for i := range list {
		list[i] = cut(list[i], maxCardText)
		if room -= len(list[i]) + len(`"",`); room < 0 {
			return list[:i]
		}
	}
	return list
}

// Terms returns the texts that a search looks in, squeezed.
func (c *Card) Terms() []string {
	terms := slices.Concat([]string{c.Title, c.FileTitle, c.Agency, c.AgencyCode, c.Section, c.SeriesID, c.FileID, c.RecordID}, c.Keywords, c.People)
	for _, path := range c.Documents {
		terms = append(terms, BaseName(path))
	}
	for i := range terms {
		terms[i] = Squeeze(terms[i])
	}
	slices.Sort(terms)
	return slices.DeleteFunc(slices.Compact(terms), func(term string) bool { return term == "" })
}
