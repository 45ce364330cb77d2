package analysis

import (
	"iter"
	"slices"

	"archivefs/internal/access"
	"archivefs/internal/content"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
)

// Query is a search of the documents' text.
type Query struct {
	// Words are from fulltext.Words. There is at least one.
	Words    []string
	Audience access.Audience
	// Filter, if set, says which packages are looked in.
	Filter func(*index.Package) bool
}

// Covers reports whether a search looks in a package.
func (q Query) Covers(p *index.Package) bool {
	return q.Audience.ReadsText(p) && (q.Filter == nil || q.Filter(p))
}

// Hit is a document that has every word.
type Hit struct {
	Package *index.Package
	// Path is the document's in its package's folder.
	Path   string
	sha256 string
}

// Search yields the hits, best first. Their order depends on no document that is not among them.
func (c *Cache) Search(q Query) iter.Seq2[Hit, error] {
	// The first pages are short, for most callers want only the best few.
	const firstPage, largestPage = 16, 256
	return func(yield func(Hit, error) bool) {
		matches, err := c.texts.Matches(q.Words)
		if err != nil {
			matches = nil
		}
		err = c.tolerate(err)
		for size := firstPage; len(matches) > 0 && err == nil; size = min(2*size, largestPage) {
			page := matches[:min(size, len(matches))]
			matches = matches[len(page):]
			var hits []Hit
			hits, err = c.hitsAmong(page, q)
			for _, hit := range hits {
				if !yield(hit, nil) {
					return
				}
			}
		}
		if err != nil {
			yield(Hit{}, err)
		}
	}
}

func (c *Cache) hitsAmong(matches []fulltext.Match, q Query) (hits []Hit, err error) {
	found, err := c.texts.Identify(matches)
	if err != nil {
		return nil, err
	}
	var ids []string
	for _, f := range found {
		ids = append(ids, f.ID)
	}
	slices.Sort(ids)
	covered := map[fulltext.Object]*index.Package{}
	for p, err := range c.archive.Load(slices.Compact(ids)) {
		if err != nil {
			return nil, err
		}
		if q.Covers(p) {
			covered[objectOf(p)] = p
		}
	}
	for _, f := range found {
		if covered[f.Object] != nil {
			hits = append(hits, Hit{covered[f.Object], f.Path, f.SHA256})
		}
	}
	return hits, nil
}

// Snippet returns the text around the first of the words in a hit, with each of them marked.
func (c *Cache) Snippet(hit Hit, words []string) (string, error) {
	body, _, err := c.texts.Text(hit.Package.ID, &fulltext.Document{Document: content.Document{Path: hit.Path}, SHA256: hit.sha256})
	return snippet(body, words), err
}
