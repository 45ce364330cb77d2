package fsview

import (
	"io/fs"
	"path"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/record"
)

// searchRoot is search/, which lists nothing and has a folder for any words.
type searchRoot struct{ *View }

func (s searchRoot) Attr() Attr { return newAttr(dirMode, searchDir, "", s.archive.Created()) }

func (searchRoot) List(uint64) ([]Child, error) { return nil, nil }

func (s searchRoot) Lookup(query string) (Node, error) {
	if isFileManagersName(query) || browse.Words(query) == nil {
		return nil, fs.ErrNotExist
	}
	results := searchResults{view: s.View, query: query}
	results.Dir = results.For(s.audience)
	return results, nil
}

// isFileManagersName reports whether a name is one that file managers look for in every folder, and so no query.
func isFileManagersName(name string) bool {
	return strings.HasPrefix(name, ".") || record.IsLitter(name)
}

// searchResults is search/<words>/. Whether a closed record is in it would tell what words that record has.
type searchResults struct {
	Dir
	view  *View
	query string
}

// For implements Personal.
func (s searchResults) For(audience access.Audience) Dir {
	at := path.Join(searchDir, s.query)
	return s.view.listingDir(at, func() (*listing, error) {
		key, err := s.view.keyOfSearch(at, audience)
		if err != nil {
			return nil, err
		}
		return s.view.cachedListing(key, func(l *listing) error { return s.fill(l, audience) })
	})
}

func (s searchResults) fill(l *listing, audience access.Audience) error {
	for p, err := range browse.Search(s.view.archive, audience, s.query) {
		if err != nil {
			return err
		}
		if p.Latest().Format != record.Evidence {
			l.addLink(p.Card.Title, p.ID)
		}
	}
	return nil
}

// keyOfSearch returns one that changes with any package's standing.
func (v *View) keyOfSearch(at string, audience access.Audience) (listingKey, error) {
	totals, err := v.archive.Totals()
	return listingKey{at: at, audience: audience, changes: archive.ChangeCursor{Epoch: totals.Epoch, Number: totals.Changes}}, err
}
