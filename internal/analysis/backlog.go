package analysis

import (
	"slices"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/lang"
)

// mostCounted is where counting stops, so that a search of a large store does not wait for it.
const mostCounted = 1000

// Backlog is a number of packages whose documents have not been analysed.
type Backlog struct {
	Packages int `json:"unanalyzed"`
	// More is set if there are more than those.
	More bool `json:"more,omitempty"`
}

func (b Backlog) String() string { return b.In(lang.English) }

// In implements lang.Translatable.
func (b Backlog) In(l lang.Language) string {
	switch {
	case b.More:
		return l.Sprintf("more than %d packages have not been analysed yet", b.Packages)
	case b.Packages == 1:
		return l.Text("1 package has not been analysed yet")
	}
	return l.Sprintf("%d packages have not been analysed yet", b.Packages)
}

// Backlog counts those among the packages that wanted lets through.
func (c *Cache) Backlog(wanted func(*index.Package) bool) (Backlog, error) {
	progress, err := c.texts.Progress()
	if err = c.tolerate(err); err != nil {
		return Backlog{}, err
	}
	var pending []*index.Package
	for p, err := range c.archive.Load(progress.Pending) {
		if err != nil {
			return Backlog{}, err
		}
		pending = append(pending, p)
	}
	counted := map[string]bool{}
	cursor := archive.ChangeCursor{Epoch: progress.Epoch, Number: progress.Change}
	for page := pending; ; {
		unfinished, err := c.unfinished(slices.DeleteFunc(page, func(p *index.Package) bool { return !wanted(p) }))
		if err != nil {
			return Backlog{}, err
		}
		for _, p := range unfinished {
			counted[p.ID] = true
		}
		if len(counted) > mostCounted {
			return Backlog{mostCounted, true}, nil
		}
		before := cursor
		page, cursor, err = c.archive.Changes(cursor)
		if err != nil || cursor == before {
			return Backlog{Packages: len(counted)}, err
		}
	}
}

// unfinished returns those of some packages that have documents to analyse, each once.
func (c *Cache) unfinished(packages []*index.Package) (left []*index.Package, err error) {
	var objects []fulltext.Object
	for _, p := range packages {
		objects = append(objects, objectOf(p))
	}
	unfinished, err := c.texts.Unfinished(objects)
	for i, p := range packages {
		if unfinished[i] && hasDocuments(p) && slices.Index(objects, objects[i]) == i {
			left = append(left, p)
		}
	}
	return left, c.tolerate(err)
}
