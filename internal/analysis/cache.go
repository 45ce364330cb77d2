// Package analysis finds out what is inside stored documents, and searches their text. Its results are a cache beside the index.
package analysis

import (
	"errors"

	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/lang"
)

// Cache has the results for the latest revision of each package. It is safe for concurrent use. No look-up starts an analysis.
type Cache struct {
	archive *archive.Archive
	texts   *fulltext.DB
}

// Open returns an archive's. It lasts as long as the archive does.
func Open(a *archive.Archive) *Cache { return &Cache{a, a.Texts()} }

func objectOf(p *index.Package) fulltext.Object {
	return fulltext.Object{ID: p.ID, Key: p.Latest().Key}
}

// hasDocuments reports false for a package that there is nothing to analyse in.
func hasDocuments(p *index.Package) bool { return len(p.Card.Documents) > 0 }

// tolerate warns that the cache was found damaged. It is empty from then on, which is all that a reader need know.
func (c *Cache) tolerate(err error) error {
	if errors.Is(err, fulltext.ErrEmptied) {
		c.archive.Warn(err)
		return nil
	}
	return err
}

// Results returns a package's documents. It reports false if they have not been analysed.
func (c *Cache) Results(p *index.Package) ([]fulltext.Document, bool, error) {
	if !hasDocuments(p) {
		return nil, true, nil
	}
	documents, finished, err := c.texts.Documents(objectOf(p))
	return documents, finished, c.tolerate(err)
}

// Documents is Results for a caller that needs no text.
func (c *Cache) Documents(p *index.Package) ([]content.Document, bool, error) {
	results, finished, err := c.Results(p)
	var documents []content.Document
	for _, result := range results {
		documents = append(documents, result.Document)
	}
	return documents, finished, err
}

// ErrNoText is the error for a text that has left the cache since it was listed.
var ErrNoText = lang.Errorf("the document's text is no longer in the cache")

// Text returns that of one of a package's Results.
func (c *Cache) Text(id string, d *fulltext.Document) (string, error) {
	body, found, err := c.texts.Text(id, d)
	if err == nil && !found {
		err = ErrNoText
	}
	return body, err
}

// Close gives up the cache's file until it is used again.
func (c *Cache) Close() { c.texts.Close() }
