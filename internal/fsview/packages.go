package fsview

import (
	"io/fs"
	"time"

	"archivefs/internal/index"
)

// packageList is packages/. It is listed from the index a page at a time, in order of arrival.
type packageList struct{ *View }

func (l packageList) Attr() Attr {
	attr := newAttr(dirMode, packagesDir, "", l.archive.Created())
	if totals, err := l.Totals(); err == nil && totals.Objects > 0 {
		attr.ModTime = totals.Changed
	}
	return attr
}

func (l packageList) Lookup(name string) (Node, error) {
	dir, err := l.Package(name)
	return dir, absent(err)
}

// List gives an audience that may not know of every package positions that count only those that it may.
func (l packageList) List(after uint64) ([]Child, error) {
	if l.audience.ListsAll() {
		return l.listFrom(after)
	}
	order, err := l.orderAt(after)
	if err != nil {
		return nil, err
	}
	children, err := l.listFrom(order)
	for i := range children {
		order = children[i].Position
		children[i].Position = after + uint64(i) + 1
		l.positions.Add(children[i].Position, order)
	}
	return children, err
}

// orderAt returns the place in the order of arrival of the package that is listed at a position.
func (l packageList) orderAt(position uint64) (uint64, error) {
	order, known := l.positions.Get(position)
	for left := position; !known && left > 0; {
		children, err := l.listFrom(order)
		if err != nil || len(children) == 0 {
			return order, err
		}
		passed := min(left, uint64(len(children)))
		order = children[passed-1].Position
		left -= passed
	}
	return order, nil
}

// listFrom returns some children, whose positions are their places in the order of arrival.
func (l packageList) listFrom(after uint64) ([]Child, error) {
	for {
		arrivals, err := l.archive.Arrivals(after, listPage)
		if err != nil || len(arrivals) == 0 {
			return nil, err
		}
		after = arrivals[len(arrivals)-1].Order
		children, err := l.childrenOf(arrivals)
		if err != nil || len(children) > 0 {
			return children, err
		}
	}
}

// childrenOf returns the entries of those that the audience may list.
func (l packageList) childrenOf(arrivals []index.Arrival) ([]Child, error) {
	var children []Child
	add := func(id string, order uint64) {
		ino := newAttr(dirMode, revisionPath(id, latest), "", time.Time{}).Ino
		children = append(children, Child{Name: id, Position: order, Ino: ino, Type: fs.ModeDir})
	}
	var undecided []string
	for _, arrival := range arrivals {
		if arrival.ID == "" {
			continue
		}
		if l.audience.ListsAll() {
			add(arrival.ID, arrival.Order)
		} else {
			undecided = append(undecided, arrival.ID)
		}
	}
	for p, err := range l.archive.Load(undecided) {
		if err != nil {
			return nil, err
		}
		if l.audience.Lists(p) {
			add(p.ID, p.Order)
		}
	}
	return children, nil
}
