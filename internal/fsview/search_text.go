package fsview

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/record"
)

const (
	searchTextDir = "search-text"
	resultsName   = "results.txt"
	// mostSnippets is how many hits results.txt quotes.
	mostSnippets = 100
	// resultsLife is how long results are used again for, at least. Analysis adds to them with no change to the index.
	resultsLife = 2 * time.Second
)

// textSearchRoot is search-text/, which lists nothing and has a folder for any words.
type textSearchRoot struct{ *View }

func (s textSearchRoot) Attr() Attr { return newAttr(dirMode, searchTextDir, "", s.archive.Created()) }

func (textSearchRoot) List(uint64) ([]Child, error) { return nil, nil }

func (s textSearchRoot) Lookup(query string) (Node, error) {
	if isFileManagersName(query) || len(fulltext.Words(query)) == 0 {
		return nil, fs.ErrNotExist
	}
	results := textResults{view: s.View, query: query}
	results.Dir = results.For(s.audience)
	return results, nil
}

// textResults is search-text/<words>/: a link to each document that has the words, numbered by rank, and results.txt.
type textResults struct {
	Dir
	view  *View
	query string
}

// keptResults are those of one search, until the index changes or they have gone unused for resultsLife.
type keptResults struct {
	*folder
	used time.Time
}

// For implements Personal.
func (s textResults) For(audience access.Audience) Dir {
	at := path.Join(searchTextDir, s.query)
	return &liveFolder{attr: newAttr(dirMode, at, "", s.view.archive.Created()), fixedAttr: true, current: func() (Dir, error) {
		key, err := s.view.keyOfSearch(at, audience)
		if err != nil {
			return nil, err
		}
		kept, ok := s.view.textResults.Get(key)
		if !ok || time.Since(kept.used) > resultsLife {
			if kept.folder, err = s.search(at, audience); err != nil {
				return nil, err
			}
		}
		kept.used = time.Now()
		s.view.textResults.Add(key, kept)
		return kept.folder, nil
	}}
}

func (s textResults) search(at string, audience access.Audience) (*folder, error) {
	cache, created := s.view.analysis, s.view.archive.Created()
	query := analysis.Query{Words: fulltext.Words(s.query), Audience: audience}
	var (
		quotes  bytes.Buffer
		targets []string
	)
	for hit, err := range cache.Search(query) {
		if err != nil {
			return nil, err
		}
		targets = append(targets, path.Join(hit.Package.ID, hit.Path))
		if len(targets) > mostSnippets {
			continue
		}
		snippet, err := cache.Snippet(hit, query.Words)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&quotes, "%d\t%s\t%s\t%s\n", len(targets), hit.Package.ID, record.OneLine(hit.Path), snippet)
	}
	backlog, err := cache.Backlog(query.Covers)
	if err != nil {
		return nil, err
	}
	dir := &folder{}
	text := fmt.Appendf(nil, "# documents found: %d; %s\n%s", len(targets), backlog, &quotes)
	attr := newAttr(fileMode, path.Join(at, resultsName), "", created)
	attr.Gen, attr.Size = newAttr(fileMode, at, fmt.Sprint(audience, string(text)), created).Gen, int64(len(text))
	// Children are made lazily, since a listing would otherwise give the kernel one user's for all.
	dir.addLazily(resultsName, path.Join(at, resultsName), fileMode, func() Node { return textFile{attr.closedIf(audience.ReadsClosed()), text} })
	var names record.Titles
	for i, target := range targets {
		names.Add(fmt.Sprintf("%0*d %s", len(strconv.Itoa(len(targets))), i+1, path.Base(target)))
		link := newLink(path.Join(at, names.List[i]), target, created)
		dir.children = append(dir.children, named{name: names.List[i], attr: link.attr, lazy: func() Node { return link }})
	}
	return dir, nil
}
