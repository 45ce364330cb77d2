package fsview

import (
	"cmp"
	"io/fs"
	"sync"
	"time"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
)

type named struct {
	name string
	// received is a second name, which is not listed, or "".
	received string
	// node is made by lazy, for one that is costly. A listing then makes do with attr.
	node Node
	lazy func() Node
	attr Attr
}

// folder is a Dir whose children are fixed once it is in use.
type folder struct {
	attr     Attr
	children []named
	// settled is set if all below it is in memory.
	settled bool

	once   sync.Once
	byName map[string]*named
}

func (f *folder) Attr() Attr { return f.attr }

// MayWait reports whether a node's attributes, look-ups or listings may have to ask the store.
func MayWait(node Node) bool {
	switch node := node.(type) {
	case *folder:
		return !node.settled
	case Dir:
		return true
	}
	return false
}

func (f *folder) add(name string, node Node) {
	f.children = append(f.children, named{name: name, node: node})
}

func (f *folder) addLazily(name, at string, mode fs.FileMode, lazy func() Node) {
	f.children = append(f.children, named{name: name, lazy: lazy, attr: newAttr(mode, at, "", time.Time{})})
}

// listPortably gives a portable name to each child that lacks one.
func (f *folder) listPortably() {
	names := make([]string, len(f.children))
	for i, child := range f.children {
		names[i] = child.name
	}
	for i, portable := range record.PortableNames(names) {
		f.children[i].name, f.children[i].received = portable, names[i]
	}
}

func (f *folder) Lookup(name string) (Node, error) {
	f.once.Do(func() {
		f.byName = make(map[string]*named, len(f.children))
		for i, child := range f.children {
			f.byName[norm.NFC.String(child.name)] = &f.children[i]
			f.byName[norm.NFC.String(cmp.Or(child.received, child.name))] = &f.children[i]
		}
		// Names as received may differ only in normal form; each must still find its own file.
		for i, child := range f.children {
			f.byName[child.name] = &f.children[i]
			f.byName[cmp.Or(child.received, child.name)] = &f.children[i]
		}
	})
	switch child := cmp.Or(f.byName[name], f.byName[norm.NFC.String(name)]); {
	case child == nil:
		return nil, fs.ErrNotExist
	case child.lazy != nil:
		return child.lazy(), nil
	default:
		return child.node, nil
	}
}

// listPage is the most children that one List returns.
const listPage = 512

func (f *folder) List(after uint64) ([]Child, error) {
	page := pageOf(after, len(f.children), func(i int) (string, Attr) {
		if child := f.children[i]; child.lazy == nil {
			return child.name, child.node.Attr()
		}
		return f.children[i].name, f.children[i].attr
	})
	for i, child := range page {
		page[i].Node = f.children[child.Position-1].node
	}
	return page, nil
}

// pageOf lists some of a number of children, from a position.
func pageOf(after uint64, count int, child func(int) (string, Attr)) (page []Child) {
	for i := after; i < uint64(count) && len(page) < listPage; i++ {
		name, attr := child(int(i))
		page = append(page, Child{Name: name, Position: i + 1, Ino: attr.Ino, Type: attr.Mode.Type()})
	}
	return page
}

// liveFolder is a Dir whose children, and unless fixedAttr is set its time and access, are worked out anew for each use.
type liveFolder struct {
	attr      Attr
	fixedAttr bool
	current   func() (Dir, error)
}

func (l *liveFolder) Attr() Attr {
	attr := l.attr
	if !l.fixedAttr {
		f, err := l.current()
		if attr.Closed = true; err == nil {
			attr.ModTime, attr.Closed = f.Attr().ModTime, f.Attr().Closed
		}
	}
	return attr
}

func (l *liveFolder) Lookup(name string) (Node, error) {
	f, err := l.current()
	if err != nil {
		return nil, err
	}
	return f.Lookup(name)
}

func (l *liveFolder) List(after uint64) ([]Child, error) {
	f, err := l.current()
	if err != nil {
		return nil, err
	}
	return f.List(after)
}
