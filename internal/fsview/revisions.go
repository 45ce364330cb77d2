package fsview

import (
	"errors"
	"math"
	"path"
	"strconv"
	"time"

	"archivefs/internal/access"
)

// revisionList is packages/<id>/revisions. Each use judges only the revisions that it needs.
type revisionList struct {
	view *View
	id   string
}

func (l revisionList) Attr() Attr {
	attr := newAttr(dirMode, path.Join(packagesDir, l.id, "revisions"), "", time.Time{})
	p, err := l.view.lookUp(l.id)
	attr.Closed = err != nil || !access.IsOpen(p)
	if err != nil {
		return attr
	}
	for _, o := range p.Objects {
		if o.Admitted.After(attr.ModTime) {
			attr.ModTime = o.Admitted
		}
	}
	return attr
}

func (l revisionList) Lookup(name string) (Node, error) {
	n, _ := strconv.Atoi(name) // what is no number is the name of no child
	dir, err := l.between(n, n)
	if err != nil {
		return nil, err
	}
	return dir.Lookup(name)
}

func (l revisionList) List(after uint64) ([]Child, error) {
	dir, err := l.between(1, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return dir.List(after)
}

// between returns the folder with only the revisions from first to last.
func (l revisionList) between(first, last int) (Dir, error) {
	v, id := l.view, l.id
	p, err := v.lookUp(id)
	if err != nil {
		return nil, absent(err)
	}
	f := &folder{}
	var hidden []string
	for n := max(first, 1); n <= min(last, p.Revisions()); n++ {
		shown := p.Holder(n) != nil
		if shown && !v.audience.ListsAll() {
			_, err := v.revision(id, n)
			shown = err == nil
			_, refused := errors.AsType[*Refusal](err)
			if refused {
				hidden = append(hidden, strconv.Itoa(n))
			}
		}
		if shown {
			f.addLazily(strconv.Itoa(n), revisionPath(id, n), dirMode, func() Node { return v.revisionDir(id, n) })
		}
	}
	return partlyHidden{Dir: f, id: id, hidden: hidden}, nil
}
