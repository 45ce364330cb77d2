package fsview

import (
	"errors"
	"io/fs"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/history"
	"archivefs/internal/index"
)

const (
	packagesDir = "packages"
	// freshTime is how long a package's catalogue entry is used without asking the index again.
	freshTime = 250 * time.Millisecond
	// LogLag is the lag for the archive of a mount. With freshTime and the kernel's second, a decision shows within two seconds.
	LogLag = 250 * time.Millisecond
	// cached is how many packages, and how many revisions' layouts, are kept.
	cached = 256
	// cachedObjects is how many opened objects are kept for their other revisions.
	cachedObjects = 16
	// cachedSearches is how many searches of text are kept. One may have every document in it.
	cachedSearches = 4
)

// View is the tree of an archive.
type View struct {
	// archive is nil in the view of a package outside any store, which has only that package's folder.
	archive  *archive.Archive
	source   packageSource
	audience access.Audience
	// PortableNames has package/ list names that Windows allows. Those received can still be looked up.
	PortableNames bool
	// OnRead, if set, is told of each read of a document.
	OnRead func()
	// OnUse, if set, is told whenever a package is looked at.
	OnUse func()
	// OnDamage, if set, is given a read of an object that has met damage. It may try the read again, and returns the outcome.
	OnDamage func(o index.Object, read func() error) error

	packages  *lru.Cache[string, cachedPackage]
	objects   *lru.Cache[objectKey, *archive.Opened]
	layouts   *lru.Cache[layoutKey, *layout]
	summaries *lru.Cache[summaryKey, textFile]
	listings  *lru.Cache[string, keptListing]
	// positions has the order of arrival at some positions of packages/, so that a listing goes on without counting again.
	positions   *lru.Cache[uint64, uint64]
	textResults *lru.Cache[listingKey, keptResults]
	analysis    *analysis.Cache
	arranger    *browse.Arranger
	trees       *history.Trees
}

type cachedPackage struct {
	*index.Package
	fetched time.Time
}

// New returns the view of an archive. Nothing in it that is not marked as closed tells the audience more than it may know.
func New(a *archive.Archive, audience access.Audience) *View {
	v := viewOf(a)
	v.archive = a
	v.audience = audience
	v.analysis = analysis.Open(a)
	v.arranger = browse.NewArranger(a, audience)
	return v
}

func viewOf(source packageSource) *View {
	v := &View{source: source, trees: history.NewTrees()}
	v.packages, _ = lru.New[string, cachedPackage](cached) // fails only for a size below 1
	v.objects, _ = lru.New[objectKey, *archive.Opened](cachedObjects)
	v.layouts, _ = lru.New[layoutKey, *layout](cached)
	v.summaries, _ = lru.New[summaryKey, textFile](cachedListings)
	v.listings, _ = lru.New[string, keptListing](cachedListings)
	v.textResults, _ = lru.New[listingKey, keptResults](cachedSearches)
	v.positions, _ = lru.New[uint64, uint64](cachedListings * listPage)
	return v
}

// Totals returns what the store holds. It is zero for an audience that may not know.
func (v *View) Totals() (index.Totals, error) {
	if !v.audience.SeesTotals() {
		return index.Totals{}, nil
	}
	return v.archive.Totals()
}

// Root returns the top of the tree.
func (v *View) Root() Dir {
	root := &folder{attr: Attr{Ino: 1, Mode: dirMode, ModTime: v.archive.Created()}}
	root.add(packagesDir, packageList{v})
	root.add(agencyDir, v.arrangedDir(agencyDir))
	root.add(yearDir, v.arrangedDir(yearDir))
	root.add(searchDir, searchRoot{v})
	root.add(textDir, textList{packageList{v}})
	root.add(searchTextDir, textSearchRoot{v})
	root.add(damagedDir, v.damagedList())
	if v.audience.SeesTransfers() {
		root.add(transfersDir, v.transferList())
	}
	return root
}

// Package returns the folder of a package's latest revision. Its error wraps archive.ErrUnknownID if there is none.
func (v *View) Package(id string) (Dir, error) {
	p, err := v.lookUp(id)
	if err != nil {
		return nil, err
	}
	return v.revisionDir(p.ID, latest), nil
}

func (v *View) lookUp(id string) (*index.Package, error) {
	if v.OnUse != nil {
		v.OnUse()
	}
	p, ok := v.packages.Get(id)
	if !ok || time.Since(p.fetched) >= freshTime {
		fresh, err := v.source.Package(id)
		if err != nil {
			return nil, err
		}
		p = cachedPackage{fresh, time.Now()}
		v.packages.Add(id, p)
	}
	if !v.audience.Lists(p.Package) {
		return nil, &Refusal{ID: p.ID, Err: archive.ErrUnknownID}
	}
	return p.Package, nil
}

// absent turns an unknown id into a name that does not exist. A refusal stays one.
func absent(err error) error {
	refusal, refused := errors.AsType[*Refusal](err)
	if refused {
		return &Refusal{ID: refusal.ID, Err: absent(refusal.Err)}
	}
	if errors.Is(err, archive.ErrUnknownID) {
		return fs.ErrNotExist
	}
	return err
}
