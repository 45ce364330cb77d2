package fsview

import (
	"cmp"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/record"
)

const (
	agencyDir    = "by-agency"
	yearDir      = "by-year"
	searchDir    = "search"
	damagedDir   = "damaged"
	transfersDir = "transfers"
	// cachedListings is how many folders of links are kept. One may have every package in it.
	cachedListings = 16
)

// listing is a folder of a view: links to packages, or folders whose listings are made when they are wanted.
type listing struct {
	at    string
	since time.Time
	names record.Titles
	// An entry has an id if it is a link, and otherwise a way to fill its own listing.
	ids   []string
	fills []func(*listing)
	view  *View
}

func (l *listing) addLink(title, id string) {
	l.names.Add(cmp.Or(title, id))
	l.ids = append(l.ids, id)
}

func (l *listing) addMembers(members []*browse.Member) {
	for _, m := range members {
		if m.IsFile {
			l.addLink("(철) "+m.Title, m.ID)
		} else {
			l.addLink(m.Title, m.ID)
		}
	}
}

func (l *listing) addFolder(name string, fill func(*listing)) {
	l.names.Add(name)
	l.fills = append(l.fills, fill)
}

func (l *listing) node(i int) Node {
	at := path.Join(l.at, l.names.List[i])
	if l.ids != nil {
		return newLink(at, l.ids[i], l.since)
	}
	return l.view.arrangedDir(at)
}

func (l *listing) Attr() Attr { return newAttr(dirMode, l.at, "", l.since) }

func (l *listing) Lookup(name string) (Node, error) {
	if i, ok := l.names.Find(name); ok {
		return l.node(i), nil
	}
	return nil, fs.ErrNotExist
}

func (l *listing) List(after uint64) ([]Child, error) {
	return pageOf(after, len(l.names.List), func(i int) (string, Attr) { return l.names.List[i], l.node(i).Attr() }), nil
}

// listingKey has what a listing was made from: an arrangement, or else the index after a number of changes.
type listingKey struct {
	at       string
	audience access.Audience
	arranged *browse.Arrangement
	changes  archive.ChangeCursor
}

func (v *View) cachedListing(key listingKey, fill func(*listing) error) (*listing, error) {
	if l, ok := v.listings.Get(key.at); ok && l.key == key {
		return l.listing, nil
	}
	l := &listing{at: key.at, since: v.archive.Created(), view: v}
	if err := fill(l); err != nil {
		return nil, err
	}
	v.listings.Add(key.at, keptListing{l, key})
	return l, nil
}

type keptListing struct {
	*listing
	key listingKey
}

func (v *View) listingDir(at string, current func() (*listing, error)) Dir {
	return &liveFolder{attr: newAttr(dirMode, at, "", v.archive.Created()), fixedAttr: true, current: func() (Dir, error) { return current() }}
}

// arrangedDir is a folder in or below by-agency/ or by-year/.
func (v *View) arrangedDir(at string) Dir {
	return v.listingDir(at, func() (*listing, error) {
		arranged, err := v.arranger.Current()
		if err != nil {
			return nil, err
		}
		return v.arrangedListing(arranged, at)
	})
}

func (v *View) arrangedListing(arranged *browse.Arrangement, at string) (*listing, error) {
	return v.cachedListing(listingKey{at: at, arranged: arranged}, func(l *listing) error {
		switch at {
		case agencyDir:
			// An agency has other codes over time and in other systems, and people look for its name.
			var names []string
			files := map[string][]*browse.File{}
			for _, agency := range arranged.Agencies {
				name := cmp.Or(agency.Name, agency.Code, "기관 미상")
				if files[name] == nil {
					names = append(names, name)
				}
				files[name] = append(files[name], agency.Files...)
			}
			for _, name := range names {
				l.addFolder(name, func(l *listing) {
					for _, file := range files[name] {
						l.addFolder(cmp.Or(file.Title, file.ID, "철 미상"), func(l *listing) { l.addMembers(file.Members) })
					}
				})
			}
		case yearDir:
			for _, year := range slices.Sorted(maps.Keys(arranged.Years)) {
				l.addFolder(cmp.Or(strings.TrimLeft(strconv.Itoa(int(year)), "0"), "연도 미상"), func(l *listing) { l.addMembers(arranged.Years[year]) })
			}
		default:
			parent, err := v.arrangedListing(arranged, path.Dir(at))
			if err != nil {
				return err
			}
			i, ok := parent.names.Find(path.Base(at))
			if !ok {
				return fs.ErrNotExist
			}
			parent.fills[i](l)
		}
		return nil
	})
}

// damagedList is damaged/, with a link to each package that was last found damaged or missing.
func (v *View) damagedList() Dir {
	created := v.archive.Created()
	return &liveFolder{attr: newAttr(dirMode, damagedDir, "", created), fixedAttr: true, current: func() (Dir, error) {
		damaged, err := v.archive.Damaged()
		if err != nil {
			return nil, err
		}
		var ids []string
		for _, o := range damaged {
			ids = append(ids, o.ID)
		}
		f := &folder{}
		for p, err := range v.archive.Load(slices.Compact(ids)) {
			if err != nil {
				return nil, err
			}
			if v.audience.Lists(p) {
				f.add(p.ID, newLink(path.Join(damagedDir, p.ID), p.ID, p.Latest().Admitted))
			}
		}
		return f, nil
	}}
}

// transferList is transfers/, with a link to the lists of each batch and reply. packages/ has their folders, and does not list them.
func (v *View) transferList() Dir {
	return v.listingDir(transfersDir, func() (*listing, error) {
		ids, err := v.archive.KeptLists()
		l := &listing{at: transfersDir, since: v.archive.Created(), view: v}
		for _, id := range ids {
			l.addLink(id, id)
		}
		return l, err
	})
}
